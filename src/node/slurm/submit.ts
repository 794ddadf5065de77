import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, refuseUnknown, shown } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { otherRunOf, type Identified } from '../../input/scenario/identity.js';
import type { ScenarioInput } from '../../input/scenario/schema.js';
import { MOST_SHARDS } from '../../input/scenario/shard.js';
import { CHOICE_OPTIONS, type DeviceChoice } from '../devices/select.js';
import { prepareFutures } from '../evolve.js';
import { causeOf, codeOf, writeText } from '../files.js';
import { withPaths } from '../load.js';
import { packagePath } from '../package-files.js';
import { MESSAGE_OPTIONS, type Messages, type Prepared } from '../prepare.js';
import { isSameRun, prepareLike } from '../resuming.js';
import { holdsEvolution, readEvolution } from '../store/environment.js';
import { inFolder, refuseLeftovers } from '../store/folder.js';
import { readResult, resultFileIn } from '../store/results.js';
import {
  jobNames,
  mergeScript,
  SBATCH_OPTIONS,
  type SbatchOptions,
  type ScriptPlan,
  shardFolder,
  taskScript,
} from './scripts.js';

export interface SlurmOptions extends DeviceChoice, Messages {
  out: string;
  shards: number;
  sbatch?: SbatchOptions;
  verify?: boolean;
  /** Makes the scripts, but writes and submits nothing. */
  dryRun?: boolean;
}

export interface SlurmSubmission {
  /** The shards that were submitted now, or would be. */
  tasks: number[];
  /** The shards that were already in the queue. */
  queued: number[];
  arrayJob?: string;
  mergeJob?: string;
  scripts: { task: string; merge: string };
}

/** Submits the shards that are neither finished nor queued, and a job that merges all once they are. */
export async function submitToSlurm(scenario: ScenarioInput, options: SlurmOptions): Promise<SlurmSubmission> {
  refuseUnknown('submitToSlurm', options, ['out', 'shards', 'sbatch', 'verify', 'dryRun', ...CHOICE_OPTIONS, ...MESSAGE_OPTIONS]);
  refuseUnknown('sbatch', options.sbatch ?? {}, SBATCH_OPTIONS);
  const { shards, dryRun, onNotice } = options;
  if (!Number.isInteger(shards) || shards < 1 || shards > MOST_SHARDS)
    throw new InputError(`--shards must be a whole number from 1 to ${MOST_SHARDS}, not ${shown(shards)}`);
  const { environment } = scenario;
  if (environment && options.verify) throw new InputError('--verify is for maps and lists of objects, not for futures');
  const prepared = environment
    ? prepareFutures(scenario, options)
    : prepareLike(claimIn(options.out), scenario, options.out, options);
  const { plan, fingerprint, identity } = prepared;
  if (scenario.catalogue === '-') throw new InputError('tasks cannot read standard input; give the catalogue as a file');
  const out = resolve(options.out);
  const years = plan.years;
  const isDone = async (folder: string): Promise<boolean> => {
    if (environment) {
      const stored = (await holdsEvolution(folder)) && (await readEvolution(folder));
      if (stored && !isSameRun(prepared, stored))
        throw new InputError(`${folder} is from another scenario; choose another --out`);
      return stored && stored.runs === plan.environment?.runs;
    }
    const result = resultFileIn(folder) && (await readResult(folder));
    if (result && !isSameRun(prepared, result)) throw new InputError(`${folder} is from another scenario; choose another --out`);
    return result ? result.years === years : false;
  };
  const unfinished = async (): Promise<number[]> => {
    const done = await Promise.all(range(shards).map((k) => isDone(shardFolder(out, k + 1))));
    return range(shards).flatMap((k) => (done[k] ? [] : [k + 1]));
  };
  const scriptsFor = (tasks: number[]): SlurmSubmission['scripts'] => {
    const scriptPlan: ScriptPlan = {
      out,
      shards,
      tasks,
      sbatch: options.sbatch ?? {},
      scenario: withPaths(prepared.given, (path) => resolve(path)),
      program: [process.execPath, packagePath('dist', 'cli', 'main.js')],
      command: environment ? 'evolve' : plan.ensemble.grid ? 'map' : 'propagate',
      flags: (['backend', 'adapter', 'threads'] as const)
        .flatMap((name) => (options[name] === undefined ? [] : [`--${name}`, String(options[name])]))
        .concat(options.verify ? ['--verify'] : [], needsGpu(options) ? ['--require-gpu'] : []),
    };
    return { task: taskScript(scriptPlan), merge: mergeScript(scriptPlan) };
  };
  const left = await unfinished();
  const draft = { tasks: left, queued: [], scripts: scriptsFor(left) };
  if (dryRun) return draft;

  const folder = join(out, 'slurm');
  return inFolder(folder, async () => {
    // The queue is read before the folders, so a task that ends in between counts as queued, never as lost.
    const names = jobNames(out);
    const active = queue(names.task);
    const merging = queue(names.merge);
    claim(prepared, out, { format_version: 1, fingerprint, identity, shards, years }, active.length > 0);
    const queued = active.map(([, task]) => Number(task));
    const tasks = (await unfinished()).filter((task) => !queued.includes(task));
    const scripts = scriptsFor(tasks);
    if (tasks.length === 0 && (merging.length > 0 || (queued.length === 0 && (await isDone(out))))) {
      onNotice?.(
        merging.length ? 'Every unfinished shard is in the queue, and so is the merge.' : `The run in ${out} is finished.`,
      );
      return { tasks, queued, scripts };
    }

    const submit = (name: 'task' | 'merge', flags: string[]): string => {
      writeText(join(folder, `${name}.sh`), [scripts[name]]);
      return slurm('sbatch', ['--parsable', `--chdir=${folder}`, ...flags, join(folder, `${name}.sh`)]).split(';')[0];
    };
    const arrayJob = tasks.length ? submit('task', []) : undefined;
    if (merging.length)
      slurm(
        'scancel',
        merging.map(([job]) => job),
      );
    const awaited = [...new Set([...active.map(([job]) => job), ...(arrayJob ? [arrayJob] : [])])];
    return {
      tasks,
      queued,
      scripts,
      arrayJob,
      mergeJob: submit('merge', awaited.length ? [`--dependency=afterok:${awaited.join(':')}`] : []),
    };
  });
}

