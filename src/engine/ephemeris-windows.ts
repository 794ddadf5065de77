import type { ForceModel } from '../models/forces/force-model.js';
import { buildEphemerisTable, SEGMENT_SPAN, type Clock, type EphemerisTable } from './ephemeris-table.js';
import { WINDOW_SEGMENTS, WINDOW_SPAN } from './sums.js';

/** An orbit that pauses at a window's end is in an arc that began up to this many segments before. */
const MARGIN_SEGMENTS = 3;

/** The ephemeris tables of the windows that are in use. */
export class EphemerisWindows {
  private readonly tables = new Map<number, EphemerisTable>();

  /** No table goes far beyond the time `end`. */
  constructor(
    private readonly model: ForceModel,
    private readonly clock: Clock,
    private readonly end: number,
  ) {}

  tableOf(window: number): EphemerisTable {
    const known = this.tables.get(window);
    if (known) return known;
    const last = Math.min((window + 1) * WINDOW_SEGMENTS, Math.floor(this.end / SEGMENT_SPAN)) + MARGIN_SEGMENTS;
    const table = buildEphemerisTable(this.model, this.clock, window * WINDOW_SEGMENTS - MARGIN_SEGMENTS, last);
    this.tables.set(window, table);
    this.tables.delete(window - 2);
    return table;
  }

  prepare(window: number): void {
    if (window * WINDOW_SPAN < this.end) this.tableOf(window);
  }
}
