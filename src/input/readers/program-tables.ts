// Turns the files of Horizons, GMAT and pandas into plain tables.

import { InputError, shown } from '../../basics/errors.js';
import { headsOrbits } from './columns.js';
import type { Reading } from './entry.js';
import { headsMessages } from './omm-record.js';

/** GMAT's reports have columns of fixed width, and its dates hold single spaces. */
const isGmatReport = (text: string): boolean => /^\s*\w+\.\w[\w.]* {2,}\w+\.\w/.test(text);

/** Horizons names its frame, its centre and its units above the table. They join the columns, and every line keeps its number. */
function fromHorizons(text: string, { warn }: Reading): string {
  const noted = (name: string): string | undefined => new RegExp(`^${name}\\s*: *([^,{\\n]*)`, 'm').exec(text)?.[1].trim();
  const axes = text.match(/^(Reference (frame|plane)|Coordinate syste?m)\s*:.*/gim) ?? [];
  const unread = axes.find((line) => /of date|B1950/i.test(line));
  if (unread) throw new InputError(`${shown(unread.trim())} cannot be read; ask Horizons for ICRF, or the ecliptic of J2000`);
  const frame = axes.some((line) => /ecliptic/i.test(line)) ? 'ecliptic' : noted('Reference frame')?.split('/')[0];
  if (frame === undefined)
    warn("Horizons' usual plane is the ecliptic, and this table names none, so GCRF is taken; a column frame can say ecliptic");
  if (!text.includes('$$SOE')) return text;
  const site = noted('Center-site name') ?? 'BODY CENTER';
  const centre = /^(BODY CENTER|GEOCENTRIC)$/i.test(site) ? (noted('Center body name') ?? 'Earth') : `the site ${site}`;
  const [length, time] = (noted('Output units') ?? 'KM-S').toLowerCase().split('-');
  const withUnits = (header: string): string =>
    header.replace(/\b([XYZ]|A|QR|AD)(?= *,)/g, `$& [${length}]`).replace(/\bV[XYZ](?= *,)/g, `$& [${length}/${time}]`);
  const [first, last] = ['$$SOE', '$$EOE'].map((mark) =>
    (text + '\n$$EOE').split('\n').findIndex((line) => line.startsWith(mark)),
  );
  const lines = text.split('\n').map((line, k) => {
    if (/^\s*JD\w+ *,/.test(line)) return `${withUnits(line)} frame, centre`;
    return k > first && k < last ? `${line} ${frame ?? 'GCRF'}, ${centre}` : '';
  });
  return lines.join('\n');
}

export function asPlainTable(text: string, reading?: Reading): string {
  if (isGmatReport(text)) return text.replace(/ {2,}/g, '\t');
  const isHorizons = /^\s*JD(TDB|TT|UT)\s*,(?!.*frame)/m.test(text.slice(0, 20000));
  return reading && isHorizons ? fromHorizons(text, reading) : text;
}

/** pandas writes a table by columns, unless it is told otherwise. Other JSON stays as it is. */
export function asJsonRecords(text: string): string {
  if (!/^\s*\{\s*"[^"]*"\s*:\s*(\{\s*"|\[)/.test(text)) return text;
  let table: Record<string, unknown>;
  try {
    table = JSON.parse(text) as typeof table;
  } catch {
    return text;
  }
  const { columns, data, schema } = table as { columns?: string[]; data?: unknown[][]; schema?: object };
  if (schema && data) return JSON.stringify(data).replace(/(?<=\{)"index":\d+,/g, '');
  if (Array.isArray(columns) && Array.isArray(data))
    return data.map((row) => JSON.stringify(Object.fromEntries(columns.map((name, k) => [name, row[k]])))).join('\n');
  const lists = Object.entries(table) as [string, Record<string, unknown> | null][];
  const rows = Object.keys(lists[0][1] ?? {});
  const isByColumns = lists.every(
    ([name, list]) =>
      typeof list === 'object' &&
      Object.keys(list ?? {}).join() === rows.join() &&
      !/^(position|velocity)(_km|_km_s)?$|^tle$/i.test(name),
  );
  if (!isByColumns || !(headsOrbits(Object.keys(table)) || headsMessages(Object.keys(table)))) return text;
  return rows.map((row) => JSON.stringify(Object.fromEntries(lists.map(([name, list]) => [name, list?.[row]])))).join('\n');
}

/** pandas writes a date as milliseconds from 1970. Twelve digits may also be a date to the minute. */
export function asDate(value: unknown): unknown {
  const isUnix = typeof value === 'number' && Math.abs(value) >= 1e10 && Math.abs(value) < 1e13;
  return isUnix && (value % 86_400_000 === 0 || !/^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d[0-2]\d[0-5]\d$/.test(String(value)))
    ? new Date(value).toISOString()
    : value;
}
