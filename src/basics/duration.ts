import { DAY, TU_SECONDS, YEAR } from './constants.js';
import { InputError, shown } from './errors.js';

const SECOND = 1 / TU_SECONDS;
const UNITS: [RegExp, number][] = [
  [/^ut$/, 1],
  [/^(s|secs?|seconds?)$/, SECOND],
  [/^(mins?|minutes?)$/, 60 * SECOND],
  [/^(h|hours?)$/, 3600 * SECOND],
  [/^(d|days?)$/, DAY],
  [/^(y|yr|years?)$/, YEAR],
];

/**
 * A positive time with its unit, in TU.
 * @example parseDuration('90 min')
 */
export function parseDuration(text: string): number {
  const [, amount = '', unit = ''] = /^([\d.]+(?:e[+-]?\d+)?) ?([a-z]+)$/.exec(text.trim().toLowerCase()) ?? [];
  const duration = Number(amount) * (UNITS.find(([pattern]) => pattern.test(unit))?.[1] ?? NaN);
  if (duration > 0 && duration < Infinity) return duration;
  throw new InputError(`${shown(text)} is not a positive number with a unit (s, min, h, d, y or ut), like "10 d"`);
}
