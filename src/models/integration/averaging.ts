// The settings of the averaged method, and where it fails. docs/averaging.md gives the measurements behind them.
import { AU, DAY, EARTH_RADIUS, ESCAPE_RADIUS, MOON_DISTANCE, TAU, DU_KM } from '../../basics/constants.js';
import type { Elements } from '../../basics/elements.js';
import { strengthOf } from '../forces/custom.js';
import type { ForceModel, Integrator, Surface } from '../forces/force-model.js';
import type { GravityField } from '../gravity/field.js';
import { tesseralResonanceNear, type Resonance } from '../theory/resonance.js';
import { isInStepWithMoon, SECULAR_METHOD } from './secular.js';

export const AVERAGED_METHOD = 'averaged';
/** The Moon sets the step of a high orbit, and hardly acts on a low one. */
export const DEFAULT_AVERAGED_STEPS = { low: 4 * DAY, high: 2 * DAY };
const HIGHEST_LOW_AXIS = 10_000 / DU_KM;
export const SHORTEST_AVERAGED_STEP = DAY / 64;
export const LONGEST_AVERAGED_STEP = 8 * DAY;
/** Resonant tesserals are kept to this degree. At 26,560 km, the next has a thousandth of the strength of the first. */
export const MOST_TESSERAL_DEGREE = 8;
/** About what a step costs, in kicks of the direct method. */
export const KICKS_PER_AVERAGED_STEP = 4;
export const MOST_NODES = 96;
/** Above this perigee the averaged method leaves out the air, which would take a million years to matter. */
const DRAG_CEILING = EARTH_RADIUS + 2500 / DU_KM;

/** An exponential atmosphere may be as thick as its user likes. */
export const dragCeilingOf = ({ atmosphere }: ForceModel): number =>
  atmosphere?.kind === 'exponential' ? ESCAPE_RADIUS : DRAG_CEILING;

/** The flattening gives the air even harmonics, which an odd number of nodes does not alias. */
export const DRAG_NODES = { usual: 12, round: 7 };

/** An orbit is round while a e is under this share of its perigee's height, and so under about one scale height. */
export const roundShareOf = ({ atmosphere }: ForceModel): number => (atmosphere?.kind === 'exponential' ? 0 : 0.12);

/** For an orbit that starts with the semi-major axis `a`. */
export function averagedStepOf({ step, refinement }: Pick<Integrator, 'step' | 'refinement'>, a: number): number {
  return (step ?? DEFAULT_AVERAGED_STEPS[a < HIGHEST_LOW_AXIS ? 'low' : 'high']) / refinement;
}

export const longestAveragedStepOf = (integrator: Pick<Integrator, 'step' | 'refinement'>): number =>
  averagedStepOf(integrator, 0);

/** In radians a TU: how far a mean motion may be from 1 or 2 for its tesserals to be kept. The step must resolve their beat. */
export const resonanceWidthOf = (integrator: Integrator): number => Math.min(0.06, 0.75 / averagedStepOf(integrator, 1));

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

export const averagingNoteOf = (method = AVERAGED_METHOD): string =>
  `The ${method} method follows the size, shape and plane of each orbit. The place along the orbit is not to be trusted.` +
  (method === SECULAR_METHOD ? ' It has no drag and no tesseral harmonics.' : '');

const HIGHEST_APOGEE = 0.25 * MOON_DISTANCE;
const FEWEST_REVOLUTIONS = 20;
/** Of radiation pressure or the user's force, over the Earth's gravity. */
const STRONGEST_FORCE = 5e-4;
/** In DU: about the half-width of a resonance, but for 1:1 and 2:1. */
const RESONANCE_REACH = 15 / DU_KM;
const WIDEST_RESONANCE_REACH = 50 / DU_KM;
/** The air acts on an orbit whose perigee is below the first of these, or that stays below the second. */
const AIR_REACH = [1000, 2500].map((km) => EARTH_RADIUS + km / DU_KM);

export const isKeptByAveraging = ({ j, k }: Resonance): boolean => k === 1 && j <= 2;

function isInOmittedResonance(elements: Elements, field: GravityField, isSecular: boolean): boolean {
  const resonance = tesseralResonanceNear(elements, field, ({ j, k }) => (j === k ? WIDEST_RESONANCE_REACH : RESONANCE_REACH));
  return resonance !== undefined && (isSecular || !isKeptByAveraging(resonance));
}

export interface AveragedOrbit {
  start: Elements;
  end: Elements;
  greatestEccentricity: number;
  /** In TU. Infinite if it did not re-enter. */
  lifetime: number;
  surface: Surface;
}

/** An index in AVERAGING_LIMITS. */
export function averagingLimitOf(
  { start, end, greatestEccentricity, lifetime, surface }: AveragedOrbit,
  model: ForceModel,
  isSecular = false,
): number {
  const highest = Math.max(start.a * (1 + start.e), Math.min(start.a, end.a) * (1 + greatestEccentricity), end.a * (1 + end.e));
  // An orbit that only passes through a resonance is hardly changed by it.
  const staysResonant = [start, end].every((elements) => isInOmittedResonance(elements, model.field, isSecular));
  const meetsAir = start.a * (1 - greatestEccentricity) < AIR_REACH[0] || highest < AIR_REACH[1];
  const limits = [
    model.moonGravity && !(highest < HIGHEST_APOGEE && end.a > 0),
    staysResonant,
    lifetime < FEWEST_REVOLUTIONS * TAU * start.a ** 1.5,
    surface.radiation * (start.a / AU) ** 2 > STRONGEST_FORCE,
    isSecular && model.atmosphere !== undefined && surface.ballistic > 0 && meetsAir,
    isSecular && model.moonGravity && isInStepWithMoon(start, model.field),
    [start, end].some(({ a, e }) => model.custom && strengthOf(model.custom, a, e, surface) > STRONGEST_FORCE),
  ];
  return limits.indexOf(true) + 1;
}
