import { TAU } from '../../basics/constants.js';
import { displaced, type State } from '../../basics/elements.js';
import { dot, modulo, norm, scale, type Vector } from '../../basics/vector.js';

/**
 * An orbit as the Kustaanheimo-Stiefel oscillator u = A cos(phase) + B sin(phase): the twelve numbers
 * A, B, frequency, gravity, phase and clock of shaders/orbit/state.wgsl, the phase in turns. See docs/method.md.
 */
export type Oscillator = number[];
const B = 4;
export const FREQUENCY = 8;
export const GRAVITY = 9;
export const PHASE = 10;
export const CLOCK = 11;

/** Half the relative size of the central differences that carry a deviation between coordinates. */
const DIFFERENCE_STEP = 1e-6;
const MOST_NEWTON_ROUNDS = 30;
/** In UT. */
const TIME_TOLERANCE = 1e-14;

type FourVector = [number, number, number, number];

/** L(u) w, with the matrix of Stiefel and Scheifele (1971), section 9. */
function product(u: FourVector, w: FourVector): Vector {
  return [
    u[0] * w[0] - u[1] * w[1] - u[2] * w[2] + u[3] * w[3],
    u[1] * w[0] + u[0] * w[1] - u[3] * w[2] - u[2] * w[3],
    u[2] * w[0] + u[3] * w[1] + u[0] * w[2] + u[1] * w[3],
  ];
}

/** The Kepler oscillator of a bound state. Of the two usual roots of the position, `east` takes that for x >= 0. */
export function oscillatorOf({ position, velocity }: State, time: number, east = position[0] >= 0): Oscillator {
  const radius = norm(position);
  const lead = Math.sqrt((radius + (east ? position[0] : -position[0])) / 2);
  const fromY = position[1] / (2 * lead);
  const fromZ = position[2] / (2 * lead);
  const a = east ? lead : fromY;
  const b = east ? fromY : lead;
  const c = east ? fromZ : 0;
  const d = east ? 0 : fromZ;
  const frequency = Math.sqrt(2 / radius - dot(velocity, velocity)) / 2;
  const p = (0.5 / frequency) * velocity[0];
  const q = (0.5 / frequency) * velocity[1];
  const r = (0.5 / frequency) * velocity[2];
  const clock = time + dot(position, velocity) / (4 * frequency * frequency);
  return [
    a,
    b,
    c,
    d,
    a * p + b * q + c * r,
    a * q - b * p + d * r,
    a * r - c * p - d * q,
    d * p - c * q + b * r,
    frequency,
    0,
    0,
    clock,
  ];
}

export function oscillatorDeviation(state: State, deviation: State): Oscillator {
  const east = state.position[0] >= 0;
  const difference = oscillatorOf(displaced(state, DIFFERENCE_STEP, deviation), 0, east);
  const before = oscillatorOf(displaced(state, -DIFFERENCE_STEP, deviation), 0, east);
  for (let k = 0; k <= CLOCK; k++) difference[k] = (difference[k] - before[k]) / (2 * DIFFERENCE_STEP);
  return difference;
}

export const axisOf = (oscillator: Oscillator): number =>
  (1 + oscillator[GRAVITY]) / (4 * oscillator[FREQUENCY] * oscillator[FREQUENCY]);

/** The scalar product of the four-vectors that start at two places, 0 for A or B for B. */
function productOf(oscillator: Oscillator, first: number, second: number): number {
  let sum = 0;
  for (let k = 0; k < 4; k++) sum += oscillator[first + k] * oscillator[second + k];
  return sum;
}

export function eccentricityOf(oscillator: Oscillator): number {
  const aa = productOf(oscillator, 0, 0);
  const bb = productOf(oscillator, B, B);
  const ab = productOf(oscillator, 0, B);
  return Math.sqrt((aa - bb) * (aa - bb) + 4 * ab * ab) / (aa + bb);
}

/** The present eccentric anomaly. */
const anomalyOf = (oscillator: Oscillator): number =>
  2 * TAU * oscillator[PHASE] +
  Math.atan2(2 * productOf(oscillator, 0, B), productOf(oscillator, B, B) - productOf(oscillator, 0, 0));

/** A c + B s */
const combined = (o: Oscillator, c: number, s: number): FourVector => [
  o[0] * c + o[B] * s,
  o[1] * c + o[B + 1] * s,
  o[2] * c + o[B + 2] * s,
  o[3] * c + o[B + 3] * s,
];

/** The state and time after a drift by an eccentric anomaly. */
export function pointOf(oscillator: Oscillator, drift = 0): State & { time: number } {
  const axis = axisOf(oscillator);
  const frequency = oscillator[FREQUENCY];
  const phase = TAU * oscillator[PHASE] + drift / 2;
  // The frequency knows the size better than A and B do.
  let squares = 0;
  for (let k = 0; k < FREQUENCY; k++) squares += oscillator[k] * oscillator[k];
  const size = Math.sqrt((2 * axis) / squares);
  const cosine = size * Math.cos(phase);
  const sine = size * Math.sin(phase);
  const u = combined(oscillator, cosine, sine);
  const w = combined(oscillator, -sine, cosine);
  const position = product(u, u);
  const radialRate = u[0] * w[0] + u[1] * w[1] + u[2] * w[2] + u[3] * w[3];
  const time = oscillator[CLOCK] + (axis * drift - radialRate) / (2 * frequency);
  return { position, velocity: scale((2 * frequency) / norm(position), product(u, w)), time };
}

/** The state at a time that is at most a step away, by Newton's method. */
export function stateAt(oscillator: Oscillator, time: number): State {
  let drift = 0;
  let point = pointOf(oscillator);
  for (let round = 0; round < MOST_NEWTON_ROUNDS && Math.abs(time - point.time) > TIME_TOLERANCE; round++) {
    drift += Math.max(-0.5, Math.min(0.5, (2 * oscillator[FREQUENCY] * (time - point.time)) / norm(point.position)));
    point = pointOf(oscillator, drift);
  }
  return point;
}

/** The deviation of the state at a fixed time. */
export function deviationAt(oscillator: Oscillator, deviation: Oscillator, time: number): State {
  const moved = (step: number): Oscillator => oscillator.map((value, k) => value + step * deviation[k]);
  const { position, velocity } = displaced(stateAt(moved(DIFFERENCE_STEP), time), -1, stateAt(moved(-DIFFERENCE_STEP), time));
  return { position: scale(0.5 / DIFFERENCE_STEP, position), velocity: scale(0.5 / DIFFERENCE_STEP, velocity) };
}

/** The drift, never positive, to where the ellipse last fell through a radius. Undefined if it stays above. */
export function driftToDescent(oscillator: Oscillator, radius: number): number | undefined {
  const axis = axisOf(oscillator);
  const e = eccentricityOf(oscillator);
  if (axis * (1 - e) > radius) return undefined;
  if (axis * (1 + e) <= radius) return 0;
  return -modulo(anomalyOf(oscillator) + Math.acos((1 - radius / axis) / e), TAU);
}
