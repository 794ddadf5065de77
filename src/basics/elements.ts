import { DU_KM, SPEED_KM_S, TAU } from './constants.js';
import {
  addScaled,
  apply,
  applyTransposed,
  combination,
  cross,
  dot,
  type Matrix,
  modulo,
  norm,
  scale,
  subtract,
  unit,
  type Vector,
} from './vector.js';

/** In DU and TU. */
export interface State {
  position: Vector;
  velocity: Vector;
}

/** Keplerian elements, in DU and radians. */
export interface Elements {
  a: number;
  e: number;
  i: number;
  node: number;
  perigee: number;
  meanAnomaly: number;
}

/** Solves Kepler's equation by Newton's method, from a start that converges for every e < 1. */
export function eccentricAnomaly(meanAnomaly: number, e: number): number {
  const mean = modulo(meanAnomaly + Math.PI, TAU) - Math.PI;
  let anomaly = Math.sign(mean) * Math.min(Math.abs(mean) + e, Math.PI);
  for (let round = 0; round < 100; round++) {
    const step = (anomaly - e * Math.sin(anomaly) - mean) / (1 - e * Math.cos(anomaly));
    anomaly -= step;
    // The error squares at each round.
    if (Math.abs(step) < 1e-9 * (1 - e)) break;
  }
  return anomaly;
}

export function meanAnomalyAt(trueAnomaly: number, e: number): number {
  const anomaly = Math.atan2(Math.sqrt(1 - e * e) * Math.sin(trueAnomaly), e + Math.cos(trueAnomaly));
  return anomaly - e * Math.sin(anomaly);
}

export function trueAnomalyAt(meanAnomaly: number, e: number): number {
  const anomaly = eccentricAnomaly(meanAnomaly, e);
  return modulo(Math.atan2(Math.sqrt(1 - e * e) * Math.sin(anomaly), Math.cos(anomaly) - e), TAU);
}

export const stateOf = ({ a, e, i, node, perigee, meanAnomaly }: Elements): State =>
  stateOnAxes(a, e, meanAnomaly, perifocalAxes(i, node, perigee));

export function stateOnAxes(
  a: number,
  e: number,
  meanAnomaly: number,
  { towardsPerigee, ahead }: ReturnType<typeof perifocalAxes>,
): State {
  const anomaly = eccentricAnomaly(meanAnomaly, e);
  const c = Math.cos(anomaly);
  const s = Math.sin(anomaly);
  const eta = Math.sqrt(1 - e * e);
  const speed = 1 / (Math.sqrt(a) * (1 - e * c));
  return {
    position: combination(a * (c - e), towardsPerigee, a * eta * s, ahead),
    velocity: combination(-speed * s, towardsPerigee, speed * eta * c, ahead),
  };
}

/** The directions of the perigee, and of the point a quarter of a turn after it. */
export function perifocalAxes(i: number, node: number, perigee: number): { towardsPerigee: Vector; ahead: Vector } {
  const cosI = Math.cos(i);
  const sinI = Math.sin(i);
  const cosNode = Math.cos(node);
  const sinNode = Math.sin(node);
  const c = Math.cos(perigee);
  const s = Math.sin(perigee);
  return {
    towardsPerigee: [c * cosNode - s * cosI * sinNode, c * sinNode + s * cosI * cosNode, s * sinI],
    ahead: [-s * cosNode - c * cosI * sinNode, c * cosI * cosNode - s * sinNode, c * sinI],
  };
}

