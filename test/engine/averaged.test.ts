import { join } from 'node:path';
import { expect } from 'vitest';
import { EARTH_RADIUS_KM } from '../../src/basics/constants.js';
import { stateFromKeys } from '../../src/input/objects/element-keys.js';
import { NO_FILES } from '../../src/input/scenario/inputs.js';
import { planRun } from '../../src/input/scenario/plan.js';
import { adviser } from '../../src/result/advice.js';
import { loadScenario, merge, objectsOf, summaryOf, trackOf, withOverrides } from '../../src/index.js';
import { onEveryAdapter, onEveryBackend, ROOT, test } from '../support/machine.js';
import { bitsOf, distance, KEPLER, objectsOn, preset, runOn, scratch } from '../support/running.js';

const AVERAGED = { epoch: '2020-01-01', integrator: { method: 'averaged' } };
const DIRECT = { integrator: { method: 'direct' }, output: { elements: 'mean' } };
const mean = (keys) => ({ ...keys, elements: 'mean' });

/** The points of a mean orbit at the same true longitudes, which even a singular orbit has. */
function pointsOf({ mean: elements }) {
  const sense = elements.i_deg > 90 ? -1 : 1;
  const perigee = sense * elements.raan_deg + elements.argp_deg;
  return [0, 120, 240].map((longitude) => stateFromKeys({ ...elements, true_anomaly_deg: longitude - perigee }, 0).position);
}
const separation = (first, second) => Math.max(...pointsOf(first).map((point, k) => distance(point, pointsOf(second)[k])));

onEveryBackend('no eccentricity and no inclination is singular', async (backend) => {
  const objects = [0, 63.435, 180].flatMap((i_deg) => [0, 0.6].map((e) => ({ a_km: 23000, e, i_deg, amr: 0.5 })));
  const scenario = { ...AVERAGED, years: 1, regions: false, objects };
  const direct = await objectsOn(backend, { ...scenario, ...DIRECT });
  for (const [k, object] of (await objectsOn(backend, scenario)).entries())
    expect(separation(object, direct[k]), object.id).toBeLessThan(2e-4);
});

onEveryAdapter('mean elements come back as they went in', async (backend) => {
  const objects = [
    mean({ a_km: 6928, e: 0.01, i_deg: 50, raan_deg: 20, argp_deg: 70, mean_anomaly_deg: 33 }),
    mean({ a_km: 24500, e: 0.72, i_deg: 7, raan_deg: 5, argp_deg: 100 }),
  ];
  for (const [k, object] of (await objectsOn(backend, { ...AVERAGED, ...DIRECT, years: 0, objects })).entries()) {
    expect(Math.abs(object.a_km - objects[k].a_km)).toBeGreaterThan(0.5);
    expect(separation(object, { mean: { ...objects[k] } })).toBeLessThan(3e-6);
  }
});

test('the lifetime of a mean orbit does not hang on its mean anomaly, by either method', async () => {
  const objects = [0, 45, 90].map((mean_anomaly_deg) => mean({ height_km: 330, i_deg: 97, amr: 0.02, mean_anomaly_deg }));
  const scenario = { ...AVERAGED, years: 2, objects };
  const lifetimes = [...(await objectsOn('cpu', scenario)), ...(await objectsOn('cpu', { ...scenario, ...DIRECT }))].map(
    ({ years }) => years,
  );
  expect(Math.max(...lifetimes) / Math.min(...lifetimes)).toBeLessThan(1.01);
});

test('an orbit that is given by its local time keeps it', async () => {
  const objects = [mean({ height_km: 800, local_time_h: 18 })];
  const result = await runOn('cpu', {
    ...AVERAGED,
    epoch: '2020-03-22',
    years: 1,
    objects,
    forces: { degree: 4 },
    output: { sample: '1 y' },
  });
  // The mean Sun passes the equinox on 22 March, so a node at dusk lies at 90 degrees.
  for (const { raan_deg, i_deg } of trackOf(result, 0)) {
    expect(Math.abs(raan_deg - 90)).toBeLessThan(1);
    expect(Math.abs(i_deg - 98.6)).toBeLessThan(0.15);
  }
});

onEveryBackend('the deviation gives the MEGNO of Kepler shear, and that of the direct method in a resonance', async (backend) => {
  const [sheared] = await objectsOn(backend, {
    ...AVERAGED,
    years: 30,
    forces: KEPLER,
    indicators: ['megno'],
    deviation: 'full',
    objects: [{ a_km: 30000, e: 0.3 }],
  });
  expect(sheared.megno).toBeCloseTo(2, 1);
  const objects = [0, 10, 60].map((offset) => ({ a_km: 42166 + offset, resonant_angle_deg: 75, e: 0.01, i_deg: 3 }));
  const scenario = { ...AVERAGED, years: 20, regions: false, forces: { sky: 'circular' }, indicators: ['megno', 'fli'], objects };
  const direct = await objectsOn(backend, { ...scenario, ...DIRECT });
  for (const [k, { megno, fli }] of (await objectsOn(backend, scenario)).entries()) {
    expect(Math.abs(megno - direct[k].megno)).toBeLessThan(0.15);
    expect(Math.abs(fli - direct[k].fli)).toBeLessThan(0.15);
  }
});

