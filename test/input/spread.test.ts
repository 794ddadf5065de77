import { expect, test } from 'vitest';
import { stateRow } from '../../src/basics/rows.js';
import { stateOfMember } from '../../src/input/objects/member.js';
import { NUMERIC_KEYS } from '../../src/input/objects/object-schema.js';
import { surfaceOf } from '../../src/input/objects/surface.js';
import { NO_FILES } from '../../src/input/scenario/inputs.js';
import { planRun } from '../../src/input/scenario/plan.js';
import { InputError, objectsOf, run } from '../../src/index.js';

const ANGLES = { i_deg: 55, raan_deg: 40, argp_deg: 70 };
const PARENTS = {
  elements: { a_km: 26000, e: 0.2, ...ANGLES, mean_anomaly_deg: 100, amr: 0.02, mass_kg: 50 },
  heights: { perigee_height_km: 500, apogee_height_km: 700, ...ANGLES, true_anomaly_deg: 30, area_m2: 1, mass_kg: 50 },
  'sun-synchronous': { height_km: 550, local_time_h: 10.5, amr: 0.01, cd: 2.5 },
  'mean and sun-synchronous': { perigee_height_km: 500, apogee_height_km: 700, local_time_h: 6, elements: 'mean' },
  vectors: { a_km: 26000, e_cos_argp: 0.1, e_sin_argp: -0.1, i_cos_raan_deg: -30, i_sin_raan_deg: 20, mean_anomaly_deg: 9 },
  resonant: { a_km: 26560, e: 0.01, ...ANGLES, resonance: '2:1', resonant_angle_deg: 80 },
  state: { position_km: [4100, -3900, 4300], velocity_km_s: [5.6, 4.7, -1.05], ballistic_m2_kg: 0.05 },
};

function firstOf(scenario) {
  const { ensemble, clock, model } = planRun({ epoch: '2027-03-04', ...scenario }, NO_FILES);
  const member = ensemble.member(0);
  const { ballistic, amr } = surfaceOf(member);
  return [...stateRow(stateOfMember(member, clock.epoch, model.ephemeris)), 1e3 * ballistic, 1e3 * amr];
}

/** A local time and a node exclude each other, and an area needs a mass. */
const isRefused = (orbit, key) =>
  (orbit.local_time_h === undefined ? key === 'local_time_h' : key.endsWith('raan_deg')) ||
  (key === 'area_m2' && orbit.mass_kg === undefined) ||
  (key === 'true_anomaly_deg' && orbit.resonant_angle_deg !== undefined);

test.each(Object.entries(PARENTS))('a spread of no width leaves a parent as it is: %s', (_, orbit) => {
  for (const frame of ['gcrf', 'equator-of-date']) {
    const parent = firstOf({ frame, objects: [orbit] }).map((value) => expect.closeTo(value, 5));
    for (const key of NUMERIC_KEYS) {
      const drawn = () => firstOf({ frame, orbit, cloud: { count: 1, spread: { [key]: { normal: 0 } } } });
      if (isRefused(orbit, key)) expect(drawn, key).toThrow(InputError);
      else expect(drawn(), key).toEqual(parent);
    }
  }
});

test('a circular parent keeps its true anomaly', () => {
  const orbit = { height_km: 800, ...ANGLES, true_anomaly_deg: 30 };
  const parent = firstOf({ objects: [orbit] }).map((value) => expect.closeTo(value, 5));
  expect(firstOf({ orbit, cloud: { count: 1, spread: { height_km: { normal: 0 } } } })).toEqual(parent);
});

test('an error of injection scatters a sun-synchronous orbit about its own inclination', async () => {
  const cloud = { count: 200, spread: { i_deg: { normal: 0.05 } } };
  const scenario = {
    epoch: '2027-01-01',
    years: 0,
    frame: 'equator-of-date',
    orbit: { height_km: 550, local_time_h: 10.5 },
    cloud,
  };
  const inclinations = Array.from(objectsOf(await run(scenario, { backend: 'cpu' })), ({ i_deg }) => i_deg);
  expect(inclinations.reduce((sum, i) => sum + i) / 200).toBeCloseTo(97.6, 1);
  expect(Math.max(...inclinations) - Math.min(...inclinations)).toBeGreaterThan(0.15);
});

test("a drawn cd scales a parent's own ballistic coefficient", () => {
  const cloud = { count: 1, spread: { cd: { uniform: [4.4, 4.4] } } };
  expect(firstOf({ orbit: PARENTS.state, cloud })[6]).toBeCloseTo(100, 9);
});

test('a disposal still draws a ballistic coefficient that its spread of amr leaves alone', () => {
  const cloud = { count: 100, spread: { amr: { normal: 0.001 } } };
  const orbit = { height_km: 500, amr: 0.01, ballistic_m2_kg: 0.05 };
  const { ensemble } = planRun({ epoch: '2027-01-01', orbit, cloud, disposal: {} }, NO_FILES);
  const logs = Array.from({ length: 100 }, (_, i) => Math.log(surfaceOf(ensemble.member(i)).ballistic / 0.05));
  expect(Math.hypot(...logs) / 10).toBeCloseTo(0.2, 6);
});
