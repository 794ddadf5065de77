import fc from 'fast-check';
import { join } from 'node:path';
import { expect } from 'vitest';
import { stateOf } from '../../src/basics/elements.js';
import { drawFigures, loadScenario, merge, objectsOf, trackOf } from '../../src/index.js';
import { firstDeviations, slowPartOf } from '../../src/models/indicators/deviations.js';
import { prepare } from '../../src/node/prepare.js';
import { onEveryBackend, ROOT, slowTest, test } from '../support/machine.js';
import { bitsOf, distance, geoMap, KEPLER, objectsOn, preset, runOn, scratch } from '../support/running.js';

const MEDIUM = { elements: 'mean', a_km: 29600, e: 0.3, i_deg: 35, raan_deg: 50, argp_deg: 70 };
const by = (method, keys) => ({ epoch: '2024-05-17', years: 40, integrator: { method }, objects: [MEDIUM], ...keys });
const MOLNIYA = loadScenario(join(ROOT, 'test', 'inputs', 'molniya-map.toml'));

async function withWarnings(scenario, backend = 'cpu') {
  const warnings = [];
  const result = await runOn(backend, scenario, { onWarning: (text) => warnings.push(text) });
  return { ...result, warnings: warnings.join('\n') };
}

test('a slow deviation keeps a, whatever the orbit and the seed', () => {
  const within = (min, max) => fc.double({ min, max, noNaN: true });
  const orbits = fc.record({
    a: within(0.2, 5),
    e: within(0, 0.9),
    i: within(0, 3),
    node: within(0, 6),
    perigee: within(0, 6),
    meanAnomaly: within(0, 6),
  });
  const holds = (elements, seed) => {
    const state = stateOf(elements);
    for (const deviation of firstDeviations(seed, { vectors: 3, deviation: 'slow' })(state)) {
      const [size, ...rest] = slowPartOf(state, deviation);
      expect(Math.abs(size)).toBeLessThan(1e-10 * Math.hypot(...rest));
    }
  };
  fc.assert(fc.property(orbits, fc.nat(), holds), { seed: 21 });
});

test.each(['direct', 'saba2', 's6', 'averaged', 'secular'])(
  'by %s, a slow deviation of Kepler motion does not grow',
  async (method) => {
    const [object] = await objectsOn('cpu', by(method, { years: 0.3, forces: KEPLER, indicators: ['fli', 'sali'] }));
    const [start] = await objectsOn('cpu', by('direct', { years: 1e-4, forces: KEPLER, indicators: ['sali'] }));
    expect([object.fli, object.sali]).toEqual([expect.closeTo(0, 3), expect.closeTo(start.sali, 3)]);
  },
);

onEveryBackend('the three methods give one slow MEGNO, FLI and GALI', async (backend) => {
  const [direct, ...others] = await Promise.all(
    ['direct', 'averaged', 'secular'].map((method) =>
      objectsOn(backend, by(method, { years: 15, indicators: ['megno', 'fli', 'gali'] })),
    ),
  );
  for (const [other] of others)
    for (const name of ['megno', 'fli', 'gali']) expect(other[name], name).toBeCloseTo(direct[0][name], 1);
});

test.each([
  ['geo', {}, 'full'],
  ['geo', { 'forces.order': 0 }, 'slow'],
  ['geo', { 'integrator.method': 'secular' }, 'slow'],
  ['geo', { 'grid.y.from': 42500, 'grid.y.to': 42900, 'grid.x.key': 'raan_deg' }, 'slow'],
  ['gps-resonance', {}, 'full'],
  ['molniya', {}, 'slow'],
  ['molniya', { 'forces.order': 2, 'integrator.method': 'averaged' }, 'full'],
  ['molniya', { indicators: ['gali'], gali_order: 5 }, 'full'],
  ['galileo', { indicators: ['megno'], 'integrator.method': 'direct' }, 'slow'],
])('the deviation of %s with %j is %s', (name, keys, deviation) => {
  expect(prepare(preset(name, keys)).plan.scenario.deviation).toBe(deviation);
});

slowTest("Molniya's plane shows an island in chaos, and a full deviation is called all shear", async () => {
  const slow = await withWarnings(MOLNIYA, 'simd');
  const lasting = slow.columns.fli.filter(Number.isFinite);
  expect([Math.max(...lasting) > 10, slow.columns.fli[5 * 24 + 12] < 5.5]).toEqual([true, true]);
  expect(slow.warnings).not.toMatch(/shear|too short/);
  expect(drawFigures(slow).map).toMatch(/deviation is slow/);
  expect((await withWarnings({ ...MOLNIYA, years: 10, deviation: 'full' }, 'simd')).warnings).toMatch(/only the shear/);
  expect((await withWarnings({ ...MOLNIYA, years: 10 }, 'simd')).warnings).toMatch(/too short to show secular chaos/);
  expect((await withWarnings(geoMap(6, 6, 10), 'simd')).warnings).toBe('');
});

