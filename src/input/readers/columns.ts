// Works out what each column of a table holds.
import { EARTH_RADIUS_KM } from '../../basics/constants.js';
import { InputError, nearestWord, shown } from '../../basics/errors.js';
import { PART_OF_AN_ORBIT, QUANTITIES, unitNamed, type Quantity, type Unit } from './column-names.js';
import { refuseDefaults } from './defaults.js';
import type { Reading } from './entry.js';

export interface Column {
  header: string;
  index: number;
  key: string;
  unit?: Unit;
  /** Whether the unit is only the usual one. */
  isUnitAssumed: boolean;
  /** The frame that its header names, as GMAT's do. */
  frame?: string;
}

/** One way to part a header into a name and a unit. */
interface Spelling {
  name: string;
  unit?: Unit;
  frame?: string;
}

/** Those of a table of objects. */
const KEYS = QUANTITIES.map(({ key }) => key).filter((key) => key !== 'count');
const LONGEST_HEADER = 100;
/** These differ from each other only in their letter case. */
const BY_CASE: Partial<Record<string, string>> = { '\u03a9': 'raan', '\u2126': 'raan', Omega: 'raan', M: 'ma' };

const squeezed = (name: string, unit?: Unit): string =>
  (unit?.dimension === 'mass' ? undefined : BY_CASE[name.trim()]) ?? name.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** Horizons joins a time scale to JD. GMAT writes Craft.Name or Craft.Frame.Name, and puts the scale first in a date's name. */
function programSpellingOf(header: string): Spelling[] {
  const scale = /^M?JD(TDB|TT|TAI|UTC?)$/i.exec(header)?.[1] ?? /\.(TDB|TT|TAI|UTC)(Gregorian|ModJulian)$/.exec(header)?.[1];
  if (scale) return [{ name: 'jd', unit: unitNamed(scale) }];
  const [, frame, name] = (/^\w+\.(?:Earth\.|(\w+)\.)?([A-Z]\w*)$/.exec(header) ?? []) as (string | undefined)[];
  return name ? [{ name: squeezed(name), frame }] : [];
}

