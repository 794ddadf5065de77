import { inIsoForm } from './date-forms.js';
import { InputError, shown } from './errors.js';

/** An instant is a number of days of TT from J2000 (2000-01-01T12:00 TT). */

const DAY_MS = 86400000;
const J2000_MS = Date.UTC(2000, 0, 1, 12);
const TT_LESS_TAI = 32.184;

/** The months at whose start TAI - UTC grew by a second, from 10 s in 1972 (IERS Bulletin C). */
const LEAP_DAYS = (
  '1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07 1983-07 1985-07 1988-01 ' +
  '1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01'
)
  .split(' ')
  .map((month) => (Date.parse(`${month}-01T00:00Z`) - J2000_MS) / DAY_MS);

/** TT - UTC in seconds. Before 1972, when UTC had no leap seconds, it falls linearly to TU's value in 1958. */
export function ttLessUtc(utcDay: number): number {
  const sinceLeapSecondsBegan = utcDay + 10227.5;
  if (sinceLeapSecondsBegan < 0) return TT_LESS_TAI + 10 * Math.max(0, 1 + sinceLeapSecondsBegan / 5113);
  return TT_LESS_TAI + 11 + LEAP_DAYS.findLastIndex((day) => day <= utcDay);
}

/** TT less each scale, in seconds. TDB stays within 2 ms of TT. */
const SCALES: Record<string, (day: number) => number> = {
  UTC: ttLessUtc,
  TT: () => 0,
  TDB: () => 0,
  TAI: () => TT_LESS_TAI,
  GPS: () => TT_LESS_TAI + 19,
};

export const toUtcDay = (day: number): number => day - ttLessUtc(day - ttLessUtc(day) / 86400) / 86400;

export const dateOfUtcDay = (utcDay: number): Date => new Date(J2000_MS + Math.round(utcDay * DAY_MS));

export const utcDayOfDate = (date: Date): number => (date.getTime() - J2000_MS) / DAY_MS;

export const fromUtcDay = (utcDay: number): number => utcDay + ttLessUtc(utcDay) / 86400;

/** Days from J2000's date and hour to the start of a calendar day, on any one scale. */
export function calendarDay(year: number, month: number, day: number): number {
  return (new Date(0).setUTCFullYear(year, month - 1, day) - J2000_MS) / DAY_MS;
}

const DATE = /^([+-]\d{4,6}|\d{4})[-/](?:(\d\d?)[-/](\d\d?)|(\d{3}))/.source;
const CLOCK = /(?:(?:T|\s+)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d*)?))?)?/.source;
const ZONE = /\s*(?:Z|([+-])(\d\d)(?::?(\d\d))?)?\s*([A-Z][A-Z0-9]+)?$/.source;
const INSTANT = new RegExp(DATE + CLOCK + ZONE);

const JULIAN_DATE = /^(?:(M?JD)\s*(\d+(?:\.\d*)?)|(24\d{5}\.\d+))\s*([A-Z]+)?$/;
const J2000_DATES: Record<string, number> = { JD: 2451545, MJD: 51544.5 };

function checkScale(scale: string, text: string): void {
  if (!Object.hasOwn(SCALES, scale))
    throw new InputError(`${shown(text)} is on the time scale ${scale}; known are ${Object.keys(SCALES).join(', ')}`);
}

function fromJulianDate(match: RegExpExecArray, text: string, defaultScale: string): number {
  const [, kind = 'JD', named, bare, scale = defaultScale] = match as (string | undefined)[];
  checkScale(scale, text);
  const day = Number(named ?? bare) - J2000_DATES[kind];
  return day + SCALES[scale](day) / 86400;
}

/**
 * Reads a Julian date, or a calendar date that can mean only one day. It is on `defaultScale` unless a scale follows.
 * @example parseInstant('1991-01-25T00:00:00 TT')
 */
export function parseInstant(text: string, defaultScale = 'UTC'): number {
  const capitals = text.length < 80 ? text.trim().toUpperCase() : '';
  const julian = JULIAN_DATE.exec(capitals);
  if (julian) return fromJulianDate(julian, text, defaultScale);
  const match = INSTANT.exec(inIsoForm(capitals));
  if (!match) throw new InputError(`${shown(text)} is not a date; write it like 2026-01-31T12:00:00, or MJD 61071.5`);
  const [
    ,
    yearText,
    monthText,
    dayText,
    ordinal,
    hour = '0',
    minute = '0',
    secondText = '0',
    sign,
    zoneHour = '0',
    zoneMinute = '0',
    scale = defaultScale,
  ] = match as (string | undefined)[];
  checkScale(scale, text);
  const [year, month, day, second] = [yearText, monthText ?? 1, ordinal ?? dayText, secondText.replace(',', '.')].map(Number);
  const midnight = calendarDay(year, month, day);
  const zone = (sign === '-' ? -1 : 1) * (60 * Number(zoneHour) + Number(zoneMinute));
  const minutes = 60 * Number(hour) + Number(minute) - zone;
  const minuteStart = midnight + minutes / 1440;
  const leapsNext = scale === 'UTC' && LEAP_DAYS.some((leap) => Math.abs(leap - minuteStart - 1 / 1440) < 1e-6);
  const dateExists = month >= 1 && month <= 12 && day >= 1 && midnight < calendarDay(year, ordinal ? 13 : month + 1, 1);
  const isEndOfDay = Number(hour) === 24 && Number(minute) === 0 && second === 0;
  const timeExists =
    (Number(hour) < 24 || isEndOfDay) && Number(minute) < 60 && second < (leapsNext ? 61 : 60) && Math.abs(zone) < 1440;
  if (!dateExists || !timeExists) throw new InputError(`${shown(text)} is not a date that exists`);
  return minuteStart + (second + SCALES[scale](minuteStart + 1e-6)) / 86400;
}

/** ISO 8601 on the TT scale, to the microsecond, without the scale's name. */
export function formatTt(day: number): string {
  const whole = Math.floor(day);
  const microseconds = Math.round((day - whole) * DAY_MS * 1000);
  const iso = new Date(J2000_MS + whole * DAY_MS + Math.floor(microseconds / 1000)).toISOString().slice(0, -1);
  return `${iso}${String(microseconds % 1000).padStart(3, '0')}`;
}

/** Text that parseInstant reads back. */
export const formatInstant = (day: number): string => `${formatTt(day).replace(/\.0+$/, '')} TT`;
export const formatDate = (day: number): string => formatTt(day).split('T')[0];

/** ISO 8601 in UTC, to the millisecond, with its Z. */
export const formatUtc = (day: number): string => dateOfUtcDay(toUtcDay(day)).toISOString();
