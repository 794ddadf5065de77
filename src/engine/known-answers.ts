// The orbits of the known-answer run. Tests hold their answers to the f64 back end and to an independent integration.
import { DU_KM, EARTH_RADIUS, RADIATION_PER_AMR } from '../basics/constants.js';
import { stateOf } from '../basics/elements.js';
import { termOf } from '../models/forces/formula.js';

const HIGH = stateOf({ a: 0.8, e: 0.3, i: 0.7, node: 3.3, perigee: 3, meanAnomaly: 4 });

/** The first is never eclipsed and never meets the air, so it needs no feature. The others do. */
export const KNOWN_ORBITS = {
  sunlit: { ...HIGH, surface: { radiation: 5 * RADIATION_PER_AMR, ballistic: 0 } },
  /** The secular method takes its Sun as a ring. */
  unlit: { ...HIGH, surface: { radiation: 0, ballistic: 0 } },
  pushed: { ...HIGH, surface: { radiation: 0, ballistic: 0 } },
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

const [x, y] = [0, 1].map((part) => termOf('divide', { name: 'position_km', part }, 30_000));
/** In m/s². It has every operation to which a user's formula is reduced. */
export const KNOWN_FORMULA = [
  termOf('add', termOf('sin', x), termOf('cos', y)),
  termOf('subtract', termOf('atan2', y, termOf('exp', x)), termOf('log', termOf('sqrt', termOf('max', x, 0.5)))),
  termOf('divide', termOf('select', x, y, termOf('less', x, y)), termOf('floor', termOf('min', termOf('add', x, 9), 2.5))),
].map((part) => termOf('multiply', 1e-4, part));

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
export const KNOWN_ANSWERS: Record<'kepler' | 'splitting' | 'averaged' | 'secular', Partial<Record<KnownOrbit, Answer>>> = {
  kepler: {
    sunlit: { position: [0.359645852, 0.411603874, -0.295527178], growth: 3.3591, visit: [4.388, 0.2545] },
    eclipsed: { position: [0.579415435, -0.024003491, -0.03351904], growth: 3.8607, visit: [20, 0] },
    dragged: { position: [0.084691926, -0.122547437, -0.073731772], growth: 5.65, visit: [0.0255, 12.6237] },
    pushed: { position: [0.342501791, 0.426508499, -0.311324792], growth: 3.3605, visit: [] },
  },
  splitting: {
    sunlit: { position: [0.35964665, 0.411603599, -0.295526844], growth: 4.6914, visit: [4.39, 0.25] },
    eclipsed: { position: [0.579337826, -0.025642771, -0.034206042], growth: 4.7697, visit: [20, 0] },
    dragged: { position: [0.08124905, -0.129252472, -0.065668523], growth: 6.9485, visit: [0.03, 12.61] },
    pushed: { position: [0.342504325, 0.426507005, -0.311323226], growth: 4.6672, visit: [] },
  },
  averaged: {
    sunlit: { position: [0.359115784, 0.412002758, -0.296008257], growth: 3.3597, visit: [6.3004, 0.2818] },
    eclipsed: { position: [0.572095732, -0.103419119, -0.066665246], growth: 3.8497, visit: [20, 0] },
    dragged: { position: [0.076646858, -0.134609482, -0.056387601], growth: 5.637, visit: [6.3004, 12.5682] },
    pushed: { position: [0.336444527, 0.430202547, -0.315384388], growth: 3.3593, visit: [] },
  },
  secular: {
    sunlit: { position: [-0.941982085, -0.360760437, 0.206415065], growth: 6.3513, visit: [400, 0] },
    eclipsed: { position: [0.153194114, 0.016383946, 0.003821231], growth: 5.7692, visit: [135.4583, 0.4963] },
    unlit: { position: [-0.927752748, -0.34321264, 0.18662178], growth: 6.3514, visit: [200, 5.7005] },
  },
};

/**
 * Of the sunlit orbit, or by the secular method of the unlit one: the greatest a in DU, e, i and resonant angle in turns,
 * and the perigee's turns in a span, by each half of it.
 */
export const KNOWN_ELEMENTS: Record<keyof typeof KNOWN_ANSWERS, number[]> = {
  kepler: [0.8000942, 0.3012148, 0.1115249, 2.1256831, 0.0004723, 0.0005593],
  splitting: [0.8000912, 0.3012128, 0.1115252, 2.1256828, 0.0004679, 0.0005531],
  averaged: [0.8, 0.3011408, 0.111529, 2.1257982, 0.0004825, 0.0005191],
  secular: [0.8, 0.3, 0.1114085, 26.1720653, 0.0060045, 0.0060045],
};
