import { AU, DAY, DEGREE, MOON_DISTANCE, OBLIQUITY } from '../../basics/constants.js';
import { rotationTurns } from '../../basics/frames.js';
import { aboutX, aboutZ, type Vector } from '../../basics/vector.js';
import type { Ephemeris } from './ephemeris.js';

const MOON_DEGREES_A_DAY = 13.17635815;
/** The Moon's mean longitude in the ecliptic of J2000, in degrees and not wrapped. */
const moonLongitudeAt = (day: number): number => 218.3165 + MOON_DEGREES_A_DAY * day;
export const moonTurnsAt = (day: number): number => moonLongitudeAt(day) / 360;
/** In radians a TU. */
export const MOON_MOTION = (MOON_DEGREES_A_DAY * DEGREE) / DAY;

/** The Moon's mean orbit on the ecliptic, in degrees. Its node is that of `day`, and regresses in 18.6 years. */
export const MOON_PLANE = { inclination: 5.145, node: 125.0445, day: 0 };
type MoonPlane = typeof MOON_PLANE;

const moonNodeAt = (day: number, plane: MoonPlane): number => (plane.node - 0.0529921 * (day - plane.day)) * DEGREE;

/** Turns a vector from the Moon's mean orbit, whose first axis is its node, into GCRF. */
export const fromMoonOrbit = (vector: Vector, day: number, plane = MOON_PLANE): Vector =>
  aboutX(aboutZ(aboutX(vector, plane.inclination * DEGREE), moonNodeAt(day, plane)), OBLIQUITY);

/** The Sun and Moon on circles, and an Earth that turns evenly about a fixed pole. */
export const circularEphemeris = (moonPlane: MoonPlane): Ephemeris => ({
  name: 'circular',
  span: [-Infinity, Infinity],
  sun: (day) => aboutX(aboutZ([AU, 0, 0], (280.46646 + 0.9856091 * day) * DEGREE), OBLIQUITY),
  moon(day) {
    const fromNode = moonLongitudeAt(day) * DEGREE - moonNodeAt(day, moonPlane);
    return fromMoonOrbit(aboutZ([MOON_DISTANCE, 0, 0], fromNode), day, moonPlane);
  },
  moonPlane,
  rotation: rotationTurns,
});

export const CIRCULAR_EPHEMERIS = circularEphemeris(MOON_PLANE);
