import { parse } from 'csv-parse/browser/esm/sync';
import { InputError, messageOf, shown } from '../errors.js';

export interface Row {
  line: number;
  /** By the header's names in lower case. */
  cells: Map<string, string>;
  /** Throws if the row does not fit the header. */
  check(): void;
}

export interface CsvTable {
  columns: string[];
  /** Made as they are asked for, once, so that a large table is never held whole. */
  rows: Iterable<Row>;
  /** A cell as a number with a decimal point, whichever way the file writes numbers. Other text is left alone. */
  withPoint(cell: string, column: string): string;
}

interface Header {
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

/** The header is the first line that `isHeader` accepts. Titles and notes may stand above it. */
export function findHeader(text: string, isHeader: (names: string[]) => boolean): Header | undefined {
  for (const [index, line] of text.split('\n', 200).entries()) {
    const delimiter = DELIMITERS.find((one) => line.length < 20000 && isHeader(line.split(one).map(nameOf)));
    if (delimiter) return { index, delimiter };
  }
  return undefined;
}

export function readCsv(text: string, { index, delimiter }: Header): CsvTable {
  const lines = text.split('\n');
  const [header] = splitRecords(lines, index, delimiter);
  const columns = header.cells.map(nameOf);
  const twice = columns.find((name, i) => name !== '' && columns.indexOf(name) < i);
  if (twice) throw new InputError(`line ${header.line}: the column ${twice} stands twice`);
  const named = columns.findLastIndex((name) => name !== '') + 1;

  function* rows(): Generator<Row> {
    for (const { line, cells, fault } of splitRecords(lines, index, delimiter)) {
      const isHeader = cells.length === columns.length && cells.every((cell, i) => nameOf(cell) === columns[i]);
      if (isHeader || cells.every((cell) => cell === '') || cells[0].startsWith('#')) continue;
      const check = (): void => {
        if (fault) throw new InputError(fault);
        if (cells.length >= named && cells.slice(columns.length).every((cell) => cell === '')) return;
        const hint = cells.length > named && delimiter === ',' ? '; with decimal commas, separate the columns by semicolons' : '';
        throw new InputError(`it has ${cells.length} columns, but the header has ${named}${hint}`);
      };
      yield { line, cells: new Map(columns.map((name, i) => [name, cells.at(i) ?? ''])), check };
    }
  }
  return { columns, rows: rows(), withPoint: numberReader(splitRecords(lines, index, delimiter), delimiter) };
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
  const [byCommas, byPoints] = [grouped(','), grouped('.')];
  let [commas, points] = [false, false];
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
