import type { AirFutures } from '../models/atmosphere/atmosphere.js';
import { dayAt, type Clock } from './ephemeris-table.js';
import { WINDOW_SPAN } from './sums.js';

/** A window has this many nodes, some five months apart. The table is a uniform buffer of at most 16 KiB. */
export const FUTURE_NODES = 10;
export const FUTURE_SPACING = WINDOW_SPAN / (FUTURE_NODES - 1);
const TABLE_WORDS = 4096;
export const MOST_FUTURES = 96;

/** The table of shaders/averaged/solar_futures.wgsl for one window. */
export function buildFuturesTable(futures: AirFutures, clock: Clock, window: number): Float64Array {
  const table = new Float64Array(TABLE_WORDS);
  for (let future = 0; future < futures.count; future++) {
    for (let node = 0; node < FUTURE_NODES; node++) {
      const day = dayAt(clock, window * WINDOW_SPAN + node * FUTURE_SPACING);
      table.set(futures.changeOfFactors(future, day), 4 * (future * FUTURE_NODES + node));
    }
  }
  return table;
}
