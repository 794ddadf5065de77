import { alpha5ToNumber } from 'satellite.js';
import { InputError, shown } from '../../basics/errors.js';
import { calendarDay, fromUtcDay } from '../../basics/time.js';
import { convertElementSet, type ElementSet } from '../objects/element-set.js';
import type { CatalogueFormat, Entry } from './entry.js';
import { holdsData } from './text.js';

/** A whole number that a spreadsheet has written as 90001.0 or 9.0001E+04. Any other id stays as it is. */
export function withoutDecimals(id: string): string {
  const value = /^(\d+[.,]0+|\d[.,]\d+e\+\d+)$/i.test(id) ? Number(id.replace(',', '.')) : NaN;
  return Number.isSafeInteger(value) ? String(value) : id;
}

/** A catalogue number as a plain decimal: 00005 is 5 and A0005 is 100005. Any other id stays as it is. */
export function canonicalId(given: string): string {
  const id = withoutDecimals(given);
  if (/^\d+$/.test(id)) return id.replace(/^0+(?=\d)/, '');
  return /^[A-HJ-NP-Z]\d{4}$/i.test(id) ? String(alpha5ToNumber(id.toUpperCase())) : id;
}

/** Fields are found by their form, not their column, so that lines survive having their spaces squeezed. */
type Field = [name: string, form: RegExp];
const NUMBER: Field = ['catalogue number', /^[12] +([A-HJ-NP-Z]\d{4}|\d{1,5})/i];
const ANGLE = /^ +(\d{1,3}\.\d{4})(?!\d)/;
/** A mantissa with its point left out, and an exponent. One of two digits takes the place of the mantissa's sign. */
const EXPONENTIAL = /[+-]?\d{1,5}(?:[+-]\d\d(?= |$)|[ +-]\d)/.source;
const FIRST_LINE: Field[] = [
  NUMBER,
  ['international designator', /^[A-Z]? +(?:([^.]{0,8}?) +)??(?=\d\d[ \d]{3}\.)/i],
  ['epoch', /^(\d\d[ \d]{2}\d\.\d{8})(?!\d)/],
  ['derivative of the mean motion', /^ *([+-]?\d?\.\d{8})/],
  ['second derivative of the mean motion', new RegExp(`^(?: *(${EXPONENTIAL})(?= *${EXPONENTIAL})| {9})`)],
  ['B*', new RegExp(`^ *(${EXPONENTIAL})`)],
  ['ephemeris type', /^(?: (\d)(?= |$))?/],
];
const SECOND_LINE: Field[] = [
  NUMBER,
  ['inclination', ANGLE],
  ['node', ANGLE],
  ['eccentricity', /^ +?(\d{7}|(?= *\d+ )[ \d]{6}\d)(?![\d.])/],
  ['argument of perigee', ANGLE],
  ['mean anomaly', ANGLE],
  ['mean motion', /^ +(\d{1,2}\.\d{8})/],
];

function checksumOf(text: string): number {
  let sum = 0;
  for (let k = 0; k < text.length; k++) {
    const digit = text.charCodeAt(k) - '0'.charCodeAt(0);
    sum += digit >= 0 && digit <= 9 ? digit : Number(text[k] === '-');
  }
  return sum % 10;
}

function fieldsOf(text: string, number: 1 | 2, fields: Field[], warn: (message: string) => void): (string | undefined)[] {
  const line = text
    .replace(/[^\S ]/g, ' ')
    .trim()
    .slice(0, 200);
  if (!line.startsWith(`${number} `))
    throw new InputError(`line ${number} of the set must start with "${number} ", not ${shown(line)}`);
  let rest = line;
  const values = fields.map(([name, form]) => {
    const match = form.exec(rest);
    if (!match)
      throw new InputError(
        `the ${name} in line ${number} of the set is ${rest ? `malformed at ${shown(rest.trim().slice(0, 16))}` : 'cut off'}`,
      );
    rest = rest.slice(match[0].length);
    return match[1] as string | undefined;
  });
  const sum = checksumOf(line.slice(0, 68));
  if (/^\d( |$)/.test(line.slice(68)) && Number(line[68]) !== sum)
    warn(`the checksum of line ${number} of the set is ${line[68]}, but its digits give ${sum}`);
  return values;
}

function fromExponential(text: string): number {
  const [, mantissa, exponent] = /^(.*)([ +-]\d+)$/.exec(text) ?? [];
  return 1e-5 * Number(mantissa) * 10 ** Number(exponent);
}

