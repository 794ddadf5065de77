import { shown } from '../../basics/errors.js';
import { headsOrbits, ownColumns, readHeaders } from './columns.js';
import { type CsvTable, findHeader, type Header, readCsv, refuseTwice, type Row } from './csv-table.js';
import type { CatalogueFormat, Entry, Reading } from './entry.js';
import { RecordReader } from './object-record.js';
import { addedColumns, headsMessages, isKeyword, messageRecordEntry } from './omm-record.js';
import { asPlainTable } from './program-tables.js';
import { holdsData } from './text.js';

/** Two tables may have been joined into one file, but not ever more. */
const MOST_HEADERS = 50;

const isHeader = (headers: string[]): boolean =>
  !headers.some((header) => /^[+-]?[\d.]+$/.test(header)) && (headsMessages(headers) || headsOrbits(headers));
const firstHeader = (text: string): Header | undefined => findHeader(text, (_, headers) => isHeader(headers));

/** OMMs as CelesTrak and Space-Track write them, or a table of objects. */
export const CSV: CatalogueFormat = {
  recognises: (text) => firstHeader(asPlainTable(text)) !== undefined,
  *entries(given, reading) {
    const text = asPlainTable(given, reading);
    let header = firstHeader(text);
    for (const [i, line] of text.split('\n', header?.index).entries())
      if (holdsData(line) && !/^\s*#/.test(line))
        reading.warn(`line ${i + 1} stands above the header, and is not used: ${shown(line)}`);
    for (let count = 1; header; count++) header = yield* entriesUnder(text, header, reading, count < MOST_HEADERS);
  },
};

/** The rows under one header. Returns the next header, if another follows. */
function* entriesUnder(text: string, header: Header, reading: Reading, mayChange: boolean): Generator<Entry, Header | undefined> {
  const table = readCsv(text, header, reading.warn);
  // A file that Penumbra wrote has columns of results besides.
  const isOwn = table.columns.includes('format_version');
  const records = new RecordReader(isOwn ? { ...reading, notice: () => undefined } : reading);
  const entryOf = headsMessages(table.headers) ? messageEntries(table, reading) : objectEntries(table, records, isOwn, reading);
  for (const row of table.rows) {
    const hasNumber = row.values.some((cell) => /^[+-]?\.?\d/.test(cell));
    if (mayChange && !hasNumber && isHeader(row.values)) return { ...header, index: row.line - 1 };
    const entry = entryOf(row);
    yield {
      ...entry,
      read(warn) {
        row.check();
        return entry.read(warn);
      },
    };
  }
  records.finish();
  return undefined;
}

function messageEntries(table: CsvTable, reading: Reading): (row: Row) => Entry {
  refuseTwice(table, (name) => isKeyword(name) && name !== 'comment');
  const added = addedColumns(table.headers, reading);
  return ({ values, line }) => messageRecordEntry(table.headers, added, values, line, table.withPoint);
}

function objectEntries(table: CsvTable, records: RecordReader, isOwn: boolean, reading: Reading): (row: Row) => Entry {
  if (isOwn) refuseTwice(table, Boolean);
  const columns = isOwn ? ownColumns(table.headers) : readHeaders(table.headers, reading, undefined, table.firstRow);
  return ({ values, line }) => records.entryOf(columns, values, line, table.withPoint);
}