for (const [name, years, object, forces] of [
  ['with the Sun as a ring', 40, MEDIUM, {}],
  ['backwards', -40, MEDIUM, { sky: 'analytic' }],
  ['with sunlight and eclipses', 20, { ...MEDIUM, a_km: 43000, amr: 3 }, {}],
  [
    'in a corridor of radiation pressure',
    8,
    { elements: 'mean', a_km: 9000, e: 0.001, i_deg: 36, amr: 1 },
    { degree: 5, order: 0 },
  ],
])
  onEveryBackend(`the secular method follows the averaged one ${name}`, async (backend) => {
    const keys = { years, forces, objects: [object], output: { sample: '0.7 y' } };
    const [secular, averaged] = await Promise.all(['secular', 'averaged'].map((method) => runOn(backend, by(method, keys))));
    const wanted = trackOf(averaged);
    for (const [k, { e, i_deg }] of trackOf(secular).entries()) {
      expect(Math.abs(e - wanted[k].e)).toBeLessThan(7e-4);
      expect(Math.abs(i_deg - wanted[k].i_deg)).toBeLessThan(0.03);
    }
  });

onEveryBackend('a secular run is the same whole, in shards, and extended', async (backend) => {
  const map = preset('molniya', {
    'grid.x.count': 4,
    'grid.y.count': 3,
    years: 260,
    indicators: ['megno', 'sali'],
    regions: true,
  });
  const folders = [scratch(), scratch()];
  for (const [k, out] of folders.entries())
    for (const years of [130, 260])
      await runOn(backend, { ...map, years }, { out, resume: true, shard: { index: k + 1, count: 2 } });
  expect(bitsOf(await merge(folders))).toEqual(bitsOf(await runOn(backend, map)));
});

test('the secular method flags what it cannot follow, and refuses what it lacks', async () => {
  const objects = [
    MEDIUM,
    { a_km: 80000, e: 0.3 },
    { a_km: 42164 },
    { a_km: 26561, i_deg: 55 },
    { a_km: 7000, i_deg: 51, amr: 0.02 },
    { a_km: 7100, i_deg: 3.5, elements: 'mean' },
  ];
  const result = await withWarnings(by('secular', { years: 0.5, objects }));
  expect([...objectsOf(result)].map((object) => object.averaging_limit)).toEqual([
    null,
    ...[/apogee/, /tesseral/, /tesseral/, /no drag/].map((cause) => expect.stringMatching(cause)),
    null,
  ]);
  expect(() => prepare(by('secular', { forces: { solid_tides: true } }))).toThrow('forces.solid_tides cannot go with');
  const coarse = { ...by('secular', { years: 1 }), integrator: { method: 'secular', step: '170 d' } };
  expect((await withWarnings(coarse)).warnings).toMatch(/too long to resolve/);
});

slowTest('--verify holds the secular method against the averaged one', async () => {
  const verdictOn = async (name, keys) =>
    (await runOn('simd', preset(name, { 'grid.x.count': 6, 'grid.y.count': 4, ...keys }), { verify: true })).verification;
  expect(await verdictOn('molniya', { years: 60 })).toMatchObject({ verdict: 'converged', against: 'averaged' });
  expect((await verdictOn('gps', { years: 60, 'integrator.method': 'secular' })).verdict).toBe('not converged');
});

test('the vectors of eccentricity and inclination are keys and axes', async () => {
  const objects = [
    { a_km: 30000, e_cos_argp: 0.3, e_sin_argp: -0.4, i_cos_raan_deg: 0, i_sin_raan_deg: 20 },
    { a_km: 30000, e: 0.5, argp_deg: (-180 / Math.PI) * Math.atan2(4, 3), i_deg: 20, raan_deg: 90 },
  ];
  const [vectors, angles] = await objectsOn('cpu', { years: 0, objects });
  expect(distance(vectors.position_km, angles.position_km)).toBeLessThan(1e-6);
  const [x, y] = ['e_cos_argp', 'e_sin_argp'].map((key) => ({ key, from: 0.03, to: 0.04, count: 2 }));
  expect((await objectsOn('cpu', { years: 0, orbit: { a_km: 30000, e: 0.5 }, grid: { x, y } }))[1].e).toBeCloseTo(0.05, 9);
  expect(() => prepare({ objects: [{ a_km: 30000, e: 0.1, e_cos_argp: 0.1 }] })).toThrow('in place of e and argp_deg');
});
