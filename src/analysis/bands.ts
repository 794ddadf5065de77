import { countOf, percentileOf, type Sketch } from '../basics/sketch.js';
import { BAND_QUANTITIES } from '../result/sketches.js';

export const PERCENTILES = [5, 25, 50, 75, 95];

/** Percentiles of the objects still in orbit: for each quantity, one list over time for each of `percentiles`. */
export interface Bands extends Record<(typeof BAND_QUANTITIES)[number], (number | null)[][]> {
  percentiles: number[];
  in_orbit: number[];
}

export function bandsOf(series: Sketch[][]): Bands {
  const quantities = BAND_QUANTITIES.map((name, quantity) => [
    name,
    PERCENTILES.map((percent) => series.map((sample) => percentileOf(sample[quantity], percent))),
  ]);
  return {
    percentiles: PERCENTILES,
    in_orbit: series.map(([sketch]) => countOf(sketch)),
    ...Object.fromEntries(quantities),
  } as Bands;
}
