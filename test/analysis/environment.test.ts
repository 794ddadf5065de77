import { expect } from 'vitest';
import { risingOrder } from '../../src/engine/close-pairs.js';
import { randomStream } from '../../src/basics/random.js';
import { environmentOf, evolve } from '../../src/index.js';
import { deviceOf, onEveryBackend, slowTest, test } from '../support/machine.js';
import { KEPLER } from '../support/running.js';

const [MU, RADIUS, YEAR] = [398600.4415, 6378.1363, 365.25 * 86400];
const evolveOn = async (backend, scenario, options) =>
  evolve({ epoch: '2030-01-01', ...scenario }, { device: await deviceOf(backend), ...options });
const last = (values) => values.at(-1);
const STILL = { ...KEPLER, drag: false };
const BUSY = { ...KEPLER, degree: 2 };

/** In a year: ½ N² π d² (4/π) v / V. */
function shellRate({ count, diameter_m, height_km: [low, high] }) {
  const volume = (4 / 3) * Math.PI * ((RADIUS + high) ** 3 - (RADIUS + low) ** 3);
  return (YEAR * 2 * count * (count - 1) * (diameter_m / 1000) ** 2 * Math.sqrt(MU / (RADIUS + (low + high) / 2))) / volume;
}

test('the radix sort puts positive numbers in order', () => {
  const random = randomStream(1);
  const values = Float32Array.from({ length: 5000 }, () => 6500 * 200 ** random());
  expect(Float32Array.from(risingOrder(values), (i) => values[i])).toEqual(values.toSorted());
});

onEveryBackend('an even shell collides at the closed form, whatever the cell and the step', async (backend) => {
  for (const [thickness, cell_km, step] of [
    [100, 0.25, '30 d'],
    [100, 2, '1 y'],
    [100, 1000, '92 d'],
    [10, 2, '10 d'],
    [10, 100, '92 d'],
  ]) {
    const shell = { count: 4000, height_km: [1000, 1000 + thickness], diameter_m: 1, mass_kg: 100, amr: 0 };
    const environment = { runs: 1, population: [shell], min_diameter_m: 10, cell_km, step };
    const summary = environmentOf(await evolveOn(backend, { years: 1, forces: STILL, environment }));
    expect(Math.abs(last(summary.expected_collisions.mean) / shellRate(shell) - 1)).toBeLessThan(0.05);
  }
});

test.each(['30 d', '1 y'])('the collisions that are drawn at steps of %s thin a shell as the closed form says', async (step) => {
  const shell = { count: 2000, height_km: [1000, 1050], diameter_m: 80, mass_kg: 100, amr: 0 };
  const environment = { runs: 4, population: [shell], min_diameter_m: 100, step };
  const { collisions } = environmentOf(await evolveOn('cpu', { years: 2, forces: STILL, environment }));
  // Each takes two objects, so dN/dt = -2 rate (N / N0)².
  const unthinned = 2 * shellRate(shell);
  expect(Math.abs(last(collisions.mean) / (unthinned / (1 + (2 * unthinned) / shell.count)) - 1)).toBeLessThan(0.07);
  expect(last(collisions.p5)).toBeLessThan(last(collisions.p95));
});

test("eccentric orbits meet a shell at Kessler's rate, and orbits that share no height never meet", async () => {
  // The shell's objects are so small that they hardly meet each other.
  const shell = { count: 3000, height_km: [1000, 1100], diameter_m: 0.001, mass_kg: 1, amr: 0 };
  const [a, e] = [RADIUS + 1500, 0.1];
  const body = { diameter_m: 0.199, mass_kg: 1, amr: 0 };
  const objects = Array.from({ length: 300 }, (_, k) => ({ ...body, a_km: a, e, i_deg: 50, raan_deg: k }));
  objects.push({ ...body, a_km: 20000 });
  const environment = { runs: 1, population: [shell], min_diameter_m: 10, step: '4 d' };
  const [future] = (await evolveOn('cpu', { years: 1, forces: STILL, objects, environment })).futures;
  expect(future.collisions[300]).toBe(0);

  const r = RADIUS + 1050;
  const circular = Math.sqrt(MU / r);
  const transverse = Math.sqrt(MU * a * (1 - e * e)) / r;
  const square = MU * (2 / r - 1 / a) + circular ** 2;
  const angles = Array.from({ length: 100 }, (_, k) => (Math.PI * (k + 0.5)) / 100);
  const speed = angles.reduce((sum, angle) => sum + Math.sqrt(square - 2 * transverse * circular * Math.cos(angle)), 0) / 100;
  const shareOfTimePerKm = r / (Math.PI * a * Math.sqrt((a * e) ** 2 - (r - a) ** 2));
  const expected = (YEAR * 300 * 3000 * Math.PI * 1e-8 * speed * shareOfTimePerKm) / (4 * Math.PI * r * r);
  const crossing = future.collisions.slice(301).reduce((sum, value) => sum + value, 0);
  expect(Math.abs(crossing / expected - 1)).toBeLessThan(0.1);
});

