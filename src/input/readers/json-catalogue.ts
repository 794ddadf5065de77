import { InputError, shown } from '../../basics/errors.js';
import { parseJson } from '../scenario/source.js';
import { headsOrbits, readHeaders } from './columns.js';
import type { CatalogueFormat, Entry, Reading } from './entry.js';
import { RecordReader } from './object-record.js';
import { addedColumns, headsMessages, messageRecordEntry } from './omm-record.js';
import { asDate, asJsonRecords } from './program-tables.js';
import { lineCounter } from './text.js';

type JsonRecord = Record<string, unknown>;

const DEEPEST_WRAPPING = 8;
const DATE_NAME = /epoch|date|time|utc|launched|t0/i;

/** Where each outermost object starts and ends. The last may be cut short. */
function objectSpans(text: string): [number, number][] {
  const spans: [number, number][] = [];
  let depth = 0;
  let quoted = false;
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (quoted && character === '\\') i++;
    else if (character === '"') quoted = !quoted;
    else if (character === '\n') quoted = false;
    else if (!quoted && character === '{' && depth++ === 0) spans.push([i, text.length]);
    else if (!quoted && character === '}' && depth > 0 && --depth === 0) spans[spans.length - 1][1] = i + 1;
  }
  return spans;
}

const isRecord = (value: unknown): value is JsonRecord => typeof value === 'object' && value !== null && !Array.isArray(value);

/** The values of a record and of the tables inside it. */
function flattened(record: JsonRecord, depth = 0): [string, unknown][] {
  return Object.entries(record).flatMap(([key, value]): [string, unknown][] => {
    if (!isRecord(value) || depth === DEEPEST_WRAPPING) return [[key.trim(), value]];
    const isVector = Object.keys(value).join().toLowerCase() === 'x,y,z';
    return flattened(value, depth + 1).map(([inner, held]) => [isVector ? `${key}_${inner}` : inner, held]);
  });
}

function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join('\n');
  return typeof value === 'string' ? value.trim() : value === null ? '' : JSON.stringify(value);
}

function holdsOrbit(fields: [string, unknown][]): boolean {
  const headers = fields.map(([key]) => key);
  return headsMessages(headers) || headsOrbits(headers);
}

/** Whether an object is only a wrapper, as in {"data": [...]}, or a table of records by their names. */
function isWrapper(record: JsonRecord): boolean {
  const values = Object.values(record);
  if (values.some((value) => Array.isArray(value) && value.some(isRecord))) return !holdsOrbit(Object.entries(record));
  const inner = values.filter(isRecord);
  return inner.length === values.length && (inner.length === 1 || inner.slice(0, 2).every((one) => holdsOrbit(flattened(one))));
}

function unreadable(json: string, line: number): Entry {
  const read = (): never => {
    throw new InputError(`this record is not valid JSON, or is cut short: ${shown(json.slice(0, 200).replace(/\s+/g, ' '))}`);
  };
  return { line, read };
}

/** Each record with its offset in the text. One that does not parse is its text. */
function* recordsIn(text: string, offset = 0, depth = 0): Generator<[JsonRecord | string, number]> {
  for (const [start, end] of objectSpans(text)) {
    const json = text.slice(start, end);
    let record: JsonRecord | undefined;
    try {
      record = parseJson(json) as JsonRecord;
    } catch {
      // A wrapper that is cut short still holds whole records.
    }
    const wraps = record ? Object.keys(record).length > 0 && isWrapper(record) : /^\{[^{]*\[\s*\{/.test(json.slice(0, 2000));
    if (wraps && depth < DEEPEST_WRAPPING) yield* recordsIn(json.slice(1), offset + start + 1, depth + 1);
    else if (
      depth === 0 ||
      !record ||
      holdsOrbit(flattened(record)) ||
      /[[,]\s*$/.test(text.slice(Math.max(0, start - 200), start))
    )
      yield [record ?? json, offset + start];
  }
}

function* entries(given: string, reading: Reading): Generator<Entry> {
  const text = asJsonRecords(given);
  const lineAt = lineCounter(text);
  const records = new RecordReader(reading);
  const asWritten = (cell: string): string => cell;
  const makers = new Map<string, (cells: string[], line: number) => Entry>();
  const makerFor = (headers: string[], firstRow: string[]): ((cells: string[], line: number) => Entry) => {
    if (headsMessages(headers)) {
      const added = addedColumns(headers, reading);
      return (cells, line) => messageRecordEntry(headers, added, cells, line, asWritten);
    }
    const columns = readHeaders(headers, reading, undefined, firstRow);
    return (cells, line) => records.entryOf(columns, cells, line, asWritten);
  };
  for (const [record, offset] of recordsIn(text)) {
    const line = lineAt(offset);
    if (typeof record === 'string') {
      yield unreadable(record, line);
      continue;
    }
    const fields = flattened(record);
    const headers = fields.map(([key]) => key);
    const cells = fields.map(([key, value]) => textOf(DATE_NAME.test(key) ? asDate(value) : value));
    const make = makers.get(headers.join()) ?? refusingOnRead(() => makerFor(headers, cells));
    makers.set(headers.join(), make);
    yield make(cells, line);
  }
  records.finish();
}

/** Keys that are not understood spoil the records that have them, and no others. */
function refusingOnRead(makerOf: () => (cells: string[], line: number) => Entry): (cells: string[], line: number) => Entry {
  try {
    return makerOf();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const read = (): never => {
      throw error;
    };
    return (_, line) => ({ line, read });
  }
}

/** A scenario has keys of its own, and none of these. */
const SCENARIO_KEYS =
  /"(years|until|grid|forces|catalogue|system|orbit|cloud|breakup|disposal|integrator|output|indicators)"\s*:/;

function recognises(text: string): boolean {
  const head = text.slice(0, 20000);
  if (/^\s*\[\s*[{\]]/.test(head) || /"(MEAN_MOTION|X_DOT|(TLE_?)?LINE_?1)"\s*:/i.test(head)) return true;
  if (!/^\s*\{/.test(head) || SCENARIO_KEYS.test(text) || /"objects"\s*:/.test(head)) return false;
  const first = recordsIn(asJsonRecords(text)).next();
  return !first.done && typeof first.value[0] !== 'string' && holdsOrbit(flattened(first.value[0]));
}

/** OMMs or objects: in a list, one to a line, or wrapped in an outer object. */
export const JSON_CATALOGUE: CatalogueFormat = { recognises, entries };
