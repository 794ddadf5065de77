// Tables of all catalogued objects: CelesTrak's and Space-Track's SATCAT, and McDowell's GCAT.
import { at, counted, InputError, shown } from '../../basics/errors.js';
import { parseInstant } from '../../basics/time.js';
import { validated } from '../../basics/validation.js';
import { discDiameter } from '../objects/body.js';
import type { Member } from '../objects/member.js';
import { SurfaceSchema, type Kind, type SurfaceKeys } from '../objects/object-schema.js';
import { findHeader, readCsv, type CsvTable, type Row } from './csv-table.js';
import type { Reading } from './entry.js';
import { kindNamed } from './kind.js';
import { canonicalId } from './tle.js';

export type Properties = SurfaceKeys & Pick<Member, 'launchDay'>;

interface Cells {
  text(column: string): string;
  /** Undefined where the table says that it is not known, which includes zero. */
  number(column: string): number | undefined;
}

interface Layout {
  /** The columns by which it is known. The first has the id. */
  marks: string[];
  /** Whether a quotation mark is an ordinary character. */
  hasNoQuoting?: boolean;
  read(cells: Cells): { keys: SurfaceKeys; launch: string };
}

/** By the first letter of the type: a payload, a stage, a component, or a fragment. */
const GCAT_KINDS: Partial<Record<string, Kind>> = { P: 'payload', R: 'rocket body', C: 'debris', D: 'debris' };
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** GCAT writes dates like "1957 Oct  4 1933?", and cuts them short where less is known. */
function gcatDate(text: string): string {
  const [, year, month = 'Jul', day = '1'] = /^(\d{4})(?: +([A-Z][a-z]{2})(?: +(\d\d?))?)?/.exec(text) ?? [];
  return year ? `${year}-${MONTHS.indexOf(month) + 1}-${day}` : text;
}

const LAYOUTS: Layout[] = [
  {
    marks: ['satcat', 'jcat', 'type'],
    hasNoQuoting: true,
    read(cells) {
      const length = cells.number('length');
      const diameter = cells.number('diameter');
      // A tumbling convex body shows a quarter of its surface (Cauchy). It is taken as a cylinder.
      const area = diameter && (Math.PI / 4) * diameter * ((length ?? diameter) + diameter / 2);
      const keys = {
        kind: GCAT_KINDS[cells.text('type').charAt(0)],
        mass_kg: cells.number('drymass') ?? cells.number('mass'),
        diameter_m: area && discDiameter(area),
      };
      return { keys, launch: gcatDate(cells.text('ldate')) };
    },
  },
  {
    marks: ['norad_cat_id', 'object_type'],
    read(cells) {
      const area = cells.number('rcs');
      const keys = { kind: kindNamed(cells.text('object_type')), diameter_m: area && discDiameter(area) };
      return { keys, launch: cells.text('launch_date') || cells.text('launch') };
    },
  },
];

const plain = (name: string): string => name.replace(/[^a-z]/g, '');

const cellIn = (row: Row, { columns }: CsvTable, column: string): string => row.values[columns.indexOf(plain(column))] ?? '';

function cellsOf(row: Row, table: CsvTable): Cells {
  const { withPoint } = table;
  const text = (column: string): string => cellIn(row, table, column).replace(/^(-|\*|\?|N\/A|null)$/i, '');
  return {
    text,
    number(column) {
      const value = Number(withPoint(text(column).replace(/\s*[?*]$/, ''), column));
      if (!(value >= 0)) throw new InputError(`${column} is ${shown(text(column))}, which is no number from 0 up`);
      return value || undefined;
    },
  };
}

function propertiesIn(row: Row, table: CsvTable, layout: Layout): Properties {
  row.check();
  const { keys, launch } = layout.read(cellsOf(row, table));
  const known = Object.fromEntries(Object.entries(keys).filter(([, value]: [string, unknown]) => value !== undefined));
  const launchDay = launch === '' ? undefined : at('the launch date', () => parseInstant(launch));
  return { ...validated(SurfaceSchema, known), launchDay };
}

/** The rows for the objects with these ids. Undefined if the text is no such table. */
export function readSatcat(text: string, ids: Set<string>, reading: Reading): Map<string, Properties> | undefined {
  for (const layout of LAYOUTS) {
    // A table with a mass is the user's own, whatever its other columns are called.
    const isHeader = (names: string[]): boolean =>
      layout.marks.every((mark) => names.map(plain).includes(plain(mark))) &&
      (layout.hasNoQuoting ?? !names.some((name) => /^(mass|area|amr|diam|ballistic|cd$|cr$)/.test(name)));
    const header = findHeader(text, isHeader);
    if (!header) continue;
    const read = readCsv(layout.hasNoQuoting ? text.replaceAll('"', '') : text, header, reading.warn);
    const table = { ...read, columns: read.columns.map(plain) };
    const properties = new Map<string, Properties>();
    const faults: string[] = [];
    for (const row of table.rows) {
      const id = canonicalId(cellIn(row, table, layout.marks[0]));
      if (!ids.has(id)) continue;
      try {
        if (properties.has(id)) throw new InputError(`the id ${shown(id)} stands twice`);
        properties.set(id, propertiesIn(row, table, layout));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        faults.push(`line ${row.line}: ${error.message}`);
      }
    }
    if (faults.length && reading.strict) throw new InputError(faults[0]);
    if (faults.length) reading.warn(`${counted(faults.length, 'row')} cannot be used; the first is ${faults[0]}`);
    if (properties.size === 0) throw new InputError('it has no usable row for any of the objects');
    reading.notice(`It has rows for ${counted(properties.size, 'object')}, and none for ${ids.size - properties.size}.`);
    return properties;
  }
  return undefined;
}
