// The averaged method follows mean elements. docs/averaging.md gives the measurements behind its settings.

import { DAY, DU_KM, EARTH_RADIUS, ESCAPE_RADIUS } from '../../basics/constants.js';
import type { Shape } from '../../basics/elements.js';
import { interpolatedEphemeris } from '../ephemeris/interpolated.js';
import type { ForceModel } from '../forces/force-model.js';
import { oblatenessOf, ratesByJ2 } from '../gravity/field.js';
import type { Resonance } from '../theory/resonance.js';
import { averagingLimitOf } from './limits.js';
import type { Integrator, Method } from './method.js';

/** The Moon sets the step of a high orbit. That of a low one lets J2 turn its perigee and its node by LOW_TURN radians together. */
const USUAL_STEPS = { high: 3 * DAY, shortestLow: 4 * DAY, longestLow: 8 * DAY };
const LOW_TURN = 1.1;
const LONGEST_STEP = 12 * DAY;
const HIGHEST_LOW_AXIS = 10_000 / DU_KM;
/** Resonant tesserals are kept to this degree. At 26,560 km, the next has a thousandth of the strength of the first. */
export const MOST_TESSERAL_DEGREE = 8;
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

function usualStepOf(shape: Shape, { field, atmosphere }: ForceModel): number {
  if (shape.a >= HIGHEST_LOW_AXIS) return USUAL_STEPS.high;
  // A longer step would blur a storm.
  if (atmosphere?.changesDaily) return USUAL_STEPS.shortestLow;
  const { perigee, node } = ratesByJ2(shape, oblatenessOf(field));
  const days = Math.floor(LOW_TURN / (Math.abs(perigee) + Math.abs(node)) / DAY);
  return Math.max(USUAL_STEPS.shortestLow, Math.min(USUAL_STEPS.longestLow, days * DAY));
}

/** In radians a TU: how far a mean motion may be from 1 or 2 for its tesserals to be kept. The step must resolve their beat. */
export const resonanceWidthOf = ({ step = USUAL_STEPS.high, refinement }: Integrator): number =>
  Math.min(0.06, (0.75 * refinement) / step);

const hasResonance = ({ j, k, isLunar }: Resonance): boolean => k === 1 && j <= 2 && !isLunar;

export const AVERAGED: Method = {
  name: 'averaged',
  holdsMeanElements: true,
  note: 'The averaged method follows the size, shape and plane of each orbit. The place along the orbit is not to be trusted.',
  clockUnit: 1,
  stepLimits: [DAY / 64, LONGEST_STEP],
  steps:
    ({ step, refinement }, model) =>
    (shape) =>
      Math.min(LONGEST_STEP, (step ?? usualStepOf(shape, model)) / refinement),
  reach: ({ step = USUAL_STEPS.longestLow, refinement }) => Math.min(LONGEST_STEP, step / refinement),
  kicksPerStage: 4,
  carried: (model) => ({ ...model, ephemeris: interpolatedEphemeris(model.ephemeris) }),
  refusedIndicators: { energy: 'which has no extended energy' },
  doubtfulIndicators: { swing: 'makes the swing of a about half as large again as it is' },
  hasResonance,
  limitOf: (orbit, model) => averagingLimitOf(orbit, model, hasResonance),
  verification: {
    against: 'direct',
    // The second run shows which orbits hang on the last per cent of drag.
    runs: [{ refinement: 1.37 }, { refinement: 1, density: 1.01 }],
    leastYears: { end: 0.003, entry: 0.012 },
    keeps: 'elements',
  },
};
