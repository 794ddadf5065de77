import type { Derivative } from '../cartesian/extrapolation.js';
import { SCHEMES } from '../integration/schemes.js';

/** One step of Runge and Kutta's classical method. */
export function rk4Step(derivative: Derivative, time: number, y: number[], step: number): number[] {
  let slope = y.map(() => 0);
  const sum = [...y];
  for (const [place, weight] of SCHEMES.rk4.stages) {
    slope = derivative(
      time + place * step,
      y.map((value, k) => value + place * step * slope[k]),
    );
    for (const [k, rate] of slope.entries()) sum[k] += weight * step * rate;
  }
  return sum;
}
