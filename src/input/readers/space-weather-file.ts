// CelesTrak's daily space weather, as SW-All.txt or SW-All.csv: https://celestrak.org/SpaceData/SpaceWx-format.php

import { at, InputError, shown } from '../../basics/errors.js';
import { formatDate, parseInstant } from '../../basics/time.js';
import type { WeatherRow } from '../../models/atmosphere/daily-weather.js';
import { findHeader, readCsv, refuseTwice } from './csv-table.js';
import { isMissing, parseNumber } from './text.js';

/** A row's values as the file writes them. */
interface RawRow {
  date: string;
  f107: string;
  f107Mean: string;
  ap: string;
  kind: 'observed' | 'daily forecast' | 'monthly forecast';
}

/** Reading a row may fail, so that is left until its line is known. */
type Located = [line: number, read: () => RawRow];

/** The words in a row of the text form. A daily forecast has no flag of quality, and a monthly one no Kp or Ap either. */
const WORDS = { observed: 33, dailyForecast: 32, monthlyForecast: 12 };
const MEAN_AP_WORD = 22;
const CSV_COLUMNS = ['date', 'ap_avg', 'f10.7_obs', 'f10.7_obs_center81'];
const LEAST_FLUX = 40;
const GREATEST_FLUX = 2000;
const GREATEST_AP = 400;

/** The rows in rising order of day. One whose flux is not known is a gap. */
export function readSpaceWeather(text: string, warn: (message: string) => void): WeatherRow[] {
  const rows = new Map<number, WeatherRow>();
  for (const [line, read] of csvRows(text) ?? textRows(text)) {
    const row = at(`line ${line}`, () => checkedRow(read()));
    if (!row) continue;
    const earlier = rows.get(row.day);
    if (earlier && !row.isForecast) warn(`line ${line}: ${formatDate(row.day)} stands twice, and the later row is used`);
    if (!earlier || !row.isForecast) rows.set(row.day, row);
  }
  if (rows.size === 0) throw new InputError("it holds no space weather; give CelesTrak's SW-All.txt or SW-All.csv");
  return [...rows.values()].sort((a, b) => a.day - b.day);
}

function csvRows(text: string): Located[] | undefined {
  const header = findHeader(text, (names) => names.includes('date') && names.some((name) => name.startsWith('f10.7')));
  if (!header) return undefined;
  const table = readCsv(text, header);
  const missing = CSV_COLUMNS.filter((name) => !table.columns.includes(name));
  if (missing.length) throw new InputError(`line ${header.index + 1}: the header lacks ${missing.join(', ').toUpperCase()}`);
  refuseTwice(table, (name) => CSV_COLUMNS.includes(name));
  // A row of units has no digit.
  const rows = [...table.rows].filter(({ values }) => /\d/.test(values.join()));
  return rows.map((row): Located => {
    const cell = (name: string): string => row.values[table.columns.indexOf(name)] ?? '';
    const number = (name: string): string => table.withPoint(cell(name), name.toUpperCase());
    const read = (): RawRow => {
      row.check();
      const type = cell('f10.7_data_type').toUpperCase();
      return {
        date: cell('date'),
        f107: number('f10.7_obs'),
        f107Mean: number('f10.7_obs_center81'),
        ap: number('ap_avg'),
        kind: type === 'PRM' ? 'monthly forecast' : type === 'PRD' ? 'daily forecast' : 'observed',
      };
    };
    return [row.line, read];
  });
}

function textRows(text: string): Located[] {
  const rows: Located[] = [];
  let kind: RawRow['kind'] = 'observed';
  for (const [i, line] of text.split('\n').entries()) {
    const words = line.trim().toUpperCase().split(/\s+/);
    if (words[0] === 'BEGIN')
      kind = line.match(/monthly/i) ? 'monthly forecast' : line.match(/daily/i) ? 'daily forecast' : 'observed';
    const section = kind;
    if (/^\d{4}$/.test(words[0])) rows.push([i + 1, () => textRow(words, section)]);
  }
  return rows;
}

function textRow(words: string[], section: RawRow['kind']): RawRow {
  const isShort = words.length === WORDS.monthlyForecast && section === 'monthly forecast';
  const isWhole = words.length === WORDS.observed || (words.length === WORDS.dailyForecast && section !== 'observed');
  if (!isShort && !isWhole)
    throw new InputError(`the row of ${shown(words.slice(0, 3).join(' '))} has ${words.length} values, not ${WORDS.observed}`);
  // A row ends with the observed flux, its centred mean and its trailing mean.
  const [f107, f107Mean] = words.slice(-3);
  return { date: words.slice(0, 3).join('-'), f107, f107Mean, ap: isShort ? '' : words[MEAN_AP_WORD], kind: section };
}

/** Archives write -1 or a row of nines where nothing was measured. */
const isFillValue = (cell: string): boolean => isMissing(cell) || /^(-1|-9+|9{3,})(\.[09]*)?$/.test(cell);

function checkedRow({ date, f107, f107Mean, ap, kind }: RawRow): WeatherRow | undefined {
  const day = Math.floor(parseInstant(date, 'TT') + 0.5) - 0.5;
  if ([f107, f107Mean].some((flux) => isFillValue(flux) || Number(flux) === 0)) return undefined;
  return {
    day,
    f107: within(f107, 'F10.7', LEAST_FLUX, GREATEST_FLUX),
    f107Mean: within(f107Mean, 'the 81-day mean of F10.7', LEAST_FLUX, GREATEST_FLUX),
    ap: isFillValue(ap) ? undefined : within(ap, 'Ap', 0, GREATEST_AP),
    isForecast: kind !== 'observed',
    isMonthly: kind === 'monthly forecast',
  };
}

function within(text: string, name: string, least: number, greatest: number): number {
  const value = parseNumber(text, name);
  if (value < least || value > greatest) throw new InputError(`${name} must be from ${least} to ${greatest}, not ${value}`);
  return value;
}
