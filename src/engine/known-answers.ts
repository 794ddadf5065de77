// The orbits of the known-answer run. Tests hold their answers to the f64 back end and to an independent integration.
import { EARTH_RADIUS, RADIATION_PER_AMR, DU_KM } from '../basics/constants.js';
import { stateOf } from '../basics/elements.js';

/** The first is never eclipsed and never meets the air, so every kernel must give it one answer. The others need a feature. */
export const KNOWN_ORBITS = {
  sunlit: {
    ...stateOf({ a: 0.8, e: 0.3, i: 0.7, node: 3.3, perigee: 3, meanAnomaly: 4 }),
    surface: { radiation: 5 * RADIATION_PER_AMR, ballistic: 0 },
  },
  eclipsed: {
    ...stateOf({ a: 0.6, e: 0.1, i: 0.4, node: 0.1, perigee: 3, meanAnomaly: 4 }),
    surface: { radiation: 300 * RADIATION_PER_AMR, ballistic: 0 },
  },
  dragged: {
    ...stateOf({ a: EARTH_RADIUS + 1500 / DU_KM, e: 0.13, i: 1, node: 2, perigee: 3, meanAnomaly: 4 }),
    surface: { radiation: 0, ballistic: 2 },
  },
};
export type KnownOrbit = keyof typeof KNOWN_ORBITS;

/** In TU. */
export const KNOWN_SPAN = 20;

export interface Answer {
  /** In DU. */
  position: number[];
  /** The logarithm of the deviation's length. */
  growth: number;
  /** In TU: the first entry into a protected region, and the time in it. */
  visit: number[];
}

/** By the kind of scheme. A splitting in coordinates stands for all methods that hold coordinates. */
// prettier-ignore
export const KNOWN_ANSWERS: Record<'kepler' | 'splitting' | 'averaged', Record<KnownOrbit, Answer>> = {
  kepler: {
    sunlit: { position: [0.359645852, 0.411603874, -0.295527178], growth: 3.3591, visit: [4.388, 0.2545] },
    eclipsed: { position: [0.579415435, -0.024003491, -0.03351904], growth: 3.8607, visit: [20, 0] },
    dragged: { position: [0.081685149, -0.127523901, -0.067075342], growth: 5.6317, visit: [0.0255, 12.6119] },
  },
  splitting: {
    sunlit: { position: [0.35964665, 0.411603599, -0.295526844], growth: 4.6914, visit: [4.39, 0.25] },
    eclipsed: { position: [0.579337826, -0.025642771, -0.034206042], growth: 4.7697, visit: [20, 0] },
    dragged: { position: [0.078558863, -0.132992405, -0.060020553], growth: 6.9401, visit: [0.03, 12.62] },
  },
  averaged: {
    sunlit: { position: [0.359115784, 0.412002758, -0.296008257], growth: 3.3597, visit: [6.3004, 0.2818] },
    eclipsed: { position: [0.572095735, -0.103419118, -0.066665245], growth: 3.8497, visit: [20, 0] },
    dragged: { position: [0.073299881, -0.138517893, -0.049677132], growth: 5.6197, visit: [12.6008, 12.5604] },
  },
};
