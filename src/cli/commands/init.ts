import type { Command } from 'commander';
import { writeStarter } from '../../internal.js';
import type { OutputFlags } from '../options.js';
import { print, printable, printJson } from '../terminal.js';

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('write a commented scenario to edit, which an editor can check')
    .argument('[preset]', 'the preset to start from', 'geo')
    .option('--out <file>', "the scenario's path (default: the preset's name and .toml)")
    .option('--force', 'replace that file')
    .option('--json', 'print the path as JSON')
    .action((preset: string, { out = `${preset}.toml`, force, json }: OutputFlags) => {
      const command = writeStarter(preset, out, force);
      const hint = command.startsWith('map') ? ' Adding --method auto may make it much faster.' : '';
      const message = `Wrote ${out}. Edit it, and run it with penumbra ${command}.${hint}\n`;
      return json ? printJson({ files: [out] }) : print([printable(message)]);
    });
}
