import { join } from 'node:path';
import { expect } from 'vitest';
import { differenceOf, effectsOf, effectText } from '../../src/analysis/environment/policy.js';
import { normalFrom, randomStream } from '../../src/basics/random.js';
import { environmentOf, evolve } from '../../src/index.js';
import { deviceOf, test } from '../support/machine.js';
import { KEPLER, scratch } from '../support/running.js';

const STILL = { ...KEPLER, drag: false };
const AIR = { ...KEPLER, degree: 2, solar_activity: 'mean' };
const last = (values) => values.at(-1);

async function futureOf(years, environment, rest = {}) {
  const scenario = { epoch: '2030-01-01', years, forces: STILL, ...rest, environment: { runs: 1, ...environment } };
  const evolution = await evolve(scenario, { device: await deviceOf('cpu') });
  return { evolution, summary: environmentOf(evolution), ...evolution.futures[0] };
}

const satellites = (name, keys) => ({ name, kind: 'payload', count: 20, height_km: [900, 910], age_years: 0, ...keys });
const pieces = (diameter_m) => ({ count: 500, height_km: [895, 915], diameter_m, mass_kg: 0.1, amr: 0 });
const STAGE = { id: '22566', kind: 'rocket body', a_km: 7220, i_deg: 71, mass_kg: 9000, diameter_m: 7 };

test('a station is kept up, and is neither ranked nor removed', async () => {
  const station = {
    id: '25544',
    name: 'ISS (ZARYA)',
    kind: 'payload',
    a_km: 6750,
    i_deg: 51.6,
    mass_kg: 450_000,
    diameter_m: 85,
  };
  const environment = { removals_per_year: 1, population: [{ count: 300, height_km: [360, 850] }] };
  const { series, events, summary } = await futureOf(3, environment, { forces: AIR, objects: [station, STAGE] });
  expect([...series.active_payloads]).toEqual([1, 1, 1, 1]);
  expect(events.map(({ id }) => id)).toEqual(['22566']);
  expect([...summary.riskiest, ...summary.riskiest_derelicts].map(({ id }) => id)).not.toContain('25544');
});

test('only what is tracked is avoided, and the manoeuvres are the passes within their distance', async () => {
  const seriesWith = async (keys) =>
    (await futureOf(1, { population: [satellites('A', { count: 1, diameter_m: 1.95 }), pieces(0.05)], ...keys })).series;
  const untracked = await seriesWith({});
  const tracked = await seriesWith({ min_tracked_m: 0.05, manoeuvre_distance_km: 0.1 });
  expect(last(untracked.manoeuvres)).toBe(0);
  expect(last(tracked.satellites_lost) / last(untracked.satellites_lost)).toBeCloseTo(0.01, 8);
  expect(last(tracked.manoeuvres) / last(untracked.satellites_lost)).toBeCloseTo(100 ** 2, 2);
});

test('a small payload feels drag in its mission, unless its group gives it propulsion', async () => {
  const population = [satellites('CUBE', { height_km: 350, mass_kg: 4, diameter_m: 0.2 })];
  const reentered = async (groups) => last((await futureOf(3, { population, groups }, { forces: AIR })).series.reentered);
  expect(await reentered([])).toBe(20);
  expect(await reentered([{ names: ['CUBE'], propulsion: true }])).toBe(0);
});

test('a large constellation clears its low shell, unless its group gives it years', async () => {
  const population = [satellites('FLEET', { count: 100, height_km: 550, mass_kg: 300, diameter_m: 0.1, amr: 0.01 })];
  const left = async (groups) =>
    last((await futureOf(2, { population, groups, mission_years: 1, disposal_success: 1 }, { forces: AIR })).series.objects);
  expect(await left([])).toBe(0);
  expect(await left([{ names: ['FL*'], disposal_years: 25 }])).toBe(100);
});

test('an object follows the first group that it matches', async () => {
  const groups = [
    { names: ['short'], mission_years: 1 },
    { names: ['*'], mission_years: 2 },
  ];
  const { series } = await futureOf(3, { groups, population: [satellites('SHORT'), satellites('LONG', { count: 5 })] });
  expect([...series.active_payloads]).toEqual([25, 25, 5, 0]);
});

test('satellites fail at their rate, and a failed one is not disposed of', async () => {
  const population = [satellites('A', { count: 1000, diameter_m: 0.01, mass_kg: 100, amr: 0.01 })];
  const keys = { population, mission_years: 2, failures_per_year: 0.2, disposal_success: 1, disposal_years: 0 };
  const { series } = await futureOf(3, keys, { forces: AIR });
  expect(Math.abs(last(series.failures) - 1000 * (1 - Math.exp(-0.4)))).toBeLessThan(45);
  expect(last(series.derelict_payloads)).toBe(last(series.failures));
});

