// Side tables of masses, areas and the like.
import { at, counted, InputError, shown } from '../../basics/errors.js';
import { validated } from '../../basics/validation.js';
import { SurfaceSchema } from '../objects/object-schema.js';
import { CATALOGUE_NUMBER } from './column-names.js';
import { readHeaders, recognisedColumns, reportUnused } from './columns.js';
import { findHeader, readCsv, type CsvTable, type Row } from './csv-table.js';
import { datesOf } from './dates.js';
import type { Reading } from './entry.js';
import { PROPERTY_KEYS, propertyKeysOf, valuesOf } from './object-record.js';
import { readSatcat, type Properties } from './satcat.js';
import { canonicalId } from './tle.js';

const isId = (header: string): boolean => recognisedColumns([header]).at(0)?.key === 'id';
const isCatalogueNumber = (header: string): boolean =>
  new RegExp(`^(${CATALOGUE_NUMBER})$`, 'i').test(header.replace(/[\W_]/g, ''));
const givesProperties = (headers: string[]): boolean => recognisedColumns(headers).some(({ key }) => PROPERTY_KEYS.includes(key));

/** What a file says of the objects with these canonical ids. Of a SATCAT with added columns there are two maps, and the later counts. */
export function readProperties(text: string, ids: Set<string>, reading: Reading): Map<string, Properties>[] {
  const satcat = readSatcat(text, ids, reading);
  if (satcat && givesProperties(satcat.added.headers)) return [satcat.properties, readOwnTable(satcat.added, ids, reading)];
  if (satcat) {
    reportUnused(
      satcat.added.headers.filter((header) => header !== '' && header !== 'id'),
      reading,
    );
    return [satcat.properties];
  }
  const header = findHeader(text, (_, headers) => headers.length > 1 && headers.some(isId));
  if (!header) throw new InputError(`it needs a header with the column id, and any of ${PROPERTY_KEYS.join(', ')}`);
  return [readOwnTable(readCsv(text, header, reading.warn), ids, reading)];
}

/** A database numbers its rows in a column `id` of its own. So a catalogue number comes first, if it names any of the objects. */
function idColumnOf(headers: string[], rows: Row[], ids: Set<string>): number {
  const rankOf = (i: number): number =>
    4 * Number(rows.some(({ values }) => ids.has(canonicalId(values[i] ?? '')))) +
    2 * Number(isCatalogueNumber(headers[i])) +
    Number(/^id$/i.test(headers[i]));
  return [...headers.keys()].filter((i) => isId(headers[i])).sort((i, j) => rankOf(j) - rankOf(i))[0];
}

function readOwnTable(table: CsvTable, ids: Set<string>, reading: Reading): Map<string, Properties> {
  const rows = [...table.rows];
  if (rows.length === 0) throw new InputError('it has a header, but no rows');
  const idColumn = idColumnOf(table.headers, rows, ids);
  // Beside a shape, a diameter is one of several dimensions, and the mean cross-section tells the size.
  const hasDimensions = table.columns.includes('shape') && recognisedColumns(table.headers).some(({ key }) => key === 'area_m2');
  const isPassedOver = (header: string, i: number): boolean =>
    i !== idColumn && (isId(header) || (hasDimensions && header === 'diameter'));
  const passedOver = table.headers.filter(isPassedOver);
  if (passedOver.length)
    reading.notice(`matching on ${shown(table.headers[idColumn])}, and not using ${passedOver.map(shown).join(', ')}.`);
  const headers = table.headers.map((header, i) => (isPassedOver(header, i) ? '' : header));
  const columns = readHeaders(headers, reading, ['id', 'name', ...PROPERTY_KEYS]);
  if (!givesProperties(headers)) throw new InputError(`it has none of the columns ${PROPERTY_KEYS.join(', ')}`);

  const properties = new Map<string, Properties>();
  const unknownKinds = new Set<unknown>();
  const strangers: string[] = [];
  const unreadDates: string[] = [];
  for (const row of rows) {
    at(`line ${row.line}`, () => {
      row.check();
      const id = canonicalId(row.values[idColumn]);
      if (!ids.has(id)) return void strangers.push(id);
      if (properties.has(id)) throw new InputError(`the id ${shown(id)} stands twice`);
      const values = valuesOf(columns, row.values, table.withPoint);
      const keys = validated(SurfaceSchema, propertyKeysOf(values));
      if (values.kind !== undefined && keys.kind === undefined) unknownKinds.add(values.kind);
      const dates = datesOf(values.launch_date, values.decay_date, (message) => unreadDates.push(`line ${row.line}: ${message}`));
      properties.set(id, { ...keys, ...dates });
    });
  }
  if (strangers.length)
    reading.warn(
      `no object has the id ${shown(strangers[0])}${strangers.length > 1 ? `, nor ${counted(strangers.length - 1, 'other')}` : ''}`,
    );
  if (unreadDates.length)
    reading.warn(`${counted(unreadDates.length, 'date')} cannot be read; the first is on ${unreadDates[0]}`);
  if (unknownKinds.size)
    reading.warn(`these kinds are not payload, rocket body or debris, and are not used: ${shown([...unknownKinds])}`);
  return properties;
}
