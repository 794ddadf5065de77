import { DAY } from '../../basics/constants.js';
import { type Matrix, scale, subtract, type Vector } from '../../basics/vector.js';

/** Where the Sun and Moon are and how the Earth stands, by days of TT from J2000. Positions are in DU, in GCRF. */
export interface Ephemeris {
  name: string;
  /** The first and last day for which it holds. */
  span: [number, number];
  sun(day: number): Vector;
  moon(day: number): Vector;
  /** The Moon's mean orbit, if it may not be the real one. */
  moonPlane?: { inclination: number; node: number; day: number };
  /** The rotation from GCRF to the equator of date. Absent if the pole stays at z. */
  equator?(day: number): Matrix;
  /** The Earth's rotation angle in turns, not wrapped. */
  rotation: (day: number) => number;
}

/** In DU a TU, by a central difference over a quarter of an hour. */
export const velocityOfBody = (ephemeris: Ephemeris, body: 'sun' | 'moon', day: number): Vector =>
  scale(100 / DAY, subtract(ephemeris[body](day + 0.005), ephemeris[body](day - 0.005)));
