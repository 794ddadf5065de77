/** The x that brings rows . x nearest to targets, by modified Gram-Schmidt. */
export function leastSquares(rows: number[][], targets: number[]): number[] {
  const size = rows[0].length;
  const columns = [...rows[0].map((_, j) => rows.map((row) => row[j])), [...targets]];
  const product = (a: number[], b: number[]): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const shares = columns.slice(0, size).map((column, j) =>
    columns.map((later, k) => {
      if (k <= j) return 0;
      const share = product(column, later) / product(column, column);
      for (let i = 0; i < later.length; i++) later[i] -= share * column[i];
      return share;
    }),
  );
  const x = new Array<number>(size).fill(0);
  for (let j = size - 1; j >= 0; j--) x[j] = shares[j][size] - product(x, shares[j]);
  return x;
}

/** The coefficients, by rising powers, of the polynomial through the points (Newton's divided differences). */
export function interpolate(nodes: number[], values: number[]): number[] {
  const c = values.slice();
  const last = nodes.length - 1;
  for (let k = 0; k < last; k++) for (let i = last; i > k; i--) c[i] = (c[i] - c[i - 1]) / (nodes[i] - nodes[i - k - 1]);
  for (let k = last - 1; k >= 0; k--) for (let i = k; i < last; i++) c[i] -= nodes[k] * c[i + 1];
  return c;
}

export function evaluatePolynomial(coefficients: number[], x: number): number {
  let sum = 0;
  for (let power = coefficients.length - 1; power >= 0; power--) sum = sum * x + coefficients[power];
  return sum;
}

export function range(count: number): number[] {
  const all: number[] = [];
  for (let i = 0; i + 1 <= count; i++) all.push(i);
  return all;
}

/** The same as a typed list. */
export function ascending(count: number): Uint32Array<ArrayBuffer> {
  const all = new Uint32Array(count);
  for (let i = 0; i < count; i++) all[i] = i;
  return all;
}

export const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
