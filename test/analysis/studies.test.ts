import fc from 'fast-check';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { cubeRate } from '../../src/analysis/cube.js';
import { probabilityOf } from '../../src/analysis/probability.js';
import { normalFrom, randomStream } from '../../src/basics/random.js';
import { remembered } from '../../src/basics/remembered.js';
import { mergeSketches, percentileOf, sketchOf } from '../../src/basics/sketch.js';
import { fieldOf, merge, readResult, trackOf } from '../../src/index.js';
import { onEveryBackend, slowTest, test } from '../support/machine.js';
import { EPOCH, KEPLER, objectsOn, preset, runOn, scratch } from '../support/running.js';

const [EARTH_KM, RING_KM, MU, YEAR_SECONDS] = [6378.1363, 6378.1363 + 35786, 398600.4415, 365.25 * 86400];
const periodYears = (a) => (2 * Math.PI * Math.sqrt(a ** 3 / MU)) / YEAR_SECONDS;

test('sketches merge to the same bits in any split, and give percentiles to a hundredth of the spread', () => {
  const property = fc.property(
    fc.integer(),
    fc.integer({ min: 0, max: 3000 }),
    fc.constantFrom(1e-4, 1, 300),
    (seed, cut, spread) => {
      const random = randomStream(seed);
      const values = Float64Array.from({ length: 3000 }, () => 42164 + spread * normalFrom(random));
      const whole = sketchOf(values);
      expect(mergeSketches(sketchOf(values.slice(0, cut)), sketchOf(values.slice(cut)))).toEqual(whole);
      expect(Math.abs(percentileOf(whole, 25) - values.sort()[750])).toBeLessThan(0.02 * spread);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 30 });
});

test('percentiles keep their relative precision under heavy tails of either sign', () => {
  const property = fc.property(fc.integer(), fc.constantFrom(0.5, 1, 2), fc.constantFrom(1, -1), (seed, power, sign) => {
    const random = randomStream(seed);
    const values = Float64Array.from({ length: 20000 }, () => 780 + sign * Math.min(1e6, 5 * random() ** -power));
    const whole = sketchOf(values);
    expect(mergeSketches(sketchOf(values.slice(0, 777)), sketchOf(values.slice(777)))).toEqual(whole);
    values.sort();
    for (const percent of [5, 25, 50, 75, 95])
      expect(Math.abs(percentileOf(whole, percent) / values[200 * percent - 1] - 1)).toBeLessThan(0.01);
  });
  fc.assert(property, { seed: 4, numRuns: 20 });
});

test('a linear sketch of format 1 merges with a new one', () => {
  const linear = { exponent: 1, bins: [400, 401], counts: [10, 10] };
  expect(percentileOf(linear, 50)).toBe(802);
  expect(percentileOf(mergeSketches(linear, sketchOf(new Float64Array(20).fill(900))), 40)).toBeCloseTo(803, 6);
});

slowTest("the bands of a collision's apogees are those of its fragments", async () => {
  const breakup = { kind: 'collision', mass_kg: 900, projectile_mass_kg: 556, impact_speed_km_s: 11.7, min_length_m: 0.015 };
  const scenario = {
    years: 1e-7,
    forces: KEPLER,
    orbit: { a_km: EARTH_KM + 785, i_deg: 74 },
    breakup,
    output: { sample: '1 y' },
  };
  const { columns, study } = await runOn('cpu', scenario);
  const apogees = columns.start_a_km.map((a, i) => a * (1 + columns.start_e[i]) - EARTH_KM).filter(Number.isFinite);
  apogees.sort();
  for (const [k, percent] of study.bands.percentiles.entries()) {
    const exact = apogees[Math.ceil((percent * apogees.length) / 100) - 1];
    expect(Math.abs(study.bands.apogee_height_km[k][0] / exact - 1)).toBeLessThan(0.005);
  }
});

test("Wilson's interval", () => {
  expect(probabilityOf(81, 263).interval.map((end) => end.toFixed(4))).toEqual(['0.2553', '0.3662']);
  expect(probabilityOf(0, 20).interval.map((end) => end.toFixed(4))).toEqual(['0.0000', '0.1611']);
});

