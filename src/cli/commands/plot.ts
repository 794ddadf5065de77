import { statSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { Option, type Command } from 'commander';
import { drawFigures, readResult, saveFigure, type MapStyle } from '../../index.js';
import { number } from '../options.js';
import { print, printJson } from '../terminal.js';

interface PlotFlags extends MapStyle {
  out?: string;
  format: string;
  json?: boolean;
}

export function addPlotCommand(program: Command): void {
  program
    .command('plot')
    .description('draw a stored result again')
    .argument('<result>', 'a .nc file, or the folder of a run')
    .option('--field <name>', 'what a map shows, like max_eccentricity or end_years')
    .option('--min <value>', 'the lower colour limit', number)
    .option('--max <value>', 'the upper colour limit', number)
    .addOption(new Option('--format <name>', 'the kind of file').choices(['png', 'svg']).default('png'))
    .option('--out <path>', 'a folder, or a file that ends in .png or .svg (default: beside the result)')
    .option('--json', 'print the paths as JSON')
    .action(plot);
}

async function plot(source: string, { field, min, max, format, out, json }: PlotFlags): Promise<void> {
  const figures = Object.entries(drawFigures(await readResult(source), { field, min, max }));
  const ending = /^\.(png|svg|pdf|jpe?g|eps)$/i.test(extname(out ?? '')) ? extname(out ?? '') : undefined;
  const folder = out ?? (statSync(source).isDirectory() ? source : dirname(source));
  const files: string[] = [];
  for (const [i, [name, svg]] of figures.entries()) {
    const named = out && ending && (i === 0 ? out : `${out.slice(0, -ending.length)}-${name}${ending}`);
    files.push(named ?? join(folder, `${name}${field ? `-${field}` : ''}.${format}`));
    await saveFigure(files[i], svg);
  }
  await (json ? printJson({ files }) : print([`Wrote ${files.join(', ')}.\n`]));
}
