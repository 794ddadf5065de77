import { expect } from 'vitest';
import { DU_KM } from '../../src/basics/constants.js';
import { parseInstant } from '../../src/basics/time.js';
import { densityAt, realThermosphere, thermosphere } from '../../src/models/atmosphere/atmosphere.js';
import { SOLAR_ACTIVITIES } from '../../src/models/atmosphere/space-weather.js';
import { onEveryBackend, test } from '../support/machine.js';
import { KEPLER, objectsOn } from '../support/running.js';

const heightOf = ({ position_km }) => Math.hypot(...position_km) - 6378.1363;
const dipping = (perigee_height_km) => ({
  perigee_height_km,
  apogee_height_km: 26000,
  i_deg: 49,
  mean_anomaly_deg: 180,
  amr: 0.01,
});

test('the lower air is that of the US Standard Atmosphere of 1976', () => {
  const air = thermosphere(SOLAR_ACTIVITIES.mean);
  for (const [km, density] of [
    [70, 8.28e-5],
    [80, 1.85e-5],
    [90, 3.42e-6],
    [100, 5.6e-7],
    [110, 9.71e-8],
  ])
    expect(Math.abs(Math.log(densityAt(air, km / DU_KM, 60) / density))).toBeLessThan(0.25);
});

test.each([
  ['2003-01-01', 0.98],
  ['2009-02-01', 0.6],
  ['2019-07-01', 0.56],
  ['2024-11-01', 0.72],
])('on %s the air at 550 km is %f of the model, as tracked objects found', (date, ratio) => {
  const { observed } = SOLAR_ACTIVITIES;
  const [real, model] = [realThermosphere(observed, true, 0), thermosphere(observed)].map((air) =>
    densityAt(air, 550 / DU_KM, parseInstant(date)),
  );
  expect(Math.abs(real / model - ratio)).toBeLessThan(0.05);
});

onEveryBackend('an eccentric orbit goes on through the lower air, alike by both methods', async (backend) => {
  const scenario = {
    epoch: '2023-08-20',
    years: 1,
    objects: [100, 112].map(dipping).map((orbit) => ({ ...orbit, elements: 'mean' })),
  };
  const [direct, averaged] = await Promise.all(
    ['direct', 'averaged'].map((method) => objectsOn(backend, { ...scenario, integrator: { method } })),
  );
  for (const [k, { status, years }] of direct.entries()) {
    expect([status, years > 5 / 365]).toEqual(['reentered', true]);
    expect(Math.abs(averaged[k].years / years - 1)).toBeLessThan(0.1);
  }
});

test('an orbit ends at 120 km without drag, at 70 km with it, and where the key says', async () => {
  const endOf = async (forces) =>
    heightOf((await objectsOn('cpu', { years: 0.01, forces: { ...KEPLER, ...forces }, objects: [dipping(20)] }))[0]);
  expect(await endOf({ drag: false })).toBeCloseTo(120, 1);
  expect(await endOf({ drag: true })).toBeCloseTo(70, 1);
  for (const drag of [false, true]) expect(await endOf({ drag, reentry_height_km: 300 })).toBeCloseTo(300, 1);
  expect(await endOf({ drag: false, reentry_height_km: 50 })).toBeCloseTo(50, 1);
});
