import { at, InputError } from '../../basics/errors.js';
import { validated } from '../../basics/validation.js';
import { LaunchRow } from '../scenario/environment-schema.js';
import { findHeader, readCsv, refuseTwice } from './csv-table.js';
import { kindNamed } from './kind.js';
import { isMissing, parseNumber } from './text.js';

const TEXTS = ['name', 'launch_date', 'kind'];
const COLUMNS = Object.keys(LaunchRow.shape);

export type DatedLaunch = LaunchRow & { line: number };

/** A table of dated launches. A fault in any row refuses it, since a study without that row would be another. */
export function readLaunchTable(text: string, warn: (message: string) => void): DatedLaunch[] {
  const header = findHeader(text, (names) => names.includes('launch_date'));
  if (!header) throw new InputError('it needs a header with the columns launch_date, count, height_km and i_deg');
  const table = readCsv(text, header, warn);
  refuseTwice(table, (name) => COLUMNS.includes(name));
  const unused = table.columns.filter((name) => name !== '' && !COLUMNS.includes(name));
  if (unused.length) warn(`not using the columns ${unused.slice(0, 10).join(', ')}; known are ${COLUMNS.join(', ')}`);
  const valueOf = (name: string, cell: string): unknown =>
    name === 'kind' ? (kindNamed(cell) ?? cell) : TEXTS.includes(name) ? cell : parseNumber(table.withPoint(cell, name), name);
  const rows = Array.from(table.rows, (row) =>
    at(`line ${row.line}`, () => {
      row.check();
      const given = table.columns.flatMap((name, k) =>
        COLUMNS.includes(name) && !isMissing(row.values[k] ?? '') ? [[name, valueOf(name, row.values[k])]] : [],
      );
      return { ...validated(LaunchRow, Object.fromEntries(given)), line: row.line };
    }),
  );
  if (rows.length === 0) throw new InputError('it has a header, but no rows');
  return rows;
}
