import { range } from '../../basics/linear.js';
import { remembered } from '../../basics/remembered.js';
import type { Matrix, Vector } from '../../basics/vector.js';
import type { Ephemeris } from './ephemeris.js';

/** With these spacings in days, and numbers of nodes, each body stays within 3e-5 of its distance. */
const GRIDS = { moon: { spacing: 2, count: 10 }, sun: { spacing: 8, count: 6 }, equator: { spacing: 16, count: 4 } };

/** Lagrange's polynomial through the nearest nodes of a fixed grid, in the barycentric form (Berrut and Trefethen 2004). */
function onGrid(
  exact: (day: number) => number[],
  { spacing, count }: typeof GRIDS.moon,
  span: number[],
): (day: number) => number[] {
  const nodeAt = remembered((node) => exact(spacing * node));
  const weights = [1];
  for (const k of range(count - 1)) weights.push((weights[k] * (k + 1 - count)) / (k + 1));
  return (day) => {
    const place = day / spacing;
    const first = Math.floor(place) + 1 - count / 2;
    if (Number.isInteger(place) || spacing * first < span[0] || spacing * (first + count) > span[1]) return exact(day);
    const sum = nodeAt(first).map(() => 0);
    let total = 0;
    for (let k = 0; k < count; k++) {
      const values = nodeAt(first + k);
      const weight = weights[k] / (place - first - k);
      for (let part = 0; part < values.length; part++) sum[part] += weight * values[part];
      total += weight;
    }
    return sum.map((value) => value / total);
  };
}

/** An ephemeris that is computed every few days, which is enough for mean elements. It keeps all that it has computed. */
export function interpolatedEphemeris(exact: Ephemeris): Ephemeris {
  const sun = onGrid((day) => exact.sun(day), GRIDS.sun, exact.span);
  const moon = onGrid((day) => exact.moon(day), GRIDS.moon, exact.span);
  const equator = onGrid((day) => exact.equator?.(day).flat() ?? [], GRIDS.equator, exact.span);
  const asMatrix = (values: number[]): Matrix => [values.slice(0, 3), values.slice(3, 6), values.slice(6)] as Matrix;
  return {
    ...exact,
    sun: (day) => sun(day) as Vector,
    moon: (day) => moon(day) as Vector,
    equator: exact.equator && ((day) => asMatrix(equator(day))),
  };
}
