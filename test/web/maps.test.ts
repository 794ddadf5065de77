import { expect, test } from 'vitest';
import { openFile, runCell, runMap } from '../../src/browser.js';
import { deviceOf } from '../support/machine.js';

const QUIET = { onPatch: () => undefined, onProgress: () => undefined };

test('the orbit of a cell is that of the map, by the method that the map chose and without the keys that its axes replace', async () => {
  const grid = { x: { key: 'e_cos_argp', values: [0.01, 0.02] }, y: { key: 'e_sin_argp', values: [0.03] } };
  const orbit = { a_km: 30000, e: 0.2, argp_deg: 10, i_deg: 40 };
  const scenario = { epoch: '2020-01-01', years: 20, orbit, grid, integrator: { method: 'auto' } };
  const device = await deviceOf('cpu');
  const map = await runMap(scenario, device, QUIET);
  const track = await runCell(scenario, { e_cos_argp: 0.02, e_sin_argp: 0.03 }, device, {});
  expect(map.scenario.integrator.method).not.toBe('direct');
  expect(track[0].e).toBeCloseTo(Math.hypot(0.02, 0.03), 3);
  expect(track.at(-1).megno).toBeCloseTo(map.columns.megno[1], 2);
});

test('a marker has its angles in each frame', async () => {
  const table = new TextEncoder().encode('id,epoch,a_km,e,i_deg\nflat,2050-01-01,42164,0.01,0\n');
  const [{ values, inFrame }] = (await openFile('one.csv', table)).markers;
  expect(values.i_deg).toBeCloseTo(0, 6);
  expect(inFrame.ecliptic.i_deg).toBeCloseTo(23.439, 2);
  // The pole moves by 20.04 seconds of arc a year.
  expect(inFrame['equator-of-date'].i_deg).toBeCloseTo((50 * 20.04) / 3600, 2);
});
