// Published tables of all catalogued objects: CelesTrak's and Space-Track's SATCAT, and McDowell's GCAT.
import { counted, InputError, shown } from '../../basics/errors.js';
import { validated } from '../../basics/validation.js';
import { discArea, discDiameter } from '../objects/usual-properties.js';
import { SurfaceSchema, type Kind, type SurfaceKeys } from '../objects/object-schema.js';
import { findHeader, readCsv, refuseTwice, type CsvTable, type Row } from './csv-table.js';
import { datesOf, type Dates } from './dates.js';
import type { Reading } from './entry.js';
import { kindNamed } from './kind.js';
import { isMissing } from './text.js';
import { canonicalId } from './tle.js';

export type Properties = SurfaceKeys & Dates;

interface Cells {
  text(column: string): string;
  /** Undefined where the table says that it is not known, which includes zero. */
  number(column: string): number | undefined;
}

/** Its columns are named by their letters alone, in lower case. */
interface Layout {
  /** The columns that it must have. The first has the id. */
  marks: string[];
  /** The further ones that it may have. With none of them, a table is the user's own. */
  others: RegExp;
  /** Whether a quotation mark is an ordinary character. */
  hasNoQuoting?: boolean;
  read(cells: Cells): { keys: SurfaceKeys; launch: string; decay?: string };
}

/** By the first letter of the type: a payload, a stage, a component, or a fragment. */
const GCAT_KINDS: Partial<Record<string, Kind>> = { P: 'payload', R: 'rocket body', C: 'debris', D: 'debris' };
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
/** Some copies of GCAT name these in the header, but have each flag in the cell of its number. */
const GCAT_FLAG = /flag$|^[pai]f$/;

/** GCAT writes dates like "1957 Oct  4 1933?", and cuts them short where less is known. */
function gcatDate(text: string): string {
  const [, year, month = 'Jul', day = '1'] = /^(\d{4})(?: +([A-Z][a-z]{2})(?: +(\d\d?))?)?(?![-/.\d])/.exec(text) ?? [];
  return year ? `${year}-${MONTHS.indexOf(month) + 1}-${day}` : text;
}

/** The mean cross-section in m², by the rule in docs/environment.md. A tumbling convex body shows a quarter of its surface (Cauchy). */
function gcatArea(cells: Cells): number | undefined {
  const diameter = cells.number('diameter');
  const span = cells.number('span') ?? 0;
  const shape = cells.text('shape');
  if (/^sphere$|balloon/i.test(shape)) return discArea(Math.max(span, diameter ?? 0)) || undefined;
  if (!diameter) return undefined;
  const length = cells.number('length') ?? diameter;
  const wings = /pan|wing|array|sail/i.test(shape) ? Math.max(0, span - Math.max(length, diameter)) * diameter : 0;
  return (Math.PI / 4) * diameter * (length + diameter / 2) + wings / 2;
}

const LAYOUTS: Layout[] = [
  {
    marks: ['satcat', 'jcat', 'type'],
    others:
      /^(launchtag|piece|(pl)?name|[lsdo]date|parent|primary|status|dest|owner|state|manufacturer|bus|motor|(dry|tot)?mass|length|diameter|span|shape|perigee|apogee|inc|oporbit|oqual|altnames|\w*flag|[pai]f)$/,
    hasNoQuoting: true,
    read(cells) {
      const area = gcatArea(cells);
      const keys = {
        kind: GCAT_KINDS[cells.text('type').charAt(0)],
        mass_kg: cells.number('drymass') ?? cells.number('mass'),
        diameter_m: area && discDiameter(area),
      };
      return { keys, launch: gcatDate(cells.text('ldate')) };
    },
  },
  {
    marks: ['noradcatid', 'objecttype'],
    others:
      /^(object(name|id|number)|(ops|data)statuscode|owner|launch(date|site|year|num|piece)?|decay(date)?|period|inclination|apogee|perigee|rcs(value|size)?|orbit(center|type)|intldes|satname|country|site|comment(code)?|file|current)$/,
    read(cells) {
      const area = cells.number('rcs');
      const keys = { kind: kindNamed(cells.text('objecttype')), diameter_m: area && discDiameter(area) };
      return {
        keys,
        launch: cells.text('launchdate') || cells.text('launch'),
        decay: cells.text('decaydate') || cells.text('decay'),
      };
    },
  },
];

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');

function cellsOf(row: Row, table: CsvTable): Cells {
  const unflagged = table.columns.filter((name) => !GCAT_FLAG.test(name));
  const columns = row.values.length === unflagged.length ? unflagged : table.columns;
  if (columns === table.columns) row.check();
  const text = (column: string): string => {
    const cell = row.values[columns.indexOf(column)] ?? '';
    return isMissing(cell) ? '' : cell;
  };
  return {
    text,
    number(column) {
      const value = Number(table.withPoint(text(column).replace(/\s*[?*]$/, ''), column));
      if (!(value >= 0)) throw new InputError(`${column} is ${shown(text(column))}, which is no number from 0 up`);
      return value || undefined;
    },
  };
}

function propertiesOf(table: CsvTable, layout: Layout, ids: Set<string>, reading: Reading): Map<string, Properties> {
  const properties = new Map<string, Properties>();
  const faults: string[] = [];
  const unreadDates: string[] = [];
  for (const row of table.rows) {
    const id = canonicalId(row.values[table.columns.indexOf(layout.marks[0])] ?? '');
    if (!ids.has(id)) continue;
    try {
      if (properties.has(id)) throw new InputError(`the id ${shown(id)} stands twice`);
      const { keys, launch, decay } = layout.read(cellsOf(row, table));
      const dates = datesOf(launch, decay, (message) => unreadDates.push(`line ${row.line}: ${message}`));
      properties.set(id, { ...validated(SurfaceSchema, keys), ...dates });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(`line ${row.line}: ${error.message}`);
    }
  }
  if (faults.length && reading.strict) throw new InputError(faults[0]);
  if (faults.length) reading.warn(`${counted(faults.length, 'row')} cannot be used; the first is ${faults[0]}`);
  if (unreadDates.length)
    reading.warn(`${counted(unreadDates.length, 'date')} cannot be read; the first is on ${unreadDates[0]}`);
  if (properties.size === 0) throw new InputError('it has no usable row for any of the objects');
  reading.notice(`It has rows for ${counted(properties.size, 'object')}, and none for ${ids.size - properties.size}.`);
  return properties;
}

export interface Satcat {
  properties: Map<string, Properties>;
  /** The same table, with headers only for the id and for the columns that its user has added. */
  added: CsvTable;
}

/** The rows for the objects with these ids. Undefined if the text is no such table. */
export function readSatcat(text: string, ids: Set<string>, reading: Reading): Satcat | undefined {
  for (const layout of LAYOUTS) {
    const { marks, others } = layout;
    const header = findHeader(
      text,
      (names) => marks.every((mark) => names.map(plain).includes(mark)) && names.some((name) => others.test(plain(name))),
    );
    if (!header) continue;
    const unquoted = layout.hasNoQuoting ? text.replaceAll('"', '') : text;
    const read = readCsv(unquoted, header, reading.warn);
    const table = { ...read, columns: read.columns.map(plain) };
    const isPublished = (name: string): boolean => marks.includes(name) || others.test(name);
    refuseTwice(table, isPublished);
    const headers = table.columns.map((name, i) => (name === marks[0] ? 'id' : isPublished(name) ? '' : read.headers[i]));
    return { properties: propertiesOf(table, layout, ids, reading), added: { ...readCsv(unquoted, header), headers } };
  }
  return undefined;
}
