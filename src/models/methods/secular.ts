// The secular method: the averaged one with the Moon, and where it can be the Sun, smeared into a ring. See docs/averaging.md.
import {
  AU,
  DAY,
  DEGREE,
  DU_KM,
  EARTH_RADIUS,
  GM_MOON,
  MOON_DISTANCE,
  OBLIQUITY,
  REENTRY_RADIUS,
} from '../../basics/constants.js';
import { meanMotionOf, type Shape } from '../../basics/elements.js';
import { aboutX, type Vector } from '../../basics/vector.js';
import { fromMoonOrbit, MOON_MOTION } from '../ephemeris/circular.js';
import { type ForceModel, type Surface, tidalStrengthOf } from '../forces/force-model.js';
import { GEOPOTENTIAL } from '../forces/geopotential.js';
import { MOON } from '../forces/moon.js';
import { SHADOW } from '../forces/shadow.js';
import { SUN } from '../forces/sun.js';
import { type GravityField, oblatenessOf, ratesByJ2, truncated } from '../gravity/field.js';
import type { Tracking } from '../indicators/tracking.js';
import { AVERAGED } from './averaged.js';
import { averagingLimitOf, highestApogeeOf } from './limits.js';
import type { Integrator, Method } from './method.js';

/** A longer step would overflow a record's clock. */
const LONGEST_STEP = 560 * DAY;
/** A visit to a protected region is dated to one step. */
const LONGEST_STEP_FOR_REGIONS = 90 * DAY;
/** A longer step that the user names cannot follow the Sun round its year. An orbit that feels no light then has it as a ring. */
const LONGEST_STEP_FOR_POINT_SUN = 35 * DAY;
const CLOCK_UNIT = 32;

export const SUN_MOTION = (0.9856091 * DEGREE) / DAY;
const MOON_NODE_MOTION = (0.05295 * DEGREE) / DAY;
const ECCENTRICITIES = { sun: 0.0167, moon: 0.0549 };

/** In radians: how far one step may take the phases of the tides, the orbit under tides and light, and the orbit under eclipses. */
const TURNS = { PHASE_TURN: 2.4, FORCED_TURN: 0.8, ECLIPSE_TURN: 0.005 };
const FASTEST_TURNING_FOR_RING = 0.45 * SUN_MOTION;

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
  const ephemeris = { ...model.ephemeris, moon: (day: number) => fromMoonOrbit(pole, day, model.ephemeris.moonPlane) };
  return { ...model, field: truncated(model.field, model.field.degree, 0), atmosphere: undefined, ephemeris };
}

/** The greatest relative rate at which the tides change e (Kozai 1962), and the rate at which sunlight does. */
export function secularRatesOf(
  { a }: Pick<Shape, 'a'>,
  { radiation }: Pick<Surface, 'radiation'>,
  model: ForceModel,
): { tide: number; sunlight: number } {
  const strength = tidalStrengthOf(model);
  return { tide: (3.75 * strength) / meanMotionOf(a), sunlight: (1.5 * radiation * Math.sqrt(a)) / AU ** 2 };
}

/** What shaders/secular/step_rule.wgsl chooses each step by. */
export function secularConstantsOf({ refinement }: Integrator, model: ForceModel, { regions }: Tracking): Record<string, number> {
  const { tide, sunlight } = secularRatesOf({ a: 1 }, { radiation: 1 }, model);
  return {
    ...TURNS,
    CLOCK_UNIT,
    FASTEST_TURNING_FOR_RING,
    LIGHT_RATE: sunlight,
    LONGEST_STEP: regions ? LONGEST_STEP_FOR_REGIONS : LONGEST_STEP,
    LONGEST_STEP_FOR_POINT_SUN: LONGEST_STEP_FOR_POINT_SUN / CLOCK_UNIT,
    MOON_NODE_MOTION,
    REFINEMENT: refinement,
    SHORTEST_STEP: DAY,
    STEP_NEAR_AIR: 45 * DAY,
    SUN_MOTION,
    TIDE_RATE: tide,
  };
}

/** About the step that the kernel chooses, for the plan of a run's cost. */
function likelyStepOf(shape: Shape, surface: Surface, model: ForceModel): number {
  const { perigee, node } = ratesByJ2(shape, oblatenessOf(model.field));
  const turning = Math.abs(perigee) + Math.abs(node);
  const { tide, sunlight } = secularRatesOf(shape, surface, model);
  const isRing = surface.radiation === 0 && turning < FASTEST_TURNING_FOR_RING;
  const phases = 2 * (turning + MOON_NODE_MOTION + (isRing ? 0 : SUN_MOTION));
  const step = 1 / (phases / TURNS.PHASE_TURN + (tide + sunlight) / TURNS.FORCED_TURN);
  return Math.max(DAY, Math.min(LONGEST_STEP, step, model.shadow === 'none' ? Infinity : TURNS.ECLIPSE_TURN / sunlight));
}

/** Whether an angle of the Moon's quadrupole stands still, which is 2ω + kΩ against twice the Moon's longitude, within a 100th of the month. */
function isInStepWithMoon(shape: Shape, field: GravityField): boolean {
  const { perigee, node } = ratesByJ2(shape, oblatenessOf(field));
  for (let k = -2; k <= 2; k++) if (Math.abs(Math.abs(perigee + (k * node) / 2) / MOON_MOTION - 1) < 0.01) return true;
  return false;
}

export const SECULAR: Method = {
  name: 'secular',
  holdsMeanElements: true,
  note: `${String(AVERAGED.note).replace('averaged', 'secular')} It has no drag and no tesseral harmonics.`,
  clockUnit: CLOCK_UNIT,
  stepLimits: [DAY, LONGEST_STEP],
  steps:
    ({ step, refinement }, model) =>
    (shape, surface) =>
      Math.min(LONGEST_STEP, (step ?? likelyStepOf(shape, surface, model)) / refinement),
  // A step that stays as it is must also suit the orbit once its perigee has sunk to the air.
  safeSteps: (_, model) => (shape, surface) =>
    likelyStepOf({ ...shape, e: Math.max(0, 1 - REENTRY_RADIUS / shape.a) }, surface, model) * 1.5,
  reach: () => LONGEST_STEP,
  kicksPerStage: 4,
  forces: [GEOPOTENTIAL, MOON, SUN, SHADOW],
  omitted: { drag: false, order: 0 },
  refusesImpulses: true,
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
