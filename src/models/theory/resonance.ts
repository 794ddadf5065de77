import { DU_KM } from '../../basics/constants.js';
import type { Elements } from '../../basics/elements.js';
import { InputError, shown } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { modulo } from '../../basics/vector.js';
import { oblatenessOf, ratesByJ2, type GravityField } from '../gravity/field.js';

/** A tesseral resonance, in which j revolutions take k sidereal days. */
export interface Resonance {
  j: number;
  k: number;
}

const GEOSYNCHRONOUS: Resonance = { j: 1, k: 1 };
const MOST_TURNS = 99;

const greatestCommonDivisor = (a: number, b: number): number => (b === 0 ? a : greatestCommonDivisor(b, a % b));

export function parseResonance(text?: string): Resonance {
  if (text === undefined) return GEOSYNCHRONOUS;
  const [j, k] = (/^\s*(\d+)\s*:\s*(\d+)\s*$/.exec(text) ?? []).slice(1).map(Number);
  if (!(j >= 1 && k >= 1 && j <= MOST_TURNS && k <= MOST_TURNS))
    throw new InputError(
      `${shown(text)} is not like "2:1", for 2 revolutions in 1 day, with whole numbers from 1 to ${MOST_TURNS}`,
    );
  const divisor = greatestCommonDivisor(j, k);
  if (divisor > 1) throw new InputError(`${shown(text)} is not in lowest terms; write "${j / divisor}:${k / divisor}"`);
  return { j, k };
}

/** In DU, for Kepler's motion. */
export const resonantAxis = ({ j, k }: Resonance): number => (k / j) ** (2 / 3);

/** The first degree of the field that holds a circular orbit in it. */
export const leadingDegree = ({ j, k }: Resonance): number => {
  const least = Math.max(2, j, k);
  return least + ((least - k) % 2);
};

/** k (M + ω) + j (Ω - θ), from 0 to 360. `row` is in the order of ELEMENT_COLUMNS, and the Earth's `rotation` in turns. */
export function resonantAngleOf(row: number[], rotation: number, { j, k }: Resonance): number {
  const [node, perigee, meanAnomaly] = row.slice(3);
  return modulo(k * (meanAnomaly + perigee) + j * (node - 360 * rotation), 360);
}

const MOST_DAYS = 3;

/** In DU: the orbits that a map of a resonance shows. The 1:1 and 2:1 resonances are by far the widest. */
const neighbourhoodOf = ({ j, k }: Resonance): number => (k === 1 && j <= 2 ? 200 / j ** 2 : 15) / DU_KM;

/** A resonance of up to three days, of an order that the field has, within `reachOf` it in a. */
export function tesseralResonanceNear(elements: Elements, field: GravityField, reachOf = neighbourhoodOf): Resonance | undefined {
  if (field.order === 0) return undefined;
  const { anomaly, perigee, node } = ratesByJ2(elements, oblatenessOf(field));
  const candidates = range(MOST_DAYS).map((less) => ({ j: Math.round(((less + 1) * anomaly) / (1 - node)), k: less + 1 }));
  return candidates.find(({ j, k }) => {
    const offset = Math.abs(anomaly + perigee - (j * (1 - node)) / k);
    const isNear = offset < 1.5 * elements.a ** -2.5 * reachOf({ j, k }) + Math.abs(perigee);
    return j >= 1 && j <= field.order && isNear && greatestCommonDivisor(j, k) === 1;
  });
}
