// Deviations fall into line, and their differences would soon drown in rounding. So the kernel carries
// vectors that are kept apart, and the host keeps the mixture of them that each true deviation is.

import { range } from '../../basics/linear.js';

type Numbers = Float32Array | Float64Array | number[];

const product = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Array.from(a).reduce((sum, value, k) => sum + value * b[k], 0);

/** Row j holds the shares of the carried vectors in true vector j. Until a window has closed nothing is stored, and each is itself. */
export const mixtureOf = (stored: Float64Array, count: number): number[][] =>
  range(count).map((j) => range(count).map((m) => (stored[0] === 0 ? Number(j === m) : stored[j * count + m])));

/** Makes vectors orthogonal in place, by Gram and Schmidt's method. Row j of the result rebuilds vector j from the new ones. */
function orthogonalise(vectors: Numbers[]): number[][] {
  return vectors.map((vector, j) => {
    const given = Array.from(vector);
    const shares = vectors.map((earlier, m) => {
      if (m >= j) return Number(m === j);
      const share = product(vector, earlier) / product(earlier, earlier);
      for (let k = 0; k < vector.length; k++) vector[k] -= share * earlier[k];
      return share;
    });
    if (product(vector, vector) > 1e-28 * product(given, given)) return shares;
    // Nothing of its own is left. It goes on as a placeholder that counts for nothing.
    for (let k = 0; k < vector.length; k++) vector[k] = given[k] * (k + j);
    return shares.with(j, 0);
  });
}

/** The mixture after the vectors have grown by exp(gains) and been made orthogonal. */
function remixed(mixture: number[][], vectors: Numbers[], gains: number[]): number[][] {
  const factors = gains.map((gain) => Math.exp(gain - Math.max(...gains)));
  const shares = orthogonalise(vectors);
  return vectors.map((_, j) =>
    vectors.map((_, l) => shares.reduce((sum, row, m) => sum + mixture[j][m] * factors[m] * row[l], 0)),
  );
}

/** Sets the carried vectors apart again, and updates the stored mixture. */
export function separate(stored: Float64Array, vectors: Numbers[], gains: number[]): void {
  const mixture = remixed(mixtureOf(stored, vectors.length), vectors, gains);
  stored.set(mixture.flatMap((row) => row.map((share) => share / Math.hypot(...row))));
}

/** The volume that the true deviations span, each at length 1 (Skokos, Bountis and Antonopoulos 2007). */
export function spannedVolume(mixture: number[][], vectors: number[][], gains: number[]): number {
  const rows = remixed(mixture, vectors, gains).map((row) => row.map((share, m) => share * Math.hypot(...vectors[m])));
  return rows.reduce((volume, row, j) => (volume * Math.abs(row[j])) / Math.hypot(...row), 1);
}

/** The shorter diagonal of a rhombus with sides 1 and this area. */
export const saliOf = (area: number): number => area * Math.sqrt(2 / (1 + Math.sqrt(Math.max(0, 1 - area * area))));