const CROWDED = {
  runs: 2,
  min_diameter_m: 0.5,
  population: [
    {
      kind: 'payload',
      count: 150,
      height_km: [450, 650],
      i_deg: [60, 99],
      mass_kg: 900,
      diameter_m: 150,
      amr: 0.02,
      age_years: [0, 6],
    },
    { kind: 'rocket body', count: 60, height_km: [600, 700], mass_kg: 3000, diameter_m: 150, amr: 0.01, age_years: [0, 20] },
    { count: 400, height_km: [500, 700] },
  ],
  launches: { repeat_years: 2, constellations: [{ count: 30, height_km: 900, i_deg: 53, deployment_years: 1 }] },
  mission_years: 2,
  disposal_years: 2,
  explosions_per_year: 2,
  removals_per_year: 3,
};

onEveryBackend('the books balance, in objects and in mass, at every sample', async (backend) => {
  const { futures } = await evolveOn(backend, { years: 5, forces: BUSY, environment: CROWDED });
  for (const { series: s, events } of futures) {
    for (const k of s.objects.keys()) {
      const gone = s.reentered[k] + s.escaped[k] + s.destroyed[k] + s.removed[k];
      expect(s.objects[k]).toBe(s.objects[0] + s.launched[k] + s.fragments[k] - gone);
      expect(s.objects[k]).toBe(s.active_payloads[k] + s.derelict_payloads[k] + s.rocket_bodies[k] + s.debris[k]);
      expect(s.mass_kg[k]).toBeCloseTo(s.mass_kg[0] + s.launched_kg[k] - s.gone_kg[k] - s.untracked_kg[k], 4);
    }
    for (const name of ['catastrophic_collisions', 'explosions', 'launched', 'reentered', 'disposals'])
      expect(last(s[name]), name).toBeGreaterThan(0);
    expect(last(s.removed)).toBe(15);
    expect(events).toHaveLength(last(s.collisions) + last(s.explosions) + last(s.removed));
    expect(events.reduce((sum, { fragments }) => sum + fragments, 0)).toBe(last(s.fragments));
    for (const event of events) expect(event.fragments_kg).toBeLessThanOrEqual(event.mass_kg + (event.other_mass_kg || 0));
  }
  expect(futures.flatMap(({ events }) => events).some(({ id, other_id }) => /^event/.test(id) || /^event/.test(other_id))).toBe(
    true,
  );
  expect(futures[0].series.objects).not.toEqual(futures[1].series.objects);
});

slowTest('a lost device changes no bit of a future', async () => {
  const scenario = { years: 2, forces: BUSY, environment: { ...CROWDED, runs: 1 } };
  const sound = await deviceOf('cpu');
  let jobs = 0;
  const device = { ...sound, run: (job) => ([31, 60, 97].includes(++jobs) ? Promise.reject(new Error('lost')) : sound.run(job)) };
  const warnings = [];
  const shaken = await evolveOn('cpu', scenario, { device, onWarning: (warning) => warnings.push(warning) });
  expect(warnings.length).toBeGreaterThan(1);
  expect(shaken.futures).toEqual((await evolveOn('cpu', scenario)).futures);
});

test('the density of a shell is its objects over its volume', async () => {
  const environment = {
    runs: 1,
    population: [{ count: 100, height_km: [510, 590], amr: 0 }],
    heights_km: [400, 700],
    height_bins: 3,
  };
  const [{ density }] = (await evolveOn('cpu', { years: 0.1, forces: STILL, environment })).futures;
  const volume = (4 / 3) * Math.PI * ((RADIUS + 600) ** 3 - (RADIUS + 500) ** 3);
  expect([...density.slice(0, 3)].map((value) => value * volume)).toEqual([0, expect.closeTo(100, 6), 0]);
});

