import { ELEMENT_COLUMNS, STATE_COLUMNS } from '../result/fields.js';
import { objectsOf } from '../result/objects.js';
import type { Result } from '../result/result.js';

export const CSV_VERSION = 1;

const COLUMNS = [
  ...['id', 'name', 'status', 'years', 'epoch', ...ELEMENT_COLUMNS, 'min_perigee_height_km', 'max_eccentricity', 'megno'],
  ...[...STATE_COLUMNS, 'amr', 'cr', 'ballistic_m2_kg', 'problem', 'format_version'],
];

/** Text that a spreadsheet would take for a formula gets an apostrophe before it. */
function cellOf(value: unknown): string {
  if (typeof value !== 'string') return typeof value === 'number' ? String(value) : '';
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The lines of objects.csv. A value that does not exist is an empty cell. */
export function* csvLines(result: Result): Generator<string> {
  yield `${COLUMNS.join(',')}\n`;
  for (const object of objectsOf(result)) {
    const row: Record<string, unknown> = { ...object, format_version: CSV_VERSION };
    for (const [k, value] of [...(object.position_km ?? []), ...(object.velocity_km_s ?? [])].entries())
      row[STATE_COLUMNS[k]] = value;
    yield `${COLUMNS.map((column) => cellOf(row[column])).join(',')}\n`;
  }
}
