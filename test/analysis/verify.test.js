import { expect } from 'vitest';
import { merge, readResult } from '../../dist/index.js';
import { testWith } from '../support/machine.js';
import { penumbra, preset, runOn, scratch } from '../support/running.js';

const geo = (overrides) => preset('geo', { 'grid.x.count': 8, 'grid.y.count': 6, ...overrides });

testWith('webgpu', 'the default map converges, and says so in its summary, its JSON and its file', async () => {
  const out = scratch();
  const { stdout, stderr } = await penumbra(['map', '--size', '8x6', '--verify', '--json', '--out', out]);
  const { verification } = JSON.parse(stdout);
  expect(verification).toMatchObject({ converged: true, sample: 48 });
  expect(stderr).toContain(verification.message);
  expect((await readResult(out)).verification).toEqual(verification);
});

testWith('webgpu', 's4 at 0.05 with the shadow does not, and the message says what to change', async () => {
  const { verification } = await runOn('webgpu', geo({ years: 10, integrator: { method: 's4', step: '0.05 ut' } }), {
    verify: true,
  });
  expect(verification.converged).toBe(false);
  expect(verification.message).toMatch(/NOT CONVERGED.*Leave out integrator.method and integrator.step/);
});

testWith('webgpu', 'a step resonance is caught without MEGNO, also in shards', async () => {
  const scenario = geo({ years: 2, indicators: [], integrator: { method: 'saba1', step: '1.6 ut' } });
  const folders = [scratch(), scratch()];
  for (const [k, out] of folders.entries())
    await runOn('webgpu', scenario, { out, verify: true, shard: { index: k + 1, count: 2 } });
  expect((await merge(folders)).verification).toMatchObject({ converged: false, sample: 48 });
});

testWith('webgpu', 'a mixed population with drag converges', async () => {
  const objects = [
    { a_km: 6700, i_deg: 51, amr: 0.01 },
    { a_km: 7200, i_deg: 98, amr: 0.01 },
    { a_km: 24500, e: 0.72, i_deg: 7, amr: 0.02 },
    { a_km: 26560, e: 0.01, i_deg: 55 },
  ];
  const { verification } = await runOn('webgpu', { years: 0.5, forces: { degree: 4, drag: true }, objects }, { verify: true });
  expect(verification).toMatchObject({ converged: true, sample: 4, beyond_tolerance: 0 });
});
