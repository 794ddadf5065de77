import { range } from '../basics/linear.js';
import { separate } from '../models/indicators/alignment.js';
import { addGrowth } from '../models/indicators/megno.js';
import { addToBins, SWING_BINS } from '../models/indicators/swing.js';
import type { Tracking } from '../models/indicators/tracking.js';
import { SEGMENT_SPAN } from './ephemeris-table.js';
import type { Formulation } from './formulations/formulation.js';
import { Stage, Word, type Records } from './records.js';

/** The sky is tabulated, and the kernel's sums are taken, in fixed windows of about 3.6 years. */
export const WINDOW_SEGMENTS = 1024;
export const WINDOW_SPAN = WINDOW_SEGMENTS * SEGMENT_SPAN;

export interface Closing {
  records: Records;
  /** Of orbits. */
  count: number;
  vectors: number;
  window: number;
  motion: Formulation;
}

/** Numbers that the host keeps in f64 for each orbit, and adds to when a window closes. */
interface Tally {
  words(tracking: Tracking): number;
  close(own: Float64Array, i: number, closing: Closing): void;
}

export const TALLIES = {
  growth: {
    words: ({ vectors }) => (vectors ? 4 : 0),
    close(own, i, { records, window }) {
      own.set(addGrowth(own, records.growth(i), (window + 1) * WINDOW_SPAN));
    },
  },
  alignment: {
    words: ({ vectors }) => (vectors > 1 ? vectors * vectors : 0),
    close(own, i, { records, count, vectors }) {
      if (records.stage(i) >= Stage.reentered) return;
      const lanes = range(vectors).map((v) => i + v * count);
      separate(
        own,
        lanes.map((lane) => records.changeWords(lane)),
        lanes.map((lane) => records.growth(lane)[0]),
      );
    },
  },
  visits: {
    words: ({ regions }) => (regions ? 2 : 0),
    close(own, i, { records }) {
      for (let region = 0; region < 2; region++) {
        own[region] += records.float(i, Word.inside + region);
        records.setFloat(i, Word.inside + region, 0);
      }
    },
  },
  axes: {
    words: ({ swing }) => (swing ? SWING_BINS : 0),
    close(own, i, { records, window, motion }) {
      if (records.stage(i) < Stage.reentered) addToBins(own, window, motion.axis(records, i));
    },
  },
} satisfies Record<string, Tally>;

export type Tallies = Record<keyof typeof TALLIES, Float64Array<ArrayBuffer>>;
export const TALLY_NAMES = Object.keys(TALLIES) as (keyof Tallies)[];

export const emptyTallies = (count: number, tracking: Tracking): Tallies =>
  Object.fromEntries(TALLY_NAMES.map((name) => [name, new Float64Array(count * TALLIES[name].words(tracking))])) as Tallies;

/** Orbit i's share of a tally. */
export const shareOf = (all: Float64Array, i: number, count: number): Float64Array =>
  all.subarray((i * all.length) / count, ((i + 1) * all.length) / count);

export function closeTallies(tallies: Tallies, closing: Closing): void {
  const { records, count } = closing;
  for (const name of TALLY_NAMES) {
    for (let i = 0; tallies[name].length && i < count; i++) TALLIES[name].close(shareOf(tallies[name], i, count), i, closing);
  }
  for (let lane = 0; closing.vectors && lane < records.count; lane++)
    for (let k = 0; k < 4; k++) records.setFloat(lane, Word.growth + k, 0);
}
