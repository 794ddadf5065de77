import { Command, CommanderError } from 'commander';
import { InputError, messageOf, packageVersion } from '../internal.js';
import { addBenchCommand } from './commands/bench.js';
import { addDevicesCommand } from './commands/devices.js';
import { addEvolveCommand } from './commands/evolve.js';
import { addExploreCommand } from './commands/explore.js';
import { addInitCommand } from './commands/init.js';
import { addLifetimeCommand } from './commands/lifetime.js';
import { addMergeCommand } from './commands/merge.js';
import { addPlotCommand } from './commands/plot.js';
import { addRunCommands } from './commands/run.js';
import { addSlurmCommand } from './commands/slurm.js';
import { addExamples } from './help.js';
import { namingFlags, warnOfRepeats } from './options.js';
import { say } from './terminal.js';

const program = new Command('penumbra')
  .description('Stability maps and population studies of Earth orbits, on WebGPU.')
  .version(packageVersion())
  .exitOverride();
for (const add of [
  addRunCommands,
  addLifetimeCommand,
  addEvolveCommand,
  addInitCommand,
  addPlotCommand,
  addMergeCommand,
  addSlurmCommand,
  addDevicesCommand,
  addBenchCommand,
  addExploreCommand,
])
  add(program);
program.commands.forEach(warnOfRepeats);
[program, ...program.commands].forEach(addExamples);

// A reader such as `head` may stop listening. The files are written by then.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));
process.stderr.on('error', () => undefined);

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    say(`error: ${namingFlags(messageOf(error))}`);
    if (process.env.PENUMBRA_DEBUG) console.error(error);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
});
