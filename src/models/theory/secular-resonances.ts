// The lunisolar resonances of the quadrupole (Daquin et al. 2016), and those of radiation pressure (Alessi et al. 2018).
import { DAY, DEGREE, EARTH_RADIUS, J2 } from '../../basics/constants.js';
import type { Shape } from '../../basics/elements.js';
import { ratesByJ2 } from '../gravity/field.js';
import { SUN_MOTION } from '../methods/secular.js';

/** In radians a TU. The Moon's node goes backwards round the ecliptic. */
const LUNAR_NODE_RATE = (-0.0529921 * DEGREE) / DAY;

/** The multiples of the rates of the perigee, of the node, of the Moon's node and of the Sun's longitude that add up to zero. */
export interface SecularResonance {
  perigee: number;
  node: number;
  moon: number;
  sun?: number;
}

const ANGLES = [
  [2, -2],
  [2, -1],
  [2, 0],
  [2, 1],
  [2, 2],
  [0, 1],
  [0, 2],
];

/** Those that only repeat another with all multiples doubled are left out. */
export const LUNISOLAR_RESONANCES: SecularResonance[] = ANGLES.flatMap(([perigee, node]) =>
  [-2, -1, 0, 1, 2].map((moon) => ({ perigee, node, moon })),
).filter(({ perigee, node, moon }) => !(perigee === 0 && node === 2 && moon % 2 === 0));

export const RADIATION_RESONANCES: SecularResonance[] = [
  [1, 1],
  [-1, 1],
  [1, 0],
].flatMap(([perigee, node]) => [-1, 1].map((sun) => ({ perigee, node, moon: 0, sun })));

/** That sum, under J2's secular rates. */
export function detuningOf({ perigee, node, moon, sun = 0 }: SecularResonance, shape: Shape): number {
  const rates = ratesByJ2(shape, J2 * EARTH_RADIUS ** 2);
  return perigee * rates.perigee + node * rates.node + moon * LUNAR_NODE_RATE + sun * SUN_MOTION;
}