/** The first entry and the time inside, by looking at a Kepler orbit 200,000 times. */
function visitsByLooking({ a_km, e = 0, i_deg = 0, argp_deg = 0, mean_anomaly_deg = 0 }, years) {
  const found = [0, 1].map(() => ({ first: null, inside: 0 }));
  for (let k = 0; k < 200000; k++) {
    const mean = (mean_anomaly_deg * Math.PI) / 180 + (2 * Math.PI * years * k) / 200000 / periodYears(a_km);
    let anomaly = mean;
    for (let round = 0; round < 40; round++) anomaly = mean + e * Math.sin(anomaly);
    const radius = a_km * (1 - e * Math.cos(anomaly));
    const latitude = (argp_deg * Math.PI) / 180 + Math.atan2(Math.sqrt(1 - e * e) * Math.sin(anomaly), Math.cos(anomaly) - e);
    const isLevel = Math.abs(Math.sin(latitude) * Math.sin((i_deg * Math.PI) / 180)) <= Math.sin(Math.PI / 12);
    for (const [region, isInside] of [radius < EARTH_KM + 2000, isLevel && Math.abs(radius - RING_KM) <= 200].entries()) {
      if (isInside)
        found[region] = { first: found[region].first ?? (years * k) / 200000, inside: found[region].inside + years / 200000 };
    }
  }
  return found;
}

const VISITORS = [
  { a_km: 7000 },
  { a_km: RING_KM, i_deg: 5 },
  { a_km: RING_KM, i_deg: 40, mean_anomaly_deg: 90 },
  { a_km: RING_KM, e: 0.1 },
  { a_km: RING_KM + 300 },
  { a_km: RING_KM + 300, e: 0.0024, i_deg: 20, argp_deg: 20, mean_anomaly_deg: 100 },
  { a_km: 26000, e: 0.7, i_deg: 25, argp_deg: 10, mean_anomaly_deg: 60 },
  { a_km: 26000, e: 0.7, i_deg: 63, argp_deg: 270, mean_anomaly_deg: 180 },
];

const VISITS_YEARS = 0.021;
const visitsOf = remembered((i) => visitsByLooking(VISITORS[i], VISITS_YEARS));

for (const method of ['wisdom-holman', 'sbab3', 's4']) {
  onEveryBackend(`with ${method}, visits to the regions are those that dense looking finds`, async (backend) => {
    const found = await objectsOn(backend, { years: VISITS_YEARS, forces: KEPLER, integrator: { method }, objects: VISITORS });
    for (const [i, object] of found.entries()) {
      for (const [region, { first, inside }] of visitsOf(i).entries()) {
        const name = `${['leo', 'geo'][region]}_region_years`;
        expect(object[`enters_${name}`] === null, `${i} ${name}`).toBe(first === null);
        expect(Math.abs(object[`enters_${name}`] - first), `${i} ${name}`).toBeLessThan(5e-6);
        expect(Math.abs(object[`in_${name}`] - inside), `${i} ${name}`).toBeLessThan(1e-5 + 0.002 * inside);
      }
    }
  });
}

onEveryBackend('a perigee 255 km above the ring stays above 233 km for a century, and one at 150 km enters', async (backend) => {
  const objects = [255, 150].map((above) => ({ a_km: (RING_KM + above) / 0.998, e: 0.002, amr: 0.02 }));
  const result = await runOn(backend, {
    epoch: '2026-12-30T12:00 TT',
    years: 100,
    forces: { degree: 4, sky: 'circular' },
    objects,
    output: { sample: '0.25 y' },
  });
  const { min_perigee_height_km: least, enters_geo_region_years: entry, in_geo_region_years: inside } = result.columns;
  expect(
    [Math.abs(least[0] - 35786 - 233), Math.abs(least[1] - 35786 - 127)].every((off) => off < 3),
    String(least),
  ).toBe(true);
  expect([entry[0], entry[1], inside[0], inside[1] > 5]).toEqual([NaN, 0, 0, true]);
  const extreme = (from, to, sign) =>
    trackOf(result)
      .filter(({ years }) => years > from && years < to)
      .reduce((a, b) => (sign * b.i_deg > sign * a.i_deg ? b : a));
  expect(extreme(0, 50, 1).i_deg).toBeCloseTo(15.4, 0);
  expect(Math.abs(extreme(0, 50, 1).years - 26.5) + Math.abs(extreme(30, 70, -1).years - 54)).toBeLessThan(2);
});

