import { join } from 'node:path';
import { expect, test } from 'vitest';
import { merge, readResult, trackOf } from '../../src/index.js';
import { cellsOfPixels } from '../../src/output/plots/cells.js';
import { bitsOf, distance, objectsOn, runOn, scratch } from '../support/running.js';

const MAP = {
  epoch: '2024-03-01',
  years: 0.05,
  indicators: ['ranges'],
  orbit: { a_km: 30000, e: 0.1 },
  grid: { x: { key: 'i_deg', values: [10, 56, 63.4] }, y: { key: 'amr', from: 0.01, to: 10, count: 4, scale: 'log' } },
  output: { sample: '5 d' },
};

test('an axis takes listed values or a logarithmic scale, and its cells reach halfway to their neighbours', async () => {
  const { grid } = await runOn('cpu', MAP);
  expect(grid.y.values.map((value) => +value.toPrecision(12))).toEqual([0.01, 0.1, 1, 10]);
  expect(cellsOfPixels(grid.y)).toEqual([0, 1, 2, 3]);
  const pixels = cellsOfPixels(grid.x);
  const widths = [0, 1, 2].map((cell) => ((67.1 + 13) * pixels.filter((one) => one === cell).length) / pixels.length);
  for (const [cell, width] of [46, 26.7, 7.4].entries()) expect(widths[cell]).toBeCloseTo(width, 0);
});

test("a cell's history is that of its orbit alone, also on a date of its own", async () => {
  const dates = ['2024-03-01', '2024-06-01', '2044-01-01'];
  const map = { ...MAP, epoch: undefined, frame: 'equator-of-date', grid: { ...MAP.grid, x: { key: 'epoch', values: dates } } };
  const out = scratch();
  await runOn('cpu', map, { out });
  const stored = await readResult(out);
  for (const cell of [1, 5, 9]) {
    const objects = [{ ...MAP.orbit, amr: stored.grid.y.values[Math.floor(cell / 3)] }];
    const alone = await runOn('cpu', { ...map, epoch: dates[cell % 3], orbit: undefined, grid: undefined, objects });
    const [ours, own] = [trackOf(stored, cell), trackOf(alone)];
    expect(ours.length).toBe(5);
    for (const [k, point] of ours.entries()) expect(distance(point.position_km, own[k].position_km)).toBeLessThan(0.05);
    expect(ours[0].i_deg).toBeCloseTo(0, 6);
  }
});

test('the histories of shards with draws merge to that of the whole', async () => {
  const folder = scratch();
  const map = { ...MAP, cloud: { count: 3, spread: { a_km: { normal: 50 } } } };
  const shards = [1, 2].map((index) => join(folder, `part-${index}`));
  for (const [k, out] of shards.entries()) await runOn('cpu', map, { out, shard: { index: k + 1, count: 2 } });
  await merge(shards, { out: join(folder, 'whole') });
  const merged = await readResult(join(folder, 'whole'));
  expect(bitsOf(merged)).toEqual(bitsOf(await runOn('cpu', map)));
  expect(merged.history.read(0).length).toBe(10 * 12 * 3);
});

test.each(['direct', 'averaged'])("a formula's sunlight rebuilds radiation pressure with its shadow: %s", async (method) => {
  const scenario = { epoch: '2024-03-01', years: 0.1, integrator: { method }, output: { elements: 'mean' } };
  const orbit = { a_km: 20000, e: 0.2, i_deg: 5, argp_deg: 70 };
  const formula = (light) => `${light} * 10 * 4.56e-6 * pow(149597870.7 / length(sun_km), 2.0) * normalize(position_km - sun_km)`;
  const [[own], [rebuilt], [unshaded]] = [
    await objectsOn('cpu', { ...scenario, objects: [{ ...orbit, amr: 10 }] }),
    ...(await Promise.all(
      ['sunlight', '1.0'].map((light) =>
        objectsOn('cpu', { ...scenario, objects: [orbit], forces: { custom: [{ acceleration_m_s2: formula(light) }] } }),
      ),
    )),
  ];
  expect(Math.abs(rebuilt.mean.a_km - own.mean.a_km)).toBeLessThan(0.15 * Math.abs(unshaded.mean.a_km - own.mean.a_km));
});

test("a formula has the Sun's velocity, forwards and backwards, and its own parameter of a new name", async () => {
  for (const years of [1e-4, -1e-4]) {
    const endOf = async (acceleration_m_s2, parameters) => {
      const forces = { custom: [{ acceleration_m_s2, parameters }] };
      return (await objectsOn('cpu', { epoch: '2024-03-20T03:06', years, forces, objects: [{ a_km: 2e5 }] }))[0].velocity_km_s;
    };
    const [pushed, free] = [await endOf('1e-6 * sun_velocity_km_s'), await endOf('vec3f(sunlight)', { sunlight: 0 })];
    // At the March equinox the Sun moves at 29.9 km/s towards the solstice.
    const velocity = pushed.map((part, k) => (part - free[k]) / (1e-9 * years * 365.25 * 86400));
    expect(distance(velocity, [0.65, 27.43, 11.89])).toBeLessThan(0.1);
  }
});
