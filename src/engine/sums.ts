// Numbers that the host keeps in f64 for each orbit, and adds to at the end of each window.
import { range } from '../basics/linear.js';
import { separate } from '../models/indicators/alignment.js';
import { addGrowth, type GrowthSums } from '../models/indicators/megno.js';
import { addToBins, SWING_BINS } from '../models/indicators/swing.js';
import type { Tracking } from '../models/indicators/tracking.js';
import { SEGMENT_SPAN } from './ephemeris-table.js';
import type { Formulation } from './formulations/formulation.js';
import { RECORD, STAGE } from './layouts.js';
import type { Records } from './records.js';

/** The ephemeris is tabulated, and the kernel's sums are taken, in fixed windows of about 3.6 years. */
export const WINDOW_SEGMENTS = 1024;
export const WINDOW_SPAN = WINDOW_SEGMENTS * SEGMENT_SPAN;

/** In the order in which checkpoints hold them. */
export const SUM_NAMES = ['growth', 'alignment', 'visits', 'axes'] as const;
export type Sums = Record<(typeof SUM_NAMES)[number], Float64Array<ArrayBuffer>>;

export const GROWTH_SUMS = 4;
export const REGIONS = 2;

const { total, byTime, byLogTime, greatest } = RECORD.growth;
/** The words of a record that the kernel adds to, and that the host takes. */
export const SUMMED_WORDS = [total, byTime, byLogTime, greatest, RECORD.visits.inside, RECORD.visits.inside + 1];

export function emptySums(count: number, { vectors, regions, swing }: Tracking): Sums {
  return {
    growth: new Float64Array(vectors > 0 ? GROWTH_SUMS * count : 0),
    alignment: new Float64Array(vectors > 1 ? vectors * vectors * count : 0),
    visits: new Float64Array(regions ? REGIONS * count : 0),
    axes: new Float64Array(swing ? SWING_BINS * count : 0),
  };
}

/** Orbit i's share of a list that has `length` numbers for each. */
export const shareOf = (all: Float64Array, i: number, length: number): Float64Array => all.subarray(i * length, (i + 1) * length);

export const growthIn = ({ growth }: Sums, i: number): GrowthSums => {
  const first = GROWTH_SUMS * i;
  return [growth[first], growth[first + 1], growth[first + 2], growth[first + 3]];
};

/** Adds orbit i's sums of a window. `taken(k)` is its value of SUMMED_WORDS[k]. */
export function addWindow(sums: Sums, i: number, window: number, taken: (k: number) => number): void {
  if (sums.growth.length) {
    const added = addGrowth(growthIn(sums, i), [taken(0), taken(1), taken(2), taken(3)], (window + 1) * WINDOW_SPAN);
    for (let k = 0; k < GROWTH_SUMS; k++) sums.growth[GROWTH_SUMS * i + k] = added[k];
  }
  if (sums.visits.length)
    for (let region = 0; region < REGIONS; region++) sums.visits[REGIONS * i + region] += taken(GROWTH_SUMS + region);
}

/** Ends a window on the host. Only there can several deviations be made orthogonal again, or a be averaged for the swing. */
export function closeWindowIn(
  records: Records,
  sums: Sums,
  window: number,
  { vectors, swing }: Tracking,
  formulation: Formulation,
): void {
  const count = records.count / Math.max(1, vectors);
  for (let i = 0; i < count; i++) {
    addWindow(sums, i, window, (k) => records.float(i, SUMMED_WORDS[k]));
    if (records.stage(i) >= STAGE.REENTERED) continue;
    if (swing) addToBins(shareOf(sums.axes, i, SWING_BINS), window, formulation.axis(records, i));
    if (vectors < 2) continue;
    const slots = range(vectors).map((vector) => i + vector * count);
    separate(
      shareOf(sums.alignment, i, vectors * vectors),
      slots.map((slot) => records.deviationWords(slot)),
      slots.map((slot) => records.growth(slot)[0]),
    );
  }
  for (let slot = 0; slot < records.count; slot++) for (const word of SUMMED_WORDS) records.setFloat(slot, word, 0);
}
