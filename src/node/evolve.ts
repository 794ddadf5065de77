import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { checkEnvironment } from '../analysis/environment/checks.js';
import type { Evolution, Future } from '../analysis/environment/evolution.js';
import { runFuture } from '../analysis/environment/future.js';
import { launchedWithin } from '../analysis/environment/launches.js';
import { futuresAtOnce, settingOf, unknownAgeWarningsOf } from '../analysis/environment/setting.js';
import { cautionsOnFutures } from '../analysis/environment/summary.js';
import { YEAR } from '../basics/constants.js';
import { counted, InputError, messageOf, refuseUnknown } from '../basics/errors.js';
import { range } from '../basics/linear.js';
import { validated } from '../basics/validation.js';
import { type EnvironmentKeys, EnvironmentSchema } from '../input/scenario/environment-schema.js';
import { otherRunOf } from '../input/scenario/identity.js';
import type { ScenarioInput } from '../input/scenario/schema.js';
import { checkShard, type Shard } from '../input/scenario/shard.js';
import { ProgressMeter } from '../result/progress.js';
import { makeFolder } from './files.js';
import { type Messages, type Prepared, prepareWithDrawnSuns } from './prepare.js';
import { continuing, isSameRun } from './resuming.js';
import { checkResuming, RESUMABLE_OPTIONS, type RunOptions } from './run.js';
import { CHECKPOINT_FOLDER, checkpointHeaderIn } from './store/checkpoints.js';
import { ENVIRONMENT_FILE, readEvolution, writeEvolution, writeEvolutionFile } from './store/environment.js';
import { inRunFolder, RESUME_OR_FORCE } from './store/folder.js';
import { resultFileIn } from './store/results.js';
import { withDevice } from './with-device.js';

export type EvolveOptions = Omit<RunOptions, 'verify'>;

const FUTURE_FILE = /^future-\d+\.nc$/;

/** Its fingerprint covers the span, but not the number of futures. */
export function prepareFutures(scenario: ScenarioInput, messages: Messages): Prepared & { keys: EnvironmentKeys } {
  if (scenario.system !== undefined) throw new InputError('system has no use beside environment');
  if (scenario.output?.oem) throw new InputError('output.oem has no use beside environment, which keeps no history');
  const whole = { ...scenario, environment: scenario.environment ?? {}, output: { ...scenario.output, history: false } };
  const prepared = prepareWithDrawnSuns(whole, 'a future', messages);
  const keys = prepared.plan.environment ?? validated(EnvironmentSchema, {});
  checkEnvironment(prepared.plan, keys, messages.onWarning);
  return { ...prepared, keys };
}

/** The numbers of the futures that a shard runs. */
function futuresOfShard(runs: number, shard: Shard = { index: 1, count: 1 }): number[] {
  const { index, count } = checkShard(shard);
  return range(runs).flatMap((k) => (k % count === index - 1 ? [k + 1] : []));
}

/** Those of a finished result and of the checkpoints in a folder. */
async function storedFutures(out: string, prepared: Prepared): Promise<Evolution[]> {
  const folder = join(out, CHECKPOINT_FOLDER);
  const saved = existsSync(folder) ? readdirSync(folder).filter((name) => FUTURE_FILE.test(name)) : [];
  const stored: Evolution[] = [];
  for (const name of saved) stored.push(await readEvolution(join(folder, name)));
  const result = existsSync(join(out, ENVIRONMENT_FILE)) ? await readEvolution(out) : undefined;
  // Beside checkpoints, another run's result is one that --force was about to replace.
  if (result && (isSameRun(prepared, result) || stored.length === 0)) stored.push(result);
  const holdsOtherRun = stored.length === 0 && (resultFileIn(out) ?? checkpointHeaderIn(out)) !== undefined;
  const other = holdsOtherRun ? { fingerprint: '' } : stored.find((one) => !isSameRun(prepared, one));
  if (other)
    throw new InputError(`${out} is from ${otherRunOf(other, prepared)}; choose another --out, or replace it with --force`);
  return stored;
}

