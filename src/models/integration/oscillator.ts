import { TAU } from '../../basics/constants.js';
import { displaced, type State } from '../../basics/elements.js';
import { dot, modulo, norm, scale, type Vector } from '../../basics/vector.js';

/**
 * An orbit as the Kustaanheimo-Stiefel oscillator u = A cos(phase) + B sin(phase): the twelve numbers
 * A, B, frequency, gravity, phase and clock of shaders/orbit/state.wgsl, the phase in turns. See docs/method.md.
 */
export type Oscillator = Float64Array;
const B = 4;
export const FREQUENCY = 8;
export const GRAVITY = 9;
export const PHASE = 10;
export const CLOCK = 11;

/** Half the relative size of the central differences that carry a deviation between coordinates. */
const DIFFERENCE_STEP = 1e-6;
const MOST_NEWTON_ROUNDS = 30;
/** In TU. */
const TIME_TOLERANCE = 1e-14;

/** A million cells pass through here, so what is needed only for a moment is kept and used again. */
export const newOscillator = (): Oscillator => new Float64Array(CLOCK + 1);
const neighbour = newOscillator();
const moved: State = { position: [NaN, NaN, NaN], velocity: [NaN, NaN, NaN] };

/**
 * The oscillator of a state, at time 0. It is Kepler's, unless that would be wider than `widest`.
 * Of the two usual roots of the position, `east` takes that for x >= 0.
 */
export function oscillatorOf(
  { position, velocity }: State,
  out = newOscillator(),
  widest = Infinity,
  east = position[0] >= 0,
): Oscillator {
  const radius = norm(position);
  const lead = Math.sqrt((radius + (east ? position[0] : -position[0])) / 2);
  const fromY = position[1] / (2 * lead);
  const fromZ = position[2] / (2 * lead);
  const a = east ? lead : fromY;
  const b = east ? fromY : lead;
  const c = east ? fromZ : 0;
  const d = east ? 0 : fromZ;
  const inverseAxis = 2 / radius - dot(velocity, velocity);
  const frequency = Math.sqrt(Math.max(inverseAxis, 1 / widest)) / 2;
  const p = (0.5 / frequency) * velocity[0];
  const q = (0.5 / frequency) * velocity[1];
  const r = (0.5 / frequency) * velocity[2];
  out[0] = a;
  out[1] = b;
  out[2] = c;
  out[3] = d;
  out[B] = a * p + b * q + c * r;
  out[B + 1] = a * q - b * p + d * r;
  out[B + 2] = a * r - c * p - d * q;
  out[B + 3] = d * p - c * q + b * r;
  out[FREQUENCY] = frequency;
  out[GRAVITY] = (Math.max(0, 1 / widest - inverseAxis) * radius) / 2;
  out[PHASE] = 0;
  out[CLOCK] = dot(position, velocity) / (4 * frequency * frequency);
  return out;
}

function oscillatorBeside(state: State, deviation: State, side: number, out: Oscillator, widest: number): void {
  for (let k = 0; k < 3; k++) {
    moved.position[k] = state.position[k] + side * DIFFERENCE_STEP * deviation.position[k];
    moved.velocity[k] = state.velocity[k] + side * DIFFERENCE_STEP * deviation.velocity[k];
  }
  oscillatorOf(moved, out, widest, state.position[0] >= 0);
}

export function oscillatorDeviation(state: State, deviation: State, out: Oscillator, widest = Infinity): Oscillator {
  oscillatorBeside(state, deviation, 1, out, widest);
  oscillatorBeside(state, deviation, -1, neighbour, widest);
  for (let k = 0; k <= CLOCK; k++) out[k] = (out[k] - neighbour[k]) * (0.5 / DIFFERENCE_STEP);
  return out;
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

/** u and w = du/dphase, after a drift by an eccentric anomaly. */
const u = new Float64Array(4);
const w = new Float64Array(4);

/** Sets u and w, and returns the time there. */
function driftBy(oscillator: Oscillator, drift: number): number {
  const axis = axisOf(oscillator);
  const phase = TAU * oscillator[PHASE] + drift / 2;
  // The frequency knows the size better than A and B do.
  const size = Math.sqrt((2 * axis) / (productOf(oscillator, 0, 0) + productOf(oscillator, B, B)));
  const cosine = size * Math.cos(phase);
  const sine = size * Math.sin(phase);
  let radialRate = 0;
  for (let k = 0; k < 4; k++) {
    u[k] = oscillator[k] * cosine + oscillator[B + k] * sine;
    w[k] = oscillator[B + k] * cosine - oscillator[k] * sine;
    radialRate += u[k] * w[k];
  }
  return oscillator[CLOCK] + (axis * drift - radialRate) / (2 * oscillator[FREQUENCY]);
}

const radiusNow = (): number => u[0] * u[0] + u[1] * u[1] + u[2] * u[2] + u[3] * u[3];

/** k L(u) v, with the matrix of docs/method.md, eq. 1. */
function mapped(k: number, v: Float64Array): Vector {
  return [
    k * (u[0] * v[0] - u[1] * v[1] - u[2] * v[2] + u[3] * v[3]),
    k * (u[1] * v[0] + u[0] * v[1] - u[3] * v[2] - u[2] * v[3]),
    k * (u[2] * v[0] + u[3] * v[1] + u[0] * v[2] + u[1] * v[3]),
  ];
}

const stateNow = (oscillator: Oscillator): State => ({
  position: mapped(1, u),
  velocity: mapped((2 * oscillator[FREQUENCY]) / radiusNow(), w),
});

/** The state and time after a drift by an eccentric anomaly. */
export function pointOf(oscillator: Oscillator, drift = 0): State & { time: number } {
  const time = driftBy(oscillator, drift);
  return { ...stateNow(oscillator), time };
}

/** The state at a time that is at most a step away, by Newton's method. */
export function stateAt(oscillator: Oscillator, time: number): State {
  let drift = 0;
  let reached = driftBy(oscillator, drift);
  for (let round = 0; round < MOST_NEWTON_ROUNDS && Math.abs(time - reached) > TIME_TOLERANCE; round++) {
    drift += Math.max(-0.5, Math.min(0.5, (2 * oscillator[FREQUENCY] * (time - reached)) / radiusNow()));
    reached = driftBy(oscillator, drift);
  }
  return stateNow(oscillator);
}

/** The deviation of the state at a fixed time. */
export function deviationAt(oscillator: Oscillator, deviation: Oscillator, time: number): State {
  const beside = (step: number): Oscillator => oscillator.map((value, k) => value + step * deviation[k]);
  const { position, velocity } = displaced(stateAt(beside(DIFFERENCE_STEP), time), -1, stateAt(beside(-DIFFERENCE_STEP), time));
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