test('the first entry is a map field', async () => {
  const grid = {
    x: { key: 'amr', from: 0, to: 2, count: 2 },
    y: { key: 'a_km', from: RING_KM + 300, to: RING_KM + 3000, count: 2 },
  };
  const result = await runOn('simd', { years: 1, grid, output: { field: 'enters_geo_region_years' } }, { out: scratch() });
  expect([...fieldOf(result, 'enters_geo_region_years')].map((years) => years > 0)).toEqual([false, true, false, false]);
});

test('a disposal report gives the rule, the chances and its caveat', async () => {
  const { disposal } = (await runOn('cpu', preset('graveyard', { years: 2, 'cloud.count': 20 }))).study;
  expect(disposal).toMatchObject({ iadc_least_perigee_above_ring_km: 255, meets_iadc_rule: true, reenters_within_limit: null });
  expect(disposal.note).toMatch(/not a certificate/);
  const cloud = { count: 12, spread: { ballistic_m2_kg: { log_uniform: [0.003, 0.3] } } };
  const low = await runOn('cpu', {
    years: 0.5,
    forces: { ...KEPLER, drag: true },
    orbit: { a_km: 6730 },
    cloud,
    disposal: { reentry_limit_years: 0.25 },
  });
  const fallen = low.columns.end_years.filter((years) => years <= 0.25).length;
  expect([
    fallen > 0 && fallen < 12,
    low.study.disposal.reenters_within_limit.count,
    low.study.disposal.stays_clear.count,
  ]).toEqual([true, fallen, 0]);
});

slowTest(
  'a study is the same whole, in shards, and extended',
  async () => {
    const scenario = preset('explosion', {
      years: 2,
      'breakup.min_length_m': 0.06,
      'forces.sky': 'circular',
      'output.sample': '0.5 y',
      'risk.cube_km': 500,
    });
    const { study } = await runOn('webgpu', scenario);
    const [out, ...folders] = [scratch(), scratch(), scratch()];
    for (const [k, folder] of folders.entries())
      await runOn('webgpu', scenario, { out: folder, shard: { index: k + 1, count: 2 } });
    expect((await merge(folders)).study).toEqual(study);
    await runOn('webgpu', { ...scenario, years: 1.2 }, { out });
    await runOn('webgpu', scenario, { out, resume: true });
    expect((await readResult(out)).study).toEqual(study);
    expect(['bands.png', 'gabbard.png', 'risk.png', 'study.json'].filter((name) => !existsSync(join(out, name)))).toEqual([]);
  },
  'webgpu',
);

test('a large cloud keeps bands and no history', async () => {
  const cloud = { count: 4000, spread: { a_km: { normal: 10 } } };
  const { history, study } = await runOn('cpu', {
    epoch: EPOCH,
    years: 0.01,
    forces: KEPLER,
    orbit: { a_km: 42164 },
    cloud,
    output: { sample: '2 d' },
  });
  expect([history, study.bands.in_orbit]).toEqual([undefined, [4000, 4000, 4000]]);
  for (const [k, sigmas] of [-1.645, -0.674, 0, 0.674, 1.645].entries())
    expect(Math.abs(study.bands.a_km[k][2] - 42164 - 10 * sigmas)).toBeLessThan(1);
});

