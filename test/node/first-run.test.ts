// What a user meets first on a real GPU, on Windows and on macOS.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { PipelineError } from '../../src/basics/errors.js';
import { Submitter } from '../../src/engine/submitter.js';
import { run } from '../../src/index.js';
import { spinningMsOn } from '../../src/node/devices/platform.js';
import * as select from '../../src/node/devices/select.js';
import { readShaders } from '../../src/node/package-files.js';
import { deviceOf, ROOT, slowTest, test } from '../support/machine.js';
import { geoMap, penumbra, scratch, until } from '../support/running.js';

/** It is sound WGSL, but no device has so much workgroup memory. */
const PAST_A_LIMIT = `var<workgroup> held: array<f32, 65000>;
@compute @workgroup_size(1) fn main(@builtin(local_invocation_index) k: u32) { held[k] = 1.0; }`;

slowTest(
  "a kernel past a limit of the device is reported in the driver's words, and not as a lost device",
  async () => {
    const warnings = [];
    const submitter = new Submitter(await deviceOf('webgpu'), { onWarning: (text) => warnings.push(text) });
    const kernel = { entry: 'peak', conditions: {}, modules: { config: '' }, swaps: { 'kernels/peak.wgsl': PAST_A_LIMIT } };
    await expect(submitter.compile([kernel])).rejects.toThrow(/its driver cannot compile the peak kernel: .*workgroup storage/);
    expect(warnings).toEqual([]);
  },
  'webgpu',
);

function refusingDevice() {
  const info = { kind: 'simd', adapter: 'refusing', width: 4, concurrency: 1 };
  return { info, run: () => Promise.reject(new PipelineError('its driver cannot compile it')), close: () => Promise.resolve() };
}

test('auto goes on with the next back end when a driver refuses a kernel, and says so', async () => {
  const choose = vi.spyOn(select, 'chooseDevice');
  onTestFinished(() => choose.mockRestore());
  choose.mockResolvedValueOnce(refusingDevice());
  const warnings = [];
  const scenario = { epoch: '2020-01-01', years: 0.01, objects: [{ a_km: 30_000 }] };
  const result = await run(scenario, { onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual(['refusing cannot be used: its driver cannot compile it; going on with the next back end']);
  expect([result.backend.kind, choose.mock.calls[1][3]]).toEqual(['cpu', ['refusing']]);
  await expect(run(scenario, { device: refusingDevice() })).rejects.toThrow('cannot compile it; try --backend simd');
});

test('compiling is a stage of the progress', async () => {
  const stages = [];
  await run(geoMap(2, 2, 0.01), { device: await deviceOf('cpu'), onProgress: ({ stage }) => stages.push(stage) });
  expect([stages[0], stages.at(-1)]).toEqual(['compiling', undefined]);
});

test("the Finder's files among the shaders are passed over", () => {
  const before = readShaders();
  const paths = ['.DS_Store', 'math/.DS_Store', 'math/._dual.wgsl'].map((name) => join(ROOT, 'shaders', name));
  onTestFinished(() => paths.forEach((path) => rmSync(path)));
  for (const path of paths) writeFileSync(path, '\0');
  expect(readShaders()).toEqual(before);
});

test("on Windows a short job is waited for without the timer's 15 ms", () => {
  expect(spinningMsOn('win32')).toBeGreaterThan(15);
  expect(spinningMsOn('linux')).toBeLessThan(1);
});

test('a stop file ends a run with a checkpoint, as Python needs on Windows', async () => {
  const cwd = scratch();
  const env = { PENUMBRA_STOP_FILE: join(cwd, 'stop'), PENUMBRA_PROGRESS_SECONDS: '0.1' };
  const running = penumbra(['map', '--size', '8', '--years', '300', '--backend', 'cpu', '--out', 'out'], { cwd, env });
  await until(() => running.output.stderr.includes('measuring the rate'));
  writeFileSync(env.PENUMBRA_STOP_FILE, '');
  expect((await running).stderr).toContain('stopped by its caller');
  expect(existsSync(join(cwd, 'out', 'checkpoint', 'tile-0.ckpt'))).toBe(true);
});

slowTest('devices --check reports cases of every method, with the driver and the times of compiling', async () => {
  const { status, stdout } = await penumbra(['devices', '--check', '--backend', 'simd', '--json']);
  const { holds, adapter, cases } = JSON.parse(stdout);
  expect([status, holds, adapter]).toEqual([0, true, 'f32x4']);
  expect(new Set(cases.map(({ method }) => method))).toEqual(new Set(['direct', 'averaged', 'secular']));
  for (const { errors, compile_seconds } of cases) expect(Math.min(errors.length, compile_seconds)).toBeGreaterThan(0);
});
