import { at, InputError } from '../../basics/errors.js';
import { validated } from '../../basics/validation.js';
import { SurfaceSchema } from '../objects/object-schema.js';
import { amrOf, checkSurface, hasArea } from '../objects/surface.js';
import { LaunchRow } from '../scenario/environment-schema.js';
import { readHeaders, recognisedColumns } from './columns.js';
import { findHeader, readCsv } from './csv-table.js';
import type { Reading } from './entry.js';
import { kindNamed } from './kind.js';
import { valuesOf } from './object-record.js';

const KEYS = [...Object.keys(LaunchRow.shape), 'epoch', 'area_m2'];

export type DatedLaunch = LaunchRow & { line: number };

/** A table of dated launches. A fault in any row refuses it, since a study without that row would be another. */
export function readLaunchTable(text: string, reading: Reading): DatedLaunch[] {
  const header = findHeader(
    text,
    (_, headers) => headers.length > 1 && recognisedColumns(headers).some(({ key }) => key === 'launch_date' || key === 'epoch'),
  );
  if (!header) throw new InputError('it needs a header with the columns launch_date, count, height_km and i_deg');
  const table = readCsv(text, header, reading.warn);
  const columns = readHeaders(table.headers, reading, KEYS);

  const rows = Array.from(table.rows, (row) =>
    at(`line ${row.line}`, () => {
      row.check();
      const {
        name,
        epoch,
        launch_date = epoch,
        count,
        height_km,
        i_deg,
        kind,
        mass_kg,
        area_m2,
        amr,
        diameter_m,
      } = valuesOf(columns, row.values, table.withPoint);
      const surface = validated(SurfaceSchema, { mass_kg, area_m2, amr });
      checkSurface(surface);
      const given = { name, launch_date, count, height_km, i_deg, kind: kindNamed(String(kind)) ?? kind, mass_kg, diameter_m };
      const known = Object.entries({ ...given, amr: hasArea(surface) ? amrOf(surface) : undefined }).filter(
        ([, value]) => value !== undefined,
      );
      return Object.assign(validated(LaunchRow, Object.fromEntries(known)), { line: row.line });
    }),
  );
  if (rows.length === 0) throw new InputError('it has a header, but no rows');
  return rows;
}
