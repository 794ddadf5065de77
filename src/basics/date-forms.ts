// Dates as people and their spreadsheets write them. One that could mean two days is refused.
import { InputError, shown } from './errors.js';

const MONTHS = 'JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER'.split(' ');
const WEEKDAY = /^(MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,?\s+/;
const SEPARATOR = '[-/., ]\\s*';
const DAY = '(?<day>\\d\\d?)(?:ST|ND|RD|TH)?';
const MONTH_NAME = '(?<month>[A-Z]{3,9})\\.?';
const YEAR = '(?<year>\\d{4})(?!\\d)';

/** Each starts a text. `first` and `second` are the day and the month, in either order. */
const DATE_FORMS = [
  `${YEAR}[-/.](?<month>\\d\\d?)[-/.]${DAY}(?!\\d)`,
  `${YEAR}${SEPARATOR}${MONTH_NAME}${SEPARATOR}${DAY}(?!\\d)`,
  `${DAY}(?:${SEPARATOR})?${MONTH_NAME}(?:${SEPARATOR})?${YEAR}`,
  `${MONTH_NAME}${SEPARATOR}${DAY}${SEPARATOR}${YEAR}`,
  `(?<first>\\d\\d?)[-/.](?<second>\\d\\d?)[-/.]${YEAR}`,
  '(?<year>[12]\\d{3})(?<month>\\d\\d)(?<day>\\d\\d)(?=\\d{6}|\\d{4}(?!\\d)|[^\\d.]|$)',
].map((form) => new RegExp(`^${form}`));

const CLOCK = /^(?:T|_|,?\s+|(?=\d))(\d\d?)(?::?(\d\d)(?::?(\d\d(?:[.,]\d*)?))?)?\s*(?:([AP])\.?M\.?)?/;

type Parts = Partial<Record<'year' | 'month' | 'day' | 'first' | 'second', string>>;

/** Rewrites a date in capitals as year-month-day, a clock with colons, and a zone or a time scale. Other text stays as it is. */
export function inIsoForm(text: string): string {
  const plain = text
    .replace(WEEKDAY, '')
    .replace(/^A\.D\.\s*/, '')
    .replace(/(?:GMT|UTC)\s*([+-])(\d\d?)(?::?(\d\d))?$/, (_, sign: string, hours: string, minutes?: string) => {
      return `${sign}${hours.padStart(2, '0')}:${minutes ?? '00'}`;
    })
    .replace(/(GMT|UTCG)$/, 'UTC');
  const match = DATE_FORMS.map((form) => form.exec(plain)).find(Boolean);
  if (!match) return plain;
  const parts: Parts = match.groups ?? {};
  const { month, day } = parts.first ? dayAndMonthOf(parts, text) : { month: monthOf(parts.month ?? ''), day: Number(parts.day) };
  return `${String(parts.year)}-${month}-${day}${withColons(plain.slice(match[0].length))}`;
}

function monthOf(word: string): number {
  return /^\d/.test(word) ? Number(word) : MONTHS.findIndex((name) => name.startsWith(word)) + 1;
}

function dayAndMonthOf(parts: Parts, text: string): { month: number; day: number } {
  const first = Number(parts.first);
  const second = Number(parts.second);
  if (first > 12 || first === second) return { day: first, month: second };
  if (second > 12) return { day: second, month: first };
  throw new InputError(`${shown(text)} could have the day or the month first; write it year first, like 2026-01-31T12:00:00`);
}

function withColons(rest: string): string {
  const match = CLOCK.exec(rest);
  if (!match) return rest;
  const [whole = '', hours, minutes = '00', seconds = '00', half] = match as (string | undefined)[];
  const given = Number(hours);
  if (half && (given < 1 || given > 12)) return rest;
  const hour = half ? (given % 12) + (half === 'P' ? 12 : 0) : given;
  return `T${hour}:${minutes}:${seconds} ${rest.slice(whole.length)}`.trimEnd();
}
