// Other people's machines, simulated.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { readResult, submitToSlurm } from '../../src/index.js';
import { loadFailure } from '../../src/node/devices/platform.js';
import { sharedGpuWarning } from '../../src/node/devices/routes.js';
import { deviceOf, ROOT, slowTest, test } from '../support/machine.js';
import { geoMap, MAIN, penumbra, runOn, scratch, start } from '../support/running.js';

/** Makes each rename fail for which `isHeld` says so. */
function holdFiles(isHeld) {
  const { renameSync } = fs;
  fs.renameSync = (from, to) => {
    if (isHeld(to)) throw Object.assign(new Error('EPERM'), { code: 'EPERM' });
    renameSync(from, to);
  };
  syncBuiltinESMExports();
  onTestFinished(() => {
    fs.renameSync = renameSync;
    syncBuiltinESMExports();
  });
}

test('a rename that fails for a moment is tried again', async () => {
  let renames = 0;
  holdFiles(() => ++renames % 3 !== 0);
  const out = scratch();
  await runOn('cpu', geoMap(2, 2, 0.1), { out, onWarning: expect.unreachable });
  expect((await readResult(out)).status).toHaveLength(4);
});

slowTest('a checkpoint that cannot be written only warns', async () => {
  holdFiles((path) => path.endsWith('.ckpt'));
  const real = await deviceOf('cpu');
  let jobs = 0;
  // Slow enough for a periodic checkpoint to fall due.
  const run = async (job) => (++jobs === 3 && (await new Promise((resolve) => setTimeout(resolve, 1200))), real.run(job));
  const warnings = [];
  const out = scratch();
  await runOn('cpu', geoMap(2, 2, 5), { out, device: { ...real, run }, onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringMatching(/tile-0.ckpt cannot be written.*goes on/)]);
  expect((await readResult(out)).years).toBe(5);
});

test('a task that asks Slurm for a GPU does not fall back', async () => {
  const scriptFor = async (options) =>
    (await submitToSlurm(geoMap(2, 2, 0.1), { out: scratch(), shards: 1, dryRun: true, ...options })).scripts.task;
  for (const sbatch of [{ gpus: '1' }, { gres: 'gpu:a100:1' }]) expect(await scriptFor({ sbatch })).toContain('--require-gpu');
  for (const options of [{}, { sbatch: { gpus: '1' }, backend: 'cpu' }])
    expect(await scriptFor(options)).not.toContain('--require-gpu');
  const env = { VK_ICD_FILENAMES: 'none', VK_DRIVER_FILES: 'none', LIBGL_ALWAYS_SOFTWARE: '1' };
  const { status, stderr } = await penumbra(['map', '--size', '2', '--require-gpu'], { cwd: scratch(), env });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/a GPU is required, but is not available/)]);
});

test('a task that sees more GPUs than it was given is warned', () => {
  const listing = (...names) => names.map((name) => ` * backend: 'vulkan', name: '${name}'`).join('\n');
  expect(sharedGpuWarning(listing('A100', 'A100', 'llvmpipe'), { SLURM_JOB_GPUS: '1' })).toMatch(
    /1 of the 2 GPUs.*ConstrainDevices/,
  );
  expect(sharedGpuWarning(listing('A100', 'llvmpipe'), { SLURM_JOB_GPUS: '1' })).toBeUndefined();
});

test.each([
  [{ name: 'darwin', release: '23.6.0' }, 'Symbol not found', /macOS 15/],
  [{ name: 'linux', glibc: '2.28' }, 'version GLIBC_2.34 not found', /glibc 2.34 or later, and this system has 2.28/],
  [{ name: 'linux', glibc: '2.34' }, 'version GLIBCXX_3.4.30 not found', /GCC 12/],
  [{ name: 'win32' }, 'The specified module could not be found.\r\ndawn.node', /Visual C\+\+ redistributable/],
  [{ name: 'linux', glibc: '2.36' }, 'no such file\nstack', /no such file$/],
])('on %j, the cause of a failure to load Dawn is named', (platform, message, cause) => {
  expect(loadFailure(message, platform)).toMatch(cause);
});

slowTest(
  'under ulimit -v the command runs, and a program is told the cause',
  async () => {
    const limited = (...args) =>
      start('bash', ['-c', 'ulimit -v 8000000; exec "$@"', '-', process.execPath, ...args], { cwd: scratch() });
    const crowded = await limited(MAIN, ...'map --size 2 --years 0.1 --backend simd --threads 128 --verify'.split(' '));
    expect([crowded.status, crowded.stderr]).toEqual([0, expect.stringMatching(/room for only \d+ of 128 threads/)]);
    const program = `import(${JSON.stringify(join(ROOT, 'dist', 'index.js'))}).then(({ run }) => run({ objects: [{ a_km: 7000 }] }))`;
    expect((await limited('-e', program)).stderr).toMatch(/ulimit -v allows 8000000 kB/);
  },
  'Linux',
);

slowTest('auto gives single orbits to the CPU, and a map to simd where WebGPU has nothing faster', async () => {
  const env = { __EGL_VENDOR_LIBRARY_FILENAMES: '/none', VK_DRIVER_FILES: '/none' };
  const brief = ['--years', '0.01', '--threads', '3', '--json'];
  const few = await penumbra(['propagate', 'debris', ...brief], { cwd: scratch() });
  expect([JSON.parse(few.stdout).backend.kind, few.stderr]).toEqual(['cpu', expect.stringContaining('a thread of its own')]);
  const many = await penumbra(['map', 'geo', '--size', '4x4', ...brief], { cwd: scratch(), env });
  expect([JSON.parse(many.stdout).backend.kind, many.stderr]).toEqual(['simd', expect.stringContaining('has nothing faster')]);
});