/** `save` is given each future that is new, alone. */
async function runFutures(
  prepared: ReturnType<typeof prepareFutures>,
  options: EvolveOptions,
  stored: Evolution[] = [],
  save?: (evolution: Evolution) => Promise<void>,
): Promise<Evolution> {
  const { plan, keys } = prepared;
  const known = new Map(stored.flatMap(({ futures }) => futures.map((future): [number, Future] => [future.number, future])));
  const wanted = futuresOfShard(keys.runs, options.shard);
  const unwanted = [...known.keys()].find((number) => !wanted.includes(number));
  if (unwanted)
    throw new InputError(`${String(options.out)} holds future ${unwanted}, which this run would drop; choose another --out`);
  const missing = wanted.filter((number) => !known.has(number));
  if (options.resume) options.onNotice?.(`Resuming with ${known.size} of ${counted(wanted.length, 'future')} done.`);

  const { fingerprint, identity } = continuing(prepared, stored.at(0), String(options.out), options);
  const storedKind = stored.at(0)?.backend.kind ?? 'webgpu';
  const staysOnCpu = (options.backend ?? 'auto') === 'auto' && storedKind !== 'webgpu';
  return withDevice(staysOnCpu ? { ...options, backend: storedKind } : options, plan, async (submitter) => {
    const { kind, adapter } = submitter.info;
    const other = stored.find(({ backend }) => backend.adapter !== adapter)?.backend.adapter;
    if (other)
      options.onWarning?.(
        `the stored futures are from ${other}, which rounds differently from ${adapter}, and so draws other events`,
      );
    const setting = await settingOf(plan, keys, submitter);
    if ([...known.values()].some(({ collisions }) => collisions.length !== setting.start.length))
      throw new InputError(
        `the futures in ${String(options.out)} start from other objects than this run does; replace them with --force`,
      );
    for (const warning of unknownAgeWarningsOf(setting)) options.onWarning?.(warning);
    const shared = {
      scenario: plan.scenario,
      fingerprint,
      identity,
      epoch: plan.clock.epoch,
      backend: { kind, adapter },
      runs: keys.runs,
      years: setting.years,
      heightEdgesKm: setting.heightEdgesKm,
      objects: setting.described,
      launchedLastYear: launchedWithin(setting.start, YEAR).length,
      leftOut: plan.ensemble.count - setting.start.length,
    };
    const meter = new ProgressMeter(options.onProgress);
    const shares = new Map<number, number>();
    const runOne = async (number: number): Promise<void> => {
      const future = await runFuture(setting, number, submitter, (share, orbitYears) => {
        options.signal?.throwIfAborted();
        shares.set(number, share);
        meter.add(orbitYears, () => [...shares.values()].reduce((sum, done) => sum + done) / missing.length);
      });
      known.set(number, future);
      // A resumed run describes the starting objects anew, and their names would take most of the writing.
      await save?.({ ...shared, objects: [], futures: [future] });
    };
    // Futures that start together stay in one window of the ephemeris, which the device then holds for them all.
    const atOnce = futuresAtOnce(setting, submitter.info);
    for (let first = 0; first < missing.length; first += atOnce) {
      const outcomes = await Promise.allSettled(missing.slice(first, first + atOnce).map(runOne));
      for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    }
    meter.report(1);
    const evolution = { ...shared, futures: [...known.values()].sort((one, another) => one.number - another.number) };
    for (const warning of cautionsOnFutures(evolution)) options.onWarning?.(warning);
    return evolution;
  });
}

/**
 * Runs futures of a population, with its collisions and with what people do. Each finished future is a checkpoint.
 * @example
 * const evolution = await evolve({ catalogue: 'catalogue.3le', years: 50, environment: { runs: 10 } });
 * console.log(environmentOf(evolution).collisions.mean.at(-1));
 */
export async function evolve(scenario: ScenarioInput, options: EvolveOptions = {}): Promise<Evolution & { files: string[] }> {
  const { out, resume, force } = options;
  refuseUnknown('evolve', options, RESUMABLE_OPTIONS);
  checkResuming(options);
  const prepared = prepareFutures(scenario, options);
  options.onChecked?.();
  if (out === undefined) return { ...(await runFutures(prepared, options)), files: [] };

  return inRunFolder(out, options, RESUME_OR_FORCE, async () => {
    const checkpoints = join(out, CHECKPOINT_FOLDER);
    if (force) rmSync(checkpoints, { recursive: true, force: true });
    const stored = resume ? await storedFutures(out, prepared) : [];
    const evolution = await runFutures(prepared, options, stored, async (one) => {
      try {
        makeFolder(checkpoints);
        await writeEvolutionFile(one, join(checkpoints, `future-${one.futures[0].number}.nc`));
      } catch (error) {
        options.onWarning?.(`${messageOf(error)}; the run goes on without this checkpoint`);
      }
    });
    const files = await writeEvolution(evolution, out, options.onWarning);
    // The result holds all that they did.
    rmSync(checkpoints, { recursive: true, force: true });
    return { ...evolution, files };
  });
}
