// The answers in reference/ come from an f64 Cartesian DOP853 integration that resolves every edge of the shadow.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { MU_KM3_S2 } from '../dist/astro/constants.js';
import { cross, scale, subtract, unit } from '../dist/astro/vector.js';
import { onBothBackends, ROOT, testWith } from './support/machine.js';
import { distance, objectsOn } from './support/running.js';

const momentum = (object) => cross(object.position_km, object.velocity_km_s);
const eccentricity = (object) =>
  subtract(scale(1 / MU_KM3_S2, cross(object.velocity_km_s, momentum(object))), unit(object.position_km));

const ERRORS = {
  position_km: (got, want) => distance(got.position_km, want.position_km),
  a_km: (got, want) => Math.abs(got.a_km - want.a_km),
  plane_deg: (got, want) => (360 / Math.PI) * Math.asin(distance(unit(momentum(got)), unit(momentum(want))) / 2),
  e_vector: (got, want) => distance(eccentricity(got), eccentricity(want)),
  years: (got, want) => Math.abs(got.years - want.years),
  years_share: (got, want) => Math.abs(got.years / want.years - 1),
};

async function check({ scenario, tolerance, expect: wanted }, backend) {
  const objects = await objectsOn(backend, scenario);
  const pairs = wanted.map((want) => [objects.find(({ id }) => id === want.id), want]);
  for (const [got, want] of pairs) {
    expect(got.status, want.id).toBe(want.status ?? 'ok');
    for (const key in ERRORS)
      if (key in tolerance) expect(ERRORS[key](got, want), `${key} of ${want.id}`).toBeLessThanOrEqual(tolerance[key]);
  }
  const classes = { regular: (megno) => megno < tolerance.regular_below, chaotic: (megno) => megno > tolerance.chaotic_above };
  for (const [name, holds] of 'share' in tolerance ? Object.entries(classes) : []) {
    const members = pairs.filter(([, want]) => want.class === name);
    const right = members.filter(([got]) => got.megno !== null && holds(got.megno));
    expect(right.length, name).toBeGreaterThanOrEqual(Math.floor(tolerance.share * members.length));
  }
}

const folder = join(ROOT, 'test', 'reference');
for (const file of readdirSync(folder)) {
  const reference = JSON.parse(readFileSync(join(folder, file), 'utf8'));
  onBothBackends(file, (backend) => check(reference, backend));
  if (file.endsWith('-1y.json')) testWith('SwiftShader', `${file}, on SwiftShader`, () => check(reference, 'SwiftShader'));
}
