import type { ForceModel } from '../models/forces/force-model.js';
import { buildEphemerisTable, SEGMENT_SPAN, type Clock } from './ephemeris-table.js';
import type { Interval } from './jobs.js';
import { buildFuturesTable } from './solar-futures.js';
import { WINDOW_SEGMENTS, WINDOW_SPAN } from './sums.js';

/** An orbit that pauses at a window's end is in an arc that began up to this many segments before. */
const MARGIN_SEGMENTS = 3;

type Tables = Pick<Interval, 'ephemeris' | 'futures'>;

/** The ephemeris tables of the windows that are in use. */
export class EphemerisWindows {
  private readonly tables = new Map<number, Tables>();

  /** No table goes far beyond the time `end`. */
  constructor(
    private readonly model: ForceModel,
    private readonly clock: Clock,
    private readonly end: number,
    private readonly longestStep = 0,
  ) {}

  tablesOf(window: number): Tables {
    const known = this.tables.get(window);
    if (known) return known;
    const margin = MARGIN_SEGMENTS + Math.ceil(this.longestStep / SEGMENT_SPAN);
    const last = Math.min((window + 1) * WINDOW_SEGMENTS, Math.floor(this.end / SEGMENT_SPAN)) + margin;
    const futures = this.model.atmosphere?.futures;
    const table = {
      ephemeris: buildEphemerisTable(this.model, this.clock, window * WINDOW_SEGMENTS - margin, last),
      futures: futures && buildFuturesTable(futures, this.clock, window),
    };
    this.tables.set(window, table);
    this.tables.delete(window - 2);
    return table;
  }

  prepare(window: number): void {
    if (window * WINDOW_SPAN < this.end) this.tablesOf(window);
  }
}