onEveryBackend('the time in the protected regions is that of the direct method', async (backend) => {
  const objects = [
    { perigee_height_km: 900, apogee_height_km: 36500, i_deg: 10, argp_deg: 40 },
    { a_km: 42100, e: 0.002, i_deg: 25 },
    { height_km: 1200 },
  ];
  const direct = await objectsOn(backend, { ...AVERAGED, ...DIRECT, years: 1, objects });
  for (const [k, object] of (await objectsOn(backend, { ...AVERAGED, years: 1, objects })).entries())
    for (const key of ['in_leo_region_years', 'in_geo_region_years'])
      expect(Math.abs(object[key] - direct[k][key]), key).toBeLessThanOrEqual(0.02 * direct[k][key]);
});

test('a run into the past undoes one into the future', async () => {
  const start = mean({ a_km: 7100, e: 0.01, i_deg: 70, raan_deg: 30, argp_deg: 50, amr: 0.05 });
  const [end] = await objectsOn('cpu', { ...AVERAGED, until: '2023-01-01', objects: [start] });
  const [back] = await objectsOn('cpu', {
    ...AVERAGED,
    epoch: '2023-01-01',
    until: '2020-01-01',
    objects: [{ ...start, ...end.mean }],
  });
  expect(start.a_km - end.mean.a_km).toBeGreaterThan(1);
  expect(separation(back, { mean: start })).toBeLessThan(2e-4);
});

test('orbits for which averaging fails are flagged, and the result says what it cannot tell', async () => {
  const objects = [
    { a_km: 150000, e: 0.3 },
    mean({ a_km: 20270, e: 0.1, i_deg: 40 }),
    { height_km: 150, amr: 0.01 },
    { a_km: 42164, amr: 40 },
    { a_km: 42164, amr: 1 },
  ];
  const warnings = [];
  const result = await runOn(
    'cpu',
    { ...AVERAGED, years: 0.2, forces: { degree: 4 }, objects },
    { onWarning: (text) => warnings.push(text) },
  );
  expect([...objectsOf(result)].map(({ averaging_limit }) => averaging_limit)).toEqual([
    ...[/Moon/, /resonance/, /few revolutions/, /sunlight/].map((pattern) => expect.stringMatching(pattern)),
    null,
  ]);
  expect(warnings.filter((text) => text.startsWith('averaging fails'))).toHaveLength(4);
  expect(summaryOf(result).averaging).toEqual({ beyond_limits: 4, note: expect.stringContaining('place along the orbit') });
});

test('--verify compares with the direct method, and finds where averaging fails', async () => {
  const verdictOn = async (object) =>
    (await runOn('cpu', { ...AVERAGED, years: 5, objects: [object] }, { verify: true })).verification;
  expect(await verdictOn({ a_km: 29600, e: 0.1, i_deg: 56 })).toMatchObject({ verdict: 'converged', against: 'direct' });
  expect((await verdictOn({ a_km: 190000, e: 0.2, i_deg: 20 })).verdict).toBe('not converged');
});

onEveryBackend('shards and an extended run give the bits of an unbroken one', async (backend) => {
  const cloud = { count: 9, spread: { height_km: { uniform: [300, 700] } } };
  const scenario = { ...AVERAGED, years: 5, orbit: { height_km: 500, i_deg: 60, amr: 0.02 }, cloud, output: { sample: '1 y' } };
  const whole = bitsOf(await runOn(backend, scenario));
  const out = scratch();
  for (const index of [1, 2]) {
    const options = { out: `${out}/${index}`, shard: { index, count: 2 }, resume: true };
    for (const years of [2, 5]) await runOn(backend, { ...scenario, years }, options);
  }
  expect(bitsOf(await merge([out]))).toEqual(whole);
});

test('a preset that was begun by the direct method goes on by it', async () => {
  const out = scratch();
  const small = { 'grid.x.count': 2, 'grid.y.count': 2, years: 0.1 };
  await runOn('cpu', preset('gps', { ...small, 'integrator.method': 'direct' }), { out });
  expect((await runOn('cpu', preset('gps', { ...small, years: 0.2 }), { out, resume: true })).scenario.integrator.method).toBe(
    'wisdom-holman',
  );
});

test('only a long run is told, once, what averaging would save', () => {
  const noticesFor = (secondsLeft, method) => {
    const notices = [];
    let now = 0;
    const plan = planRun({ years: 100, integrator: { method }, objects: [{ height_km: 800 }] }, NO_FILES);
    const advise = adviser(
      plan,
      (text) => notices.push(text),
      () => (now += 1000),
    );
    for (let k = 0; k < 9; k++) advise({ fraction: 0.001, secondsLeft });
    return notices;
  };
  expect(noticesFor(36000, 'direct')).toEqual([
    expect.stringMatching(/10 hours.*--method auto, or averaged, it would take about \d minutes?/),
  ]);
  expect([...noticesFor(500, 'direct'), ...noticesFor(36000, 'averaged')]).toEqual([]);
});

onEveryBackend('a storm counts once, wherever it falls in a step', async (backend) => {
  const input = (name) => join(ROOT, 'test', 'inputs', name);
  const storm = loadScenario(input('storm.toml'));
  const fallOf = async (name, method) => {
    const keys = { 'forces.space_weather': input(`storm-${name}.csv`), 'integrator.method': method };
    const [object] = await objectsOn(backend, withOverrides(storm, Object.entries(keys)));
    return 400 + EARTH_RADIUS_KM - object.mean.a_km;
  };
  const calm = await fallOf('none', 'direct');
  expect(Math.abs((await fallOf('none', 'averaged')) - calm)).toBeLessThan(0.01);
  for (const name of ['11-march', '12-march']) {
    const [direct, averaged] = [await fallOf(name, 'direct'), await fallOf(name, 'averaged')];
    expect(Math.abs(averaged - direct), name).toBeLessThan(0.01);
    expect(direct / calm, name).toBeCloseTo(1.11, 1.7);
  }
});
