import { meanMotionOf, type Shape } from '../../basics/elements.js';

/** Fully normalised coefficients, by [degree][order], for the Earth's gravitational parameter. */
export interface GravityField {
  name: string;
  /** In DU. */
  radius: number;
  degree: number;
  order: number;
  c: number[][];
  s: number[][];
}

export const MAX_DEGREE = 20;

/** With `only`, it keeps no other terms than those of these degrees and orders. */
export function truncated(field: GravityField, degree: number, order: number, only?: [number, number][]): GravityField {
  const isKept = (n: number, m: number): boolean =>
    n >= 2 && m <= order && (only?.some((term) => term[0] === n && term[1] === m) ?? true);
  const cut = (table: number[][]): number[][] =>
    table.slice(0, degree + 1).map((row, n) => row.map((value, m) => (isKept(n, m) ? value : 0)));
  return { ...field, degree, order, c: cut(field.c), s: cut(field.s) };
}

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** An unnormalised coefficient over its normalised one. */
export const normalisation = (n: number, m: number): number =>
  Math.sqrt(((m ? 2 : 1) * (2 * n + 1) * factorial(n - m)) / factorial(n + m));

/** The complex factor of the monic solid harmonic of degree n and order m (see shaders/forces/harmonics.wgsl). */
export function monicCoefficient(field: GravityField, n: number, m: number): [number, number] {
  if (m < 0) return [0, 0];
  const factor = (normalisation(n, m) * factorial(2 * n)) / (2 ** n * factorial(n) * factorial(n - m));
  return [factor * field.c[n][m], -factor * field.s[n][m]];
}

/** The root mean square over the sphere of the potential of one degree, relative to the point mass. */
export const strengthOfDegree = (field: GravityField, n: number): number => Math.hypot(...field.c[n], ...field.s[n]);

/** The J2 of a field, times the square of its radius. */
export const oblatenessOf = ({ degree, c, radius }: GravityField): number =>
  degree < 2 ? 0 : -Math.sqrt(5) * c[2][0] * radius ** 2;

/** The secular rates that J2 gives the mean anomaly, the perigee and the node: docs/averaging.md, eq. 5. */
export function ratesByJ2({ a, e, i }: Shape, oblateness: number): Record<'anomaly' | 'perigee' | 'node', number> {
  const motion = meanMotionOf(a);
  const rate = (0.75 * oblateness * motion) / (a * (1 - e * e)) ** 2;
  const cosine = Math.cos(i);
  return {
    anomaly: motion + rate * Math.sqrt(1 - e * e) * (3 * cosine * cosine - 1),
    perigee: rate * (5 * cosine * cosine - 1),
    node: -2 * rate * cosine,
  };
}

/** How much further out J2 puts an object than its mean ellipse does, which is up to 10 km (Kozai 1959). */
export function radiusShiftOf({ a, e, i }: Shape, radius: number, latitudeSine: number, oblateness: number): number {
  const eta = Math.sqrt(1 - e * e);
  const p = a * eta * eta;
  const sine2 = Math.sin(i) ** 2;
  const shape = 1 + (p / radius - 1) / (1 + eta) + (2 * radius) / (a * eta);
  return (oblateness / p) * (0.25 * sine2 - 0.5 * latitudeSine ** 2 - 0.5 * (1 - 1.5 * sine2) * shape);
}