test.each([10, 500])('in a uniform shell, cubes of %i km give the rate of a kinetic gas', (cubeKm) => {
  const [count, inner, outer, speed, diameter] = cubeKm === 10 ? [300000, 7000, 8000, 7, 0.002] : [200000, 0, 8000, 7, 0.002];
  const random = randomStream(5);
  const along = (length) => {
    const v = [0, 1, 2].map(() => normalFrom(random));
    return v.map((part) => (length * part) / Math.hypot(...v));
  };
  const particles = new Float64Array(7 * count);
  for (let i = 0; i < count; i++)
    particles.set([...along(Math.cbrt(inner ** 3 + random() * (outer ** 3 - inner ** 3))), ...along(speed), diameter], 7 * i);
  const gas =
    (((count * (count - 1)) / 2) * Math.PI * diameter ** 2 * (4 / 3) * speed) / ((4 / 3) * Math.PI * (outer ** 3 - inner ** 3));
  const { rate, pairs } = cubeRate(particles, cubeKm);
  expect(Math.abs(rate / gas - 1)).toBeLessThan(0.06 + 3 / Math.sqrt(pairs));
  expect(pairs).toBeLessThan(8 * count);
});

slowTest('circular orbits of every inclination give the density, flux and collisions of their shell', async () => {
  const [count, inner, outer] = [3000, 7000, 8000];
  const objects = Array.from({ length: count }, (_, k) => {
    const random = randomStream(k);
    return {
      a_km: Math.cbrt(inner ** 3 + random() * (outer ** 3 - inner ** 3)),
      i_deg: (Math.acos(1 - (2 * (k + 0.5)) / count) * 180) / Math.PI,
      raan_deg: 360 * random(),
    };
  });
  const settings = {
    cube_km: 100,
    diameter_m: 2,
    heights_km: [inner - EARTH_KM, outer - EARTH_KM],
    height_bins: 1,
    latitude_bins: 3,
    target: { a_km: 7500, e: 0.05, i_deg: 70 },
  };
  const { risk } = (await runOn('cpu', { years: 1e-4, forces: KEPLER, objects, risk: settings, output: { sample: '1 y' } }))
    .study;
  const density = count / ((4 / 3) * Math.PI * (outer ** 3 - inner ** 3));
  // Level velocities that point any way differ by 4 v / π on average.
  const speed = (4 / Math.PI) * Math.sqrt(MU / 7500);
  for (const value of risk.density_per_km3[1][0]) expect(value / density).toBeCloseTo(1, 1);
  expect(Math.abs(risk.flux_per_m2_year[1] / (1e-6 * density * speed * YEAR_SECONDS) - 1)).toBeLessThan(0.06);
  expect(
    Math.abs(risk.expected_collisions / ((count / 2) * density * Math.PI * 0.002 ** 2 * speed * YEAR_SECONDS * 1e-4) - 1),
  ).toBeLessThan(0.15);
});

slowTest('a thin shell gets a cube that gives its closed-form rate, and a large cube is warned of', async () => {
  const [count, radius, thickness] = [4000, 7000, 100];
  const objects = Array.from({ length: count }, (_, k) => {
    const random = randomStream(k);
    const i_deg = (Math.acos(1 - (2 * (k + 0.5)) / count) * 180) / Math.PI;
    return { a_km: radius + thickness * (random() - 0.5), i_deg, raan_deg: 360 * random() };
  });
  const riskWith = async (risk) => {
    const warnings = [];
    const scenario = { years: 1e-4, forces: KEPLER, objects, risk, output: { sample: '0.00005 y' } };
    const { study } = await runOn('cpu', scenario, { onWarning: (text) => warnings.push(text) });
    return { ...study.risk, warnings: warnings.join() };
  };
  const volume = 4 * Math.PI * radius ** 2 * thickness;
  const exact = (0.5 * count ** 2 * Math.PI * 0.001 ** 2 * (4 / Math.PI) * Math.sqrt(MU / radius) * YEAR_SECONDS * 1e-4) / volume;
  const chosen = await riskWith({});
  expect(Math.abs(chosen.expected_collisions / exact - 1)).toBeLessThan(0.15);
  expect(chosen.expected_collisions_interval[1] / chosen.expected_collisions).toBeLessThan(1.06);
  expect((await riskWith({ cube_km: 300 })).warnings).toMatch(/depend on the cube/);
});
