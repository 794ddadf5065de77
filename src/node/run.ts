import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Result } from '../analysis/result.js';
import { openStudy, withStudy } from '../analysis/study.js';
import type { Verification } from '../analysis/verdict.js';
import { sampleOfDraws, verify } from '../analysis/verify.js';
import { InputError } from '../basics/errors.js';
import type { Device } from '../engine/devices/device.js';
import { Submitter, type Timing } from '../engine/submitter.js';
import type { Plan } from '../input/plan.js';
import { roundingHazard } from '../input/scenario/integrator.js';
import type { ScenarioInput } from '../input/scenario/schema.js';
import { shardPlaces, type Shard } from '../input/scenario/shard.js';
import { withOverrides } from '../input/scenario/source.js';
import { isAveraged } from '../models/forces/force-model.js';
import { DEFAULT_METHOD } from '../models/integration/schemes.js';
import { adviser } from '../result/advice.js';
import { batchRowsOf } from '../result/batches.js';
import { cautionsOn } from '../result/cautions.js';
import type { Progress } from '../result/progress.js';
import { propagate } from '../result/propagate.js';
import type { Outcomes } from '../result/result.js';
import { checkAddressSpace } from './address-space.js';
import { openCpu } from './devices/connect.js';
import { openDevice, type DeviceChoice } from './devices/select.js';
import { isSameRun, prepare, type Messages, type Prepared } from './prepare.js';
import { CHECKPOINT_FOLDER, CheckpointFolder, storedFingerprint } from './store/checkpoints.js';
import { inFolder, refuseLeftovers, removeStale } from './store/folder.js';
import { readResult, resultFileIn, writeResult } from './store/results.js';

export interface RunOptions extends DeviceChoice, Messages {
  /** The folder for results and checkpoints. Without it nothing is written, and a history is held in memory. */
  out?: string;
  /** Goes on from the checkpoint in `out`, if there is one. The span may be longer than it was. */
  resume?: boolean;
  /** Starts afresh although `out` holds an earlier run. */
  force?: boolean;
  shard?: Shard;
  /** Runs a sample again in f64 at finer steps, and puts the verdict into the result. */
  verify?: boolean;
  /** Stops the run, after a last checkpoint. The promise then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Called once the scenario has been found sound, before any work. */
  onChecked?: () => void;
  /** An open device to use in place of choosing one. It stays open. */
  device?: Device;
  /** How long one submit should take. It changes no result. */
  submitSeconds?: number;
}

export interface Run extends Result {
  /** The paths that were written. */
  files: string[];
  timing: Timing;
}

export function checkResuming({ out, resume, force }: RunOptions): void {
  if (resume && force) throw new InputError('--resume and --force contradict each other');
  if (resume && out === undefined) throw new InputError('resume needs the folder `out`');
}

/**
 * Runs a scenario.
 * @example
 * const result = await run({ years: 1, objects: [{ a_km: 42164, amr: 5 }] });
 * console.log(objectAt(result, 0).position_km);
 */
