// The cases of test/reference, whose answers share no code with Penumbra. docs/accuracy.md says how they were made.

import { DEGREE, MU_KM3_S2 } from '../basics/constants.js';
import { stateRow } from '../basics/rows.js';
import { cross, norm, scale, subtract, unit, type Vector } from '../basics/vector.js';
import { stateFromKeys } from '../input/objects/element-keys.js';
import type { ScenarioInput } from '../input/scenario/schema.js';

/** An object of a result, or its known answer. Each has what its case's tolerances name. */
export interface Answer
  extends Record<'a_km' | 'years' | 'max_eccentricity', number>, Record<'position_km' | 'velocity_km_s', Vector> {
  id: string;
  class?: string;
  mean: { a_km: number };
}

export interface ReferenceCase {
  scenario: ScenarioInput;
  tolerance: Record<string, number>;
  expect: Answer[];
}

type Orbit = Pick<Answer, 'position_km' | 'velocity_km_s'>;

const distance = (a: Vector, b: Vector): number => norm(subtract(a, b));
const momentum = ({ position_km, velocity_km_s }: Orbit): Vector => cross(position_km, velocity_km_s);
const eccentricity = (orbit: Orbit): Vector =>
  subtract(scale(1 / MU_KM3_S2, cross(orbit.velocity_km_s, momentum(orbit))), unit(orbit.position_km));
const planeAngle = (got: Orbit, want: Orbit): number =>
  (2 / DEGREE) * Math.asin(distance(unit(momentum(got)), unit(momentum(want))) / 2);

function onMeanOrbit({ mean }: Answer): Orbit {
  const row = stateRow(stateFromKeys(mean, 0));
  return { position_km: row.slice(0, 3) as Vector, velocity_km_s: row.slice(3) as Vector };
}

/** By the names of the tolerances. */
export const ERRORS: Record<string, (got: Answer, want: Answer) => number> = {
  position_km: (got, want) => distance(got.position_km, want.position_km),
  a_km: (got, want) => Math.abs(got.a_km - want.a_km),
  plane_deg: planeAngle,
  e_vector: (got, want) => distance(eccentricity(got), eccentricity(want)),
  years: (got, want) => Math.abs(got.years - want.years),
  years_share: (got, want) => Math.abs(got.years / want.years - 1),
  mean_a_km: (got, want) => Math.abs(got.mean.a_km - want.mean.a_km),
  mean_plane_deg: (got, want) => planeAngle(onMeanOrbit(got), onMeanOrbit(want)),
  mean_e_vector: (got, want) => distance(eccentricity(onMeanOrbit(got)), eccentricity(onMeanOrbit(want))),
  regular_max_eccentricity: (got, want) =>
    want.class === 'regular' ? Math.abs(got.max_eccentricity - want.max_eccentricity) : 0,
};