/** A task that holds a GPU, and runs on the CPU, would waste it in silence. The user may still name another adapter. */
function needsGpu({ requireGpu, backend, adapter, sbatch = {} }: SlurmOptions): boolean {
  const asksForGpu = /(^|:)[1-9]/.test(sbatch.gpus ?? '') || /(^|,)gpu\b(?!:0)/.test(sbatch.gres ?? '');
  return requireGpu ?? (asksForGpu && backend !== 'cpu' && backend !== 'simd' && adapter === undefined);
}

interface Claim extends Identified {
  format_version: number;
  shards: number;
  years: number;
}

const claimPath = (out: string): string => join(out, 'slurm', 'run.json');

const claimIn = (out: string): Claim | undefined =>
  existsSync(claimPath(out)) ? (JSON.parse(readFileSync(claimPath(out), 'utf8')) as Claim) : undefined;

/** Records which run a folder is for, and refuses any other. */
function claim(prepared: Prepared, out: string, now: Claim, isActive: boolean): void {
  const then = claimIn(out);
  if (!then) refuseLeftovers(out, 'choose another --out');
  else if (!isSameRun(prepared, then)) throw new InputError(`${out} is for ${otherRunOf(then, prepared)}; choose another --out`);
  else if (then.shards !== now.shards) throw new InputError(`${out} is split into ${then.shards} shards, not ${now.shards}`);
  else if (then.years !== now.years && (isActive || Math.abs(now.years) < Math.abs(then.years))) {
    throw new InputError(
      `${out} is a run of ${then.years} years; it can be extended once its tasks have left the queue, but not shortened`,
    );
  }
  writeText(claimPath(out), [`${JSON.stringify(now)}\n`]);
}

/** The job and task number of everything with this name that waits or runs. */
function queue(name: string): string[][] {
  const lines = slurm('squeue', ['--noheader', '--array', `--name=${name}`, '--format=%F %K']).split('\n');
  return lines.filter(Boolean).map((line) => line.split(' '));
}

function slurm(program: string, args: string[]): string {
  const { error, status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  if (error)
    throw new Error(
      `${program} cannot be run: ${codeOf(error) === 'ENOENT' ? 'Slurm is not installed here; --print shows the scripts' : causeOf(error)}`,
    );
  if (status !== 0) throw new Error(`${program} failed: ${stderr.trim().replaceAll('\n', '; ')}`);
  return stdout.trim();
}
