import type { Command } from 'commander';
import { InputError, run } from '../../internal.js';
import { addDeviceFlags, addOutputFlags, addScenarioFlags, type ScenarioFlags, scenarioFrom } from '../options.js';
import { runResumably, type ResumableFlags } from '../resumable.js';
import { report } from '../summary.js';

interface RunFlags extends ScenarioFlags, ResumableFlags {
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
    addOutputFlags(addDeviceFlags(addScenarioFlags(command, [command === map ? 'map' : 'objects'])))
      .option('--shard <k/n>', 'run one of n parts')
      .option('--resume', 'go on from the checkpoint in --out, also to a longer span')
      .option('--verify', 'run a sample again in f64 at finer steps, and say whether the result has converged')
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
  const unit = scenario.system === undefined ? 'orbit-years/s' : 'orbit-times/s';
  const result = await runResumably({ source, scenario, unit }, flags, (options) =>
    run(scenario, { ...options, verify: flags.verify }),
  );
  await report(result, flags.json);
}
