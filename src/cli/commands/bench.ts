import type { Command } from 'commander';
import { join } from 'node:path';
import {
  bench,
  type BenchReport,
  compareReports,
  comparisonOf,
  type DeviceChoice,
  drawBench,
  InputError,
  readBenchReport,
  rounded,
  saveFigure,
  scoreText,
  workloadTableOf,
} from '../../internal.js';
import { addDeviceFlags, defaultFolder, deviceChoice, number, type OutputFlags } from '../options.js';
import { MESSAGES, print, printable, printJson, say, tabulate } from '../terminal.js';

interface BenchFlags extends DeviceChoice, OutputFlags {
  seconds?: number;
  compare?: string[];
}

export function addBenchCommand(program: Command): void {
  addDeviceFlags(program.command('bench').description('measure an adapter on fixed workloads, in about a minute'))
    .option('--seconds <n>', 'the length of one repeat (default: 2)', number)
    .option('--compare <files...>', 'compare two bench.json files, and run nothing')
    .option('--out <dir>', 'where bench.json and bench.png go (default: a new folder in out/)')
    .option('--json', 'print the report as JSON')
    .option('--force', 'replace an earlier report in --out')
    .action(async (flags: BenchFlags) => {
      if (flags.compare) return compare(flags.compare, flags);
      const { seconds, force, out = defaultFolder('bench') } = flags;
      const report = await bench({ ...deviceChoice(flags), ...MESSAGES, seconds, out, force });
      await (flags.json ? printJson(report) : print([tablesOf(report)]));
      say(`Wrote ${join(out, 'bench.json')}, ${join(out, 'bench.png')}.`);
    });
}

function tablesOf(report: BenchReport): string {
  const { backend, machine, score, peak_gflops, scaling } = report;
  return [
    `Overall score: ${scoreText(score ?? null)}. It is the geometric mean of the workloads' orbit-years/s.\n`,
    `Driver: ${String(backend.driver)}. API: ${String(backend.api)}. CPU: ${String(machine?.cpu)}.\n` +
      `${backend.adapter}: measured ${backend.kind === 'cpu' ? 'f64' : 'f32'} peak ${rounded(peak_gflops)} GFLOPS\n`,
    tabulate(workloadTableOf(report)),
    tabulate([
      ['orbits', ...scaling.map(({ orbits }) => String(orbits))],
      ['orbit-years/s', ...scaling.map((point) => rounded(point.orbit_years_per_second))],
    ]),
  ].join('\n');
}

async function compare(files: string[], { json, out }: BenchFlags): Promise<void> {
  if (files.length !== 2) throw new InputError(`--compare takes two files, not ${files.length}`);
  const [first, second] = files.map(readBenchReport);
  const workloads = compareReports(first, second);
  if (out !== undefined) await saveFigure(join(out, 'comparison.png'), drawBench([first, second]));
  const overall = comparisonOf('overall', first.score, second.score);
  if (json) return printJson({ first: first.backend, second: second.backend, workloads, overall });
  const rows = [...workloads, ...(overall.ratio === null ? [] : [overall])].map((row) => [
    row.name,
    scoreText(row.first),
    scoreText(row.second),
    row.ratio?.toFixed(2) ?? '-',
  ]);
  return print([printable(tabulate([['orbit-years/s', first.backend.adapter, second.backend.adapter, 'ratio'], ...rows]))]);
}
