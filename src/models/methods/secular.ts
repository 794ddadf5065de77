// The secular method: the averaged one with the Moon, and where it can be the Sun, smeared into a ring. See docs/averaging.md.
import {
  AU,
  DAY,
  DEGREE,
  DU_KM,
  EARTH_RADIUS,
  GM_MOON,
  GM_SUN,
  MOON_DISTANCE,
  OBLIQUITY,
  REENTRY_RADIUS,
} from '../../basics/constants.js';
import { aboutX, type Vector } from '../../basics/vector.js';
import { fromMoonOrbit } from '../ephemeris/circular.js';
import type { ForceModel, Surface } from '../forces/force-model.js';
import { GEOPOTENTIAL } from '../forces/geopotential.js';
import { MOON } from '../forces/moon.js';
import { SHADOW } from '../forces/shadow.js';
import { SUN } from '../forces/sun.js';
import { oblatenessOf, ratesByJ2, truncated, type GravityField } from '../gravity/field.js';
import { AVERAGED } from './averaged.js';
import { averagingLimitOf, highestApogeeOf } from './limits.js';
import type { Method, Shape } from './method.js';

const LONGEST_STEP = 180 * DAY;
/** A longer step cannot follow the Sun's tide round its half-year. An orbit that takes one, and feels no light, has the Sun as a ring. */
export const LONGEST_STEP_FOR_POINT_SUN = 35 * DAY;
const USUAL_LONGEST_STEP = 90 * DAY;

export const SUN_MOTION = (0.9856091 * DEGREE) / DAY;
export const MOON_MOTION = (13.17635815 * DEGREE) / DAY;
const ECCENTRICITIES = { sun: 0.0167, moon: 0.0549 };

/** In radians: how far one step may take the angles that J2 turns, the Sun's tide, and the orbit under the tides, light and eclipses. */
const GREATEST_TURNS = { byJ2: 2, ofSun: 1.2, byTides: 0.04, byLight: 0.1, byEclipses: 0.005 };
/** The Sun and the Moon tilt an orbit by about this much. */
const TILT_MARGIN = 10 * DEGREE;

/** The air acts on an orbit whose perigee is below the first of these, or that stays below the second. */
const AIR_REACH = [1000, 2500].map((km) => EARTH_RADIUS + km / DU_KM);

/** The radius of the circle that has the quadrupole of an ellipse. */
const ringRadiusOf = (axis: number, e: number, { ephemeris }: ForceModel): number =>
  ephemeris.name === 'circular' ? axis : axis * Math.sqrt(1 - e * e);

/** The pole of the Sun's ring, and its inverse radius. */
export const sunRingOf = (model: ForceModel): number[] => [
  ...aboutX([0, 0, 1], OBLIQUITY),
  1 / ringRadiusOf(AU, ECCENTRICITIES.sun, model),
];

/** What the secular method keeps of a model. In its ephemeris the Moon stands for the pole of its ring, at the ring's radius. */
function secularModelOf(model: ForceModel): ForceModel {
  const pole: Vector = [0, 0, ringRadiusOf(MOON_DISTANCE, ECCENTRICITIES.moon, model)];
  const ephemeris = { ...model.ephemeris, moon: (day: number) => fromMoonOrbit(pole, day) };
  return { ...model, field: truncated(model.field, model.field.degree, 0), atmosphere: undefined, ephemeris };
}

/** The greatest relative rate at which the tides change e (Kozai 1962), and the rate at which sunlight does. */
export function secularRatesOf({ a }: Shape, { radiation }: Surface, model: ForceModel): { tide: number; sunlight: number } {
  const strength = (model.moonGravity ? GM_MOON / MOON_DISTANCE ** 3 : 0) + (model.sunGravity ? GM_SUN / AU ** 3 : 0);
  return { tide: 3.75 * strength * a ** 1.5, sunlight: (1.5 * radiation * Math.sqrt(a)) / AU ** 2 };
}

