import { decode } from 'fast-png';
import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { loadScenario, objectsOf, run, withOverrides } from '../../src/index.js';
import { deviceOf, ROOT } from './machine.js';

export const MAIN = join(ROOT, 'dist', 'cli', 'main.js');
export const EPOCH = '1991-01-25T00:00:00 TT';
export const KEPLER = { degree: 0, sun: false, moon: false, sky: 'circular' };

/** A folder that lasts as long as the test, with these files in it. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'penumbra-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(
      join(folder, name),
      typeof content === 'string' || ArrayBuffer.isView(content) ? content : JSON.stringify(content),
    );
  }
  return folder;
}

/** Starts a program. The promise of its outcome carries the process as `child`. */
export function start(program, args, { cwd = ROOT, env, input } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  child.stdin.on('error', () => undefined).end(input);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (data) => (output[name] += data));
  const outcome = new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, ...output })));
  return Object.assign(outcome, { child, output });
}

export const penumbra = (args, options) => start(process.execPath, [MAIN, ...args], options);

export async function until(condition, seconds = 120) {
  for (const end = Date.now() + 1000 * seconds; !(await condition()); await sleep(25)) {
    if (Date.now() > end) throw new Error(`still not true: ${condition}`);
  }
}

export const runOn = async (backend, scenario, options) => run(scenario, { device: await deviceOf(backend), ...options });
export const objectsOn = async (...args) => [...objectsOf(await runOn(...args))];
export const preset = (name, overrides) => withOverrides(loadScenario(name), Object.entries(overrides));

export const geoMap = (columns, rows, years, overrides) =>
  preset('geo', { 'grid.x.count': columns, 'grid.y.count': rows, years, 'forces.sky': 'circular', ...overrides });

export const distance = (a, b) => Math.hypot(...a.map((value, i) => value - b[i]));

/** All of a result that must come out the same to the bit. */
export function bitsOf({ status, columns, history }) {
  const bits = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('base64');
  const plain = (array) => bits(array.map((value) => (Number.isNaN(value) ? -1 : value)));
  return {
    status: bits(status),
    columns: Object.entries(columns).map(([name, values]) => [name, plain(values)]),
    history: history?.years.map((years, sample) => [years, plain(history.read(sample))]),
  };
}

/** How many colours a map's PNG has along a row of its cells. */
export function coloursAcross(path) {
  const { data, width, channels } = decode(readFileSync(path));
  return new Set(
    Array.from({ length: 1000 }, (_, k) =>
      data
        .subarray(channels * (500 * width + 240 + k))
        .subarray(0, 3)
        .join(),
    ),
  ).size;
}

export const inputPath = (name) => join(ROOT, 'test', 'inputs', name);
export const inputScenario = (name, overrides = {}) => withOverrides(loadScenario(inputPath(name)), Object.entries(overrides));

/** The result of a run that is given its options, with the warnings that it gave. */
export async function withWarnings(running) {
  const warnings = [];
  return { ...(await running({ onWarning: (warning) => warnings.push(warning) })), warnings: warnings.join('\n') };
}
