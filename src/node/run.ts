import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Result } from '../analysis/result.js';
import { openStudy, withStudy } from '../analysis/study.js';
import { sampleOfDraws, verify } from '../analysis/verify.js';
import { InputError, refuseUnknown } from '../basics/errors.js';
import { Submitter, type Timing } from '../engine/submitter.js';
import type { Plan } from '../input/plan.js';
import { otherRunOf } from '../input/scenario/identity.js';
import { roundingHazard } from '../input/scenario/integrator.js';
import type { ScenarioInput } from '../input/scenario/schema.js';
import { type Shard, shardPlaces, shardText } from '../input/scenario/shard.js';
import { hasEpochAxis } from '../input/scenario/sources/ensemble.js';
import { adviser } from '../result/advice.js';
import { batchSizesOf, planOfDraws } from '../result/batches.js';
import { cautionsOn } from '../result/cautions.js';
import { propagate } from '../result/propagate.js';
import { openCpu } from './devices/connect.js';
import { BACKENDS, type Work } from './devices/select.js';
import { withStoredBatches } from './earlier-releases.js';
import { prepare, type Prepared } from './prepare.js';
import { isSameRun, prepareToResume } from './resuming.js';
import { CHECKPOINT_FOLDER, CheckpointFolder } from './store/checkpoints.js';
import { inRunFolder, removeStale, RESUME_OR_FORCE } from './store/folder.js';
import { loadHdf5 } from './store/hdf5.js';
import { readResult, resultFileIn, writeResult, writeResultData } from './store/results.js';
import { COMMON_OPTIONS, type CommonOptions, withDevice } from './with-device.js';

export interface RunOptions extends CommonOptions {
  /** Goes on from the checkpoint in `out`, if there is one. The span may be longer than it was. */
  resume?: boolean;
  shard?: Shard;
  /** Runs a sample again by a finer method, and puts the verdict into the result. */
  verify?: boolean;
  /** Called once the scenario has been found sound, before any work. */
  onChecked?: () => void;
}

export const RESUMABLE_OPTIONS = [...COMMON_OPTIONS, 'resume', 'shard', 'onChecked'] as const;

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
  refuseUnknown('run', options, [...RESUMABLE_OPTIONS, 'verify']);
  const { out, resume, shard } = options;
  if (scenario.environment) throw new InputError('environment is for futures; run it with penumbra evolve');
  checkResuming(options);
  const prepared: Prepared =
    resume && out !== undefined ? await prepareToResume(scenario, out, options) : prepare(scenario, options);
  options.onChecked?.();
  const places = shardPlaces(prepared.earlierSplit ?? prepared.plan, shard);
  if (out !== undefined)
    return inRunFolder(out, options, RESUME_OR_FORCE, () => {
      const plan = resume ? withStoredBatches(prepared.plan, places, out, prepared.identity.physics) : prepared.plan;
      return runInFolder({ ...prepared, plan }, places, out, options);
    });
  return withDevice(withBackendFor(prepared.plan, options), workOf(prepared.plan, options), async (submitter) => {
    const result = await compute(prepared, places, submitter, options);
    return options.verify ? verified(result, prepared.plan, places, submitter, options) : result;
  });
}

/** Shards may run on machines of different sizes, and all should take the same back end. */
const workOf = (plan: Plan, { shard }: RunOptions): Work => ({
  ...plan,
  orbits: shard ? undefined : planOfDraws(plan).ensemble.count * Math.max(1, plan.tracking.vectors),
});

/** `storedKind` is that of the back end which began the run. */
function withBackendFor(plan: Plan, options: RunOptions, storedKind?: string): RunOptions {
  const { backend = 'auto', device } = options;
  const needsF64 = plan.integrator.scheme.kind === 'extrapolation';
  if (needsF64 && !['auto', 'cpu'].includes(device?.info.kind ?? backend))
    throw new InputError('integrator.method = "bulirsch-stoer" runs in f64 only; use --backend cpu');
  if (needsF64) return { ...options, backend: 'cpu' };
  if (backend === 'auto' && storedKind) return { ...options, backend: BACKENDS.find((name) => name === storedKind) };
  // Converting needs no adapter, unless one is asked for.
  const isIdle = plan.convertsOnly && backend === 'auto' && options.adapter === undefined && !options.requireGpu;
  return isIdle ? { ...options, backend: 'cpu', threads: 1, onNotice: undefined } : options;
}

