import type { DeviceInfo } from '../engine/devices/device.js';
import { type BallisticSource, type Member } from '../input/objects/member.js';
import type { Shard } from '../input/scenario/shard.js';
import type { MapGrid } from '../input/scenario/sources/ensemble.js';

export interface Label {
  id: string;
  name?: string;
  designator?: string;
  problem?: string;
  /** Where its ballistic coefficient comes from. */
  ballistic_source?: BallisticSource;
  /** Whether its element sets show manoeuvres, or it may well be a working satellite. The result is for one that is left alone. */
  manoeuvres?: Member['manoeuvres'];
  /** The one in which its resonant angle counts, if not by default. */
  resonance?: string;
}

/** Sampled states. A sample holds, for each object, its index in STATUSES, position in km and velocity in km/s, and then SAMPLED_INDICATORS. */
export interface History {
  /** From the epoch. */
  years: number[];
  read(sample: number): Float64Array;
}
export const SAMPLED_INDICATORS = ['megno', 'log_deviation', 'energy_error'];
export const SAMPLE_WORDS = 10;

/** Object i's position and velocity in a sample. */
export const sampledState = (words: Float64Array, i: number): Float64Array =>
  words.subarray(SAMPLE_WORDS * i + 1, SAMPLE_WORDS * i + 7);

/** One of SAMPLED_INDICATORS. */
export const sampledIndicator = (words: Float64Array, i: number, name: string): number =>
  words[SAMPLE_WORDS * i + 7 + SAMPLED_INDICATORS.indexOf(name)];

/** What a propagation found, by columns. A number that does not exist is NaN here, and the object's status says why. */
export interface Propagated {
  backend: Pick<DeviceInfo, 'kind' | 'adapter'>;
  /** In days of TT from J2000. */
  epoch: number;
  years: number;
  grid?: MapGrid;
  /** Absent for a map, whose cells are named by their places. */
  labels?: Label[];
  /** For a part of a run: the size of the whole, and each object's place in it. */
  part?: Shard & { total: number; places: Uint32Array };
  /** Indices in STATUSES. */
  status: Uint8Array;
  isModelSystem?: boolean;
  /** By the names in columns.ts. */
  columns: Record<string, Float64Array>;
  history?: History;
}

/** The columns alone. */
export type Outcomes = Pick<Propagated, 'status' | 'columns' | 'isModelSystem'>;
