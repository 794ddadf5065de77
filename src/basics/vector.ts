export type Vector = [number, number, number];
/** By rows. */
export type Matrix = [Vector, Vector, Vector];

export const add = (a: Vector, b: Vector): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (k: number, a: Vector): Vector => [k * a[0], k * a[1], k * a[2]];
/** a + k b */
export const addScaled = (a: Vector, k: number, b: Vector): Vector => [a[0] + k * b[0], a[1] + k * b[1], a[2] + k * b[2]];
/** j a + k b */
export const combination = (j: number, a: Vector, k: number, b: Vector): Vector => [
  j * a[0] + k * b[0],
  j * a[1] + k * b[1],
  j * a[2] + k * b[2],
];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const unit = (a: Vector): Vector => scale(1 / norm(a), a);

export const apply = (m: Matrix, a: Vector): Vector => [dot(m[0], a), dot(m[1], a), dot(m[2], a)];
export const applyTransposed = (m: Matrix, a: Vector): Vector => [
  a[0] * m[0][0] + a[1] * m[1][0] + a[2] * m[2][0],
  a[0] * m[0][1] + a[1] * m[1][1] + a[2] * m[2][1],
  a[0] * m[0][2] + a[1] * m[1][2] + a[2] * m[2][2],
];

export function aboutX(v: Vector, angle: number): Vector {
  const c = Math.cos(angle);
  const s = Math.sin(angle);
  return [v[0], c * v[1] - s * v[2], s * v[1] + c * v[2]];
}

export function aboutZ(v: Vector, angle: number): Vector {
  const c = Math.cos(angle);
  const s = Math.sin(angle);
  return [c * v[0] - s * v[1], s * v[0] + c * v[1], v[2]];
}

export const modulo = (value: number, period: number): number => value - period * Math.floor(value / period);
