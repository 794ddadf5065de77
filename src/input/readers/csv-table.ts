import { parse } from 'csv-parse/browser/esm/sync';
import { InputError, messageOf, shown } from '../../basics/errors.js';
import { unitNamed } from './column-names.js';
import { holdsData } from './text.js';

export interface Row {
  line: number;
  values: string[];
  /** Throws if the row does not fit the header. */
  check(): void;
}

export interface CsvTable {
  /** In lower case. */
  columns: string[];
  /** As they are written, with the units of a row of units. */
  headers: string[];
  /** Made as they are asked for, once, so that a large table is never held whole. */
  rows: Iterable<Row>;
  /** The cells of the first of them. */
  firstRow?: string[];
  /** A cell as a number with a decimal point, whichever way the file writes numbers. Other text is left alone. */
  withPoint: (cell: string, column: string) => string;
}

export interface Header {
  index: number;
  delimiter: string;
}

interface Split {
  line: number;
  cells: string[];
  fault?: string;
}

const DELIMITERS = [',', ';', '\t', '|'];
const nameOf = (cell: string): string =>
  cell
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, '_')
    .replace(/^#?_?"?|"$/g, '');

const headerOf = (cell: string): string => cell.replace(/^[\s#]*"?|"?\s*$/g, '');

/** A spreadsheet's last rows may sum up the others. */
const SUMMARY = /^((grand |sub)?totals?|sums?|mean|average|median)\s*:?$/i;

/** The header is the first line that `isHeader` accepts. Titles and notes may stand above it. */
export function findHeader(text: string, isHeader: (names: string[], headers: string[]) => boolean): Header | undefined {
  for (const [index, line] of text.split('\n', 200).entries()) {
    const heads = (cells: string[]): boolean => isHeader(cells.map(nameOf), cells.map(headerOf));
    const delimiter = DELIMITERS.find(
      (one) => line.length < 20000 && (one === ',' || line.includes(one)) && heads(line.split(one)),
    );
    if (delimiter) return { index, delimiter };
  }
  return undefined;
}

/** Only a column that is used may not stand twice. */
export function refuseTwice({ columns }: Pick<CsvTable, 'columns'>, isUsed: (name: string) => boolean): void {
  const twice = columns.find((name, i) => columns.indexOf(name) < i && isUsed(name));
  if (twice) throw new InputError(`the column ${twice} stands twice`);
}

export function readCsv(text: string, { index, delimiter }: Header, warn: (message: string) => void = () => undefined): CsvTable {
  const lines = text.split('\n');
  const records = splitRecords(lines, index, delimiter);
  const header = records.next().value as Split;
  const second = records.next().value as Split | undefined;
  const columns = header.cells.map(nameOf);
  const units = second && unitsIn(second.cells);
  const headers = header.cells.map((cell, i) => (units?.[i] ? `${headerOf(cell)} [${units[i]}]` : headerOf(cell)));
  const named = columns.findLastIndex((name) => name !== '') + 1;
  const startsWithLabel = /^(|(\w+_?)?(id|name|no|number|label)|object|sat|satellite)$/.test(columns[0]);

  function isRecord({ line, cells }: Split): boolean {
    const isFull = cells.length === columns.length;
    const isHeader = isFull && cells.every((cell, i) => nameOf(cell) === columns[i]);
    if (isHeader || (units && line === second.line) || cells.every((cell) => /^(```\w*)?$/.test(cell))) return false;
    const isComment = cells[0].startsWith('#') && !(isFull && startsWithLabel && /^#[^\s#]/.test(cells[0]));
    if (isComment && isFull && holdsData(cells.join())) warn(`line ${line} is taken for a comment, since it starts with #`);
    if (SUMMARY.test(cells[0])) warn(`line ${line} is taken for a row of totals, and is not used: ${shown(cells[0])}`);
    return !isComment && !SUMMARY.test(cells[0]);
  }

  function* rows(): Generator<Row> {
    for (const record of splitRecords(lines, index, delimiter)) {
      if (!isRecord(record)) continue;
      const { line, cells, fault } = record;
      const check = (): void => {
        if (fault) throw new InputError(fault);
        if (cells.length >= named && cells.slice(columns.length).every((cell) => cell === '')) return;
        const hint = cells.length > named && delimiter === ',' ? '; with decimal commas, separate the columns by semicolons' : '';
        throw new InputError(`it has ${cells.length} columns, but the header has ${named}${hint}`);
      };
      yield { line, values: withYearsFirst(cells), check };
    }
  }
  const withYearsFirst = dateReader(splitRecords(lines, index, delimiter), text);
  const firstRow = units ? (records.next().value as Split | undefined) : second;
  return {
    columns,
    headers,
    firstRow: firstRow?.cells,
    rows: rows(),
    withPoint: numberReader(splitRecords(lines, index, delimiter), delimiter),
  };
}

const YEAR_LAST = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})(?!\d)/;

/** 3/4/2021 can be either of two days. The other dates of its column tell which, if most have that form and none disagrees. */
function dateReader(records: Iterable<Split>, text: string): (cells: string[]) => string[] {
  if (!/\d[-/.]\d\d?[-/.]\d{4}/.test(text)) return (cells) => cells;
  const columns: { majority: number; dayFirst: boolean; monthFirst: boolean }[] = [];
  for (const { cells } of records) {
    for (const [i, cell] of cells.entries()) {
      const [, first = 0, second = 0] = YEAR_LAST.exec(cell)?.map(Number) ?? [];
      const column = (columns[i] ??= { majority: 0, dayFirst: false, monthFirst: false });
      column.majority += first ? 1 : -Number(/^\d/.test(cell));
      column.dayFirst ||= first > 12 && second <= 12;
      column.monthFirst ||= second > 12 && first <= 12;
    }
  }
  const forms = columns.map(
    ({ majority, dayFirst, monthFirst }) => majority > 0 && dayFirst !== monthFirst && (dayFirst ? '$3-$2-$1' : '$3-$1-$2'),
  );
  return (cells) => cells.map((cell, i) => (forms[i] ? cell.replace(YEAR_LAST, forms[i]) : cell));
}

/** The cells of a row that holds nothing but units. */
function unitsIn(cells: string[]): string[] | undefined {
  const units = cells.map((cell) => cell.replace(/^[#\s]*[([]?|[)\]]$/g, ''));
  const isUnits = units.every((unit) => !/^\d/.test(unit) && unitNamed(unit)) && units.some((unit) => unitNamed(unit)?.name);
  return isUnits ? units : undefined;
}

/** Each record is parsed alone, so that a stray quote spoils one row only. A quoted cell may hold a few line breaks. */
function* splitRecords(lines: string[], first: number, delimiter: string): Generator<Split> {
  for (let i = first; i < lines.length; i++) {
    const line = i + 1;
    let record: Split = { line, cells: lines[i].split(delimiter) };
    for (let extra = 0; lines[line - 1].includes('"') && extra < 4; extra++) {
      try {
        const parsed = parse(lines.slice(i, i + extra + 1).join('\n'), { delimiter, relax_quotes: extra === 0, trim: true });
        if (parsed.length !== 1) continue;
        record = { line, cells: parsed[0] };
        i += extra;
        break;
      } catch (error) {
        record.fault ??= `its quotes do not match (${messageOf(error).split(':')[0]})`;
      }
    }
    record.cells = record.cells.map((cell) => cell.trim());
    yield record;
  }
}

/** 42,164 and 42.164 can each be either of two numbers. The file's other cells tell which, or else its delimiter. */
function numberReader(records: Iterable<Split>, delimiter: string): CsvTable['withPoint'] {
  const grouped = (mark: string): RegExp => new RegExp(`^[+-]?[1-9]\\d{0,2}(\\${mark}\\d{3})+$`);
  const byCommas = grouped(',');
  const byPoints = grouped('.');
  let commas = false;
  let points = false;
  for (const { cells } of records) {
    commas ||= cells.some((cell) => /^[+-]?[\d.]*,\d+(e[+-]?\d+)?$/i.test(cell) && !byCommas.test(cell));
    points ||= cells.some((cell) => /^[+-]?[\d,]*\.\d+(e[+-]?\d+)?$/i.test(cell) && !byPoints.test(cell));
  }
  return (text, column) => {
    if ((!commas && !/[,' ]/.test(text)) || !/^[+-]?[\d.,' ]+(e[+-]?\d+)?$/i.test(text)) return text;
    const cell = text.replace(/(?<=\d)[ '](?=\d{3}(\D|$))/g, '');
    if (/^[+-]?\d{1,3}(,\d{3})+\.\d*$/.test(cell)) return cell.replaceAll(',', '');
    if (/^[+-]?\d{1,3}(\.\d{3})+,\d*$/.test(cell)) return cell.replaceAll('.', '').replace(',', '.');
    const doubtful = byCommas.test(cell) ? !commas && (points || delimiter === ',') : byPoints.test(cell) && commas && !points;
    if (doubtful)
      throw new InputError(
        `${column} is ${shown(text)}, whose mark could be for thousands or for decimals; write it without a thousands mark`,
      );
    return cell.replace(',', '.');
  };
}
