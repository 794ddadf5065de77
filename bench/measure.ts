import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import {
  loadScenario,
  objectsOf,
  run,
  withOverrides,
  type Device,
  type Result,
  type Run,
  type ScenarioInput,
} from 'penumbra-orbits';

export type Row = Record<string, string | number>;

export interface Devices {
  gpu: Device;
  simd: Device;
  f64: Device;
}

export const RESULTS = join('bench', 'results');

export const short = (value: number): number => Number(value.toPrecision(3));

export const geoMap = (side: number, years: number, keys: Record<string, unknown> = {}): ScenarioInput =>
  withOverrides(
    loadScenario('geo'),
    Object.entries({ 'grid.x.count': side, 'grid.y.count': side, years, 'forces.sky': 'circular', ...keys }),
  );

export function ownCpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** A run, and the CPU time of the host and the driver together, with its shaders compiled beforehand. */
export async function timed(device: Device, scenario: ScenarioInput): Promise<{ result: Run; cpuSeconds: number; rate: number }> {
  await run(
    {
      ...scenario,
      years: 1e-3,
      ...(scenario.grid && { grid: { x: { ...scenario.grid.x, count: 2 }, y: { ...scenario.grid.y, count: 2 } } }),
    },
    { device },
  );
  const before = ownCpuSeconds();
  const result = await run(scenario, { device });
  const cpuSeconds = ownCpuSeconds() - before + result.timing.deviceCpuSeconds;
  return { result, cpuSeconds, rate: (result.status.length * result.years) / cpuSeconds };
}

export const positionsOf = (result: Result): number[][] =>
  Array.from(objectsOf(result), ({ position_km }) => position_km ?? [NaN, NaN, NaN]);

/** In km. */
export const worstError = (found: number[][], known: number[][]): number =>
  Math.max(...known.map((position, i) => Math.hypot(...position.map((x, k) => x - found[i][k]))));

/** The last positions of a map in f64, at a step that is far finer than any compared with it. */
export const truthOf = async ({ f64 }: Devices, scenario: ScenarioInput): Promise<number[][]> =>
  positionsOf(await run({ ...scenario, integrator: { refinement: 6.37 } }, { device: f64 }));

export interface Usage {
  seconds: number;
  /** Of the command and its driver's process together. */
  peakMegabytes: number;
  output: string;
}

/** Runs the command line in a folder that is removed afterwards. */
export async function command(...args: string[]): Promise<Usage> {
  const out = mkdtempSync(join(tmpdir(), 'penumbra-bench-'));
  const started = performance.now();
  const child = spawn(process.execPath, [join('dist', 'cli', 'main.js'), ...args, '--out', out]);
  const usage = { seconds: NaN, peakMegabytes: 0, output: '' };
  child.stdout.on('data', (data: Buffer) => (usage.output += data.toString()));
  child.stderr.resume();
  const weigh = async (): Promise<void> => {
    const { stdout } = await promisify(execFile)('ps', [
      '-o',
      'rss=',
      '-p',
      String(child.pid),
      '--ppid',
      String(child.pid),
    ]).catch(() => ({ stdout: '' }));
    usage.peakMegabytes = Math.max(
      usage.peakMegabytes,
      stdout.split('\n').reduce((sum, line) => sum + Number(line) / 1024, 0),
    );
  };
  const watch = setInterval(() => void weigh(), 250);
  const [status] = (await once(child, 'close')) as [number];
  clearInterval(watch);
  usage.seconds = (performance.now() - started) / 1000;
  rmSync(out, { recursive: true });
  if (status !== 0) throw new Error(`penumbra ${args.join(' ')} ended with status ${status}`);
  return usage;
}
