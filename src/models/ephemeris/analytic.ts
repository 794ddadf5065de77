import { AU, DEGREE, DU_KM, OBLIQUITY } from '../../basics/constants.js';
import { stateOf } from '../../basics/elements.js';
import { aboutX, aboutZ } from '../../basics/vector.js';
import { CIRCULAR_EPHEMERIS } from './circular.js';
import type { Ephemeris } from './ephemeris.js';

/** Mean angles in the fixed ecliptic of J2000, at even rates. With no higher power of time, nothing runs away. */
function meanAngles(day: number): Record<'sun' | 'sunAnomaly' | 'moon' | 'moonAnomaly' | 'latitude', number> {
  return {
    sun: (280.46646 + 0.9856091 * day) * DEGREE,
    sunAnomaly: (357.52911 + 0.98560028 * day) * DEGREE,
    moon: (218.3165 + 13.17635815 * day) * DEGREE,
    moonAnomaly: (134.9634 + 13.06499295 * day) * DEGREE,
    latitude: (93.2721 + 13.22935024 * day) * DEGREE,
  };
}

const EARTH_ECCENTRICITY = 0.0167086;

/** The Moon's main inequalities: multiples of D, M, M' and F, then the sine's share of longitude (degrees) and the cosine's of distance (km). */
// prettier-ignore
const INEQUALITIES = [
  [0, 0, 1, 0, 6.2888, -20905], [2, 0, -1, 0, 1.274, -3699], [2, 0, 0, 0, 0.6583, -2956], [0, 0, 2, 0, 0.2136, -570],
  [0, 1, 0, 0, -0.1851, 49], [0, 0, 0, 2, -0.1143, -3], [2, 0, -2, 0, 0.0588, 246], [2, -1, -1, 0, 0.0571, -152],
  [2, 0, 1, 0, 0.0533, -171], [2, -1, 0, 0, 0.0458, -205], [0, 1, -1, 0, -0.0409, -130], [1, 0, 0, 0, -0.0347, 109],
];
/** The same for its latitude. */
// prettier-ignore
const LATITUDE_TERMS = [[0, 0, 0, 1, 5.1281], [0, 0, 1, 1, 0.2806], [0, 0, 1, -1, 0.2777], [2, 0, 0, -1, 0.1732], [2, 0, -1, 1, 0.0554], [2, 0, -1, -1, 0.0463]];

/** A Sun on an ellipse whose perigee advances, and a Moon with its main inequalities. The Earth turns as in the circular sky. */
export const ANALYTIC_EPHEMERIS: Ephemeris = {
  ...CIRCULAR_EPHEMERIS,
  name: 'analytic',
  sun(day) {
    const { sun, sunAnomaly } = meanAngles(day);
    return stateOf({ a: AU, e: EARTH_ECCENTRICITY, i: OBLIQUITY, node: 0, perigee: sun - sunAnomaly, meanAnomaly: sunAnomaly })
      .position;
  },
  moon(day) {
    const { sun, sunAnomaly, moon, moonAnomaly, latitude } = meanAngles(day);
    const series = (terms: number[][], wave: (angle: number) => number, column: number): number =>
      terms.reduce(
        (sum, term) =>
          sum + term[column] * wave(term[0] * (moon - sun) + term[1] * sunAnomaly + term[2] * moonAnomaly + term[3] * latitude),
        0,
      );
    const distance = (385001 + series(INEQUALITIES, Math.cos, 5)) / DU_KM;
    const height = series(LATITUDE_TERMS, Math.sin, 4) * DEGREE;
    const longitude = moon + series(INEQUALITIES, Math.sin, 4) * DEGREE;
    return aboutX(aboutZ([distance * Math.cos(height), 0, distance * Math.sin(height)], longitude), OBLIQUITY);
  },
};
