import { DEGREE, DU_KM, EARTH_RADIUS_KM } from '../basics/constants.js';
import { elementsOf, inAxes } from '../basics/elements.js';
import { mergeSketches, type Sketch, sketchOf } from '../basics/sketch.js';
import type { Matrix } from '../basics/vector.js';
import type { Sample } from '../engine/status.js';

export const BAND_QUANTITIES = ['a_km', 'e', 'i_deg', 'perigee_height_km', 'apogee_height_km'] as const;

/** What is kept of a population's samples in place of their states. */
export interface Statistics {
  years: number[];
  /** For each sample, one of each of BAND_QUANTITIES. */
  sketches: Sketch[][];
}

/** What is kept of one sample: a sketch of each quantity. */
export function sketchesOf(samples: (i: number) => Sample, count: number, axes?: Matrix): Sketch[] {
  const columns = BAND_QUANTITIES.map(() => new Float64Array(count).fill(NaN));
  for (let k = 0; k < count; k++) {
    const seen = samples(k);
    if (seen.status !== 'ok') continue;
    const { a, e, i } = elementsOf(inAxes(seen, axes));
    const axis = a * DU_KM;
    const row = [axis, e, i / DEGREE, axis * (1 - e) - EARTH_RADIUS_KM, axis * (1 + e) - EARTH_RADIUS_KM];
    for (const [quantity, value] of row.entries()) columns[quantity][k] = value;
  }
  return columns.map(sketchOf);
}

/** Joins the samples of two parts of a population. A part with no objects has none. */
export const mergeSeries = (a: Sketch[][], b: Sketch[][]): Sketch[][] =>
  a.length && b.length
    ? a.map((sample, k) => sample.map((sketch, quantity) => mergeSketches(sketch, b[k][quantity])))
    : [...a, ...b];
