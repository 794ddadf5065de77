import type { State } from '../../basics/elements.js';
import type { Records } from '../records.js';
import type { Sample } from '../status.js';

/** Where an orbit starts. Time runs forwards in it, whichever way the clock does. */
export interface Start extends State {
  /** From the start of its segment. */
  time: number;
  deviation?: State;
  /** A model system's fourth coordinate and momentum. */
  fourth?: [number, number];
}

/** The host's side of one way to hold orbits in records. */
export interface Formulation {
  initialise(records: Records, i: number, start: Start): void;
  /** Gives a new step to an orbit that has left the bounds of its own. */
  renewStep(records: Records, i: number): void;
  /** Relative to that of other orbits. Left out, all cost the same. */
  costOfStep?: (records: Records, i: number) => number;
  /** Reads a record that was converted for `time`, or that has ended. An orbit may have ended just past `time`. */
  sample(records: Records, i: number, time: number): Sample;
  deviation(records: Records, i: number, time: number): State;
  /** Of the extended energy, relative to the orbit's own; for a model system, absolute. */
  energyError(records: Records, i: number): number;
  /** The semi-major axis of the whole energy, which does not wobble within a revolution. */
  axis(records: Records, i: number): number;
}
