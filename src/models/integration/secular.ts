// The secular method: the averaged one with the Moon, and where it can be the Sun, smeared into a ring. See docs/averaging.md.
import { AU, DAY, DEGREE, GM_MOON, GM_SUN, MOON_DISTANCE, OBLIQUITY, REENTRY_RADIUS } from '../../basics/constants.js';
import type { Elements } from '../../basics/elements.js';
import { aboutX, type Vector } from '../../basics/vector.js';
import { fromMoonOrbit } from '../ephemeris/circular.js';
import type { ForceModel, Integrator, Surface } from '../forces/force-model.js';
import { oblatenessOf, ratesByJ2, truncated, type GravityField } from '../gravity/field.js';

export const SECULAR_METHOD = 'secular';
/** The TU in a unit of the engine's clock, which stretches its steps, its segments of the ephemeris and its windows alike. */
const SECULAR_CLOCK_UNIT = 32;
export const SHORTEST_SECULAR_STEP = DAY;
export const LONGEST_SECULAR_STEP = 180 * DAY;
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

type Shape = Pick<Elements, 'a' | 'e' | 'i'>;

export const isSecular = ({ scheme }: Integrator): boolean => scheme.isSecular === true;

export const clockUnitOf = (integrator: Integrator): number => (isSecular(integrator) ? SECULAR_CLOCK_UNIT : 1);

/** The radius of the circle that has the quadrupole of an ellipse. */
const ringRadiusOf = (axis: number, e: number, { ephemeris }: ForceModel): number =>
  ephemeris.name === 'circular' ? axis : axis * Math.sqrt(1 - e * e);

/** The pole of the Sun's ring, and its inverse radius. */
export const sunRingOf = (model: ForceModel): number[] => [
  ...aboutX([0, 0, 1], OBLIQUITY),
  1 / ringRadiusOf(AU, ECCENTRICITIES.sun, model),
];

/** What the secular method keeps of a model. In its ephemeris the Moon stands for the pole of its ring, at the ring's radius. */
export function secularModelOf(model: ForceModel): ForceModel {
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
export function safeSecularStepOf(shape: Shape, surface: Surface, model: ForceModel): number {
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
  return Math.max(step, SHORTEST_SECULAR_STEP);
}

export const secularStepOf = ({ step, refinement }: Integrator, shape: Shape, surface: Surface, model: ForceModel): number =>
  Math.min(LONGEST_SECULAR_STEP, (step ?? safeSecularStepOf(shape, surface, model)) / refinement);

export const longestSecularStepOf = ({ step, refinement }: Pick<Integrator, 'step' | 'refinement'>): number =>
  Math.min(LONGEST_SECULAR_STEP, (step ?? USUAL_LONGEST_STEP) / refinement);

/** Whether an angle of the Moon's quadrupole stands still, which is 2ω + kΩ against twice the Moon's longitude, within a 100th of the month. */
export function isInStepWithMoon(shape: Shape, field: GravityField): boolean {
  const { perigee, node } = ratesByJ2(shape, oblatenessOf(field));
  const rates = [-1, -0.5, 0, 0.5, 1].map((k) => perigee + k * node);
  return rates.some((rate) => Math.abs(Math.abs(rate) / MOON_MOTION - 1) < 0.01);
}
