import { AU, DEGREE, MOON_DISTANCE } from '../../basics/constants.js';
import { rotationTurns } from '../../basics/frames.js';
import { aboutX, aboutZ } from '../../basics/vector.js';
import type { Ephemeris } from './ephemeris.js';

export const OBLIQUITY = 23.4392911 * DEGREE;

/** The Sun and Moon on circles, and an Earth that turns evenly about a fixed pole. */
export const CIRCULAR_EPHEMERIS: Ephemeris = {
  name: 'circular',
  span: [-Infinity, Infinity],
  sun: (day) => aboutX(aboutZ([AU, 0, 0], (280.46646 + 0.9856091 * day) * DEGREE), OBLIQUITY),
  moon(day) {
    const node = (125.0445 - 0.0529921 * day) * DEGREE;
    const longitude = (218.3165 + 13.17635815 * day) * DEGREE;
    return aboutX(aboutZ(aboutX(aboutZ([MOON_DISTANCE, 0, 0], longitude - node), 5.145 * DEGREE), node), OBLIQUITY);
  },
  rotation: rotationTurns,
};
