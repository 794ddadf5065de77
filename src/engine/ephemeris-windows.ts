import type { ForceModel } from '../models/forces/force-model.js';
import { buildEphemerisTable, type Clock, type EphemerisTable, SEGMENT_SPAN } from './ephemeris-table.js';
import type { Interval } from './jobs.js';
import { buildDrawsTable } from './solar-draws.js';
import { WINDOW_SEGMENTS, WINDOW_SPAN } from './sums.js';

/** An orbit that pauses at a window's end is in an arc that began up to this many segments before. */
const MARGIN_SEGMENTS = 3;

type Tables = Pick<Interval, 'ephemeris' | 'solarDraws'>;

/** Tables that runs with the same epoch, forces and step share. Those of a century take 26 MB. */
export type SharedTables = Map<string, EphemerisTable>;

/** The ephemeris tables of the windows that are in use. */
export class EphemerisWindows {
  private readonly tables = new Map<number, Tables>();

  /** No table goes far beyond the time `end`. An orbit may read the ephemeris up to `reach` away from the window that it is in. */
  constructor(
    private readonly model: ForceModel,
    private readonly clock: Clock,
    private readonly end: number,
    private readonly reach: number,
    private readonly longestDelay: number,
    private readonly shared?: SharedTables,
  ) {}

  tablesOf(window: number): Tables {
    const known = this.tables.get(window);
    if (known) return known;
    const solarDraws = this.model.atmosphere?.solarDraws;
    const table = {
      ephemeris: this.ephemerisOf(window),
      solarDraws: solarDraws && buildDrawsTable(solarDraws, this.clock, window, this.longestDelay),
    };
    this.tables.set(window, table);
    this.tables.delete(window - 2);
    return table;
  }

  prepare(window: number): void {
    if (window * WINDOW_SPAN < this.end) this.tablesOf(window);
  }

  private ephemerisOf(window: number): EphemerisTable {
    const key = `${this.clock.direction} ${window}`;
    const margin = MARGIN_SEGMENTS + Math.ceil(this.reach / SEGMENT_SPAN);
    const first = window * WINDOW_SEGMENTS - margin;
    const last = Math.min((window + 1) * WINDOW_SEGMENTS, Math.floor(this.end / SEGMENT_SPAN)) + margin;
    const known = this.shared?.get(key);
    if (known && known.firstSegment <= first && known.lastSegment >= last) return known;
    const table = buildEphemerisTable(this.model, this.clock, first, last);
    this.shared?.set(key, table);
    return table;
  }
}
