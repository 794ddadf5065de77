import { DEGREE, DU_KM, TAU } from '../../basics/constants.js';
import type { Shape } from '../../basics/elements.js';
import { InputError, shown } from '../../basics/errors.js';
import { dayOfRotation } from '../../basics/frames.js';
import { range } from '../../basics/linear.js';
import { modulo } from '../../basics/vector.js';
import { MOON_MOTION, moonTurnsAt } from '../ephemeris/circular.js';
import { type GravityField, oblatenessOf, ratesByJ2 } from '../gravity/field.js';

/** A resonance in which j revolutions take k sidereal days, or else k sidereal months. */
export interface Resonance {
  j: number;
  k: number;
  isLunar?: boolean;
}

const GEOSYNCHRONOUS: Resonance = { j: 1, k: 1 };
const MOST_TURNS = 99;

const greatestCommonDivisor = (a: number, b: number): number => (b === 0 ? a : greatestCommonDivisor(b, a % b));

export function parseResonance(text?: string): Resonance {
  if (text === undefined) return GEOSYNCHRONOUS;
  const [moon = '', ...turns] = (/^\s*(moon\s+)?(\d+)\s*:\s*(\d+)\s*$/i.exec(text) ?? []).slice(1);
  const [j, k] = turns.map(Number);
  if (!(j >= 1 && k >= 1 && j <= MOST_TURNS && k <= MOST_TURNS))
    throw new InputError(
      `${shown(text)} is not like "2:1", for 2 revolutions in 1 day, or "moon 2:1", for 2 in 1 month, with whole numbers from 1 to ${MOST_TURNS}`,
    );
  const divisor = greatestCommonDivisor(j, k);
  if (divisor > 1) throw new InputError(`${shown(text)} is not in lowest terms; write "${moon}${j / divisor}:${k / divisor}"`);
  return moon ? { j, k, isLunar: true } : { j, k };
}

/** In DU, for Kepler's motion. */
export const resonantAxis = ({ j, k, isLunar }: Resonance): number => (k / j / (isLunar ? MOON_MOTION : 1)) ** (2 / 3);

/** The first degree of the field that holds a circular orbit in it. */
export const leadingDegree = ({ j, k }: Resonance): number => {
  const least = Math.max(2, j, k);
  return least + ((least - k) % 2);
};

/** In turns: the Earth's rotation angle θ, or else the Moon's mean longitude λ at the time of that angle. */
const forcingTurnsOf = (rotation: number, { isLunar }: Resonance): number =>
  (isLunar ? moonTurnsAt(dayOfRotation(rotation)) : rotation) % 1;

/** In degrees: k (M + ω) + j (Ω - θ), or with the Moon k M + j (Ω + ω - λ). The Earth's `rotation` is in turns. */
export function resonantAngleOf([node, perigee, meanAnomaly]: number[], rotation: number, resonance: Resonance): number {
  const { j, k, isLunar } = resonance;
  return modulo(k * meanAnomaly + (isLunar ? j : k) * perigee + j * (node - 360 * forcingTurnsOf(rotation, resonance)), 360);
}

/** In radians: the mean anomaly that gives a resonant angle. */
export function resonantAnomalyOf([node, perigee, angle]: number[], rotation: number, resonance: Resonance): number {
  const { j, k, isLunar } = resonance;
  return ((angle - j * node - (isLunar ? j : k) * perigee) * DEGREE + j * TAU * forcingTurnsOf(rotation, resonance)) / k;
}

const MOST_DAYS = 3;

/** In DU: the orbits that a map of a resonance shows. The 1:1 and 2:1 resonances are by far the widest. */
const neighbourhoodOf = ({ j, k }: Resonance): number => (k === 1 && j <= 2 ? 200 / j ** 2 : 15) / DU_KM;

/** A resonance of up to three days, of an order that the field has, within `reachOf` it in a. */
export function tesseralResonanceNear(elements: Shape, field: GravityField, reachOf = neighbourhoodOf): Resonance | undefined {
  if (field.order === 0) return undefined;
  const { anomaly, perigee, node } = ratesByJ2(elements, oblatenessOf(field));
  const candidates = range(MOST_DAYS).map((less) => ({ j: Math.round(((less + 1) * anomaly) / (1 - node)), k: less + 1 }));
  return candidates.find(({ j, k }) => {
    const offset = Math.abs(anomaly + perigee - (j * (1 - node)) / k);
    const isNear = offset < 1.5 * elements.a ** -2.5 * reachOf({ j, k }) + Math.abs(perigee);
    return j >= 1 && j <= field.order && isNear && greatestCommonDivisor(j, k) === 1;
  });
}
