import type { Result } from '../../analysis/result.js';
import { STATE_COLUMNS } from '../../basics/rows.js';
import { FINAL_FIELDS, START_COLUMNS } from '../../result/columns.js';
import { furtherColumns, objectsOf } from '../../result/objects.js';
import { cellOf } from './csv.js';

export const CSV_VERSION = 1;

// prettier-ignore
const KEYS = [
  'id', 'name', 'status', 'years', 'epoch', 'a_km', 'e', 'i_deg', 'raan_deg', 'argp_deg', 'mean_anomaly_deg',
  'min_perigee_height_km', 'max_eccentricity', 'megno', 'amr', 'cr', 'ballistic_m2_kg', 'problem',
];
/** The names that the other files have for some of those, and what else they hold. */
const FIELDS = ['end_years', 'eccentricity_growth', ...FINAL_FIELDS, ...START_COLUMNS];
const NO_VECTOR = ['', '', ''];

/** The lines of objects.csv. A value that does not exist is an empty cell. */
export function* csvLines(result: Result): Generator<string> {
  const isEarth = result.scenario.system === undefined;
  const keys = [
    ...(isEarth ? KEYS : ['id', 'status', 'years', 'megno', 'problem']),
    ...furtherColumns(result),
    ...(isEarth ? ['ballistic_source', 'end_date', 'lifetime_years', 'manoeuvres'] : []),
  ];
  const fields = isEarth ? FIELDS : [];
  yield `${[...keys, ...(isEarth ? STATE_COLUMNS : []), ...fields, ...(isEarth ? ['frame_of_elements'] : []), 'format_version'].join()}\n`;
  for (const object of objectsOf(result)) {
    const cells = keys.map((key) => cellOf(object[key]));
    const state = isEarth ? [object.position_km ?? NO_VECTOR, object.velocity_km_s ?? NO_VECTOR] : [];
    yield `${[cells, ...state, ...fields.map((key) => cellOf(object[key])), ...(isEarth ? [result.scenario.frame] : []), CSV_VERSION].join()}\n`;
  }
}
