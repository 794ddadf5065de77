import { at, InputError, shown } from '../../basics/errors.js';
import { validated } from '../../basics/validation.js';
import { SURFACE_KEYS, SurfaceSchema, type SurfaceKeys } from '../objects/object-schema.js';
import { readHeaders, recognisedColumns } from './columns.js';
import { findHeader, readCsv } from './csv-table.js';
import type { Reading } from './entry.js';
import { bodyKeysOf, valuesOf } from './object-record.js';
import { canonicalId } from './tle.js';

const BODY_KEYS = ['kind', ...SURFACE_KEYS];

/** A side table of masses, areas and the like, by canonical id. */
export function readProperties(text: string, reading: Reading): Map<string, SurfaceKeys> {
  const header = findHeader(
    text,
    (_, headers) => headers.length > 1 && recognisedColumns(headers).some(({ key }) => key === 'id'),
  );
  if (!header) throw new InputError(`it needs a header with the column id, and any of ${BODY_KEYS.join(', ')}`);
  const table = readCsv(text, header, reading.warn);
  const columns = readHeaders(table.headers, reading, ['id', 'name', ...BODY_KEYS]);
  if (!columns.some(({ key }) => BODY_KEYS.includes(key)))
    throw new InputError(`it has none of the columns ${BODY_KEYS.join(', ')}`);
  const properties = new Map<string, SurfaceKeys>();
  const unknownKinds = new Set<unknown>();
  for (const row of table.rows) {
    at(`line ${row.line}`, () => {
      row.check();
      const values = valuesOf(columns, row.values, table.withPoint);
      const id = canonicalId(String(values.id ?? ''));
      if (properties.has(id)) throw new InputError(`the id ${shown(id)} stands twice`);
      const keys = validated(SurfaceSchema, bodyKeysOf(values));
      if (values.kind !== undefined && keys.kind === undefined) unknownKinds.add(values.kind);
      properties.set(id, keys);
    });
  }
  if (unknownKinds.size)
    reading.warn(`these kinds are not payload, rocket body or debris, and are not used: ${shown([...unknownKinds])}`);
  return properties;
}
