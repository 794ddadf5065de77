// The eight numbers of shaders/averaged/elements.wgsl: a quaternion, then a, k, h and the mean longitude in turns.
import { TAU } from '../../basics/constants.js';
import { displaced, localFrame, type State, stateOnAxes } from '../../basics/elements.js';
import { combination, dot, norm, scale, type Vector } from '../../basics/vector.js';

export const FRAME_NUMBERS = 4;
export const AXIS = 4;
export const K = 5;
export const H = 6;
export const LONGITUDE = 7;
export const MEAN_NUMBERS = 8;

/** From the largest of its parts, which is always well determined (Shepperd's method). */
function setQuaternion(out: Float64Array, first: Vector, second: Vector, normal: Vector): void {
  const x = 1 + first[0] - second[1] - normal[2];
  const y = 1 - first[0] + second[1] - normal[2];
  const z = 1 - first[0] - second[1] + normal[2];
  const w = 1 + first[0] + second[1] + normal[2];
  const largest = Math.max(x, y, z, w);
  const size = 0.5 / Math.sqrt(largest);
  const choose = (ifX: number, ifY: number, ifZ: number, ifW: number): number =>
    size * (largest === x ? ifX : largest === y ? ifY : largest === z ? ifZ : ifW);
  out[0] = choose(x, second[0] + first[1], normal[0] + first[2], second[2] - normal[1]);
  out[1] = choose(second[0] + first[1], y, normal[1] + second[2], normal[0] - first[2]);
  out[2] = choose(normal[0] + first[2], normal[1] + second[2], z, first[1] - second[0]);
  out[3] = choose(second[2] - normal[1], normal[0] - first[2], first[1] - second[0], w);
}

/** In turns, of an object on the first axis. */
function longitudeOf(k: number, h: number): number {
  const eta = Math.sqrt(1 - k * k - h * h);
  // The eccentric longitude F, and then Kepler's equation: F + h cos F - k sin F.
  const share = (eta * eta) / (1 + k);
  const cosine = k + (share / eta) * (1 - (k * k) / (1 + eta));
  const sine = h - (share / eta) * ((h * k) / (1 + eta));
  return (Math.atan2(sine, cosine) + h * cosine - k * sine) / TAU;
}

/** The frame's first axis is put through the object. */
export function meanNumbersOf(state: State, out: Float64Array): Float64Array {
  const frame = localFrame(state);
  const radius = norm(state.position);
  const across = dot(state.velocity, frame[1]);
  setQuaternion(out, frame[0], frame[1], frame[2]);
  out[AXIS] = 1 / (2 / radius - dot(state.velocity, state.velocity));
  out[K] = radius * across * across - 1;
  out[H] = -radius * across * dot(state.velocity, frame[0]);
  out[LONGITUDE] = longitudeOf(out[K], out[H]);
  return out;
}

/** With `meanAnomaly`, the object is put there in place of its own longitude. */
export function stateOfMeanNumbers(numbers: ArrayLike<number>, meanAnomaly?: number): State {
  const x = numbers[0];
  const y = numbers[1];
  const z = numbers[2];
  const w = numbers[3];
  const twice = 2 / (x * x + y * y + z * z + w * w);
  const first: Vector = [1 - twice * (y * y + z * z), twice * (x * y + z * w), twice * (x * z - y * w)];
  const second: Vector = [twice * (x * y - z * w), 1 - twice * (x * x + z * z), twice * (y * z + x * w)];
  const e = Math.sqrt(numbers[K] ** 2 + numbers[H] ** 2);
  const cosine = e ? numbers[K] / e : 1;
  const sine = e ? numbers[H] / e : 0;
  const anomaly = meanAnomaly ?? TAU * numbers[LONGITUDE] - Math.atan2(sine, cosine);
  const towardsPerigee = combination(cosine, first, sine, second);
  const ahead = combination(-sine, first, cosine, second);
  return stateOnAxes(numbers[AXIS], Math.min(e, 1 - 1e-9), anomaly, { towardsPerigee, ahead });
}

/** Half the relative size of the central differences that carry a deviation between coordinates. */
const DIFFERENCE_STEP = 1e-6;

const after = new Float64Array(MEAN_NUMBERS);
const before = new Float64Array(MEAN_NUMBERS);

/** `own` are the numbers of the state itself. The result holds until the next call. */
export function meanDeviationOf(state: State, deviation: State, own: Float64Array): Float64Array {
  for (let side = 1; side >= -1; side -= 2) {
    const q = meanNumbersOf(displaced(state, side * DIFFERENCE_STEP, deviation), side > 0 ? after : before);
    // A quaternion and its negative are the same frame.
    const sign = Math.sign(own[0] * q[0] + own[1] * q[1] + own[2] * q[2] + own[3] * q[3]);
    for (let k = 0; k < FRAME_NUMBERS; k++) q[k] *= sign;
  }
  for (let k = 0; k < MEAN_NUMBERS; k++) after[k] = (after[k] - before[k]) / (2 * DIFFERENCE_STEP);
  return after;
}

export function deviationOfMeanNumbers(numbers: Float64Array, deviation: ArrayLike<number>): State {
  const beside = (step: number): State => stateOfMeanNumbers(numbers.map((value, k) => value + step * deviation[k]));
  const { position, velocity } = displaced(beside(DIFFERENCE_STEP), -1, beside(-DIFFERENCE_STEP));
  return { position: scale(0.5 / DIFFERENCE_STEP, position), velocity: scale(0.5 / DIFFERENCE_STEP, velocity) };
}
