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
  const object = objectFrom(historyOf([0, 1, 2, 3, 4].map((k) => 505 - 10 * k * fallKmPerDay(0.02))));
  expect(object).toMatchObject({ ballistic_source: 'history', ballistic_sigma: expect.closeTo(0.1, 1) });
  expect(object.ballistic_m2_kg / 0.02).toBeCloseTo(1, 2);
  expect(object.amr).toBeCloseTo(object.ballistic_m2_kg / 2.2, 12);
});

const decayingAs = (ballistic, keys) =>
  omm(1, 500, { MEAN_MOTION_DOT: (0.75 * omm(1, 500).MEAN_MOTION * fallKmPerDay(ballistic)) / 6878, ...keys });

test("so does one set's derivative of the mean motion", () => {
  const object = objectFrom([decayingAs(0.02)]);
  expect(object.ballistic_source).toBe('decay-rate');
  expect(object.ballistic_m2_kg / 0.02).toBeCloseTo(1, 2);
});

test('a fit is weighed against the kind, and counts for more with a history', () => {
  const ofOneSet = objectFrom([decayingAs(0.05)]);
  const ofHistory = objectFrom(historyOf([0, 1, 2, 3, 4].map((k) => 505 - 10 * k * fallKmPerDay(0.05))));
  const order = [0.03, ofOneSet.ballistic_m2_kg, 0.045, ofHistory.ballistic_m2_kg, 0.05];
  expect(order).toEqual(order.toSorted((a, b) => a - b));
  expect(ofOneSet.ballistic_sigma).toBeGreaterThan(2 * ofHistory.ballistic_sigma);
});

test('where drag is too weak to measure, identical stages get nearly the coefficient of their size', () => {
  const stages = [-1e-4, 2e-5, 2e-4].map((BSTAR, k) => omm(1, 1000, { BSTAR, NORAD_CAT_ID: k + 1, OBJECT_NAME: 'SL-8 R/B' }));
  const table = `id,mass_kg,diameter_m\n${[1, 2, 3].map((id) => `${id},1420,3.7`).join('\n')}`;
  const folder = scratch({ 'sets.json': stages.map((set) => ({ ...set, EPOCH: '2019-06-01T00:00:00' })), 'table.csv': table });
  const { ensemble } = prepare({ catalogue: join(folder, 'sets.json'), properties: join(folder, 'table.csv'), years: 1 }).plan;
  for (const k of [0, 1, 2]) {
    expect(ensemble.member(k).ballistic_source).toBe('size');
    expect(Math.abs(Math.log(ensemble.member(k).ballistic_m2_kg / 0.0167))).toBeLessThan(0.4);
  }
});

const STATION_KEEPING = historyOf([500, 499, 500, 499, 500, 499]).map((set) => ({ ...set, BSTAR: 3e-4 }));

test.each([
  ['no decay', [omm(1, 500)], 0.02],
  ['an absurd B*', [omm(1, 500, { BSTAR: 0.9, OBJECT_TYPE: 'ROCKET BODY' })], 0.02],
  ['a perigee above the air', [omm(1, 1800, { BSTAR: 3e-4, OBJECT_TYPE: 'DEBRIS' })], 0.18],
  ['station keeping', STATION_KEEPING, 0.02],
])('with %s, the value for its kind is assumed', (_, records, ballistic_m2_kg) => {
  expect(objectFrom(records)).toMatchObject({ ballistic_source: 'assumed', ballistic_m2_kg, amr: 0.01 });
});

test('debris with a negative B* is denser than most', () => {
  const folder = scratch({
    'sets.json': [omm(1, 900, { BSTAR: -2e-5, OBJECT_NAME: 'EXAMPLE DEB', EPOCH: '2022-01-01T00:00:00' })],
  });
  expect(prepare({ catalogue: join(folder, 'sets.json'), years: 1 }).plan.ensemble.member(0).ballistic_m2_kg).toBeLessThan(0.1);
});

test.each([
  ['seen', STATION_KEEPING],
  ['likely', [omm(1, 500, { OBJECT_ID: '2021-001A' })]],
  ['likely', [omm(1, 420, { OBJECT_ID: '1998-067A', OBJECT_NAME: 'ISS (ZARYA)' })]],
  [undefined, [omm(1, 500, { OBJECT_ID: '1975-001A' })]],
  [undefined, [omm(1, 420, { OBJECT_ID: '2021-001C', OBJECT_NAME: 'ISS DEB' })]],
])('manoeuvres are %s, and a run warns of them (%#)', async (manoeuvres, records) => {
  const [warnings, catalogue] = [[], join(scratch({ 'sets.json': records }), 'sets.json')];
  const [object] = await objectsOn('cpu', { catalogue, years: 0.001 }, { onWarning: (text) => warnings.push(text) });
  expect([object.manoeuvres, /left alone from now on/.test(warnings.join())]).toEqual([manoeuvres, manoeuvres !== undefined]);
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
