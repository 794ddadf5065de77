import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { probabilityOf } from '../../src/analysis/probability.js';
import { judged } from '../../src/analysis/rules.js';
import { lifetime, merge, parseOverride, withOverrides } from '../../src/index.js';
import { drawLifetimes } from '../../src/output/plots/lifetime.js';
import { drawStatement } from '../../src/output/plots/statement.js';
import { deviceOf, slowTest, test } from '../support/machine.js';
import { preset, runOn, scratch } from '../support/running.js';

const SAIL = preset('sail', { 'cloud.count': 70, years: 8, 'forces.sky': 'circular' });
const forecastOf = async (scenario, options) =>
  (await lifetime(scenario, { device: await deviceOf('simd'), ...options })).lifetimes[0];
const wordsOf = (result) =>
  drawStatement({ ...result, disposal: result.study.disposal }, '9.9')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ')
    .replaceAll('&#34;', '"');

test("a verdict is Wilson's, and names the draws that would decide it", () => {
  const verdictOf = (count, of) => judged(probabilityOf(count, of));
  expect(verdictOf(1, 1)).toMatchObject({ verdict: 'undecided', draws_needed: 35 });
  expect([verdictOf(34, 34), verdictOf(35, 35), verdictOf(16, 20), verdictOf(15, 20)].map(({ verdict }) => verdict)).toEqual([
    'undecided',
    'met',
    'undecided',
    'not met',
  ]);
  // z² 0.9 0.1 / 0.02² = 864
  expect(verdictOf(92, 100).draws_needed / 864).toBeCloseTo(1, 1);
  expect(verdictOf(90, 100).draws_needed).toBeNull();
  expect(judged(probabilityOf(9200, 10_000), 500)).toMatchObject({ verdict: 'undecided', draws_needed: null });
});

test('the plot of a lifetime names the method that was used', async () => {
  const scenario = { epoch: '2020-01-01', years: 0.02, orbit: { height_km: 180, amr: 0.02 }, integrator: { method: 'direct' } };
  const forecast = await lifetime(scenario, { device: await deviceOf('simd'), draws: 2 });
  expect(drawLifetimes(forecast)).toMatch(/osculating[^]*direct\./);
});

slowTest('both routes give one answer, also in shards, with every kind of draw', async () => {
  const { study } = await runOn('simd', SAIL);
  expect(study.disposal.drawn).toHaveLength(5);
  const { lifetime_years, rules } = (await forecastOf(SAIL)).disposal;
  expect([lifetime_years, rules]).toEqual([study.disposal.lifetime_years, study.disposal.rules]);
  const folders = [scratch(), scratch()];
  for (const [k, out] of folders.entries()) await runOn('simd', SAIL, { out, shard: { index: k + 1, count: 2 } });
  expect((await merge(folders)).study.disposal).toEqual(study.disposal);
});

test('the direct method meets the same drawn Suns on the same drawn dates', async () => {
  const scenario = { ...SAIL, epoch: '2034-01-01', years: 0.5, changes: undefined, cloud: { ...SAIL.cloud, count: 8 } };
  const lifetimesBy = async (method) =>
    (await runOn('simd', withOverrides(scenario, Object.entries({ 'integrator.method': method, 'orbit.area_m2': 20 })))).columns;
  const [direct, averaged] = [await lifetimesBy('direct'), await lifetimesBy('averaged')];
  const known = [...direct.lifetime_years.entries()].filter(([, years]) => years > 0);
  expect(known.length).toBeGreaterThan(5);
  for (const [k, years] of known) expect(averaged.lifetime_years[k] / years).toBeCloseTo(1, 1);
  const launches = direct.epoch_days.map((day, k) => day - 365.25 * direct.end_years[k]);
  expect(Math.max(...launches) - Math.min(...launches)).toSatisfy((days) => days > 150 && days < 365);
});

test("a rule counts from the end of the mission, but ESA's from injection if nothing can manoeuvre", async () => {
  const orbit = { ...SAIL.orbit, height_km: 480 };
  const scenario = { epoch: '2030-01-01', years: 14, forces: { solar_activity: { f107: 90 }, sky: 'circular' }, orbit };
  const verdictsWith = async (disposal) => (await forecastOf({ ...scenario, disposal }, { draws: 40 })).disposal.rules.slice(2);
  const [[early], [fcc, esa]] = [await verdictsWith({}), await verdictsWith({ end_of_mission: '2038-06-01' })];
  expect([early.verdict, fcc.verdict, esa.verdict]).toEqual(['not met', 'met', 'not met']);
});

test('a run can be repeated from the inputs on its page, which reports the crossings of the ring', async () => {
  const result = await runOn(
    'simd',
    preset('transfer-stage', { 'cloud.count': 10, years: 2, seed: 7, changes: [{ days: 400, area_m2: 30 }] }),
  );
  const words = wordsOf(result);
  expect(words).toMatch(/Ω = 170.00°.*GEO region Enters it: 100.0%.*Only each rule's condition.*Left out.*Penumbra 9.9, seed 7/);
  const inputs = /Inputs (.*) This is an analysis/.exec(words)[1].split(' ').map(parseOverride);
  expect((await runOn('simd', withOverrides({}, inputs))).study).toEqual(result.study);
});

test('a graveyard orbit gets its clearance, its extremes and its page', async () => {
  const out = scratch();
  const orbit = { perigee_height_km: 36100, apogee_height_km: 36200, elements: 'mean' };
  for (const method of ['direct', 'averaged']) {
    const forces = { degree: 0, sun: false, moon: false };
    const { study } = await runOn(
      'simd',
      { years: 1, integrator: { method }, forces, orbit, disposal: {} },
      { out, force: true },
    );
    const { least_clearance_km, lowest_perigee_km, highest_apogee_km, judgement } = study.disposal;
    expect([least_clearance_km, lowest_perigee_km, highest_apogee_km].map(Math.round)).toEqual([114, 36100, 36200]);
    expect(judgement.verdict).toBe('undecided');
  }
  expect(readFileSync(join(out, 'disposal.pdf'), 'latin1')).toMatch(/^%PDF[^]*\/Count 1\n/);
  await forecastOf({ years: 1, orbit }, { out: join(out, 'other'), draws: 4 });
  expect(existsSync(join(out, 'other', 'lifetime.pdf'))).toBe(true);
});
