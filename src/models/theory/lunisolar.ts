// The lunisolar secular resonances of the quadrupole, as in Daquin et al. (2016), "The dynamical structure of the MEO region".
import { DAY, DEGREE, EARTH_RADIUS, J2 } from '../../basics/constants.js';
import type { Elements } from '../../basics/elements.js';

/** In radians a UT. The Moon's node goes backwards round the ecliptic. */
const LUNAR_NODE_RATE = (-0.0529921 * DEGREE) / DAY;

/** The multiples of the rates of the perigee, of the node and of the Moon's node that add up to zero. */
export interface SecularResonance {
  perigee: number;
  node: number;
  moon: number;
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

/** That sum, under J2's secular rates. */
export function detuningOf({ perigee, node, moon }: SecularResonance, { a, e, i }: Pick<Elements, 'a' | 'e' | 'i'>): number {
  const rate = 0.75 * J2 * (EARTH_RADIUS / (a * (1 - e * e))) ** 2 * a ** -1.5;
  const cosine = Math.cos(i);
  return perigee * rate * (5 * cosine * cosine - 1) - 2 * node * rate * cosine + moon * LUNAR_NODE_RATE;
}
