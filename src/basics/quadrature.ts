import { range } from './linear.js';

/** A place in [0, 1] and its weight. */
export type QuadratureNode = [place: number, weight: number];

/** P_n(x) and its first two derivatives, for |x| < 1. */
function legendre(n: number, x: number): [number, number, number] {
  let previous = 1;
  let current = x;
  for (let k = 2; k <= n; k++) {
    const next = ((2 * k - 1) * x * current - (k - 1) * previous) / k;
    previous = current;
    current = next;
  }
  const slope = (n * (previous - x * current)) / (1 - x * x);
  return [current, slope, (2 * x * slope - n * (n + 1) * current) / (1 - x * x)];
}

/** The root near `guess` of P_n, or of its first derivative. */
function legendreRoot(n: number, derivative: 0 | 1, guess: number): number {
  let x = guess;
  for (let round = 0; round < 20; round++) {
    const values = legendre(n, x);
    x -= values[derivative] / values[derivative + 1];
  }
  return x;
}

export function gaussNodes(count: number): QuadratureNode[] {
  return range(count).map((i) => {
    const x = legendreRoot(count, 0, -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5)));
    return [(1 + x) / 2, 1 / ((1 - x * x) * legendre(count, x)[1] ** 2)];
  });
}

/** The Gauss-Lobatto rule with `intervals` + 1 nodes, both ends among them. */
export function lobattoNodes(intervals: number): QuadratureNode[] {
  const end = 1 / (intervals * (intervals + 1));
  const inner = range(intervals - 1).map((i): QuadratureNode => {
    const x = legendreRoot(intervals, 1, -Math.cos((Math.PI * (i + 1.25)) / (intervals + 0.5)));
    return [(1 + x) / 2, end / legendre(intervals, x)[0] ** 2];
  });
  return [[0, end], ...inner, [1, end]];
}
