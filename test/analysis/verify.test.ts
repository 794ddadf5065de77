import { expect } from 'vitest';
import { compareOrbit } from '../../src/analysis/comparison.js';
import { merge, readResult } from '../../src/index.js';
import { DIRECT } from '../../src/models/methods/direct.js';
import { slowTest, test } from '../support/machine.js';
import { penumbra, preset, runOn, scratch } from '../support/running.js';

const geo = (overrides) => preset('geo', { 'grid.x.count': 8, 'grid.y.count': 6, ...overrides });

slowTest('the default map converges, and says so in its summary, its JSON and its file', async () => {
  const out = scratch();
  const { stdout, stderr } = await penumbra(['map', '--size', '4x4', '--verify', '--backend', 'simd', '--json', '--out', out]);
  const { verification } = JSON.parse(stdout);
  expect(verification).toMatchObject({ converged: true, sample: 16 });
  expect(stderr).toContain(verification.message);
  expect((await readResult(out)).verification).toEqual(verification);
});

slowTest('s4 at 0.05 with the shadow does not, and the message says what to change', async () => {
  const { verification } = await runOn('simd', geo({ years: 10, integrator: { method: 's4', step: '0.05 ut' } }), {
    verify: true,
  });
  expect(verification.converged).toBe(false);
  expect(verification.message).toMatch(/NOT CONVERGED.*Leave out integrator.method and integrator.step/);
});

slowTest('a step resonance is caught without MEGNO, also in shards', async () => {
  const scenario = geo({ years: 2, indicators: [], integrator: { method: 'saba1', step: '1.6 ut' } });
  const folders = [scratch(), scratch()];
  for (const [k, out] of folders.entries())
    await runOn('simd', scenario, { out, verify: true, shard: { index: k + 1, count: 2 } });
  expect((await merge(folders)).verification).toMatchObject({ converged: false, sample: 48 });
});

slowTest('a mixed population with drag converges', async () => {
  const objects = [
    { a_km: 6700, i_deg: 51, amr: 0.01 },
    { a_km: 7200, i_deg: 98, amr: 0.01 },
    { a_km: 24500, e: 0.72, i_deg: 7, amr: 0.02 },
    { a_km: 26560, e: 0.01, i_deg: 55 },
  ];
  const { verification } = await runOn('simd', { years: 0.5, forces: { degree: 4, drag: true }, objects }, { verify: true });
  expect(verification).toMatchObject({ converged: true, sample: 4, beyond_tolerance: 0 });
});

test.each([
  ['a run of no span', { years: 0, objects: [{ a_km: 42164 }] }],
  ['an orbit that ends at once', { years: 1, objects: [{ position_km: [42164, 0, 0], velocity_km_s: [0, 6, 0] }] }],
])('%s is inconclusive', async (_, scenario) => {
  const { verification } = await runOn('cpu', scenario, { verify: true });
  expect(verification).toMatchObject({ verdict: 'inconclusive', converged: false, compared: 0 });
});

test('a wrong time of re-entry, or of entry into a region, is found', async () => {
  const objects = [{ a_km: 6760, i_deg: 51, amr: 0.05 }];
  const result = await runOn('cpu', { epoch: '2022-01-01', years: 1, objects }, { verify: true });
  expect([result.status[0], result.verification.verdict]).toEqual([1, 'converged']);
  const changed = (column, years) => ({ run: { ...result, columns: { ...result.columns, [column]: [years] } }, index: 0 });
  const right = { run: result, index: 0 };
  const compare = (ours) => compareOrbit(ours, right, right, { method: DIRECT, hasDrag: true, startAxis: 6760, years: 1 }).beyond;
  expect(compare(changed('end_years', 1.1 * result.columns.end_years[0]))).toEqual(['end']);
  expect(compare(changed('enters_geo_region_years', 0.1))).toEqual(['regions']);
});

slowTest('a decaying transfer orbit is sound but for its place, and the verdict says so', async () => {
  const objects = [{ perigee_height_km: 200, apogee_height_km: 35786, i_deg: 6, raan_deg: 90, amr: 0.02 }];
  const { verification } = await runOn('simd', { epoch: '2026-01-01', years: 2, objects }, { verify: true });
  expect(verification).toMatchObject({ verdict: 'elements converged', beyond_tolerance: 0, place_lost: 1 });
  expect(verification.message).toMatch(/same size, shape and plane.*place along the orbit is not to be trusted/);
});