export async function run(scenario: ScenarioInput, options: RunOptions = {}): Promise<Run> {
  const { out, resume, force, shard, signal } = options;
  signal?.throwIfAborted();
  if (scenario.environment) throw new InputError('environment is for futures; run it with penumbra evolve');
  checkResuming(options);
  const prepared = resume && out !== undefined ? preparedToResume(scenario, out, options) : prepare(scenario, options);
  const { plan } = prepared;
  checkAddressSpace();
  options.onChecked?.();
  const goesOnFromEarlier =
    resume && out !== undefined && prepared.earlier && storedFingerprint(out) === prepared.earlier.fingerprint;
  // Such a run keeps its fingerprint and its split, so that its shards still merge.
  const inherited = goesOnFromEarlier ? prepared.earlier : undefined;
  if (inherited) {
    options.onWarning?.(
      `the checkpoint in ${String(out)} was begun by an earlier release, and the physics has been corrected since: ${inherited.corrections.join('; ')}. ` +
        'The run goes on with the corrected model, so its result mixes the two. For a clean one, run it again with --force',
    );
  }
  const fingerprint = inherited?.fingerprint ?? prepared.fingerprint;
  const places = shardPlaces(inherited?.split ?? plan, shard);
  const part = shard && { index: shard.index, count: shard.count, total: plan.ensemble.count, places };

  let device = options.device;
  const needsF64 = plan.integrator.scheme.kind === 'extrapolation';
  if (needsF64 && (device?.info.kind ?? options.backend) === 'webgpu')
    throw new InputError('integrator.method = "bulirsch-stoer" runs in f64 only; use --backend cpu');

  const compute = async (store?: CheckpointFolder, wanted = options.backend): Promise<Run> => {
    const backend = needsF64 ? 'cpu' : wanted;
    // Converting needs no adapter, unless one is asked for.
    const isIdle = (backend ?? 'auto') === 'auto' && options.adapter === undefined && !options.requireGpu && plan.convertsOnly;
    device ??= await openDevice(
      isIdle ? { backend: 'cpu', threads: 1 } : { ...options, backend },
      isIdle ? undefined : options.onNotice,
    );
    try {
      if (force && out !== undefined) rmSync(join(out, CHECKPOINT_FOLDER), { recursive: true, force: true });
      const hazard = device.info.kind === 'webgpu' ? roundingHazard(plan) : undefined;
      if (hazard) options.onWarning?.(hazard);
      const submitter = new Submitter(device, options);
      const advise = adviser(plan, (message) => options.onNotice?.(message));
      const { statistics, ...result } = await propagate(plan, places, submitter, {
        checkpoints: store,
        samples: store,
        onProgress(progress) {
          advise(progress);
          options.onProgress?.(progress);
        },
      });
      for (const caution of cautionsOn(plan, places, result)) options.onWarning?.(caution);
      const verification = options.verify ? await verifyRun(plan, places, result, device, options) : undefined;
      const whole = { ...result, scenario: plan.scenario, fingerprint, part, verification, study: openStudy(plan, statistics) };
      return withStudy({ ...whole, files: [], timing: submitter.timing }, plan.study, options.onWarning);
    } finally {
      if (!options.device) await device.close();
    }
  };
  if (out === undefined) return compute();

  return inFolder(out, async () => {
    const identity = {
      fingerprint,
      shard: `${shard?.index ?? 1}/${shard?.count ?? 1}`,
      span: plan.span,
      count: places.length,
      batchSizes: batchRowsOf(plan, places).map(({ length }) => length * (plan.ensemble.draws?.count ?? 1)),
      keepsHistory: plan.keepsHistory,
      isCorrected: inherited !== undefined,
    };
    const store = new CheckpointFolder(
      out,
      identity,
      () => ({ kind: device?.info.kind ?? '', adapter: device?.info.adapter ?? '' }),
      (message) => options.onWarning?.(message),
    );
    if (!resume && !force)
      refuseLeftovers(out, 'add --resume to go on with it or --force to replace it, or choose another --out');
    const earlier = resume ? store.inspect() : undefined;
    if (resume && !earlier) await checkEarlierResult(out, prepared, identity.shard);
    if (resume)
      options.onNotice?.(
        earlier ? `Resuming from the checkpoint in ${out}.` : `There is no checkpoint in ${out}, so the run starts afresh.`,
      );

    const result = await compute(
      store,
      (options.backend ?? 'auto') === 'auto' && earlier?.kind === 'cpu' ? 'cpu' : options.backend,
    );
    if (earlier && earlier.adapter !== result.backend.adapter) {
      options.onWarning?.(
        `the checkpoint is from ${earlier.adapter}, so the result differs in rounding from an unbroken run on ${result.backend.adapter}`,
      );
    }
    const files = await writeResult(result, out);
    removeStale(out, files);
    return { ...result, files };
  });
}

/** Some presets have changed to the averaged method. A run that one began by the direct method goes on by it. */
function preparedToResume(scenario: ScenarioInput, out: string, messages: Messages): Prepared {
  const prepared = prepare(scenario, messages);
  const stored = isAveraged(prepared.plan.integrator) ? storedFingerprint(out) : undefined;
  if (stored === undefined || isSameRun(prepared, stored) || scenario.catalogue !== undefined) return prepared;
  const direct = prepare(withOverrides(scenario, [['integrator.method', DEFAULT_METHOD]]));
  if (!isSameRun(direct, stored)) return prepared;
  messages.onWarning?.(
    `the checkpoint in ${out} is of the direct method, so the run goes on by that; --force starts it afresh by the averaged one`,
  );
  return direct;
}

async function verifyRun(
  plan: Plan,
  places: Uint32Array,
  result: Outcomes,
  device: Device,
  options: RunOptions,
): Promise<Verification> {
  if (plan.ensemble.draws)
    return verifyRun(...(await sampleOfDraws(plan, places, result, new Submitter(device, options))), device, options);
  if (isAveraged(plan.integrator)) {
    options.onNotice?.('Verifying a sample by the direct method, which may take longer than the run did.');
    return verify(plan, places, result, new Submitter(device, options));
  }
  options.onNotice?.('Verifying a sample in f64.');
  const cpu = await openCpu(options.threads);
  return verify(plan, places, result, new Submitter(cpu, options)).finally(() => cpu.close());
}

/** With no checkpoint to vouch for it, resuming may replace only a result of the same run. */
async function checkEarlierResult(out: string, prepared: Prepared, shard: string): Promise<void> {
  const path = resultFileIn(out);
  if (!path) return;
  const { part, ...earlier } = await readResult(path);
  if (
    isSameRun(prepared, earlier.fingerprint) &&
    `${part?.index ?? 1}/${part?.count ?? 1}` === shard &&
    Math.abs(earlier.years) <= Math.abs(prepared.plan.years)
  )
    return;
  throw new InputError(
    `${path} is from another scenario, shard or longer span; choose another --out, or replace it with --force`,
  );
}