export function parseTlePair(first: string, second: string, warn: (message: string) => void): ElementSet {
  const [number = '', designator, epochText = '', halfMotionRate, , bStar = '', ephemerisType] = fieldsOf(
    first,
    1,
    FIRST_LINE,
    warn,
  );
  const [secondNumber = '', inclination, node, e = '', perigee, meanAnomaly, motion] = fieldsOf(second, 2, SECOND_LINE, warn);
  const id = canonicalId(number);
  if (id !== canonicalId(secondNumber))
    throw new InputError(`the two lines are for different objects, ${number} and ${secondNumber}`);

  const fullYear = (digits: string): number => Number(digits) + (Number(digits) < 57 ? 2000 : 1900);
  const year = fullYear(epochText.slice(0, 2));
  const day = Number(epochText.slice(2).replaceAll(' ', '0'));
  if (day >= calendarDay(year + 1, 1, 2) - calendarDay(year, 1, 1) + 1)
    throw new InputError(`the year ${year} has no day ${Math.floor(day)}`);
  return {
    id,
    designator:
      designator && /^\d{5}[A-Z]+$/.test(designator) ? `${fullYear(designator.slice(0, 2))}-${designator.slice(2)}` : undefined,
    epoch: fromUtcDay(calendarDay(year, 1, 1) + day - 1),
    revolutionsPerDay: Number(motion),
    e: Number(`0.${e.replaceAll(' ', '0')}`),
    inclination: Number(inclination),
    node: Number(node),
    perigee: Number(perigee),
    meanAnomaly: Number(meanAnomaly),
    halfMotionRate: Number(halfMotionRate),
    bStar: fromExponential(bStar),
    ephemerisType: Number(ephemerisType ?? 0),
  };
}

/** 1 or 2 for a line of a set, even a damaged one, and 0 for any other, such as a name that starts with "1 ". */
function kindOf(line: string): number {
  if (!/^[12]\s/.test(line)) return 0;
  const isSet =
    /^1\s+[A-Z\d]\d{4}[UCS]\s+\d|^2\s+[A-Z\d]\d{4}\s+\d+\.\d/i.test(line) ||
    (line.length > 30 && line.replace(/\D/g, '').length > 20);
  return isSet ? Number(line[0]) : 0;
}

function entryOf(line: number, name: string | undefined, first: string | undefined, second: string | undefined): Entry {
  const number = NUMBER[1].exec(first ?? second ?? '')?.[1];
  const entry: Entry = {
    line,
    id: number && canonicalId(number),
    name,
    read(warn) {
      if (first === undefined || second === undefined)
        throw new InputError(`line ${first === undefined ? 1 : 2} of the set is missing`);
      return convertElementSet(parseTlePair(first, second, warn), entry.name ?? '');
    },
  };
  return entry;
}

export const TLE: CatalogueFormat = {
  recognises: (text) => text.split('\n', 500).some((line) => kindOf(line.trim()) > 0) || /^1 [A-Z\d]\d{4}[UCS]\b/m.test(text),

  entries(text, { warn }) {
    const lines = text
      .split('\n')
      .map((content, i) => ({ number: i + 1, content: content.trim(), kind: kindOf(content.trim()) }))
      .filter(({ content }) => content !== '' && !content.startsWith('#'));
    const entries: Entry[] = [];
    for (const [i, { number, content, kind }] of lines.entries()) {
      const before = i > 0 ? lines[i - 1] : undefined;
      const after = lines.at(i + 1);
      const isTitle = entries.length === 0 && !holdsData(content);
      if (kind === 0 && !after?.kind && !isTitle)
        warn(`line ${number} is no part of an element set, and is not used: ${shown(content)}`);
      if (kind === 0 || (kind === 2 && before?.kind === 1)) continue;
      const name = before?.kind === 0 ? before.content.replace(/^0\s+/, '') : undefined;
      entries.push(
        kind === 1
          ? entryOf(number, name, content, after?.kind === 2 ? after.content : undefined)
          : entryOf(number, name, undefined, content),
      );
    }
    // A line above a file of two-line sets is its title.
    if (entries.length > 1 && entries.slice(1).every(({ name }) => name === undefined)) entries[0].name = undefined;
    return entries;
  },
};

/** Parts a text into the element sets that stand on lines of their own, and the rest. Both keep their lines' numbers. */
export function withoutElementSets(text: string): { sets: string; rest: string } {
  if (!/^[ \t]*1[ \t]+[A-Z\d]\d{4}[UCS]\s/im.test(text)) return { sets: '', rest: text };
  const lines = text.split('\n');
  const isSet = lines.map((line) => !/[,;"|<]/.test(line) && kindOf(line.trim()) > 0);
  const isTaken = (i: number): boolean => isSet[i] || (isSet[i + 1] && !/[,;"|<=\t]/.test(lines[i]));
  return {
    sets: lines.map((line, i) => (isTaken(i) ? line : '')).join('\n'),
    rest: lines.map((line, i) => (isTaken(i) ? '' : line)).join('\n'),
  };
}
