import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { command, short, type Row, type Usage } from './measure.js';

const rowOf = (job: string, { seconds, peakMegabytes, output }: Usage): Row => ({
  job,
  seconds: short(seconds),
  peak_megabytes: short(peakMegabytes),
  outcome: /: (.*)\./.exec(output)?.[1] ?? '',
});

/** A near-geostationary cloud for a year, with its statistics and files. */
export async function population(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const count of [100_000, 1_000_000]) {
    const keys = [`cloud.count=${count}`, 'cloud.spread.amr.log_uniform=[0.01,1]', 'output.sample=0.25 y'].flatMap((key) => [
      '--set',
      key,
    ]);
    rows.push(rowOf(`${count} objects, 1 year`, await command('propagate', 'high-amr-cloud', '--years', '1', ...keys)));
  }
  return rows;
}

/** Ten copies of a file of element sets, each object under a number of its own. */
function tenfold(path: string): string {
  const bytes = readFileSync(path);
  const lines = (path.endsWith('.gz') ? gunzipSync(bytes) : bytes)
    .toString()
    .split(/\r?\n/)
    .filter((line) => /^[12] .{66}/.test(line));
  const alpha5 = (id: number): string =>
    '0123456789ABCDEFGHJKLMNPQRSTUVWXYZ'[Math.floor(id / 1e4)] + String(id % 1e4).padStart(4, '0');
  return Array.from({ length: 10 * lines.length }, (_, k) =>
    lines[k % lines.length].replace(/^(..).{5}(.{61}).*/, `$1${alpha5(1 + (k >> 1))}$2`),
  ).join('\n');
}

export async function catalogue(path: string): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), 'penumbra-bench-'));
  writeFileSync(join(folder, 'tenfold.tle'), tenfold(path));
  const rows = [
    rowOf('read and convert', await command('propagate', path, '--years', '0')),
    rowOf('read and convert ten copies', await command('propagate', join(folder, 'tenfold.tle'), '--years', '0')),
    rowOf('periods over 225 minutes, 10 years, degree 4', await command('propagate', path, '--years', '10', '--regime', 'deep')),
    rowOf('all, 30 days, with drag', await command('propagate', path, '--years', String(30 / 365.25))),
  ];
  rmSync(folder, { recursive: true });
  return rows;
}

/** One future of a catalogue's low orbits beside their propagation, and how the cost of a future grows with the objects. */
export async function futures(path: string): Promise<Row[]> {
  const low = [path, '--regime', 'leo', '--years', '30'];
  const shellOf = (count: number): Promise<Usage> =>
    command(
      ...'evolve futures --runs 1 --years 5 --set environment.launches=none --set environment.explosions_per_year=0'.split(' '),
      ...['--set', `environment.population=[{ count = ${count}, height_km = [800, 1200] }]`],
    );
  const pairs: [string, Usage, Usage][] = [
    [
      'a future over the averaged propagation, 30 years',
      await command('propagate', ...low, '--set', 'integrator.method=averaged'),
      await command('evolve', ...low, '--runs', '1'),
    ],
    ['200,000 objects over 20,000, 5 years', await shellOf(20_000), await shellOf(200_000)],
  ];
  return pairs.map(([job, first, second]) => ({
    job,
    ratio: short(second.seconds / first.seconds),
    seconds: short(second.seconds),
    peak_megabytes: short(second.peakMegabytes),
  }));
}
