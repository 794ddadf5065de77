// Works out what each column of a table holds.
import { InputError, nearestWord, shown } from '../../basics/errors.js';
import { PART_OF_AN_ORBIT, QUANTITIES, unitNamed, type Quantity, type Unit } from './column-names.js';
import type { Reading } from './entry.js';

export interface Column {
  header: string;
  index: number;
  key: string;
  unit?: Unit;
  /** Whether the unit is only the usual one. */
  isUnitAssumed: boolean;
}

/** One way to part a header into a name and a unit. */
interface Spelling {
  name: string;
  unit?: Unit;
}

const KEYS = QUANTITIES.map(({ key }) => key);
const LONGEST_HEADER = 100;
/** These differ from each other only in their letter case. */
const BY_CASE: Partial<Record<string, string>> = { '\u03a9': 'raan', '\u2126': 'raan', Omega: 'raan', M: 'ma' };

const squeezed = (name: string): string => BY_CASE[name.trim()] ?? name.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** The unit stands in brackets, or in the last words. One in brackets that is not known leaves no spelling. */
function spellingsOf(header: string): Spelling[] {
  if (header.length > LONGEST_HEADER) return [];
  const bracketed = /^([^([]+)[([](.*)[)\]]$/.exec(header);
  if (bracketed) {
    const unit = unitNamed(bracketed[2]);
    if (!unit) return [];
    const repeating = spellingsOf(bracketed[1].trim()).filter((inner) => inner.unit && (inner.unit === unit || !unit.name));
    return [{ name: squeezed(bracketed[1]), unit }, ...repeating];
  }
  const spellings: Spelling[] = [{ name: squeezed(header) }];
  for (const { index } of header.matchAll(/[\s_/,-]|(?<=[a-z])(?=[A-Z])/g)) {
    const unit = unitNamed(header.slice(index).replace(/^[\s_/,-]+/, ''));
    if (unit?.name) spellings.push({ name: squeezed(header.slice(0, index).replace(/[\s_]in$/, '')), unit });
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
  for (const { name, unit } of spellings) {
    if (!names?.test(name)) continue;
    if (dimension === 'text') {
      const isTime = (key === 'epoch' || key === 'clock') && unit?.dimension === 'time scale';
      if (!unit?.name || isTime) return { header, index, key, unit, isUnitAssumed: false };
    } else if (unit?.dimension === dimension) {
      return { header, index, key, unit, isUnitAssumed: false };
    } else if (!unit?.name && usualUnit !== undefined) {
      return { header, index, key, unit: unitNamed(usualUnit), isUnitAssumed: usualUnit !== '' };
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

const SIZE_KEYS = /^(a_km|perigee_\w+|height_km|period_s|x_km|position_km|tle|tle_line1)$/;

/** Whether these could head a table of orbits. A lone word is too little to go by, unless it is our own key. */
export function headsOrbits(headers: string[]): boolean {
  const columns = recognisedColumns(headers);
  return columns.some(({ key, header }) => SIZE_KEYS.test(key) && (columns.length > 1 || header.toLowerCase() === key));
}

function looksLikeOrbit(header: string): boolean {
  const name = squeezed(header.replace(/[([].*/, ''));
  const hasOrbitalUnit = spellingsOf(header).some(({ unit }) => unit?.dimension === 'angle' || unit?.dimension === 'speed');
  return hasOrbitalUnit || PART_OF_AN_ORBIT.test(name) || QUANTITIES.some(({ names }) => names.test(name));
}

/** A misspelt column would silently leave its key at the default, so it stops the run. */
function checkUnknown(header: string, columns: Column[], holdsOrbits: boolean, keys = KEYS): void {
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

/** The columns that are used. Says how each was taken, and which are left out. With `only`, other quantities are left out too. */
export function readHeaders(headers: string[], reading: Reading, only?: string[]): Column[] {
  const recognised = recognisedColumns(headers);
  const columns = recognised.filter(({ key }) => only?.includes(key) ?? true);
  for (const column of columns) {
    const twin = columns.find(({ key, index }) => key === column.key && index < column.index);
    if (twin)
      throw new InputError(`the columns ${shown(twin.header)} and ${shown(column.header)} both give ${column.key}; keep one`);
  }
  const isIn = (list: Column[], index: number): boolean => headers[index] === '' || list.some((column) => column.index === index);
  // Beside element sets or a side table, such columns only repeat the orbit.
  const holdsOrbits = !only && !columns.some(({ key }) => key.startsWith('tle'));
  for (const [index, header] of headers.entries()) if (!isIn(recognised, index)) checkUnknown(header, columns, holdsOrbits, only);
  reportUnused(
    headers.filter((_, index) => !isIn(columns, index)),
    reading,
  );
  const renamed = columns.filter(({ header, key }) => header.toLowerCase() !== key);
  if (renamed.length) reading.notice(`taking ${renamed.map(described).join(', ')}.`);
  return columns;
}

/** Those that have exactly our keys for their names. */
export const ownColumns = (headers: string[]): Column[] =>
  recognisedColumns(headers).filter(({ header, key }) => header.toLowerCase() === key);
