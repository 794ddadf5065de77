// Builds another commit, and runs the same commands with both, in turn.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { short, type Row } from './measure.js';
import type { ProcessUsage } from './usage-probe.js';

const set = (...keys: string[]): string[] => keys.flatMap((key) => ['--set', key]);

const CATALOGUE = 'FILE';

/** Each is a command of the last release too. The first four are so short that the device does almost nothing. */
const WORKLOADS: Record<string, string[]> = {
  'host-small': 'map geo --size 4x4 --years 0.01'.split(' '),
  'host-simd': 'map molniya --size 4x4 --years 5 --backend simd'.split(' '),
  'host-direct': 'map geo --size 512x512 --years 0.01'.split(' '),
  'host-secular': 'map lunisolar-fli --size 512x512 --years 5'.split(' '),
  'geo-sunlit': ['map', 'geo', '--size', '48x48', '--years', '20', ...set('forces.shadow=none')],
  'geo-shadow': ['map', 'geo', '--size', '48x48', '--years', '20'],
  'geo-regions': ['map', 'geo', '--size', '48x48', '--years', '20', ...set('indicators=[]', 'regions=true')],
  'galileo-20x20': [
    ...'map galileo --size 16x16 --years 5'.split(' '),
    ...set('forces.degree=20', 'forces.order=20', 'integrator.method=wisdom-holman', 'forces.drag=false'),
  ],
  'geo-averaged': ['map', 'geo', '--size', '48x48', '--years', '20', ...set('integrator.method=averaged')],
  geo: ['map', 'geo'],
  secular: ['map', 'lunisolar-fli', '--size', '256x256', ...set('forces.sky=circular', 'grid.x.to=50', 'grid.y.to=0.3')],
  catalogue: ['propagate', CATALOGUE, '--years', '100', ...set('integrator.method=averaged')],
  futures: ['evolve', CATALOGUE, '--regime', 'leo', '--years', '30', '--runs', '4'],
};

const REPEATS = 3;

interface Cost {
  /** The CPU time of all processes. */
  cpu: number;
  /** That of the command, and of the main thread of the driver's process. */
  host: number;
  /** The sum of their peaks. */
  megabytes: number;
  wall: number;
}

/** The commit stays in build/, so that a second comparison need not build it again. */
function checkOut(ref: string): string {
  const commit = execFileSync('git', ['rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`], {
    encoding: 'utf8',
  }).trim();
  const folder = resolve('build', 'against', commit);
  if (existsSync(join(folder, 'dist', 'page'))) return folder;
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['-x', '-C', folder], { input: execFileSync('git', ['archive', commit], { maxBuffer: 2 ** 30 }) });
  execFileSync('npm', ['ci'], { cwd: folder, stdio: 'ignore' });
  return folder;
}

async function costOf(root: string, args: string[]): Promise<Cost> {
  const folder = mkdtempSync(join(tmpdir(), 'penumbra-bench-'));
  const env = {
    ...process.env,
    PENUMBRA_USAGE: folder,
    NODE_OPTIONS: `--import ${new URL('usage-probe.js', import.meta.url).href}`,
  };
  const started = performance.now();
  const child = spawn(process.execPath, [join(root, 'dist', 'cli', 'main.js'), ...args, '--out', join(folder, 'out')], { env });
  child.stdout.resume();
  child.stderr.resume();
  const [status] = (await once(child, 'close')) as [number];
  const cost = { cpu: 0, host: 0, megabytes: 0, wall: (performance.now() - started) / 1000 };
  const usages = readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')) as ProcessUsage);
  rmSync(folder, { recursive: true });
  if (status !== 0) throw new Error(`penumbra ${args.join(' ')} ended with status ${status} in ${root}`);
  for (const { isDriver, cpuSeconds, threadSeconds, megabytes } of usages) {
    cost.cpu += cpuSeconds;
    cost.host += isDriver ? threadSeconds : cpuSeconds;
    cost.megabytes += megabytes;
  }
  return cost;
}

/** For each of the two trees, the median of each part of its cost. */
async function medianOfRepeats(measure: () => Promise<Cost[]>): Promise<Cost[]> {
  const repeats: Cost[][] = [];
  while (repeats.length < REPEATS) repeats.push(await measure());
  return [0, 1].map((tree) => {
    const median = (part: keyof Cost): number => repeats.map((costs) => costs[tree][part]).sort((a, b) => a - b)[REPEATS >> 1];
    return { cpu: median('cpu'), host: median('host'), megabytes: median('megabytes'), wall: median('wall') };
  });
}

/** Ratios are this tree's over the other's. `speed` is that of a long map's propagation alone, with the cost of a trivial run taken out. */
export async function against(ref: string, catalogue: string | undefined, names = Object.keys(WORKLOADS)): Promise<Row[]> {
  const unknown = names.find((name) => !Object.hasOwn(WORKLOADS, name));
  if (unknown) throw new Error(`there is no workload ${unknown}; there are ${Object.keys(WORKLOADS).join(', ')}`);
  const roots = [checkOut(ref), resolve()];
  const both = async (args: string[]): Promise<Cost[]> => [await costOf(roots[0], args), await costOf(roots[1], args)];
  const rows: Row[] = [];
  for (const name of names) {
    if (!catalogue && WORKLOADS[name].includes(CATALOGUE)) continue;
    const args = WORKLOADS[name].map((arg) => (catalogue && arg === CATALOGUE ? catalogue : arg));
    const trivial = [...args, ...(args[0] === 'map' ? ['--size', '2x2'] : []), '--years', '0.01'];
    // The first run fills the caches of kernels: the driver's, and Penumbra's own.
    await both(trivial);
    const idle = args[0] === 'map' && !name.startsWith('host') ? await medianOfRepeats(() => both(trivial)) : undefined;
    const [then, now] = await medianOfRepeats(() => both(args));
    rows.push({
      workload: name,
      against: ref,
      cpu_s_then: short(then.cpu),
      cpu_s_now: short(now.cpu),
      speed: idle ? short((then.cpu - idle[0].cpu) / (now.cpu - idle[1].cpu)) : '',
      whole: short(now.cpu / then.cpu),
      host_s_then: short(then.host),
      host_s_now: short(now.host),
      host: short(now.host / then.host),
      memory: short(now.megabytes / then.megabytes),
      wall: short(now.wall / then.wall),
    });
  }
  return rows;
}
