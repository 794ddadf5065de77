import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import { fieldOf, merge, readResult, trackOf } from '../../src/index.js';
import { onEveryBackend, test } from '../support/machine.js';
import { bitsOf, distance, objectsOn, preset, runOn, scratch } from '../support/running.js';

const small = (name, columns, rows, years, more) =>
  preset(name, { 'grid.x.count': columns, 'grid.y.count': rows, years, ...more });
const turned = (degrees) => degrees - 360 * Math.round(degrees / 360);

// Near the equator, one term of Kaula's series resonates: F220 G20-1 J22 cos(σ + ω - 2 λ22), with F = 3 and G = -e/2 + e³/16.
function pendulumOf(e) {
  const [mu, radius, j2, c22, s22] = [398600.4415, 6378.1363, 1.0826267e-3, 1.57446e-6, -9.038038e-7];
  const kepler = Math.cbrt(mu / (2 * 7.2921151e-5) ** 2);
  const eta = Math.sqrt(1 - e * e);
  // J2's rates of M + 2 (ω + Ω), over the mean motion.
  const secular = 1.5 * j2 * (radius / kepler / eta ** 2) ** 2 * (eta + 2);
  const strength = 3 * (e / 2 - e ** 3 / 16) * Math.hypot(c22, s22) * (radius / kepler) ** 2;
  return {
    angle: (Math.atan2(s22, c22) * 180) / Math.PI,
    centre: kepler * (1 + (2 / 3) * secular),
    halfWidth: 4 * kepler * Math.sqrt(strength / 3),
  };
}

test.each([
  ['direct', '2025-01-01T00:00:00'],
  ['direct', '2025-01-01T06:00:00'],
  ['averaged', '2025-01-01T06:00:00'],
])("the 2:1 island has the pendulum's place and width, by the %s method from %s", async (method, epoch) => {
  const { angle, centre, halfWidth } = pendulumOf(0.1);
  const orbit = { resonance: '2:1', elements: 'mean', e: 0.1, i_deg: 0.1, resonant_angle_deg: angle };
  const shares = [0, 0.97, -0.97, 1.03, -1.03];
  const result = await runOn('cpu', {
    epoch,
    years: 12,
    integrator: { method },
    forces: { degree: 2, sun: false, moon: false },
    objects: shares.map((share) => ({ ...orbit, a_km: centre + share * halfWidth })),
    output: { sample: '10 d', elements: 'mean' },
  });
  const swings = shares.map((_, i) =>
    Math.max(...trackOf(result, i).map((point) => Math.abs(turned(point.resonant_angle_deg + point.argp_deg - angle)))),
  );
  expect(swings[0]).toBeLessThan(2);
  expect(swings.slice(1).map((swing) => swing > 170)).toEqual([false, false, true, true]);
});

test('a resonant angle far from its resonance is warned of, and a bad resonance is refused', async () => {
  const warnings = [];
  const objects = [{ a_km: 26560, resonant_angle_deg: 75 }];
  await runOn('cpu', { objects }, { onWarning: (warning) => warnings.push(warning) });
  expect(warnings.join()).toMatch(/far from the 1:1 resonance.*"2:1"/);
  await expect(runOn('cpu', { objects: [{ ...objects[0], resonance: '4:2' }] })).rejects.toThrow('write "2:1"');
});

test('the draws of a cell are reduced to their statistic, and to the share that re-enters', async () => {
  const cloud = { count: 400, spread: { perigee_height_km: { uniform: [20, 420] } } };
  const grid = { x: { key: 'i_deg', from: 10, to: 20, count: 2 }, y: { key: 'apogee_height_km', from: 2e4, to: 2e4, count: 1 } };
  const forces = { degree: 0, sun: false, moon: false, sky: 'circular' };
  const scenario = {
    years: 0.002,
    indicators: [],
    forces,
    orbit: { perigee_height_km: 300, mean_anomaly_deg: 180 },
    grid,
    cloud,
  };
  for (const [statistic, height] of Object.entries({ mean: 270, median: 270, min: 120, max: 420 })) {
    const cells = await objectsOn('cpu', { ...scenario, output: { statistic } });
    expect(cells).toHaveLength(2);
    for (const cell of cells) {
      expect(Math.abs(cell.reentered_share - 0.25)).toBeLessThan(0.065);
      // Those that stay up have perigees evenly from 120 to 420 km.
      expect(Math.abs(2 * (cell.a_km - 6378.1363) - 2e4 - height)).toBeLessThan(25);
    }
  }
});

