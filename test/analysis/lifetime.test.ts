import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { meanOf, range } from '../../src/basics/linear.js';
import { checkScenario } from '../../src/input/scenario/schema.js';
import { MONTHLY_F107 } from '../../src/models/atmosphere/monthly-indices.js';
import { drawnWeather, OBSERVED_CYCLES } from '../../src/models/atmosphere/solar-cycles.js';
import { lifetime } from '../../src/index.js';
import { drawStatement } from '../../src/output/plots/statement.js';
import { deviceOf, onEveryBackend, slowTest, test } from '../support/machine.js';
import { objectsOn, penumbra, scratch } from '../support/running.js';

const CUBESAT = { local_time_h: 10.5, mass_kg: 4, area_m2: 0.03, elements: 'mean' };
const forecast = async (scenario, options, backend = 'cpu') =>
  lifetime(scenario, { device: await deviceOf(backend), draws: 40, ...options });

test('drawn Suns are as active as the observed one, and cycles 19 and 24 are the extremes', () => {
  const heights = OBSERVED_CYCLES.map(({ f107 }) => f107);
  expect([heights.indexOf(Math.max(...heights)), heights.indexOf(Math.min(...heights))]).toEqual([0, 5]);
  const fluxes = range(40).flatMap((future) => {
    const weather = drawnWeather(1, future);
    return range(100).map((year) => weather(11000 + 365 * year).f107);
  });
  expect(Math.abs(meanOf(fluxes) - meanOf(MONTHLY_F107))).toBeLessThan(8);
  expect(drawnWeather(1, 3)(30000)).toEqual(drawnWeather(1, 3)(30000));
});

slowTest('under a steady Sun the range is that of the ballistic coefficient, about the direct lifetime', async () => {
  const scenario = {
    epoch: '2030-01-01',
    years: 3,
    forces: { degree: 4, solar_activity: 'mean' },
    objects: [{ ...CUBESAT, height_km: 380 }],
  };
  const { lifetimes, draws_sun } = await forecast(scenario, { draws: 200 });
  const [direct] = await objectsOn('cpu', scenario);
  const { p5, p50, p95 } = lifetimes[0].years;
  expect(draws_sun).toBe(false);
  expect(p50 / direct.years).toBeCloseTo(1, 1);
  expect(Math.abs(Math.log(p95 / p5) - 2 * 1.645 * 0.2)).toBeLessThan(0.08);
});

onEveryBackend('the Sun widens the range of a future lifetime', async (backend) => {
  const widthOf = async (forces) => {
    const scenario = {
      epoch: '2045-01-01',
      years: 40,
      forces: { sky: 'circular', ...forces },
      orbit: { ...CUBESAT, height_km: 450 },
    };
    const { p5, p95 } = (await forecast(scenario, {}, backend)).lifetimes[0].years;
    return p95 / p5;
  };
  expect(await widthOf({})).toBeGreaterThan(1.3 * (await widthOf({ solar_activity: 'cycle' })));
});

slowTest('the orbit that --within finds complies, and one just above does not', async () => {
  const scenario = { epoch: '2027-01-01', years: 4, forces: { sky: 'circular' } };
  const { p50, p90 } = (await forecast({ ...scenario, orbit: CUBESAT }, { within: 1 })).within.circular_height_km;
  const { lifetimes } = await forecast(
    { ...scenario, objects: [p90, p50, p50 + 3].map((height_km) => ({ ...CUBESAT, height_km })) },
    { draws: 96 },
  );
  expect(p90).toBeLessThan(p50);
  expect(lifetimes.map(({ years }) => years.p50 <= 1)).toEqual([true, true, false]);
});

test('the command prints JSON, with null beyond the span, and writes its files', async () => {
  const out = scratch();
  const flags = '--height 900 --local-time 10.5 --mass 4 --area 0.03 --epoch 2026-01-01 --years 6 --draws 4 --backend cpu --json';
  const { status, stdout, stderr } = await penumbra(['lifetime', ...flags.split(' '), '--out', out]);
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout).lifetimes).toMatchObject([
    { id: '1', years: { p5: null, p50: null, p95: null }, within_5_years: 0, within_25_years: null },
  ]);
  expect(readdirSync(out).sort()).toEqual(['lifetime.pdf', 'lifetime.png', 'lifetimes.csv', 'lifetimes.json']);
  expect(readFileSync(`${out}/lifetimes.csv`, 'utf8')).toMatch(/^id,name,epoch.*format_version\n1,/);
});

test.each([
  ['--mass 4 --area 1', /--height/],
  ['--height 500', /--mass and --area/],
  ['--height 500 --amr 1 --within 0', /--within must/],
  ['--height 500 --amr 1 --draws 0.5', /--draws must/],
  ['examples/sample.tle --height 500', /keep one/],
  ['examples/sample.tle --within 5', /one object/],
])('lifetime %s is refused', async (flags, message) => {
  const { status, stderr } = await penumbra(['lifetime', ...flags.split(' '), '--out', scratch()]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('the statement is one page, with the verdict under each rule', async () => {
  const [out, orbit] = [scratch(), { name: '<b>Cube</b>', height_km: 530, i_deg: 97.6, mass_kg: 4, area_m2: 0.03 }];
  const forecast = await lifetime({ epoch: '2026-01-01', years: 30, orbit }, { out, draws: 60, device: await deviceOf('simd') });
  expect(readFileSync(join(out, 'lifetime.pdf'), 'latin1')).toMatch(/^%PDF[^]*\/Count 1\n/);
  const words = drawStatement({ disposal: forecast.lifetimes[0].disposal, scenario: checkScenario({ orbit }) }, '1')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');
  expect(words).toMatch(/&#60;b&#62;Cube.*IADC, 25 years Met\..*FCC, 5 years Not met\..*not a certificate/);
});
