import type { SolarDraws } from '../models/atmosphere/atmosphere.js';
import { type Clock, dayAt } from './ephemeris-table.js';
import { WINDOW_SPAN } from './sums.js';

/** A window has this many nodes, some six months apart. The table is a uniform buffer of at most 16 KiB. */
export const DRAW_NODES = 8;
/** They reach as far beyond the window as the epochs of the orbits differ. */
export const drawSpacingFor = (reach: number): number => (WINDOW_SPAN + 2 * reach) / (DRAW_NODES - 1);
const TABLE_WORDS = 4096;
export const MOST_SOLAR_DRAWS = 64;

/** The table of shaders/forces/solar_draws.wgsl for one window. */
export function buildDrawsTable(solarDraws: SolarDraws, clock: Clock, window: number, reach: number): Float64Array {
  const table = new Float64Array(TABLE_WORDS);
  for (let draw = 0; draw < solarDraws.count; draw++) {
    for (let node = 0; node < DRAW_NODES; node++) {
      const day = dayAt(clock, window * WINDOW_SPAN - reach + node * drawSpacingFor(reach));
      table.set(solarDraws.changeOfPolynomial(draw, day), 8 * (draw * DRAW_NODES + node));
    }
  }
  return table;
}
