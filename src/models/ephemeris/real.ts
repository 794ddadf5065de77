import { Body, GeoMoon, HelioVector } from 'astronomy-engine';
import { AU } from '../../basics/constants.js';
import { astroTimeOf, intermediateFrame, realRotationTurns } from '../../basics/frames.js';
import { calendarDay } from '../../basics/time.js';
import type { Ephemeris } from './ephemeris.js';

/** Geometric positions from Astronomy Engine's series, with precession, nutation and UT1. */
export const REAL_EPHEMERIS: Ephemeris = {
  name: 'real',
  span: [calendarDay(1000, 1, 1), calendarDay(3000, 1, 1)],
  sun(day) {
    const { x, y, z } = HelioVector(Body.Earth, astroTimeOf(day));
    return [-AU * x, -AU * y, -AU * z];
  },
  moon(day) {
    const { x, y, z } = GeoMoon(astroTimeOf(day));
    return [AU * x, AU * y, AU * z];
  },
  equator: intermediateFrame,
  rotation: realRotationTurns,
};