/** An equatorial orbit gets a node of 0, and a circular one a perigee at its node. A hyperbola has a < 0. */
export function elementsOf({ position, velocity }: State): Elements {
  const radius = norm(position);
  const inverseAxis = 2 / radius - dot(velocity, velocity);
  const momentum = cross(position, velocity);
  const tilted = Math.sqrt(momentum[0] ** 2 + momentum[1] ** 2);
  const node = tilted > 1e-14 * norm(momentum) ? Math.atan2(momentum[0], -momentum[1]) : 0;
  const i = Math.atan2(tilted, momentum[2]);
  const first: Vector = [Math.cos(node), Math.sin(node), 0];
  const second: Vector = [-first[1] * Math.cos(i), first[0] * Math.cos(i), Math.sin(i)];
  const angleOf = (v: Vector): number => Math.atan2(dot(v, second), dot(v, first));

  const towardsPerigee = subtract(cross(velocity, momentum), unit(position));
  const e = norm(towardsPerigee);
  const perigee = e > 1e-14 ? angleOf(towardsPerigee) : 0;
  const trueAnomaly = angleOf(position) - perigee;
  const eSin = dot(position, velocity) * Math.sqrt(Math.abs(inverseAxis));
  const meanAnomaly =
    e < 1
      ? modulo(Math.atan2(Math.sqrt(1 - e * e) * Math.sin(trueAnomaly), e + Math.cos(trueAnomaly)) - eSin, TAU)
      : eSin - Math.asinh(eSin / e);
  return { a: 1 / inverseAxis, e, i, node: modulo(node, TAU), perigee: modulo(perigee, TAU), meanAnomaly };
}

/** The first two elements alone, at a tenth of the cost. */
export function sizeAndShapeOf({ position, velocity }: State): Pick<Elements, 'a' | 'e'> {
  const radius = norm(position);
  const speed2 = dot(velocity, velocity);
  const alongPosition = speed2 - 1 / radius;
  const alongVelocity = -dot(position, velocity);
  let e2 = 0;
  for (let k = 0; k < 3; k++) {
    const part = alongPosition * position[k] + alongVelocity * velocity[k];
    e2 += part * part;
  }
  return { a: 1 / (2 / radius - speed2), e: Math.sqrt(e2) };
}

/** By a root, which is much quicker than a power. */
export const meanMotionOf = (a: number): number => 1 / (a * Math.sqrt(a));

export type Shape = Pick<Elements, 'a' | 'e' | 'i'>;

/** The first three elements alone. */
export function shapeOf(state: State): Shape {
  const { a, e } = sizeAndShapeOf(state);
  const momentum = cross(state.position, state.velocity);
  return { a, e, i: Math.atan2(Math.sqrt(momentum[0] * momentum[0] + momentum[1] * momentum[1]), momentum[2]) };
}

export const eccentricityVectorOf = ({ position, velocity }: State): Vector =>
  subtract(cross(velocity, cross(position, velocity)), unit(position));

/** From six numbers, as an integrator holds them. */
export const asState = (y: number[]): State => ({ position: [y[0], y[1], y[2]], velocity: [y[3], y[4], y[5]] });

/** The pole of an orbit's plane. */
export function normalOf(position: Vector, velocity: Vector): Vector {
  const momentum = cross(position, velocity);
  if (norm(momentum) > 0) return unit(momentum);
  // A straight fall has no plane of its own.
  return unit(cross(position, Math.abs(position[2]) < norm(position) / 2 ? [0, 0, 1] : [1, 0, 0]));
}

/** The radial, transverse and normal directions, as rows. */
export function localFrame({ position, velocity }: State): Matrix {
  const radial = unit(position);
  const normal = normalOf(position, velocity);
  return [radial, cross(normal, radial), normal];
}

/** state + k offset */
export function displaced(state: State, k: number, offset: State): State {
  return { position: addScaled(state.position, k, offset.position), velocity: addScaled(state.velocity, k, offset.velocity) };
}

/** The same motion with time running in `direction`. */
export function directed(state: State, direction: number): State {
  return direction > 0 ? state : { position: state.position, velocity: scale(-1, state.velocity) };
}

export function stateFromKm(position: Vector, velocity: Vector): State {
  return { position: scale(1 / DU_KM, position), velocity: scale(1 / SPEED_KM_S, velocity) };
}

/** A state of GCRF in the frame that has these axes. */
export const inAxes = (state: State, axes?: Matrix): State =>
  axes ? { position: apply(axes, state.position), velocity: apply(axes, state.velocity) } : state;

/** The inverse of that. */
export const fromAxes = (state: State, axes?: Matrix): State =>
  axes ? { position: applyTransposed(axes, state.position), velocity: applyTransposed(axes, state.velocity) } : state;