async function runInFolder(prepared: Prepared, places: Uint32Array, out: string, options: RunOptions): Promise<Run> {
  const { plan } = prepared;
  const { resume, force, shard, onNotice, onWarning } = options;
  const stored = {
    fingerprint: prepared.fingerprint,
    identity: prepared.identity,
    shard: shardText(shard),
    span: plan.span,
    isInOrder: !hasEpochAxis(plan.ensemble.grid) && !plan.ensemble.sunOf,
    batchSizes: batchSizesOf(plan, places),
    keepsHistory: plan.keepsHistory,
    isCorrected: prepared.earlierSplit !== undefined,
  };
  const backend = { kind: '', adapter: '' };
  const store = new CheckpointFolder(
    out,
    stored,
    () => backend,
    (message) => onWarning?.(message),
  );
  const earlier = resume ? store.inspect() : undefined;
  if (resume && !earlier) await checkEarlierResult(out, prepared, stored.shard);
  if (resume)
    onNotice?.(
      earlier ? `Resuming from the checkpoint in ${out}.` : `There is no checkpoint in ${out}, so the run starts afresh.`,
    );

  // The averaged method's steps, and a step that is given, do not depend on the force.
  const choseSteps =
    plan.model.custom?.uses.has('days') && !plan.integrator.method.holdsMeanElements && plan.integrator.step === undefined;
  if (earlier && choseSteps && store.earlierSpan !== plan.span)
    onWarning?.(
      'forces.custom uses days, and the steps so far were chosen for its strength within the earlier span. ' +
        'So this run cannot be extended to the very result of an unbroken one; for that, run it again with --force',
    );

  const work = { ...(earlier ? plan : workOf(plan, options)), meanwhile: () => void loadHdf5().catch(() => undefined) };
  const finished = await withDevice(withBackendFor(plan, options, earlier?.kind), work, async (submitter) => {
    backend.kind = submitter.info.kind;
    backend.adapter = submitter.info.adapter;
    if (force) rmSync(join(out, CHECKPOINT_FOLDER), { recursive: true, force: true });
    if (earlier && earlier.adapter !== backend.adapter)
      onWarning?.(
        `the checkpoint is from ${earlier.adapter}, so the result differs in rounding from an unbroken run on ${backend.adapter}`,
      );
    const result = await compute(prepared, places, submitter, options, store);
    if (!options.verify) return result;
    // Verifying may take long, or fail, and the result must outlive that.
    removeStale(out, await writeResultData(result, out));
    return verified(result, plan, places, submitter, options);
  });
  return { ...finished, files: await writeResult(finished, out, onWarning) };
}

async function compute(
  { plan, fingerprint, identity }: Prepared,
  places: Uint32Array,
  submitter: Submitter,
  { shard, onNotice, onWarning, onProgress }: RunOptions,
  store?: CheckpointFolder,
): Promise<Run> {
  const hazard = submitter.info.kind === 'cpu' ? undefined : roundingHazard(plan);
  if (hazard) onWarning?.(hazard);
  const advise = adviser(plan, (message) => onNotice?.(message));
  const { statistics, ...result } = await propagate(plan, places, submitter, {
    checkpoints: store,
    samples: store,
    onProgress(progress) {
      advise(progress);
      onProgress?.(progress);
    },
  });
  for (const caution of cautionsOn(plan, places, result)) onWarning?.(caution);
  const part = shard && { index: shard.index, count: shard.count, total: plan.ensemble.count, places };
  const whole = { ...result, scenario: plan.scenario, fingerprint, identity, part, study: openStudy(plan, statistics) };
  return withStudy({ ...whole, files: [], timing: { ...submitter.timing } }, plan.study, onWarning);
}

async function verified(
  result: Run,
  whole: Plan,
  wholePlaces: Uint32Array,
  submitter: Submitter,
  options: RunOptions,
): Promise<Run> {
  const [plan, places, outcomes] = whole.ensemble.draws
    ? await sampleOfDraws(whole, wholePlaces, result, submitter)
    : [whole, wholePlaces, result];
  const method = plan.integrator.method.verification.against;
  if (method) {
    options.onNotice?.(`Verifying a sample by the ${method} method, which may take longer than the run did.`);
    return { ...result, verification: await verify(plan, places, outcomes, submitter) };
  }
  options.onNotice?.('Verifying a sample in f64.');
  const cpu = await openCpu(options.threads);
  return {
    ...result,
    verification: await verify(plan, places, outcomes, new Submitter(cpu, options)).finally(() => cpu.close()),
  };
}

/** Where there is no checkpoint, `--resume` may replace a finished result only if it is of the same scenario and shard, and no longer. */
async function checkEarlierResult(out: string, prepared: Prepared, shard: string): Promise<void> {
  const path = resultFileIn(out);
  if (!path) return;
  const earlier = await readResult(path);
  const isLonger = Math.abs(earlier.years) > Math.abs(prepared.plan.years);
  const other = !isSameRun(prepared, earlier)
    ? otherRunOf(earlier, prepared)
    : shardText(earlier.part) !== shard
      ? 'another shard'
      : isLonger && 'a longer span';
  if (other) throw new InputError(`${path} is from ${other}; choose another --out, or replace it with --force`);
}
