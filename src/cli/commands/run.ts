import type { Command } from 'commander';
import { InputError, parseShard, run, type DeviceChoice } from '../../index.js';
import {
  addDeviceFlags,
  addScenarioFlags,
  defaultFolder,
  deviceChoice,
  scenarioFrom,
  type OutputFlags,
  type ScenarioFlags,
} from '../options.js';
import { report } from '../summary.js';
import { MESSAGES, progressBar } from '../terminal.js';

interface RunFlags extends ScenarioFlags, OutputFlags, DeviceChoice {
  shard?: string;
  resume?: boolean;
  verify?: boolean;
}

export function addRunCommands(program: Command): void {
  const map = program
    .command('map')
    .description('run a grid of orbits, and draw it')
    .argument('[scenario]', 'a scenario file or a preset', 'geo');
  const propagate = program
    .command('propagate')
    .description('run a list of objects or a catalogue')
    .argument('<input>', 'a scenario, a preset, or a TLE, OMM, OPM or CSV file; - reads standard input');
  for (const command of [map, propagate]) {
    addDeviceFlags(addScenarioFlags(command, [command === map ? 'map' : 'objects']))
      .option('--out <dir>', 'where results go (default: a new folder in out/)')
      .option('--json', 'print the result as JSON')
      .option('--shard <k/n>', 'run one of n parts')
      .option('--resume', 'go on from the checkpoint in --out, also to a longer span')
      .option('--verify', 'run a sample again in f64 at finer steps, and say whether the result has converged')
      .option('--force', 'replace an earlier run in --out')
      .action((source: string, flags: RunFlags) => runCommand(source, flags, command === map));
  }
}

async function runCommand(source: string, flags: RunFlags, wantsMap: boolean): Promise<void> {
  const scenario = scenarioFrom(source, flags);
  if (
    wantsMap &&
    (scenario.objects ?? scenario.catalogue ?? scenario.system ?? scenario.cloud ?? scenario.breakup ?? scenario.disposal) &&
    !scenario.grid
  )
    throw new InputError(`${source} has no grid; run it with penumbra propagate`);
  if (!wantsMap && scenario.grid && !scenario.objects && !scenario.catalogue)
    throw new InputError(`${source} has a grid; run it with penumbra map`);
  const shard = flags.shard === undefined ? undefined : parseShard(flags.shard);
  const { resume, force, verify } = flags;
  const out = flags.out ?? defaultFolder(source, shard ? `-shard-${shard.index}-of-${shard.count}` : '', resume ?? force);

  const stop = new AbortController();
  const progress = { checked: false };
  const onChecked = (): void => {
    progress.checked = true;
    // A second signal finds no handler, and ends the process at once.
    for (const name of ['SIGINT', 'SIGTERM']) {
      process.once(name, () => {
        stop.abort(new Error(`stopped by ${name}`));
      });
    }
  };
  const options = {
    ...deviceChoice(flags),
    ...MESSAGES,
    out,
    shard,
    resume,
    force,
    verify,
    signal: stop.signal,
    onChecked,
    onProgress: progressBar(scenario.system === undefined ? 'orbit-years/s' : 'orbit-times/s'),
  };
  const result = await run(scenario, options).catch((error: unknown) => {
    if (error instanceof InputError) {
      const namesFile = progress.checked || scenario.catalogue === source || source === '-';
      throw namesFile ? error : new InputError(`${source}: ${error.message}`);
    }
    const cause = error instanceof Error ? error.message : String(error);
    throw new Error(
      /not available/.test(cause)
        ? cause
        : `${cause}. To go on from the last checkpoint, run the same command with --resume --out ${out}`,
      { cause: error },
    );
  });
  await report(result, flags.json);
}
