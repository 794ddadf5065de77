import { at, InputError, nearestWord, shown } from '../errors.js';
import { memberOf, type Member } from '../scenario/member.js';
import {
  ELEMENT_KEYS,
  NUMERIC_KEYS,
  ObjectSchema,
  SURFACE_KEYS,
  SurfaceSchema,
  type SurfaceKeys,
} from '../scenario/object-schema.js';
import { validated } from '../scenario/validation.js';
import { messageEntry } from './ccsds.js';
import { findHeader, readCsv, type CsvTable, type Row } from './csv-table.js';
import type { CatalogueFormat, Entry } from './entry.js';
import { kindNamed } from './kind.js';
import { parseNumber } from './text.js';
import { canonicalId } from './tle.js';

const VECTORS = { position_km: ['x_km', 'y_km', 'z_km'], velocity_km_s: ['vx_km_s', 'vy_km_s', 'vz_km_s'] };
const TEXT_COLUMNS = ['id', 'name', 'epoch'];
const TLE_COLUMNS = ['tle_line1', 'tle_line2'];
const KNOWN = ['kind', ...TEXT_COLUMNS, ...NUMERIC_KEYS, ...Object.entries(VECTORS).flat(2), ...TLE_COLUMNS];
const ORBIT_COLUMNS = ['mean_motion', 'a_km', 'perigee_height_km', 'x_km', 'position_km', 'position_km_x', 'tle_line1'];

const isObjectHeader = (names: string[]): boolean => names.some((name) => ORBIT_COLUMNS.includes(name));

/** OMMs as CelesTrak and Space-Track write them, or objects under the keys of a scenario. */
export const CSV: CatalogueFormat = {
  recognises: (text) => findHeader(text, isObjectHeader) !== undefined,

  *entries(text, warn) {
    const table = readCsv(text, findHeader(text, isObjectHeader) ?? { index: 0, delimiter: ',' });
    const isOmm = table.columns.includes('mean_motion');
    // A file that Penumbra wrote has columns of results besides.
    if (!isOmm && !table.columns.includes('format_version'))
      checkColumns(
        table.columns.filter((name) => !/^(position_km|velocity_km_s)_[xyz]$/.test(name)),
        KNOWN,
        warn,
      );
    for (const row of table.rows) yield isOmm ? ommEntry(table, row) : objectEntry(table, row);
  },
};

const objectEntry = (table: CsvTable, row: Row): Entry => ({
  line: row.line,
  id: row.cells.get('id'),
  name: row.cells.get('name'),
  read: (warn) => memberOf(validated(ObjectSchema, keysOf(table, row)), `line-${row.line}`, warn),
});

function ommEntry(table: CsvTable, row: Row): Entry {
  const entryFrom = (read: (cell: string, column: string) => string): Entry =>
    messageEntry(
      new Map([...row.cells].map(([name, cell]) => [name.toUpperCase(), name.startsWith('object_') ? cell : read(cell, name)])),
      row.line,
    );
  return {
    ...entryFrom((cell) => cell),
    read(warn): Member {
      row.check();
      return entryFrom((cell, column) => table.withPoint(cell, column)).read(warn);
    },
  };
}

/** A misspelt column would silently leave its key at the default, so it stops the run. */
function checkColumns(columns: string[], known: string[], warn: (message: string) => void): void {
  const unknown = columns.filter((name) => name !== '' && !known.includes(name));
  for (const name of unknown) {
    const meant = nearestWord(name, known);
    if (meant && !columns.includes(meant)) throw new InputError(`the column ${shown(name)} is not known; did you mean ${meant}?`);
  }
  if (unknown.length) warn(`these columns are not used: ${unknown.map(shown).join(', ')}`);
}

function numbersOf(table: CsvTable, { cells }: Row, columns: readonly string[]): Record<string, number> {
  const numbers: Record<string, number> = {};
  for (const column of columns) {
    const cell = cells.get(column);
    if (cell) numbers[column] = parseNumber(table.withPoint(cell, column), column);
  }
  return numbers;
}

function bodyKeysOf(table: CsvTable, row: Row): Record<string, unknown> {
  const kind = row.cells.get('kind');
  return { ...numbersOf(table, row, SURFACE_KEYS), ...(kind && { kind: kindNamed(kind) ?? kind }) };
}

function keysOf(table: CsvTable, row: Row): Record<string, unknown> {
  row.check();
  const { cells } = row;
  const keys: Record<string, unknown> = bodyKeysOf(table, row);
  for (const column of TEXT_COLUMNS) if (cells.get(column)) keys[column] = cells.get(column);
  for (const [key, columns] of Object.entries(VECTORS)) {
    const whole = cells
      .get(key)
      ?.match(/[^\s,;[\]()]+/g)
      ?.map((part) => parseNumber(part, key));
    const parts = Object.values(numbersOf(table, row, [...columns, `${key}_x`, `${key}_y`, `${key}_z`]));
    if (whole ?? parts.length) keys[key] = whole ?? parts;
  }
  if (cells.get(TLE_COLUMNS[0])) keys.tle = TLE_COLUMNS.map((column) => cells.get(column) ?? '');
  // Where a row has a state as well as elements, the state is the more exact.
  return keys.position_km ? keys : Object.assign(keys, numbersOf(table, row, ELEMENT_KEYS));
}

/** A side table of amr, cr and ballistic_m2_kg, by canonical id. */
export function readProperties(text: string, warn: (message: string) => void): Map<string, SurfaceKeys> {
  const idColumns = ['id', 'norad_cat_id'];
  const header = findHeader(text, (names) => names.length > 1 && names.some((name) => idColumns.includes(name)));
  if (!header) throw new InputError(`it needs a header with the column id, and any of ${SURFACE_KEYS.join(', ')}`);
  const table = readCsv(text, header);
  checkColumns(table.columns, [...idColumns, 'name', 'kind', ...SURFACE_KEYS], warn);
  if (!['kind', ...SURFACE_KEYS].some((key) => table.columns.includes(key)))
    throw new InputError(`it has none of the columns ${SURFACE_KEYS.join(', ')}`);
  const properties = new Map<string, SurfaceKeys>();
  for (const row of table.rows) {
    at(`line ${row.line}`, () => {
      row.check();
      const id = canonicalId(row.cells.get('id') ?? row.cells.get('norad_cat_id') ?? '');
      if (properties.has(id)) throw new InputError(`the id ${shown(id)} stands twice`);
      properties.set(id, validated(SurfaceSchema, bodyKeysOf(table, row)));
    });
  }
  return properties;
}
