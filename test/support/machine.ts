// What this machine has. A test that needs what is absent is skipped, except in CI, where it fails.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inject, test } from 'vitest';
import { openDevice } from '../../src/index.js';
import { inexactDevice } from './inexact.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const publicFile = (...parts) => join(process.env.PENUMBRA_DATA ?? join(ROOT, '..', 'shared', 'data'), ...parts);
const runs = (program, ...args) => spawnSync(program, args, { timeout: 30_000 }).status === 0;

const NEEDS = {
  cpu: () => true,
  webgpu: () => inject('adapters').length > 0,
  SwiftShader: () => inject('adapters').includes('SwiftShader'),
  'public files': () => existsSync(publicFile('gravity')),
  Slurm: () => process.env.PENUMBRA_TEST_SLURM !== undefined && runs('sinfo'),
  Chromium: () => runs('chromium', '--version'),
  naga: () => existsSync(join(ROOT, 'node_modules', 'naga-wasm')),
  xarray: () => runs('/usr/bin/python3', '-c', 'import xarray, netCDF4'),
  'the npm registry': () => process.env.CI !== undefined,
};

function register(needs, name, body, timeout) {
  const absent = process.env.CI ? [] : [needs].flat().filter((need) => !NEEDS[need]());
  if (absent.length === 0) test(name, body, timeout);
  else test.skip(`${name} (skipped: needs ${absent.join(' and ')})`, body);
}

export function testWith(...args) {
  if (!inject('onOtherAdapters')) register(...args);
}

/** With the rounding that follows, this is the 2.5 ulp that WGSL allows a division. */
const ULPS = { 'inexact above': 1, 'inexact below': -1 };

const devices = new Map();

/** One open device for each back end, shared by all tests of a worker. It ends with the worker. */
export function deviceOf(backend) {
  const choice = backend === 'SwiftShader' ? { backend: 'webgpu', adapter: backend } : { backend };
  if (!devices.has(backend)) devices.set(backend, backend in ULPS ? inexactDevice(ULPS[backend]) : openDevice(choice));
  return devices.get(backend);
}

export function onBothBackends(name, body, timeout) {
  for (const backend of ['cpu', 'webgpu']) testWith(backend, `${name}, on ${backend}`, () => body(backend), timeout);
}

/** For the tests of the kernels, which each adapter rounds and compiles differently. The slow run has the other adapters. */
export function onEveryAdapter(name, body, timeout) {
  onBothBackends(name, body, timeout);
  if (inject('onOtherAdapters')) register('SwiftShader', `${name}, on SwiftShader`, () => body('SwiftShader'), timeout);
}
