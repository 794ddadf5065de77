import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, vi } from 'vitest';
import { kernelCacheOf } from '../../src/node/devices/kernel-cache.js';
import { test } from '../support/machine.js';
import { penumbra, scratch } from '../support/running.js';

function cacheIn(folder, program = 'one', sources = { 'a.wgsl': 'one' }) {
  vi.stubEnv('PENUMBRA_CACHE', folder);
  onTestFinished(() => vi.unstubAllEnvs());
  const path = join(scratch(), 'program.js');
  writeFileSync(path, program);
  return kernelCacheOf(pathToFileURL(path), sources);
}

const making = (value) => () => Promise.resolve(value);

test('an entry serves only the same settings, program and shaders', async () => {
  const folder = scratch();
  await cacheIn(folder)('settings', making('first'));
  expect(await cacheIn(folder)('settings', making('second'))).toBe('first');
  expect(await cacheIn(folder)('others', making('second'))).toBe('second');
  expect(await cacheIn(folder, 'two')('settings', making('third'))).toBe('third');
  expect(await cacheIn(folder, 'one', { 'a.wgsl': 'two' })('settings', making('fourth'))).toBe('fourth');
});

test("entries that share a file never get each other's content, and the files stay few", async () => {
  const folder = scratch();
  const cache = cacheIn(folder);
  for (let k = 0; k < 1200; k++) expect(await cache(k % 600, making(k % 600))).toBe(k % 600);
  expect(readdirSync(folder).length).toBeLessThanOrEqual(256);
});

test('an entry that is damaged or cut short is made again, and a folder that cannot be made does no harm', async () => {
  const folder = scratch();
  await cacheIn(folder)('settings', making('sound'));
  const path = join(folder, readdirSync(folder)[0]);
  const stored = readFileSync(path);
  for (const damaged of [stored.with(-1, 0), stored.subarray(0, 20), '']) {
    writeFileSync(path, damaged);
    expect(await cacheIn(folder)('settings', making('again'))).toBe('again');
  }
  expect(await cacheIn(join(path, 'inside-a-file'))('settings', making('made'))).toBe('made');
});

test('a run with cached kernels gives the bits of one without', async () => {
  const cwd = scratch();
  const env = { PENUMBRA_CACHE: join(cwd, 'cache') };
  const args = ['map', 'molniya', '--size', '2x2', '--years', '5', '--backend', 'simd', '--json'];
  const objects = async () => JSON.parse((await penumbra(args, { cwd, env })).stdout).objects;
  const first = await objects();
  expect(readdirSync(env.PENUMBRA_CACHE).length).toBeGreaterThan(0);
  expect(await objects()).toEqual(first);
});
