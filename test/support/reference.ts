// The answers in test/reference come from an f64 Cartesian DOP853 integration that resolves every edge of the shadow.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { MU_KM3_S2 } from '../../src/basics/constants.js';
import { stateRow } from '../../src/basics/rows.js';
import { cross, scale, subtract, unit } from '../../src/basics/vector.js';
import { stateFromKeys } from '../../src/input/objects/element-keys.js';
import { ROOT } from './machine.js';
import { distance, objectsOn } from './running.js';

const momentum = (object) => cross(object.position_km, object.velocity_km_s);
const eccentricity = (object) =>
  subtract(scale(1 / MU_KM3_S2, cross(object.velocity_km_s, momentum(object))), unit(object.position_km));

function onMeanOrbit({ mean }) {
  const row = stateRow(stateFromKeys(mean, 0));
  return { position_km: row.slice(0, 3), velocity_km_s: row.slice(3) };
}

const planeAngle = (got, want) => (360 / Math.PI) * Math.asin(distance(unit(momentum(got)), unit(momentum(want))) / 2);

const ERRORS = {
  position_km: (got, want) => distance(got.position_km, want.position_km),
  a_km: (got, want) => Math.abs(got.a_km - want.a_km),
  plane_deg: planeAngle,
  e_vector: (got, want) => distance(eccentricity(got), eccentricity(want)),
  years: (got, want) => Math.abs(got.years - want.years),
  years_share: (got, want) => Math.abs(got.years / want.years - 1),
  mean_a_km: (got, want) => Math.abs(got.mean.a_km - want.mean.a_km),
  mean_plane_deg: (got, want) => planeAngle(onMeanOrbit(got), onMeanOrbit(want)),
  mean_e_vector: (got, want) => distance(eccentricity(onMeanOrbit(got)), eccentricity(onMeanOrbit(want))),
};

/** The figures of docs/accuracy.md, on WebGPU and in f64. */
const DOCUMENTED = {
  'geo-sunlit-1y': { position_km: [0.16, 0.05] },
  'geo-shadow-1y': { position_km: [0.16, 0.05] },
  'geo-sunlit-30y': { position_km: [20, 19], a_km: [0.006, 0.006] },
  'geo-shadow-30y': { position_km: [20, 19], a_km: [0.006, 0.006] },
  'geo-real-sky-1y': { position_km: [0.16, 0.15] },
  'geo-high-amr-1y': { position_km: [1.3, 1.6] },
  'lunar-flybys-60d': { position_km: [50, 50] },
  'regimes-90d': { position_km: [0.9, 0.5] },
  'regimes-low-7d': { position_km: [0.2, 0.2] },
  reentry: { years: [1.1 / 365.25, 1.1 / 365.25] },
  'drag-lifetimes': { years_share: [0.001, 0.001] },
  'mean-low-5y': { mean_a_km: [0.008, 0.008], mean_plane_deg: [0.22, 0.22], mean_e_vector: [2e-4, 2e-4] },
  'mean-medium-60y': { mean_a_km: [0.012, 0.012], mean_plane_deg: [0.007, 0.007], mean_e_vector: [6e-6, 6e-6] },
  'mean-geo-30y': { mean_a_km: [0.03, 0.03], mean_plane_deg: [0.002, 0.002], mean_e_vector: [9e-6, 9e-6] },
  'mean-gps-30y': { mean_a_km: [0.03, 0.03], mean_plane_deg: [0.002, 0.002], mean_e_vector: [9e-6, 9e-6] },
  'mean-high-amr-20y': { mean_a_km: [0.9, 0.9], mean_plane_deg: [0.03, 0.03], mean_e_vector: [6e-4, 6e-4] },
  'mean-transfer-10y': { mean_a_km: [0.014, 0.014], mean_plane_deg: [0.004, 0.004], mean_e_vector: [6e-4, 6e-4] },
  'mean-lifetimes': { years_share: [0.004, 0.004] },
  'hindcast-geo-28y': { plane_deg: [0.007, 0.007] },
  'hindcast-meo-28y': { plane_deg: [0.14, 0.14] },
};
/** Leaves room for another driver's rounding. */
const MARGIN = 3;

function tightened(name, tolerance, backend) {
  const limits = Object.entries(DOCUMENTED[name] ?? {}).map(([key, figures]) => [
    key,
    Math.min(tolerance[key], MARGIN * figures[backend === 'cpu' ? 1 : 0]),
  ]);
  return { ...tolerance, ...Object.fromEntries(limits) };
}

export async function check(name, { scenario, tolerance: stated, expect: wanted }, backend) {
  const tolerance = tightened(name, stated, backend);
  const objects = await objectsOn(backend, scenario);
  const pairs = wanted.map((want) => [objects.find(({ id }) => id === want.id), want]);
  for (const [got, want] of pairs) {
    // In centuries, a chaotic orbit may come down.
    if (!(tolerance.indicator && want.class === 'chaotic')) expect(got.status, want.id).toBe(want.status ?? 'ok');
    if (tolerance.regular_max_eccentricity && want.class === 'regular')
      expect(Math.abs(got.max_eccentricity - want.max_eccentricity)).toBeLessThan(tolerance.regular_max_eccentricity);
    for (const key in ERRORS)
      if (key in tolerance) expect(ERRORS[key](got, want), `${key} of ${want.id}`).toBeLessThanOrEqual(tolerance[key]);
  }
  const classes = { regular: (megno) => megno < tolerance.regular_below, chaotic: (megno) => megno > tolerance.chaotic_above };
  for (const [kind, holds] of 'share' in tolerance ? Object.entries(classes) : []) {
    const members = pairs.filter(([, want]) => want.class === kind);
    const right = members.map(([got]) => got[tolerance.indicator ?? 'megno']).filter((value) => value !== null && holds(value));
    expect(right.length, kind).toBeGreaterThanOrEqual(tolerance.indicator ? tolerance.share * members.length : members.length);
  }
}

const folder = join(ROOT, 'test', 'reference');
export const REFERENCES = readdirSync(folder).map((file) => [
  file.replace('.json', ''),
  JSON.parse(readFileSync(join(folder, file), 'utf8')),
]);
