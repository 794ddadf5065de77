import { AU, DEGREE, MOON_DISTANCE, OBLIQUITY } from '../../basics/constants.js';
import { rotationTurns } from '../../basics/frames.js';
import { aboutX, aboutZ, type Vector } from '../../basics/vector.js';
import type { Ephemeris } from './ephemeris.js';

const moonNodeAt = (day: number): number => (125.0445 - 0.0529921 * day) * DEGREE;

/** Turns a vector from the Moon's mean orbit, whose first axis is its node, into GCRF. */
export const fromMoonOrbit = (vector: Vector, day: number): Vector =>
  aboutX(aboutZ(aboutX(vector, 5.145 * DEGREE), moonNodeAt(day)), OBLIQUITY);

/** The Sun and Moon on circles, and an Earth that turns evenly about a fixed pole. */
export const CIRCULAR_EPHEMERIS: Ephemeris = {
  name: 'circular',
  span: [-Infinity, Infinity],
  sun: (day) => aboutX(aboutZ([AU, 0, 0], (280.46646 + 0.9856091 * day) * DEGREE), OBLIQUITY),
  moon: (day) => fromMoonOrbit(aboutZ([MOON_DISTANCE, 0, 0], (218.3165 + 13.17635815 * day) * DEGREE - moonNodeAt(day)), day),
  rotation: rotationTurns,
};
