import { YEAR_DAYS } from '../basics/constants.js';
import { elementRow } from '../basics/rows.js';
import { formatInstant, formatUtc } from '../basics/time.js';
import { STATUSES, type Status } from '../engine/status.js';
import { epochOfCell } from '../input/scenario/sources/ensemble.js';
import { cellId } from '../input/scenario/sources/grid.js';
import { AVERAGING_LIMITS } from '../models/methods/limits.js';
import { columnNamed, FINAL_FIELDS, MEAN_COLUMNS, START_COLUMNS } from './columns.js';
import { endTimes, fieldAt, finalState } from './fields.js';
import type { MeanElements, ObjectResult } from './object-result.js';
import type { Propagated } from './result.js';

const orNull = (value: number | undefined): number | null => (value !== undefined && Number.isFinite(value) ? value : null);

const further = new WeakMap<object, string[]>();

/** The columns that only some runs have. Objects carry them under their own names. */
export function furtherColumns({ columns }: Propagated): string[] {
  const names = further.get(columns) ?? Object.keys(columns).filter((name) => !columnNamed(name)?.isPlaced);
  further.set(columns, names);
  return names;
}

function meanElementsAt({ columns }: Propagated, i: number): MeanElements | null {
  const [a_km, e, i_deg, raan_deg, argp_deg] = MEAN_COLUMNS.map((name) => columns[name][i]);
  return Number.isNaN(a_km) ? null : { a_km, e, i_deg, raan_deg, argp_deg };
}

export function objectAt(result: Propagated, i: number): ObjectResult {
  const columns: Partial<Propagated['columns']> = result.columns;
  const column = (name: string): number | null => orNull(columns[name]?.[i]);
  const state = !result.isModelSystem ? finalState(result, i) : [NaN];
  const elements = elementRow(state).map((value, k) => column(FINAL_FIELDS[k]) ?? orNull(value));
  const [a_km, e, i_deg, raan_deg, argp_deg, mean_anomaly_deg] = elements;
  const hasState = Number.isFinite(state[0]) && e !== null;
  const label = result.labels?.[i];
  // Spreading objects here would double the time that a large catalogue takes to write.
  const object: ObjectResult = {
    id: label?.id ?? cellId(result.part?.places[i] ?? i),
    name: label?.name,
    designator: label?.designator,
    problem: label?.problem,
    status: STATUSES[result.status[i]],
    years: endTimes(result)[i],
    position_km: hasState ? [state[0], state[1], state[2]] : null,
    velocity_km_s: hasState ? [state[3], state[4], state[5]] : null,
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
  if (!result.isModelSystem) {
    const day =
      column('epoch_days') ?? (epochOfCell(result.grid, result.part?.places[i] ?? i) ?? result.epoch) + object.years * YEAR_DAYS;
    object.end_date = object.status === 'invalid' ? null : formatUtc(day);
    object.lifetime_years = orNull(fieldAt(result, 'lifetime_years', i));
    object.end_years = object.years;
    object.eccentricity_growth = column('eccentricity_growth');
    for (const [k, name] of FINAL_FIELDS.entries()) object[name] = elements[k];
    if (label) for (const name of START_COLUMNS) object[name] = column(name);
  }
  for (const name of furtherColumns(result)) object[name] = column(name);
  if (MEAN_COLUMNS[0] in columns) object.mean = meanElementsAt(result, i);
  if ('averaging_limit' in columns) object.averaging_limit = AVERAGING_LIMITS[column('averaging_limit') ?? 0];
  if (label && 'epoch_days' in columns) {
    const day = column('epoch_days');
    object.epoch = day === null ? null : formatInstant(day);
    for (const key of ['amr', 'cr', 'ballistic_m2_kg']) object[key] = column(key);
    object.ballistic_source = label.ballistic_source;
    object.manoeuvres = label.manoeuvres;
    object.resonance = label.resonance;
  }
  return object;
}

/** The objects in order; a map's cells with x varying fastest. */
export function* objectsOf(result: Propagated): Generator<ObjectResult> {
  for (let i = 0; i < result.status.length; i++) yield objectAt(result, i);
}

/** `moon_impact` stands only where there is one. */
export type StatusCounts = Record<Exclude<Status, 'moon_impact'>, number> & { moon_impact?: number };

export function countStatuses({ status }: Propagated): StatusCounts {
  const counts: StatusCounts = { ok: 0, reentered: 0, escaped: 0, invalid: 0 };
  const tally = new Uint32Array(STATUSES.length);
  for (let i = 0; i < status.length; i++) tally[status[i]]++;
  for (const [index, name] of STATUSES.entries()) if (tally[index]) counts[name] = tally[index];
  return counts;
}