const FLEET = {
  count: 100,
  height_km: 900,
  i_deg: 53,
  mass_kg: 200,
  diameter_m: 0.01,
  amr: 0.01,
  deployment_years: 0,
  end_years: 1,
};
const fleetWith = (years, keys, fleet) => ({
  years,
  forces: { ...BUSY, solar_activity: 'mean' },
  objects: [{ a_km: 30000 }],
  environment: { runs: 1, mission_years: 2, launches: { constellations: [{ ...FLEET, ...fleet }] }, ...keys },
});

test('satellites hold their height for the mission, and those disposed of then re-enter in the time asked', async () => {
  const low = environmentOf(await evolveOn('cpu', fleetWith(3, {}, { height_km: 300 })));
  expect(low.active_payloads.mean).toEqual([0, 100, 100, 0]);
  expect(last(low.reentered.mean)).toBe(100);

  const { disposals, failed_disposals, reentered } = environmentOf(
    await evolveOn('cpu', fleetWith(13, { disposal_years: 10, disposal_success: 0.7 })),
  );
  expect(Math.abs(last(disposals.mean) - 70)).toBeLessThan(14);
  expect(last(disposals.mean) + last(failed_disposals.mean)).toBe(100);
  expect([reentered.mean[11], reentered.mean[13]]).toEqual([0, last(disposals.mean)]);
});

test('avoidance lowers the rate by its share for each active object', async () => {
  const rateWith = async (avoidance) =>
    last(environmentOf(await evolveOn('cpu', fleetWith(1, { avoidance }, { diameter_m: 1 }))).expected_collisions.mean);
  expect((await rateWith(0.9)) / (await rateWith(0))).toBeCloseTo(0.01, 8);
});

test('launches are repeated at their period, and the heaviest object in a crowd is removed first', async () => {
  const population = [
    { kind: 'payload', count: 5, height_km: 1400, age_years: 1.5 },
    { kind: 'payload', count: 7, height_km: 1400, age_years: 30 },
    { kind: 'rocket body', count: 1, height_km: 1200, mass_kg: 5000 },
    { kind: 'rocket body', count: 1, height_km: 1900, mass_kg: 9000 },
    { count: 500, height_km: [1190, 1210], mass_kg: 50, amr: 0 },
  ];
  const environment = { runs: 1, population, launches: { repeat_years: 2 }, removals_per_year: 0.5 };
  const [{ series, events }] = (await evolveOn('cpu', { years: 3, forces: STILL, environment })).futures;
  expect([...series.launched]).toEqual([0, 5, 5, 10]);
  expect(events.filter(({ event }) => event === 'removal').map(({ id }) => id)).toEqual(['shell-3-1']);
});

test('a runaway stops at the limit with its results so far, and says so', async () => {
  const population = [{ kind: 'payload', count: 400, height_km: [1000, 1020], mass_kg: 2000, diameter_m: 30 }];
  const warnings = [];
  const scenario = { years: 20, forces: STILL, environment: { runs: 2, population, max_objects: 9000 } };
  const { stopped, objects, years } = environmentOf(
    await evolveOn('cpu', scenario, { onWarning: (text) => warnings.push(text) }),
  );
  expect(stopped).toHaveLength(2);
  expect(warnings.join()).toMatch(/2 of 2 futures stopped at the limit of 9,000 objects/);
  const first = Math.min(...stopped.map((stop) => stop.years));
  expect(objects.mean.map((mean) => mean !== null)).toEqual(years.map((time) => time <= first));
  expect(Math.max(...objects.p95)).toBeLessThanOrEqual(9000);
});

test.each([
  [{ launches: 'some' }, /environment.launches must be "none" or a table, not "some"/],
  [{ step: '2 y' }, /environment.step must be from 1 d to 1 y/],
  [{ launches: { repeat_years: 8 } }, /finds no payload or rocket body/],
  [{ population: [{ count: 5, height_km: [900, 800] }] }, /environment.population\[0\].height_km/],
  [{ population: [{ count: 600_000, height_km: 800 }] }, /more than environment.max_objects/],
  [{ run: 3 }, /did you mean runs/],
])('the environment %j is refused', async (environment, message) => {
  await expect(evolveOn('cpu', { years: 1, objects: [{ a_km: 7500 }], environment })).rejects.toThrow(message);
});
