// What this machine has. A test that needs what is absent is skipped, except in CI, where it fails.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inject, test as anyTest } from 'vitest';
import { openDevice } from '../../src/index.js';
import { openRoute } from '../../src/node/devices/connect.js';
import { NATIVE } from '../../src/node/devices/routes.js';
import { inexactDevice } from './inexact.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const publicFile = (...parts) => join(process.env.PENUMBRA_DATA ?? join(ROOT, '..', 'shared', 'data'), ...parts);
export const PYTHON = process.env.PENUMBRA_TEST_PYTHON ?? 'python3';
const runs = (program, ...args) => spawnSync(program, args, { timeout: 30_000 }).status === 0;

const NEEDS = {
  cpu: () => true,
  simd: () => true,
  Linux: () => process.platform === 'linux',
  Vulkan: () => process.env.PENUMBRA_TEST_MESA !== undefined,
  webgpu: () => inject('adapters').length > 0,
  SwiftShader: () => inject('adapters').includes('SwiftShader'),
  'public files': () => existsSync(publicFile('gravity')),
  Slurm: () => process.env.PENUMBRA_TEST_SLURM !== undefined && runs('sinfo'),
  Chromium: () => runs('chromium', '--version'),
  pdftoppm: () => runs('pdftoppm', '-v'),
  naga: () => existsSync(join(ROOT, 'node_modules', 'naga-wasm')),
  xarray: () => runs(PYTHON, '-c', 'import xarray, netCDF4'),
  'the npm registry': () => process.env.CI !== undefined,
};

function register(needs, name, body, timeout) {
  const absent = process.env.CI ? [] : [needs].flat().filter((need) => !NEEDS[need]());
  if (absent.length === 0) anyTest(name, body, timeout);
  else anyTest.skip(`${name} (skipped: needs ${absent.join(' and ')})`, body);
}

/** The slow run goes through the files of the quick one again, for their slow tests and those on the adapters. */
const isRepeat = () => inject('isRepeat') === true;
const leftOut = Object.assign(() => undefined, { each: () => leftOut });
export const test = isRepeat() ? leftOut : anyTest;

/** A test that takes too long for the quick run. */
export function slowTest(name, body, needs = []) {
  if (isRepeat()) register(needs, name, body);
}

export function testWith(...args) {
  if (!isRepeat()) register(...args);
}

/** With the rounding that follows, this is the 2.5 ulp that WGSL allows a division. */
const ULPS = { f32: 0, 'inexact above': 1, 'inexact below': -1 };

/** PENUMBRA_TEST_MESA names a folder with conda-forge's mesalib and libvulkan-loader. */
export const vulkanEnvironment = (folder = process.env.PENUMBRA_TEST_MESA) => ({
  VK_DRIVER_FILES: join(folder, 'share', 'vulkan', 'icd.d', 'lvp_icd.x86_64.json'),
  LD_LIBRARY_PATH: join(folder, 'lib'),
});

function open(backend) {
  if (backend in ULPS) return inexactDevice(ULPS[backend]);
  if (backend === 'Vulkan') return openRoute({ ...NATIVE, environment: vulkanEnvironment() });
  // Each thread would compile every kernel anew.
  return openDevice(backend === 'SwiftShader' ? { backend: 'webgpu', adapter: backend } : { backend, threads: 1 });
}

const devices = new Map();

/** One open device for each back end, shared by all tests of a worker. It ends with the worker. */
export function deviceOf(backend) {
  if (!devices.has(backend)) devices.set(backend, open(backend));
  return devices.get(backend);
}

/** In f64 and in f32. Compiling for an adapter takes most of a test's time, so WebGPU is left to the slow run. */
export function onEveryBackend(name, body, timeout) {
  for (const backend of isRepeat() ? ['webgpu'] : ['cpu', 'simd'])
    register(backend, `${name}, on ${backend}`, () => body(backend), timeout);
}

/** For the tests of the kernels, which each adapter rounds and compiles differently. */
export function onEveryAdapter(name, body, timeout) {
  onEveryBackend(name, body, timeout);
  if (isRepeat()) register('SwiftShader', `${name}, on SwiftShader`, () => body('SwiftShader'), timeout);
}
