// Where averaging fails. docs/averaging.md gives the measurements.

import { AU, DU_KM, MOON_DISTANCE, TAU } from '../../basics/constants.js';
import { meanMotionOf, type Shape } from '../../basics/elements.js';
import { strengthOf } from '../forces/custom.js';
import type { ForceModel, Surface } from '../forces/force-model.js';
import { type Resonance, tesseralResonanceNear } from '../theory/resonance.js';

/** Why an orbit's mean elements cannot be trusted, by the number that a result holds. 0 is none. */
export const AVERAGING_LIMITS = [
  null,
  'its apogee is too near the Moon',
  'it is in a tesseral resonance that is left out',
  'it re-enters within a few revolutions',
  'sunlight changes its orbit within one revolution',
  'the air acts on it, and the secular method has no drag',
  "its perigee or its node turns in step with the Moon's month",
  'forces.custom changes its orbit within one revolution',
] as const;

const HIGHEST_APOGEE = 0.25 * MOON_DISTANCE;
const FEWEST_REVOLUTIONS = 20;
/** Of radiation pressure or the user's force, over the Earth's gravity. */
const STRONGEST_FORCE = 5e-4;
/** In DU: about the half-width of a resonance, but for 1:1 and 2:1. */
const RESONANCE_REACH = 15 / DU_KM;
const WIDEST_RESONANCE_REACH = 50 / DU_KM;

export interface AveragedOrbit {
  start: Shape;
  end: Shape;
  greatestEccentricity: number;
  /** In TU. Infinite if it did not re-enter. */
  lifetime: number;
  surface: Surface;
}

export const highestApogeeOf = ({ start, end, greatestEccentricity }: AveragedOrbit): number =>
  Math.max(start.a * (1 + start.e), Math.min(start.a, end.a) * (1 + greatestEccentricity), end.a * (1 + end.e));

/** An index in AVERAGING_LIMITS. The last two arguments are what a method adds to the limits of all averaging. */
export function averagingLimitOf(
  orbit: AveragedOrbit,
  model: ForceModel,
  hasResonance: (resonance: Resonance) => boolean,
  { meetsAir = false, isInStepWithMoon = false } = {},
): number {
  const { start, end, lifetime, surface } = orbit;
  const isInOmittedResonance = (elements: Shape): boolean => {
    const near = tesseralResonanceNear(elements, model.field, ({ j, k }) => (j === k ? WIDEST_RESONANCE_REACH : RESONANCE_REACH));
    return near !== undefined && !hasResonance(near);
  };
  if (model.moonGravity && !(highestApogeeOf(orbit) < HIGHEST_APOGEE && end.a > 0)) return 1;
  // An orbit that only passes through a resonance is hardly changed by it.
  if (isInOmittedResonance(start) && isInOmittedResonance(end)) return 2;
  if (lifetime * meanMotionOf(start.a) < FEWEST_REVOLUTIONS * TAU) return 3;
  if (surface.radiation * (start.a / AU) ** 2 > STRONGEST_FORCE) return 4;
  if (meetsAir || isInStepWithMoon) return meetsAir ? 5 : 6;
  const { custom } = model;
  return custom && [start, end].some(({ a, e }) => strengthOf(custom, a, e, surface) > STRONGEST_FORCE) ? 7 : 0;
}
