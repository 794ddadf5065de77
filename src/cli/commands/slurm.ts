import { Option, type Command } from 'commander';
import { SBATCH_OPTIONS, submitToSlurm, type DeviceChoice, type SbatchOptions } from '../../internal.js';
import {
  addDeviceFlags,
  addScenarioFlags,
  defaultFolder,
  deviceChoice,
  number,
  scenarioFrom,
  type ScenarioFlags,
} from '../options.js';
import { MESSAGES, print, printJson } from '../terminal.js';

interface SlurmFlags extends ScenarioFlags, DeviceChoice {
  shards: number;
  out?: string;
  print?: boolean;
  verify?: boolean;
  dryRun?: boolean;
  json?: boolean;
}

export function addSlurmCommand(program: Command): void {
  const command = program
    .command('slurm')
    .description('submit the unfinished shards of a run as a job array, and a job that merges them')
    .argument('<scenario>', 'a scenario, a preset or a catalogue')
    .requiredOption('--shards <n>', 'the number of parts', number)
    .option('--out <dir>', 'a folder that every node can reach (default: in out/)')
    .option('--verify', 'have each shard verify a sample of itself')
    .option('--print', 'only print the scripts')
    .option('--dry-run', 'the same as --print')
    .option('--json', 'print what was submitted as JSON');
  const passedOn = SBATCH_OPTIONS.map((name) => new Option(`--${name} <value>`, 'passed on to sbatch'));
  for (const option of passedOn) command.addOption(option);

  addDeviceFlags(addScenarioFlags(command, ['map', 'objects'])).action(async (source: string, flags: SlurmFlags) => {
    const sbatch: SbatchOptions = Object.fromEntries(
      passedOn.map((option) => [option.name(), command.getOptionValue(option.attributeName()) as string | undefined]),
    );
    const out = flags.out ?? defaultFolder(source, '-slurm', true);
    const dryRun = flags.print ?? flags.dryRun;
    const submission = await submitToSlurm(scenarioFrom(source, flags), {
      ...deviceChoice(flags),
      ...MESSAGES,
      out,
      shards: flags.shards,
      verify: flags.verify,
      sbatch,
      dryRun,
    });
    const { scripts, tasks, arrayJob, mergeJob } = submission;
    if (flags.json) return printJson(submission);
    if (dryRun)
      return print([scripts.task, '\n# The merge job. Submit it with --dependency=afterok:<the job above>.\n', scripts.merge]);
    return print([
      arrayJob ? `Submitted shards ${tasks.join(', ')} of ${flags.shards} as job array ${arrayJob}.\n` : '',
      mergeJob ? `Submitted job ${mergeJob}, which merges them into ${out}.\n` : '',
    ]);
  });
}
