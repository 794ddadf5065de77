import { add, addScaled, dot, norm, scale, subtract, type Vector } from '../../basics/vector.js';
import type { GravityField } from '../gravity/field.js';

/** A force function U and its gradient. */
export interface Attraction {
  potential: number;
  acceleration: Vector;
}

/**
 * The field beyond the point mass, in the Earth's own frame, by Cunningham's recursion (Hubaux, appendix B)
 * in normalised form. It shares no formula with the shaders, and so serves to check them.
 */
export function fieldAttraction(field: GravityField, position: Vector): Attraction {
  const { radius, degree, order } = field;
  const size = degree + 2;
  const [v, w] = solidHarmonics(size, Math.min(order + 2, size), radius, position);
  let potential = 0;
  let x = 0;
  let y = 0;
  let z = 0;
  for (let n = 2; n <= degree; n++) {
    const ratio = (2 * n + 1) / (2 * n + 3);
    for (let m = 0; m <= Math.min(n, order); m++) {
      const c = field.c[n][m];
      const s = field.s[n][m];
      const above = (n + 1) * size + m;
      const up = Math.sqrt((ratio * (n + m + 1) * (n + m + 2)) / (m ? 4 : 2));
      potential += c * v[above - size] + s * w[above - size];
      x -= up * (c * v[above + 1] + s * w[above + 1]);
      y -= up * (c * w[above + 1] - s * v[above + 1]);
      z -= Math.sqrt(ratio * (n + m + 1) * (n - m + 1)) * (c * v[above] + s * w[above]);
      if (m === 0) continue;
      const down = Math.sqrt((ratio * (n - m + 1) * (n - m + 2)) / (m === 1 ? 2 : 4));
      x += down * (c * v[above - 1] + s * w[above - 1]);
      y -= down * (c * w[above - 1] - s * v[above - 1]);
    }
  }
  return { potential: potential / radius, acceleration: scale(1 / radius ** 2, [x, y, z]) };
}

function solidHarmonics(degrees: number, orders: number, radius: number, position: Vector): [number[], number[]] {
  const [x, y, z] = scale(radius / dot(position, position), position);
  const squared = x * x + y * y + z * z;
  const v = new Array<number>(degrees * degrees).fill(0);
  const w = v.slice();
  v[0] = Math.sqrt(squared);
  for (let m = 0; m < orders; m++) {
    const diagonal = m * degrees + m;
    if (m > 0) {
      const k = Math.sqrt((2 * m + 1) / (m === 1 ? 1 : 2 * m));
      const last = diagonal - degrees - 1;
      v[diagonal] = k * (x * v[last] - y * w[last]);
      w[diagonal] = k * (x * w[last] + y * v[last]);
    }
    for (let n = m + 1; n < degrees; n++) {
      const here = n * degrees + m;
      const first = z * Math.sqrt((4 * n * n - 1) / (n * n - m * m));
      v[here] = first * v[here - degrees];
      w[here] = first * w[here - degrees];
      if (n === m + 1) continue;
      const second = squared * Math.sqrt(((2 * n + 1) * ((n - 1) ** 2 - m * m)) / ((2 * n - 3) * (n * n - m * m)));
      v[here] -= second * v[here - 2 * degrees];
      w[here] -= second * w[here - 2 * degrees];
    }
  }
  return [v, w];
}

/** A body's pull on the object less its pull on the Earth. */
export function tide(gm: number, body: Vector, position: Vector): Vector {
  const towards = subtract(body, position);
  return addScaled(scale(gm / norm(towards) ** 3, towards), -gm / norm(body) ** 3, body);
}

export const withPointMass = (position: Vector, perturbation: Vector): Vector =>
  add(perturbation, scale(-1 / norm(position) ** 3, position));
