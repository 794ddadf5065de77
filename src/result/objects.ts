import { formatInstant } from '../astro/time.js';
import { STATUSES, type Status } from '../engine/readout.js';
import { cellId } from '../scenario/grid.js';
import { SURFACE_KEYS } from '../scenario/object-schema.js';
import { elementRow, finalState } from './fields.js';
import type { ObjectResult, Result } from './result.js';

const orNull = (value: number | undefined): number | null => (value !== undefined && Number.isFinite(value) ? value : null);

export function objectAt(result: Result, i: number): ObjectResult {
  const columns: Partial<Result['columns']> = result.columns;
  const column = (name: string): number | null => orNull(columns[name]?.[i]);
  const state = finalState(result, i);
  const [a_km, e, i_deg, raan_deg, argp_deg, mean_anomaly_deg] = elementRow(state).map(orNull);
  const label = result.labels?.[i];
  // Spreading objects here would double the time that a large catalogue takes to write.
  const object: ObjectResult = {
    id: label?.id ?? cellId(result.part?.places[i] ?? i),
    name: label?.name,
    designator: label?.designator,
    problem: label?.problem,
    status: STATUSES[result.status[i]],
    years: result.columns.end_years[i],
    position_km: e === null ? null : [state[0], state[1], state[2]],
    velocity_km_s: e === null ? null : [state[3], state[4], state[5]],
    a_km,
    e,
    i_deg,
    raan_deg,
    argp_deg,
    mean_anomaly_deg,
    megno: column('megno'),
    max_eccentricity: column('max_eccentricity'),
    min_perigee_height_km: column('min_perigee_height_km'),
  };
  if (label) {
    const day = column('epoch_days');
    object.epoch = day === null ? null : formatInstant(day);
    for (const key of SURFACE_KEYS) object[key] = column(key);
  }
  return object;
}

/** The objects in order; a map's cells with x varying fastest. */
export function* objectsOf(result: Result): Generator<ObjectResult> {
  for (let i = 0; i < result.status.length; i++) yield objectAt(result, i);
}

export function countStatuses({ status }: Result): Record<Status, number> {
  const counts = { ok: 0, reentered: 0, escaped: 0, invalid: 0 };
  for (const index of status) counts[STATUSES[index]]++;
  return counts;
}
