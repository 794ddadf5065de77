import { EARTH_RADIUS, SUN_RADIUS } from '../../basics/constants.js';
import { cross, dot, norm, subtract, unit, type Vector } from '../../basics/vector.js';

/** Negative inside the cylinder behind the Earth (Hubaux eq. 3.7). */
export function shadowDepth(position: Vector, sun: Vector): number {
  return dot(position, unit(sun)) + Math.sqrt(Math.max(dot(position, position) - EARTH_RADIUS ** 2, 0));
}

/** The share of sunlight by Hubaux eq. 3.26, with the exact width of the penumbra. */
export function conicalLight(position: Vector, sun: Vector, sharpness: number): number {
  const edge = (radii: number, side: number): number => {
    const angle = Math.atan(radii / norm(subtract(position, sun)));
    const reach = Math.sqrt(Math.max(dot(position, position) - (EARTH_RADIUS * Math.cos(angle)) ** 2, 0));
    return Math.cos(angle) * (reach + side * EARTH_RADIUS * Math.sin(angle));
  };
  const width = edge(SUN_RADIUS - EARTH_RADIUS, 1) - edge(SUN_RADIUS + EARTH_RADIUS, -1);
  return (1 + Math.tanh((sharpness * 2 * Math.PI * EARTH_RADIUS * shadowDepth(position, sun)) / width)) / 2;
}

/** The part of the Sun's disc that the Earth's leaves free: Montenbruck and Gill's function. */
export function discLight(position: Vector, sun: Vector): number {
  const towards = subtract(sun, position);
  const a = Math.asin(SUN_RADIUS / norm(towards));
  const b = Math.asin(Math.min(1, EARTH_RADIUS / norm(position)));
  const c = Math.atan2(norm(cross(position, towards)), -dot(position, towards));
  if (c >= a + b) return 1;
  if (c <= Math.abs(a - b)) return Math.max(0, 1 - (b / a) ** 2);
  const x = (c * c + a * a - b * b) / (2 * c);
  const y = Math.sqrt(Math.max(0, a * a - x * x));
  return 1 - (a * a * Math.atan2(y, x) + b * b * Math.atan2(y, c - x) - c * y) / (Math.PI * a * a);
}
