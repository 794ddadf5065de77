import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DU_KM, YEAR } from '../../src/basics/constants.js';
import { exponentialAtmosphere } from '../../src/models/atmosphere/atmosphere.js';
import { decayPerBallistic } from '../../src/models/atmosphere/decay.js';
import { prepare } from '../../src/node/prepare.js';
import { KEPLER, objectsOn, scratch } from '../support/running.js';

const MU = 398600.4415;
const EVEN_AIR = { density_kg_m3: 1e-12, height_km: 500, scale_height_km: 1e6 };
const STILL_EVEN_AIR = { exponential_atmosphere: EVEN_AIR, rotating_atmosphere: false };

/** An OMM of a circular orbit on a day of January 2025, or of the months after. */
function omm(day, heightKm, keys = {}) {
  return {
    OBJECT_NAME: 'EXAMPLE',
    NORAD_CAT_ID: 90001,
    EPOCH: new Date(Date.UTC(2025, 0, day)).toISOString(),
    MEAN_MOTION: (86400 / (2 * Math.PI)) * Math.sqrt(MU / (6378.1363 + heightKm) ** 3),
    ECCENTRICITY: 0,
    INCLINATION: 54.7356,
    RA_OF_ASC_NODE: 0,
    ARG_OF_PERICENTER: 0,
    MEAN_ANOMALY: 0,
    BSTAR: 0,
    ...keys,
  };
}

function objectFrom(records, properties) {
  const folder = scratch({ 'sets.json': records, 'table.csv': properties ?? '' });
  const scenario = { catalogue: join(folder, 'sets.json'), years: 1, forces: STILL_EVEN_AIR };
  return prepare(properties ? { ...scenario, properties: join(folder, 'table.csv') } : scenario).plan.ensemble.member(0);
}

/** In even, still air a circular orbit falls by ρ B √(μ a). */
const fallKmPerDay = (ballistic) => 1e-9 * ballistic * Math.sqrt(MU * 6878) * 86400;
const historyOf = (heights) => heights.map((height, k) => omm(1 + 10 * k, height));

test('older sets give the coefficient of the closed form, and set amr', () => {
  const object = objectFrom(historyOf([0, 1, 2, 3, 4].map((k) => 505 - 10 * k * fallKmPerDay(0.05))));
  expect(object.ballistic_source).toBe('history');
  expect(object.ballistic_m2_kg / 0.05).toBeCloseTo(1, 2);
  expect(object.amr).toBeCloseTo(object.ballistic_m2_kg / 2.2, 12);
});

test("so does one set's derivative of the mean motion", () => {
  const { MEAN_MOTION } = omm(1, 500);
  const object = objectFrom([omm(1, 500, { MEAN_MOTION_DOT: (0.75 * MEAN_MOTION * fallKmPerDay(0.05)) / 6878 })]);
  expect(object.ballistic_source).toBe('decay-rate');
  expect(object.ballistic_m2_kg / 0.05).toBeCloseTo(1, 2);
});

test.each([
  ['no decay', [omm(1, 500)], 0.02],
  ['a negative B*', [omm(1, 500, { BSTAR: -2e-4, OBJECT_NAME: 'EXAMPLE DEB' })], 0.2],
  ['an absurd B*', [omm(1, 500, { BSTAR: 0.9, OBJECT_TYPE: 'ROCKET BODY' })], 0.02],
  ['a perigee above the air', [omm(1, 1800, { BSTAR: 3e-4, OBJECT_TYPE: 'DEBRIS' })], 0.2],
  ['station keeping', historyOf([500, 499, 500, 499, 500, 499]).map((set) => ({ ...set, BSTAR: 3e-4 })), 0.02],
])('with %s, the value for its kind is assumed', (_, records, ballistic_m2_kg) => {
  expect(objectFrom(records)).toMatchObject({ ballistic_source: 'assumed', ballistic_m2_kg, amr: 0.01 });
});

test('mass and area come before any fit', async () => {
  const object = objectFrom([omm(1, 500, { BSTAR: 3e-4 })], 'id,mass_kg,area_m2,cd\n90001,4,0.04,2\n');
  expect([object.ballistic_source, object.ballistic_m2_kg]).toEqual([undefined, undefined]);
  const [found] = await objectsOn('cpu', { years: 0, objects: [{ a_km: 7000, mass_kg: 4, area_m2: 0.04, cd: 2 }] });
  expect(found).toMatchObject({ amr: 0.01, ballistic_m2_kg: 0.02, mass_kg: 4, ballistic_source: 'given' });
});

test.each([
  [{ area_m2: 1 }, /mass_kg is missing/],
  [{ area_m2: 1, mass_kg: 10, amr: 1 }, /amr is 1, but area_m2 over mass_kg is 0.1/],
  [{ amr: 1, cd: 2, ballistic_m2_kg: 1 }, /ballistic_m2_kg is 1, but cd times amr is 2/],
])('%j is refused', (keys, message) => {
  expect(() => prepare({ objects: [{ a_km: 7000, ...keys }] })).toThrow(message);
});

test('the mean rate of decay of an eccentric orbit is that of the direct integration', async () => {
  const air = { density_kg_m3: 3e-12, height_km: 400, scale_height_km: 55 };
  // At this inclination and perigee, J2's shift of the radius is under a kilometre.
  const orbit = { a_km: 7500, e: 0.1, i_deg: 54.7356, argp_deg: 45, ballistic_m2_kg: 0.01 };
  const years = (150 * 2 * Math.PI * (7500 / DU_KM) ** 1.5) / YEAR;
  const forces = { ...KEPLER, drag: true, exponential_atmosphere: air };
  const [end] = await objectsOn('cpu', { years, forces, objects: [{ ...orbit, mean_anomaly_deg: 180 }] });
  const atmosphere = exponentialAtmosphere(3e-12, 400 / DU_KM, 55 / DU_KM, true);
  const mean = { a: 7500 / DU_KM, e: 0.1, i: Math.acos(Math.sqrt(1 / 3)), perigee: Math.PI / 4 };
  const fall = 0.01 * decayPerBallistic(mean, atmosphere, atmosphere.polynomial(0)) * years * YEAR * DU_KM;
  expect(Math.abs(fall / (7500 - end.a_km) - 1)).toBeLessThan(0.01);
});
