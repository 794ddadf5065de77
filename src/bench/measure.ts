import type { Result } from '../analysis/result.js';
import { DU_KM } from '../basics/constants.js';
import { norm, subtract, type Vector } from '../basics/vector.js';
import type { Device, ShaderSources } from '../engine/devices/device.js';
import { Submitter, type Timing } from '../engine/submitter.js';
import { stateFromKeys } from '../input/objects/element-keys.js';
import { BENCH_VERSION, type BenchReport, type WorkloadScore } from '../input/readers/bench-report.js';
import { NO_FILES } from '../input/scenario/inputs.js';
import { planRun } from '../input/scenario/plan.js';
import { shardPlaces } from '../input/scenario/shard.js';
import { withOverrides } from '../input/scenario/source.js';
import { MEAN_COLUMNS } from '../result/columns.js';
import { finalState } from '../result/fields.js';
import { propagate } from '../result/propagate.js';
import type { Outcomes, Propagated } from '../result/result.js';
import { countingDevice, measurePeak } from './flops.js';
import { WORKLOADS, WORKLOADS_VERSION, type Workload } from './workloads.js';

export interface BenchSetup {
  device: Device;
  /** The f64 back end, against which errors are taken. */
  reference: Device;
  sources: ShaderSources;
  release: string;
  machine?: BenchReport['machine'];
  /** How long one repeat should last at least. */
  seconds: number;
  /** The time that the calling thread has been busy, in seconds. */
  busySeconds: () => number;
  onStage?: (message: string) => void;
  signal?: AbortSignal;
}

interface Sample {
  result: Propagated;
  timing: Timing;
  seconds: number;
  hostShare: number;
  rate: number;
}

const REPEATS = 3;
const PROBE_SIDE = 4;
/** Finer than the default step, and no simple fraction of it. */
const REFERENCE_REFINEMENT = 3.37;
const LARGEST_SIDE = 1024;

export async function measureAll(setup: BenchSetup): Promise<BenchReport> {
  const { device, onStage, seconds } = setup;
  onStage?.('Measuring the peak.');
  const peak = await measurePeak(device, seconds);
  const workloads: WorkloadScore[] = [];
  for (const workload of WORKLOADS) {
    onStage?.(`Running ${workload.name}.`);
    workloads.push(await score(workload, peak, setup));
  }
  onStage?.('Running ensembles of several sizes.');
  const scaling: BenchReport['scaling'] = [];
  for (let side = 1; side * side <= workloads[0].orbits; side *= 2) {
    scaling.push({ orbits: side * side, orbit_years_per_second: (await sample(WORKLOADS[0], side, device, setup)).rate });
  }
  const { kind, adapter, hardware, driver = 'none', api = kind === 'webgpu' ? "the browser's" : 'WebAssembly' } = device.info;
  const product = workloads.reduce((total, workload) => total * (workload.score ?? 0), 1);
  return {
    format_version: BENCH_VERSION,
    workloads_version: WORKLOADS_VERSION,
    release: setup.release,
    date: new Date().toISOString(),
    backend: { kind, adapter, hardware, driver: driver || 'not disclosed', api },
    machine: setup.machine,
    score: product > 0 ? product ** (1 / workloads.length) : null,
    peak_gflops: peak / 1e9,
    workloads,
    scaling,
  };
}

async function score(workload: Workload, peak: number, setup: BenchSetup): Promise<WorkloadScore> {
  const { years } = workload.scenario;
  const probe = await sample(workload, PROBE_SIDE, setup.device, setup);
  const truth = await sample(workload, PROBE_SIDE, setup.reference, setup, REFERENCE_REFINEMENT);
  const error = Math.max(
    ...(MEAN_COLUMNS[0] in truth.result.columns ? meanOrbitErrors : positionErrors)(probe.result, truth.result),
  );
  const counter = countingDevice(setup.sources);
  await sample(workload, 2, counter.device, setup);

  let side = PROBE_SIDE;
  let last = probe;
  while (side < LARGEST_SIDE && last.seconds < 0.7 * setup.seconds) {
    const growth = Math.min(4, Math.sqrt(setup.seconds / last.seconds));
    side = Math.min(LARGEST_SIDE, 4 * Math.ceil((side * growth) / 4));
    last = await sample(workload, side, setup.device, setup);
  }
  const repeats: Sample[] = [];
  while (repeats.length < REPEATS) repeats.push(await sample(workload, side, setup.device, setup));
  const [slowest, median, fastest] = repeats.sort((a, b) => a.rate - b.rate);
  const flops = (median.rate * counter.operations()) / (4 * years);
  return {
    name: workload.name,
    orbits: side * side,
    years,
    orbit_years_per_second: median.rate,
    spread: (fastest.rate - slowest.rate) / median.rate,
    error_km: Number.isFinite(error) ? error : null,
    error_bound_km: workload.boundKm,
    score: error <= workload.boundKm ? median.rate : null,
    gflops: flops / 1e9,
    share_of_peak: flops / peak,
    compile_seconds: probe.timing.compileSeconds,
    host_share: median.hostShare,
  };
}

async function sample({ scenario }: Workload, side: number, device: Device, setup: BenchSetup, refinement = 1): Promise<Sample> {
  const started = performance.now();
  const busyBefore = setup.busySeconds();
  const plan = planRun(
    withOverrides(scenario, Object.entries({ 'grid.x.count': side, 'grid.y.count': side, 'integrator.refinement': refinement })),
    NO_FILES,
  );
  const submitter = new Submitter(device, { signal: setup.signal });
  const result = await propagate(plan, shardPlaces(plan, undefined), submitter);
  const wall = (performance.now() - started) / 1000;
  const seconds = Math.max(wall - submitter.timing.compileSeconds, wall / 100);
  return {
    result,
    timing: submitter.timing,
    seconds,
    hostShare: (setup.busySeconds() - busyBefore) / wall,
    rate: (side * side * scenario.years) / wall,
  };
}

/** In km, for each object. */
export function positionErrors(first: Pick<Result, 'columns' | 'status'>, second: Outcomes): number[] {
  return Array.from(first.status, (_, i) =>
    Math.hypot(...[0, 1, 2].map((k) => finalState(first, i)[k] - finalState(second, i)[k])),
  );
}

/** In km, for each object: how far apart two mean orbits are at their nodes, and half-way between. */
function meanOrbitErrors(first: Outcomes, second: Outcomes): number[] {
  const positionOn = ({ columns }: Outcomes, i: number, latitudeArgument: number): Vector => {
    const [a_km, e, i_deg, raan_deg, argp_deg] = MEAN_COLUMNS.map((name) => columns[name][i]);
    return stateFromKeys({ a_km, e, i_deg, raan_deg, argp_deg, true_anomaly_deg: latitudeArgument - argp_deg }, 0).position;
  };
  return Array.from(first.status, (_, i) =>
    Math.max(
      ...[0, 90, 180, 270].map((angle) => DU_KM * norm(subtract(positionOn(first, i, angle), positionOn(second, i, angle)))),
    ),
  );
}