test('a named break-up happens on its date, and its remnants keep the mass in orbit', async () => {
  const events = [{ date: '2031-06-01', kind: 'explosion', id: '22566' }];
  const future = await futureOf(2, { events }, { objects: [STAGE] });
  expect(future.events).toMatchObject([{ event: 'explosion', id: '22566', years: expect.closeTo(1.413, 2) }]);
  expect(last(future.series.mass_kg)).toBeGreaterThan(0.99 * 9000);

  const shot = [{ ...events[0], kind: 'collision', projectile_mass_kg: 10, impact_speed_km_s: 10, min_length_m: 0.3 }];
  const { series } = await futureOf(2, { events: shot }, { objects: [STAGE] });
  expect(last(series.catastrophic_collisions)).toBe(1);
  expect(last(series.mass_kg) + last(series.untracked_kg) + last(series.gone_kg)).toBeCloseTo(9010, 6);
});

test('explosions take the kind and the ages of their rate', async () => {
  const stages = (name, age_years) => satellites(name, { kind: 'rocket body', count: 400, diameter_m: 0.01, age_years });
  const { events } = await futureOf(1, {
    population: [stages('young', 1), stages('old', 30), satellites('payload')],
    explosion_rates: [{ kind: 'rocket body', age_years: [0, 10], per_object_year: 0.2 }],
  });
  expect(Math.abs(events.length - 400 * (1 - Math.exp(-0.2)))).toBeLessThan(25);
  expect(events.filter(({ id }) => !id.startsWith('shell-1-'))).toEqual([]);
});

const HEADER = 'name,launch_date,count,height_km,i_deg,kind,mass_kg,diameter_m\n';
const tableOf = (rows) => ({ launches: { table: join(scratch({ 'launches.csv': HEADER + rows }), 'launches.csv') } });

test('launches follow their table and their growth, and removals begin in their year', async () => {
  const dated = await futureOf(3, tableOf('new,2031-09-01,40,900,60,payload,100,2\n'), { objects: [STAGE] });
  expect([...dated.series.launched]).toEqual([0, 0, 40, 40]);
  expect(last(dated.series.launched_kg)).toBe(4000);

  const { series, summary } = await futureOf(3, {
    population: [
      satellites('A', { count: 200, age_years: 0.5, diameter_m: 0.01, mass_kg: 100 }),
      satellites('B', { age_years: 20 }),
    ],
    launches: { repeat_years: 1, growth_per_year: 0.5 },
    removals_per_year: 4,
    removals_from_year: 2032,
  });
  expect(Math.abs(last(series.launched) - 200 * (1.5 ** 0.5 + 1.5 ** 1.5 + 1.5 ** 2.5))).toBeLessThan(5);
  expect([...series.removed]).toEqual([0, 0, 0, 4]);
  expect(summary.launches.catalogue_last_year).toBe(200);
});

test.each([
  [{ groups: [{ names: ['STARLNK*'] }] }, /groups\[0\].*STARLNK.*matches no object/],
  [{ groups: [{ avoidance: 1 }] }, /groups\[0\].*give names or ids/],
  [{ groups: [{ ids: ['22566'], avoidance: 2 }] }, /groups\[0\].avoidance.*2/],
  [{ events: [{ date: '2031-01-01', kind: 'explosion', id: '7' }] }, /events\[0\].id: no object has the id "7"/],
  [{ events: [{ date: '2020-01-01', kind: 'explosion', id: '22566' }] }, /events\[0\].date "2020-01-01" is before the epoch/],
  [{ events: [{ date: '2031-01-01', kind: 'collision', id: '22566' }] }, /needs projectile_mass_kg/],
  [{ launches: { growth_per_year: 0.1 } }, /needs repeat_years/],
  [{ launches: { table: 'absent.csv' } }, /absent.csv/],
])('the policy %j is refused', async (environment, message) => {
  await expect(futureOf(2, environment, { objects: [STAGE] })).rejects.toThrow(message);
});

test.each([
  ['a,2031-13-01,4,900,60,payload,1,1\n', /launches.csv.*line 2.*2031-13-01/],
  ['a,2029-01-01,4,900,60,payload,1,1\n', /launches.csv.*line 2.*before the epoch/],
  ['a,2031-01-01,-4,900,60,payload,1,1\n', /launches.csv.*line 2.*count.*-4/],
  ['', /launches.csv.*no rows/],
])('the launches %j are refused', async (rows, message) => {
  await expect(futureOf(2, tableOf(rows), { objects: [STAGE] })).rejects.toThrow(message);
});

test.each([2, 3, 5, 20])('the interval of %i pairs holds the true difference 95 times in 100', (pairs) => {
  const random = randomStream(pairs);
  const trials = Array.from({ length: 4000 }, () => differenceOf(Array.from({ length: pairs }, () => 3 + normalFrom(random))));
  expect(trials.filter(({ mean, margin }) => Math.abs(mean - 3) < margin).length / 4000).toBeCloseTo(0.95, 1.6);
});

test('paired futures tell a policy from noise, and one pair cannot', async () => {
  const population = [satellites('A', { count: 200, mass_kg: 100, diameter_m: 2, age_years: 20 })];
  const effectWith = async (runs) => {
    const [base, policy] = [
      await futureOf(2, { population, runs }),
      await futureOf(2, { population, runs, removals_per_year: 50 }),
    ];
    return effectsOf(base.evolution, policy.evolution)[0];
  };
  expect(await effectWith(6)).toMatchObject({ series: 'expected_collisions', pairs: 6, verdict: 'fewer' });
  expect(effectText(await effectWith(1))).toMatch(/too few futures to tell/);
});
