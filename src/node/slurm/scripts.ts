import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { InputError, shown } from '../../basics/errors.js';

/** Passed on to sbatch under the same names. The merge job gets only the first three. */
export const SBATCH_OPTIONS = ['partition', 'account', 'time', 'gpus', 'gres', 'cpus-per-task', 'mem'] as const;
export type SbatchOptions = Partial<Record<(typeof SBATCH_OPTIONS)[number], string>>;

export interface ScriptPlan {
  /** Absolute, like the paths in the scenario. */
  out: string;
  /** The words that start Penumbra. */
  program: string[];
  command: 'map' | 'propagate' | 'evolve';
  scenario: object;
  shards: number;
  /** The shards to run. */
  tasks: number[];
  /** Further flags for each task. */
  flags: string[];
  sbatch: SbatchOptions;
}

const MOST_RESTARTS = 100;
const MOST_FAILED_RESTARTS = 3;

export const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

/** The jobs of one folder are found again by their names. */
export function jobNames(out: string): { task: string; merge: string } {
  const tag = createHash('sha256').update(out).digest('hex').slice(0, 10);
  return { task: `penumbra-${tag}`, merge: `penumbra-merge-${tag}` };
}

export const shardFolder = (out: string, index: number | string): string => join(out, `shard-${index}`);

function directives(options: Record<string, string | undefined>): string {
  const lines = Object.entries(options).flatMap(([name, value]) => {
    if (value !== undefined && !/^[\w@%:,.=+-]+$/.test(value)) throw new InputError(`--${name} cannot be ${shown(value)}`);
    return value === undefined ? [] : [`#SBATCH --${name}=${value}`];
  });
  return `#!/bin/bash\n${lines.join('\n')}`;
}

/** The script holds the scenario, so that editing its file later cannot change a task that waits in the queue. */
export function taskScript({ out, program, command, scenario, shards, tasks, flags, sbatch }: ScriptPlan): string {
  const array = tasks.length === shards || tasks.length === 0 ? `1-${shards}` : tasks.join(',');
  const words = [...program, command, '-', '--resume', ...flags].map(quoted).join(' ');
  return `${directives({ 'job-name': jobNames(out).task, array, output: 'shard-%a.log', 'open-mode': 'append', signal: 'B:USR1@30', ...sbatch })}
#SBATCH --requeue

${words} \\
  --shard "$SLURM_ARRAY_TASK_ID/${shards}" --out ${quoted(shardFolder(out, ''))}"$SLURM_ARRAY_TASK_ID" <<'SCENARIO' &
${JSON.stringify(scenario)}
SCENARIO
run=$!

# Shortly before the time limit, stop at a checkpoint and queue again.
most=${MOST_FAILED_RESTARTS}
trap 'most=${MOST_RESTARTS}; kill -TERM "$run"; wait "$run"' USR1
wait "$run"
status=$?

# Status 2 is bad input, which no second try mends.
if [ "$status" -ne 0 ] && [ "$status" -ne 2 ] && [ "\${SLURM_RESTART_COUNT:-0}" -lt "$most" ]; then
  scontrol requeue "\${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit "$status"
`;
}

export function mergeScript({ out, program, sbatch: { partition, account, time } }: ScriptPlan): string {
  const options = {
    'job-name': jobNames(out).merge,
    output: 'merge.log',
    'kill-on-invalid-dep': 'yes',
    partition,
    account,
    time,
  };
  return `${directives(options)}\n\nexec ${[...program, 'merge', out, '--out', out, '--force'].map(quoted).join(' ')}\n`;
}
