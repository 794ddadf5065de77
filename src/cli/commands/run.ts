import type { Command } from 'commander';
import { InputError, OF_ONE_FIELD, run, type ScenarioInput, withOverrides } from '../../internal.js';
import { addDeviceFlags, addOutputFlags, addScenarioFlags, flagOfKey, type ScenarioFlags, scenarioFrom } from '../options.js';
import { runResumably, type ResumableFlags } from '../resumable.js';
import { addStyleFlags, styleFrom, type StyleFlags } from '../style-flags.js';
import { report } from '../summary.js';

interface RunFlags extends ScenarioFlags, ResumableFlags, StyleFlags {
  verify?: boolean;
}

type Kind = 'map' | 'objects';

export function addRunCommands(program: Command): void {
  const add = (name: string, description: string, kinds: Kind[]): Command => {
    const command = addOutputFlags(addDeviceFlags(addScenarioFlags(program.command(name).description(description), kinds)))
      .option('--shard <k/n>', 'run one of n parts')
      .option('--resume', 'go on from the checkpoint in --out, also to a longer span')
      .option('--verify', 'run a sample again in f64 at finer steps, and say whether the result has converged')
      .action((source: string, flags: RunFlags) => runCommand(source, flags, kinds));
    return kinds.includes('map') ? addStyleFlags(command) : command;
  };
  add('map', 'run a grid of orbits, and draw it', ['map']).argument('[scenario]', 'a scenario file or a preset', 'geo');
  add('propagate', 'run a list of objects or a catalogue', ['objects']).argument(
    '<input>',
    'a scenario, a preset, or a TLE, OMM, OPM, CSV or .npy file; - reads standard input',
  );
  add('run', 'map or propagate, whichever the input needs', ['map', 'objects']).argument(
    '<input>',
    'a scenario, a preset or a catalogue',
  );
}

function withStyle(scenario: ScenarioInput, flags: StyleFlags): ScenarioInput {
  const given = Object.entries({ ...styleFrom(flags), format: flags.format }).filter(([, value]) => value !== undefined);
  for (const [key] of given) flagOfKey.set(`output.${key}`, key === 'size' ? '--figure-size' : `--${key.replace('_', '-')}`);
  const dropped = flags.field !== undefined && flags.field !== scenario.output?.field ? [...OF_ONE_FIELD, 'limits'] : [];
  const keys = [...dropped.map((key) => [key, undefined] as const), ...given];
  return withOverrides(
    scenario,
    keys.map(([key, value]): [string, unknown] => [`output.${key}`, value]),
  );
}

async function runCommand(source: string, flags: RunFlags, kinds: Kind[]): Promise<void> {
  const scenario = withStyle(scenarioFrom(source, flags), flags);
  const { grid, objects, catalogue, system, cloud, breakup, disposal } = scenario;
  if (!kinds.includes('objects') && !grid && (objects ?? catalogue ?? system ?? cloud ?? breakup ?? disposal))
    throw new InputError(`${source} has no grid; run it with penumbra propagate`);
  if (!kinds.includes('map') && grid && !objects && !catalogue)
    throw new InputError(`${source} has a grid; run it with penumbra map`);
  const unit = system === undefined ? 'orbit-years/s' : 'orbit-times/s';
  const result = await runResumably({ source, scenario, unit }, flags, (options) =>
    run(scenario, { ...options, verify: flags.verify }),
  );
  await report(result, flags.json);
}