/** The unit stands in brackets, or in the last words. One in brackets that is not known leaves no spelling. */
function spellingsOf(header: string): Spelling[] {
  if (header.length > LONGEST_HEADER) return [];
  const bracketed = /^([^([]+)[([](.*)[)\]]$/.exec(header);
  if (bracketed) {
    const unit = unitNamed(bracketed[2]);
    if (!unit) return [];
    const repeating = spellingsOf(bracketed[1].trim()).filter((inner) => inner.unit && (inner.unit === unit || !unit.name));
    return [{ name: squeezed(bracketed[1], unit), unit }, ...repeating];
  }
  const spellings: Spelling[] = [{ name: squeezed(header) }, ...programSpellingOf(header)];
  for (const { index } of header.matchAll(/[\s_/,-]|(?<=[a-z])(?=[A-Z])/g)) {
    const unit = unitNamed(header.slice(index).replace(/^[\s_/,-]+/, ''));
    if (unit?.name) spellings.push({ name: squeezed(header.slice(0, index).replace(/[\s_]in$/, ''), unit), unit });
  }
  return spellings;
}

interface SpeltHeader {
  header: string;
  index: number;
  spellings: Spelling[];
}

function columnOf({ header, index, spellings }: SpeltHeader, quantity: Quantity, names: RegExp | undefined): Column | undefined {
  const { key, dimension, usualUnit } = quantity;
  for (const { name, unit, frame } of spellings) {
    if (!names?.test(name)) continue;
    if (dimension === 'text') {
      const isTime = (key === 'epoch' || key === 'clock') && unit?.dimension === 'time scale';
      if (!unit?.name || isTime) return { header, index, key, unit, isUnitAssumed: false };
    } else if (unit?.dimension === dimension) {
      return { header, index, key, unit, isUnitAssumed: false };
    } else if (!unit?.name && usualUnit !== undefined) {
      return { header, index, key, unit: unitNamed(usualUnit), isUnitAssumed: usualUnit !== '', frame };
    }
  }
  return undefined;
}

/** The columns that are understood. Two that hold the same quantity are both listed. */
export function recognisedColumns(headers: string[]): Column[] {
  const columns: Column[] = [];
  const spelt = headers.map((header, index) => ({ header, index, spellings: spellingsOf(header) }));
  for (const header of spelt) {
    const column = QUANTITIES.map((quantity) => columnOf(header, quantity, quantity.names)).find(Boolean);
    if (column) columns.push(column);
  }
  for (const header of spelt) {
    if (columns.some((column) => column.index === header.index)) continue;
    const open = QUANTITIES.filter(({ key }) => !columns.some((column) => column.key === key));
    const meanings = open.flatMap((quantity) => columnOf(header, quantity, quantity.fallbacks) ?? []);
    // A number could be either quantity. Text is known by its content.
    if (meanings.length === 1 || meanings[0]?.key === 'epoch') columns.push(meanings[0]);
  }
  return columns.sort((a, b) => a.index - b.index);
}

const withoutUnit = (header: string): string => header.replace(/\s*[([].*/, '');

const SIZE_KEYS = /^(a_km|perigee_\w+|height_km|period_s|x_km|position_km|tle|tle_line1)$/;

/** Whether these could head a table of orbits. A lone word is too little to go by, unless it is our own key. */
export function headsOrbits(headers: string[]): boolean {
  // A unit that is not understood is refused later, by name.
  const columns = recognisedColumns(headers.map((header) => (spellingsOf(header).length ? header : withoutUnit(header))));
  return columns.some(({ key, header }) => SIZE_KEYS.test(key) && (columns.length > 1 || header.toLowerCase() === key));
}

function looksLikeOrbit(header: string): boolean {
  const name = squeezed(withoutUnit(header));
  const hasOrbitalUnit = spellingsOf(header).some(({ unit }) => unit?.dimension === 'angle' || unit?.dimension === 'speed');
  return hasOrbitalUnit || PART_OF_AN_ORBIT.test(name) || QUANTITIES.some(({ names }) => names.test(name));
}

/** A misspelt column would silently leave its key at the default, so it stops the run. */
function checkUnknown(header: string, columns: Column[], holdsOrbits: boolean, keys = KEYS): void {
  const bare = recognisedColumns([withoutUnit(header)]).at(0)?.key;
  if (bare && keys.includes(bare) && !columns.some(({ key }) => key === bare) && withoutUnit(header) !== header)
    throw new InputError(
      `the column ${shown(header)} seems to give ${bare}, but its unit ${shown(header.slice(withoutUnit(header).length).trim())} is not understood for that`,
    );
  const meant = nearestWord(header.replace(/[\s-]+/g, '_'), keys);
  if (meant && !columns.some(({ key }) => key === meant))
    throw new InputError(`the column ${shown(header)} is not known; did you mean ${meant}?`);
  if (holdsOrbits && looksLikeOrbit(header)) {
    throw new InputError(
      `the column ${shown(header)} looks like a part of the orbit, but its name or its unit is not understood; rename it to a key like a_km or i_deg, or remove it`,
    );
  }
}

export function reportUnused(headers: string[], { warn, strict }: Reading): void {
  if (headers.length === 0) return;
  const message = `these columns are not used: ${headers.map(shown).join(', ')}`;
  if (strict) throw new InputError(message);
  warn(message);
}

function described({ header, key, unit, isUnitAssumed }: Column): string {
  return `${shown(header)} as ${key}${unit?.name ? ` (${isUnitAssumed ? 'assumed ' : ''}in ${unit.name})` : ''}`;
}

/** In km. A table's figures are rounded, and its heights may count from another radius. */
const HEIGHT_AGREEMENT = 25;

/** A column named only "perigee" is the angle where a and e give another height. */
function withPerigeeSettled(columns: Column[], cells: string[]): Column[] {
  const [perigee, a, e, angle] = ['perigee_height_km', 'a_km', 'e', 'argp_deg'].map((wanted) =>
    columns.find(({ key }) => key === wanted),
  );
  if (!perigee?.isUnitAssumed || !/^per\w*$/i.test(perigee.header) || /alt|h(eight)?$/i.test(perigee.header) || !a || !e || angle)
    return columns;
  const valueOf = ({ index, unit }: Column): number => unit?.convert(parseFloat(cells[index]?.replace(',', '.'))) ?? NaN;
  const isHeight = Math.abs(valueOf(a) * (1 - valueOf(e)) - EARTH_RADIUS_KM - valueOf(perigee)) < HEIGHT_AGREEMENT;
  return isHeight ? columns : columns.with(columns.indexOf(perigee), { ...perigee, key: 'argp_deg', unit: unitNamed('deg') });
}

/** The columns that are used. Says how each was taken, and which are left out. With `only`, other quantities are left out too. */
export function readHeaders(headers: string[], reading: Reading, only?: string[], firstRow: string[] = []): Column[] {
  const recognised = withPerigeeSettled(recognisedColumns(headers), firstRow);
  const columns = recognised.filter(({ key }) => (only ?? KEYS).includes(key));
  for (const column of columns) {
    const twin = columns.find(({ key, index }) => key === column.key && index < column.index);
    if (twin)
      throw new InputError(`the columns ${shown(twin.header)} and ${shown(column.header)} both give ${column.key}; keep one`);
  }
  const isIn = (list: Column[], index: number): boolean => headers[index] === '' || list.some((column) => column.index === index);
  // Beside element sets or a side table, such columns only repeat the orbit.
  const holdsOrbits = !only && !columns.some(({ key }) => key.startsWith('tle'));
  for (const [index, header] of headers.entries()) if (!isIn(recognised, index)) checkUnknown(header, columns, holdsOrbits, only);
  const unused = [...headers.keys()].filter((index) => !isIn(columns, index));
  if (holdsOrbits)
    refuseDefaults(
      columns,
      unused.map((index) => [headers[index], firstRow[index] ?? '']),
      reading,
    );
  reportUnused(
    unused.map((index) => headers[index]),
    reading,
  );
  const renamed = columns.filter(({ header, key }) => header.toLowerCase() !== key);
  if (renamed.length) reading.notice(`taking ${renamed.map(described).join(', ')}.`);
  return columns;
}

/** Those that have exactly our keys for their names. */
export const ownColumns = (headers: string[]): Column[] =>
  recognisedColumns(headers).filter(({ header, key }) => header.toLowerCase() === key);
