import type { Vector } from '../basics/vector.js';
import type { Status } from '../engine/status.js';
import type { FieldName } from './fields.js';
import type { Label } from './result.js';

/** Averaged over one revolution. */
export type MeanElements = Record<'a_km' | 'e' | 'i_deg' | 'raan_deg' | 'argp_deg', number>;

/** One object of a result, as `--json` prints it. A field stands where the run has it, and is null where the object has no value. */
export interface ObjectResult extends Label, Partial<Record<Exclude<FieldName, 'epoch' | 'averaging_limit'>, number | null>> {
  status: Status;
  /** When its run ended, from the epoch. */
  years: number;
  /** The same instant as a date. Cells of a map have none. */
  epoch?: string | null;
  /** The same instant in UTC. A model system has none. */
  end_date?: string | null;
  /** From its own epoch to its re-entry. Null if it did not re-enter. */
  lifetime_years?: number | null;
  position_km: Vector | null;
  velocity_km_s: Vector | null;
  a_km: number | null;
  e: number | null;
  i_deg: number | null;
  raan_deg: number | null;
  argp_deg: number | null;
  mean_anomaly_deg: number | null;
  megno: number | null;
  max_eccentricity: number | null;
  min_perigee_height_km: number | null;
  /** With the averaged method, or where they are asked for. Null if the object has ended. */
  mean?: MeanElements | null;
  /** With the averaged method: why this object's result cannot be trusted, or null. */
  averaging_limit?: string | null;
  [column: string]: unknown;
}
