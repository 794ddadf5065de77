import { statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import {
  counted,
  drawEnvironment,
  drawFigures,
  effectsOf,
  effectText,
  holdsEvolution,
  pairingWarningOf,
  readEvolution,
  readResult,
  saveFigure,
  type Evolution,
  type MapStyle,
  type PolicyEffect,
} from '../../internal.js';
import { addStyleFlags, styleFrom, type StyleFlags } from '../style-flags.js';
import { MESSAGES, print, printable, printJson } from '../terminal.js';

interface PlotFlags extends StyleFlags, Pick<MapStyle, 'x' | 'y' | 'spectrum' | 'size'> {
  out?: string;
  json?: boolean;
}

export function addPlotCommand(program: Command): void {
  const command = program
    .command('plot')
    .description('draw a stored result again')
    .argument('<result...>', 'a .nc file, or the folder of a run; several results of evolve are compared with the first')
    .option('--x <quantity>', 'with --y, draw two quantities of a history against each other, like e_cos_argp')
    .option('--y <quantity>', 'the other quantity')
    .option('--spectrum <quantity>', 'draw the spectrum of a quantity of a history, with its main periods')
    .option('--out <path>', 'a folder, or a file that ends in .png, .svg or .pdf (default: beside the result)')
    .option('--json', 'print the paths as JSON');
  addStyleFlags(command).option('--size <WxH>', 'the same as --figure-size').action(plot);
}

async function evolutionsIn(sources: string[]): Promise<[name: string, Evolution][]> {
  if (sources.length === 1 && !(await holdsEvolution(sources[0]))) return [];
  const shortNames = sources.map((source) =>
    basename(basename(source) === 'environment.nc' ? dirname(resolve(source)) : resolve(source)),
  );
  const names = new Set(shortNames).size === sources.length ? shortNames : sources;
  const results: [string, Evolution][] = [];
  for (const [k, source] of sources.entries()) results.push([names[k], await readEvolution(source)]);
  return results;
}

function comparisonLines({ policy, base, effects }: { policy: string; base: string; effects: PolicyEffect[] }): string[] {
  if (effects.length === 0)
    return [`${policy} cannot be paired with ${base}, since they share no epoch, sample or number of a future.`];
  const heading = `${policy} against ${base}, after ${counted(effects[0].years, 'year')}, from ${counted(effects[0].pairs, 'pair')} of futures:`;
  return [heading, ...effects.map((effect) => `  ${effectText(effect)}`)];
}

async function plot(sources: string[], flags: PlotFlags): Promise<void> {
  const [source] = sources;
  const { format = 'png', out, json, field, x, y, spectrum, size = flags.figureSize } = flags;
  const style = { ...styleFrom(flags), x, y, spectrum, size };
  const evolutions = await evolutionsIn(sources);
  const figures = Object.entries(
    evolutions.length ? drawEnvironment(evolutions, style) : drawFigures(await readResult(source), style),
  );
  const ending = /^\.(png|svg|pdf|jpe?g|eps)$/i.test(extname(out ?? '')) ? extname(out ?? '') : undefined;
  const folder = out ?? (statSync(source).isDirectory() ? source : dirname(source));
  const files: string[] = [];
  for (const [i, [name, svg]] of figures.entries()) {
    const named = out && ending && (i === 0 ? out : `${out.slice(0, -ending.length)}-${name}${ending}`);
    files.push(named ?? join(folder, `${name}${field ? `-${field}` : ''}.${format}`));
    await saveFigure(files[i], svg, MESSAGES.onWarning);
  }
  for (const [name, evolution] of evolutions.slice(1)) {
    const warning = pairingWarningOf(evolutions[0][1], evolution);
    if (warning) MESSAGES.onWarning(`${name}: ${warning}`);
  }
  const comparisons = evolutions
    .slice(1)
    .map(([policy, evolution]) => ({ policy, base: evolutions[0][0], effects: effectsOf(evolutions[0][1], evolution) }));
  const lines = [...comparisons.flatMap(comparisonLines), `Wrote ${files.join(', ')}.`];
  await (json
    ? printJson({ files, ...(comparisons.length > 0 && { comparisons }) })
    : print(lines.map((line) => `${printable(line)}\n`)));
}
