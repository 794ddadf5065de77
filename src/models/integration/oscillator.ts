import { TAU } from '../../basics/constants.js';
import { displaced, type State } from '../../basics/elements.js';
import { dot, modulo, norm, scale, type Vector } from '../../basics/vector.js';

/**
 * An orbit as the Kustaanheimo-Stiefel oscillator u = A cos(phase) + B sin(phase): the twelve numbers
 * A, B, frequency, gravity, phase and clock of shaders/orbit/state.wgsl, the phase in turns.
 */
export type Oscillator = number[];
export const [FREQUENCY, GRAVITY, PHASE, CLOCK] = [8, 9, 10, 11];

/** Half the relative size of the central differences that carry a deviation between coordinates. */
const DIFFERENCE_STEP = 1e-6;

function product(u: number[], w: number[]): Vector {
  return [
    u[0] * w[0] - u[1] * w[1] - u[2] * w[2] + u[3] * w[3],
    u[1] * w[0] + u[0] * w[1] - u[3] * w[2] - u[2] * w[3],
    u[2] * w[0] + u[3] * w[1] + u[0] * w[2] + u[1] * w[3],
  ];
}

/** The Kepler oscillator of a bound state. Of the two usual roots of the position, `east` takes that for x >= 0. */
export function oscillatorOf({ position, velocity }: State, time: number, east = position[0] >= 0): Oscillator {
  const radius = norm(position);
  const [x, y, z] = position;
  const lead = Math.sqrt((radius + (east ? x : -x)) / 2);
  const [a, b, c, d] = east ? [lead, y / (2 * lead), z / (2 * lead), 0] : [y / (2 * lead), lead, 0, z / (2 * lead)];
  const frequency = Math.sqrt(2 / radius - dot(velocity, velocity)) / 2;
  const [p, q, r] = scale(0.5 / frequency, velocity);
  const w = [a * p + b * q + c * r, a * q - b * p + d * r, a * r - c * p - d * q, d * p - c * q + b * r];
  return [a, b, c, d, ...w, frequency, 0, 0, time + dot(position, velocity) / (4 * frequency ** 2)];
}

export function oscillatorChange(state: State, deviation: State): Oscillator {
  const [after, before] = [DIFFERENCE_STEP, -DIFFERENCE_STEP].map((k) =>
    oscillatorOf(displaced(state, k, deviation), 0, state.position[0] >= 0),
  );
  return after.map((value, i) => (value - before[i]) / (2 * DIFFERENCE_STEP));
}

export const axisOf = (oscillator: Oscillator): number => (1 + oscillator[GRAVITY]) / (4 * oscillator[FREQUENCY] ** 2);

/** The ellipse as r = axis (1 - e cos(anomaly)), with the present eccentric anomaly. */
export function shapeOf(oscillator: Oscillator): { axis: number; e: number; anomaly: number } {
  let [aa, bb, ab] = [0, 0, 0];
  for (let i = 0; i < 4; i++) {
    aa += oscillator[i] ** 2;
    bb += oscillator[i + 4] ** 2;
    ab += oscillator[i] * oscillator[i + 4];
  }
  const e = Math.sqrt((aa - bb) ** 2 + 4 * ab ** 2) / (aa + bb);
  return { axis: axisOf(oscillator), e, anomaly: 2 * TAU * oscillator[PHASE] + Math.atan2(2 * ab, bb - aa) };
}

/** The state and time after a drift by an eccentric anomaly. */
export function placeOf(oscillator: Oscillator, drift = 0): State & { time: number } {
  const axis = axisOf(oscillator);
  const frequency = oscillator[FREQUENCY];
  const phase = TAU * oscillator[PHASE] + drift / 2;
  // The frequency knows the size better than A and B do.
  let squares = 0;
  for (let i = 0; i < 8; i++) squares += oscillator[i] ** 2;
  const size = Math.sqrt((2 * axis) / squares);
  const [c, s] = [size * Math.cos(phase), size * Math.sin(phase)];
  const u = [0, 1, 2, 3].map((i) => oscillator[i] * c + oscillator[i + 4] * s);
  const w = [0, 1, 2, 3].map((i) => oscillator[i + 4] * c - oscillator[i] * s);
  const position = product(u, u);
  const climb = u[0] * w[0] + u[1] * w[1] + u[2] * w[2] + u[3] * w[3];
  const time = oscillator[CLOCK] + (axis * drift - climb) / (2 * frequency);
  return { position, velocity: scale((2 * frequency) / norm(position), product(u, w)), time };
}

/** The state at a time that is at most a step away. */
export function stateAt(oscillator: Oscillator, time: number): State {
  let drift = 0;
  let place = placeOf(oscillator);
  for (let round = 0; round < 30 && Math.abs(time - place.time) > 1e-14; round++) {
    drift += Math.max(-0.5, Math.min(0.5, (2 * oscillator[FREQUENCY] * (time - place.time)) / norm(place.position)));
    place = placeOf(oscillator, drift);
  }
  return { position: place.position, velocity: place.velocity };
}

/** The deviation of the state at a fixed time. */
export function deviationAt(oscillator: Oscillator, change: Oscillator, time: number): State {
  const [after, before] = [DIFFERENCE_STEP, -DIFFERENCE_STEP].map((k) =>
    stateAt(
      oscillator.map((value, i) => value + k * change[i]),
      time,
    ),
  );
  const { position, velocity } = displaced(after, -1, before);
  return { position: scale(0.5 / DIFFERENCE_STEP, position), velocity: scale(0.5 / DIFFERENCE_STEP, velocity) };
}

/** The drift, never positive, to where the ellipse last fell through a radius. Undefined if it stays above. */
export function driftToDescent(oscillator: Oscillator, radius: number): number | undefined {
  const { axis, e, anomaly } = shapeOf(oscillator);
  if (axis * (1 - e) > radius) return undefined;
  if (axis * (1 + e) <= radius) return 0;
  return -modulo(anomaly + Math.acos((1 - radius / axis) / e), TAU);
}
