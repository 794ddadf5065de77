// The answers in test/reference come from an f64 Cartesian DOP853 integration that resolves every edge of the shadow.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ERRORS } from '../../src/analysis/reference-cases.js';
import { ROOT } from './machine.js';
import { objectsOn } from './running.js';

const UNITS = { km: 1, m: 0.001, '°': 1, '%': 0.01, days: 1 / 365.25, '': 1 };
const KEYS = { Position: 'position_km', a: 'a_km', 'Time of re-entry': 'years', Lifetime: 'years_share', Plane: 'plane_deg' };

/** Like `6 m` or `2 × 10⁻⁴`. */
function figureOf(cell) {
  const [, digits, power = '⁰', unit] = /^([\d.]+)(?: × 10⁻(.))? ?(.*)$/.exec(cell);
  return digits * 10 ** -'⁰¹²³⁴⁵⁶⁷⁸⁹'.indexOf(power) * UNITS[unit];
}

/** The cells of the rows of a page's tables that name a case. */
const rowsOf = (page, name) =>
  readFileSync(join(ROOT, 'docs', page), 'utf8')
    .split('\n')
    .filter((line) => line.startsWith('|') && line.includes(`\`${name}\``))
    .map((line) => line.split('|').map((cell) => cell.trim()));

/** The errors that the docs state. */
function documented(name, backend) {
  // The devices that round badly on purpose have no column, and take the greater figure.
  const cellOf = ([f32, f64]) =>
    backend === 'cpu' || (backend.startsWith('inexact') && f64 && figureOf(f64) > figureOf(f32)) ? f64 : f32;
  const direct = rowsOf('accuracy.md', name).map((row) => [KEYS[row[4]], cellOf(row.slice(5))]);
  const mean = rowsOf('averaging.md', name).flatMap((row) =>
    ['mean_a_km', 'mean_plane_deg', 'mean_e_vector', 'years_share'].map((key, k) => [key, row[4 + k]]),
  );
  return [...direct, ...mean].flatMap(([key, cell]) => (cell ? [[key, figureOf(cell)]] : []));
}

/** Leaves room for another driver's rounding. */
const MARGIN = 3;

function tightened(name, tolerance, backend) {
  const limits = documented(name, backend).map(([key, figure]) => [key, Math.min(tolerance[key], MARGIN * figure)]);
  return { ...tolerance, ...Object.fromEntries(limits) };
}

export async function check(name, { scenario, tolerance: stated, expect: wanted }, backend) {
  const tolerance = tightened(name, stated, backend);
  const objects = await objectsOn(backend, scenario);
  const pairs = wanted.map((want) => [objects.find(({ id }) => id === want.id), want]);
  for (const [got, want] of pairs) {
    // In centuries, a chaotic orbit may come down.
    if (!(tolerance.indicator && want.class === 'chaotic')) expect(got.status, want.id).toBe(want.status ?? 'ok');
    for (const key in ERRORS)
      if (key in tolerance) expect(ERRORS[key](got, want), `${key} of ${want.id}`).toBeLessThanOrEqual(tolerance[key]);
  }
  const classes = { regular: (megno) => megno < tolerance.regular_below, chaotic: (megno) => megno > tolerance.chaotic_above };
  for (const [kind, holds] of 'share' in tolerance ? Object.entries(classes) : []) {
    const members = pairs.filter(([, want]) => want.class === kind);
    const right = members.map(([got]) => got[tolerance.indicator ?? 'megno']).filter((value) => value !== null && holds(value));
    expect(right.length, kind).toBeGreaterThanOrEqual(tolerance.indicator ? tolerance.share * members.length : members.length);
  }
}

const folder = join(ROOT, 'test', 'reference');
export const REFERENCES = readdirSync(folder).map((file) => [
  file.replace('.json', ''),
  JSON.parse(readFileSync(join(folder, file), 'utf8')),
]);
