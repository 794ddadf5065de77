import type { Member } from '../objects/member.js';

/** One record of a catalogue, found but not yet read, so that a bad one spoils no other. */
export interface Entry {
  line: number;
  /** As far as they can be made out, for listing a record that is invalid. */
  id?: string;
  name?: string;
  read(warn: (message: string) => void): Member;
}

export interface Reading {
  warn: (message: string) => void;
  notice: (message: string) => void;
  /** Whether a column that is not used stops the run. */
  strict: boolean;
  /** Whether the run names an epoch, which then serves a table that has none. */
  hasEpoch?: boolean;
}

export interface CatalogueFormat {
  recognises(text: string): boolean;
  entries(text: string, reading: Reading): Iterable<Entry>;
}
