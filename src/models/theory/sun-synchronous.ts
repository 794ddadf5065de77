import { DAY, EARTH_RADIUS, J2, TAU } from '../../basics/constants.js';
import { dayOfRotation } from '../../basics/frames.js';
import { modulo } from '../../basics/vector.js';

const J4 = -1.6196e-6;
/** The mean Sun's motion, in radians a TU. */
const SUN_RATE = TAU / (365.2422 * DAY);

/** The secular rate of the node, to second order in J2 and first in J4 (Brouwer 1959). */
function nodeRate(a: number, e: number, cosine: number): number {
  const eta = Math.sqrt(1 - e * e);
  const ratio2 = (EARTH_RADIUS / (a * eta * eta)) ** 2;
  const gamma = (J2 * ratio2) / 2;
  const second = (3 / 8) * gamma * gamma * (-5 + 12 * eta + 9 * eta * eta - (35 + 36 * eta + 5 * eta * eta) * cosine * cosine);
  const fourth = (15 / 32) * J4 * ratio2 * ratio2 * (2 + 3 * e * e) * (7 * cosine * cosine - 3);
  return a ** -1.5 * cosine * (-3 * gamma + second + fourth);
}

/** The inclination at which the node of a mean orbit follows the Sun. NaN if there is none. */
export function sunSynchronousInclination(a: number, e: number): number {
  let cosine = -0.1;
  for (let round = 0; round < 5; round++) cosine *= SUN_RATE / nodeRate(a, e, cosine);
  return Math.acos(cosine);
}

/** The mean a of a nearly circular orbit, to first order in J2 (Kozai 1959). */
export const meanAxisOf = (a: number, i: number, argumentOfLatitude: number): number =>
  a - ((1.5 * J2 * EARTH_RADIUS ** 2) / a) * Math.sin(i) ** 2 * Math.cos(2 * argumentOfLatitude);

/** The node that has a mean local time, in the frame in which the Earth has turned by `rotation` turns. */
export function nodeAtLocalTime(hours: number, rotation: number): number {
  // Days count from noon.
  const universalHours = 24 * (dayOfRotation(rotation) + 0.5);
  return TAU * modulo(rotation + (hours - universalHours) / 24, 1);
}