/** The rates of the perigee and the node together, once the perigee has sunk to the air and the plane has tilted. */
function fastestTurningOf({ a, i }: Shape, field: GravityField): number {
  const e = Math.max(0, 1 - REENTRY_RADIUS / a);
  const rates = [i - TILT_MARGIN, i, i + TILT_MARGIN].map((tilt) => ratesByJ2({ a, e, i: tilt }, oblatenessOf(field)));
  return Math.max(...rates.map(({ perigee, node }) => Math.abs(perigee) + Math.abs(node)));
}

/** A step that stays safe whatever the eccentricity becomes. */
function safeStepOf(shape: Shape, surface: Surface, model: ForceModel): number {
  const turning = fastestTurningOf(shape, model.field);
  const { tide, sunlight } = secularRatesOf(shape, surface, model);
  // A resonance with the year needs the perigee and the node to turn about as fast as the Sun moves.
  const followsSun = surface.radiation > 0 || (model.sunGravity && turning > 0.6 * SUN_MOTION);
  const step = Math.min(
    USUAL_LONGEST_STEP,
    1 / ((2 * turning) / GREATEST_TURNS.byJ2 + (followsSun ? (2 * SUN_MOTION) / GREATEST_TURNS.ofSun : 0)),
    GREATEST_TURNS.byTides / tide,
    GREATEST_TURNS[model.shadow === 'none' ? 'byLight' : 'byEclipses'] / sunlight,
  );
  return Math.max(step, DAY);
}

/** Whether an angle of the Moon's quadrupole stands still, which is 2ω + kΩ against twice the Moon's longitude, within a 100th of the month. */
function isInStepWithMoon(shape: Shape, field: GravityField): boolean {
  const { perigee, node } = ratesByJ2(shape, oblatenessOf(field));
  const rates = [-1, -0.5, 0, 0.5, 1].map((k) => perigee + k * node);
  return rates.some((rate) => Math.abs(Math.abs(rate) / MOON_MOTION - 1) < 0.01);
}

export const SECULAR: Method = {
  name: 'secular',
  holdsMeanElements: true,
  note: `${String(AVERAGED.note).replace('averaged', 'secular')} It has no drag and no tesseral harmonics.`,
  clockUnit: 32,
  stepLimits: [DAY, LONGEST_STEP],
  steps:
    ({ step, refinement }, model) =>
    (shape, surface) =>
      Math.min(LONGEST_STEP, (step ?? safeStepOf(shape, surface, model)) / refinement),
  safeSteps: (_, model) => (shape, surface) => 1.5 * safeStepOf(shape, surface, model),
  reach: ({ step = USUAL_LONGEST_STEP, refinement }) => Math.max(DAY, Math.min(LONGEST_STEP, step / refinement)),
  kicksPerStage: 4,
  forces: [GEOPOTENTIAL, MOON, SUN, SHADOW],
  omitted: { drag: false, order: 0 },
  carried: secularModelOf,
  refusedIndicators: { ...AVERAGED.refusedIndicators, swing: 'which keeps a; use integrator.method = "averaged"' },
  hasResonance: () => false,
  limitOf(orbit, model) {
    const isLow = orbit.start.a * (1 - orbit.greatestEccentricity) < AIR_REACH[0] || highestApogeeOf(orbit) < AIR_REACH[1];
    return averagingLimitOf(orbit, model, () => false, {
      meetsAir: model.atmosphere !== undefined && orbit.surface.ballistic > 0 && isLow,
      isInStepWithMoon: model.moonGravity && isInStepWithMoon(orbit.start, model.field),
    });
  },
  verification: {
    against: 'averaged',
    // The second run shows which orbits hang on as little of the Moon as a ring leaves out.
    runs: [{ refinement: 1 }, { refinement: 1, moonMass: 1.003 * GM_MOON }],
    leastYears: { end: 0.5, entry: 0.5 },
    keeps: 'extremes',
  },
};
