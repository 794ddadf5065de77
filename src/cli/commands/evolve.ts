import type { Command } from 'commander';
import { evolve } from '../../internal.js';
import { reportFutures } from '../environment-summary.js';
import {
  addDeviceFlags,
  addOutputFlags,
  addSelectionFlags,
  addWeatherAndSet,
  number,
  quantity,
  type ScenarioFlags,
  scenarioFrom,
} from '../options.js';
import { runResumably, type ResumableFlags } from '../resumable.js';

export function addEvolveCommand(program: Command): void {
  const command = program
    .command('evolve')
    .description('run futures of a population, with its collisions, launches and disposals')
    .argument('[input]', 'a scenario, a preset or a catalogue', 'futures')
    .option('--years <n>', 'the span (default: 100)', quantity('years'))
    .option('--runs <n>', 'the number of futures (default: 10)', number)
    .option('--sample <interval>', 'how often the population is counted (default: "1 y")');
  addOutputFlags(addDeviceFlags(addWeatherAndSet(addSelectionFlags(command))))
    .option('--shard <k/n>', 'run one of n parts of the futures')
    .option('--resume', 'keep the finished futures in --out, also for a larger number of them')
    .action(async (source: string, flags: ScenarioFlags & ResumableFlags) => {
      const scenario = scenarioFrom(source, flags);
      const subject = { source, scenario, unit: 'orbit-years/s', suffix: scenario.catalogue === source ? '-futures' : '' };
      await reportFutures(await runResumably(subject, flags, (options) => evolve(scenario, options)), flags.json);
    });
}