onEveryBackend('each cell of an epoch axis is the orbit run alone from its own epoch', async (backend) => {
  // By 0.2 years the decay has magnified the rounding of f32 to 0.1 km, in a cell and in a lone orbit alike.
  const years = backend === 'cpu' ? 0.2 : 0.1;
  const scenario = small('launch-window', 3, 2, years);
  const [cells, { orbit }] = [await objectsOn(backend, scenario), scenario];
  for (const [column, epoch] of ['2026-01-01', '2026-07-02T12:00:00', '2027-01-01'].entries()) {
    const [alone] = await objectsOn(backend, { epoch, years, regions: false, objects: [orbit] });
    expect(cells[column].a_km).toBeCloseTo(alone.a_km, 1);
  }
  expect(Math.abs(cells[0].a_km - cells[1].a_km)).toBeGreaterThan(10);
});

const DATED = {
  'with MEGNO and a shadow': { years: 4, indicators: ['megno', 'fli'], deviation: 'full' },
  'into the past': { years: -0.5, regions: true },
  'by s4': { years: 0.02, indicators: ['fli'], integrator: { method: 's4', step: '0.02 ut' } },
  'by the averaged method': { years: 4, indicators: ['megno'], deviation: 'full', integrator: { method: 'averaged' } },
  'by the secular method': { years: 40, indicators: ['fli'], integrator: { method: 'secular' } },
};

test.each(Object.keys(DATED))('dates that run side by side give what each gives alone, %s', async (name) => {
  const orbit = { a_km: 42300, e: 0.01, i_deg: 20, amr: 1 };
  const mapOf = (from, to, count) => ({
    x: { key: 'epoch', from, to, count },
    y: { key: 'raan_deg', from: 10, to: 10, count: 1 },
  });
  const dates = ['2031-03-02T06:00:00', '2026-03-02T00:00:00', '2021-03-01T18:00:00'];
  const together = await objectsOn('cpu', { ...DATED[name], orbit, grid: mapOf(dates[0], dates[2], 3) });
  for (const [k, date] of dates.entries()) {
    const [alone] = await objectsOn('cpu', { ...DATED[name], orbit, grid: mapOf(date, date, 1) });
    // The secular method does not follow the place along the orbit.
    if (!name.includes('secular')) expect(distance(together[k].position_km, alone.position_km)).toBeLessThan(0.5);
    for (const key of ['e', 'i_deg', 'megno', 'fli', 'enters_geo_region_years', 'in_geo_region_years'])
      expect(together[k][key] ?? 0, key).toBeCloseTo(alone[key] ?? 0, 3);
  }
});

test('the dates of a map share their submits', async () => {
  const submitsOf = async (dates) => (await runOn('simd', small('launch-window', dates, 1, 0.01))).timing.submits;
  expect(await submitsOf(37)).toBeLessThan(3 * (await submitsOf(2)));
});

test.each([
  ['gps-resonance', 4],
  ['lunisolar-web', 40],
  ['launch-window', 1],
])('shards, and a run that was stopped, give the whole of %s to the bit', async (name, years) => {
  const [scenario, folder] = [small(name, 3, 3, years), scratch()];
  const whole = bitsOf(await runOn('cpu', scenario));
  const parts = [1, 2].map((index) => join(folder, String(index)));
  for (const [k, out] of parts.entries()) await runOn('cpu', scenario, { out, shard: { index: k + 1, count: 2 } });
  expect(bitsOf(await merge(parts))).toEqual(whole);

  const [out, stop] = [join(folder, 'stopped'), new AbortController()];
  const onProgress = ({ fraction }) => fraction > 0 && stop.abort(new Error('enough'));
  await expect(runOn('cpu', scenario, { out, signal: stop.signal, onProgress, submitSeconds: 1e-3 })).rejects.toThrow('enough');
  expect(existsSync(join(out, 'checkpoint', 'tile-0.ckpt'))).toBe(true);
  await runOn('cpu', scenario, { out, resume: true });
  expect(bitsOf(await readResult(out))).toEqual(whole);
});

test('objects.csv has the fields under their own names, the starting elements and its old columns', async () => {
  const out = scratch();
  const result = await runOn('cpu', { years: 0.1, objects: [{ a_km: 42164, e: 0.01, i_deg: 3, amr: 5 }] }, { out });
  const [row] = parse(readFileSync(join(out, 'objects.csv')), { columns: true, cast: true });
  for (const name of ['end_years', 'final_a_km', 'final_e', 'eccentricity_growth'])
    expect(row[name]).toBeCloseTo(fieldOf(result, name)[0], 6);
  expect([row.years, row.a_km]).toEqual([row.end_years, row.final_a_km]);
  expect([row.start_a_km, row.start_e, row.start_i_deg]).toEqual([42164, 0.01, 3].map((value) => expect.closeTo(value, 6)));
});
