// The eight numbers of shaders/averaged/elements.wgsl: a quaternion, then a, k, h and the mean longitude in turns.
import { TAU } from '../../basics/constants.js';
import { displaced, localFrame, meanAnomalyAt, stateOf, type State } from '../../basics/elements.js';
import { range } from '../../basics/linear.js';
import { combination, dot, norm, scale, type Vector } from '../../basics/vector.js';

export const FRAME_NUMBERS = 4;
export const AXIS = 4;
export const K = 5;
export const H = 6;
export const LONGITUDE = 7;
export const MEAN_NUMBERS = 8;

/** From the largest of its parts, which is always well determined (Shepperd's method). */
function quaternionOf(first: Vector, second: Vector, normal: Vector): number[] {
  const candidates = [
    [1 + first[0] - second[1] - normal[2], second[0] + first[1], normal[0] + first[2], second[2] - normal[1]],
    [second[0] + first[1], 1 - first[0] + second[1] - normal[2], normal[1] + second[2], normal[0] - first[2]],
    [normal[0] + first[2], normal[1] + second[2], 1 - first[0] - second[1] + normal[2], first[1] - second[0]],
    [second[2] - normal[1], normal[0] - first[2], first[1] - second[0], 1 + first[0] + second[1] + normal[2]],
  ];
  let best = 0;
  for (let k = 1; k < FRAME_NUMBERS; k++) if (candidates[k][k] > candidates[best][best]) best = k;
  const factor = 0.5 / Math.sqrt(candidates[best][best]);
  return candidates[best].map((part) => factor * part);
}

/** The frame's first axis is put through the object. */
export function meanNumbersOf(state: State): number[] {
  const [radial, transverse, normal] = localFrame(state);
  const radius = norm(state.position);
  const across = dot(state.velocity, transverse);
  const k = radius * across * across - 1;
  const h = -radius * across * dot(state.velocity, radial);
  const perigee = Math.atan2(h, k);
  const longitude = perigee + meanAnomalyAt(-perigee, Math.hypot(k, h));
  const a = 1 / (2 / radius - dot(state.velocity, state.velocity));
  return [...quaternionOf(radial, transverse, normal), a, k, h, longitude / TAU - Math.round(longitude / TAU)];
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
  const perigee = Math.atan2(numbers[H], numbers[K]);
  const e = Math.min(Math.hypot(numbers[K], numbers[H]), 1 - 1e-9);
  const inPlane = stateOf({
    a: numbers[AXIS],
    e,
    i: 0,
    node: 0,
    perigee,
    meanAnomaly: meanAnomaly ?? TAU * numbers[LONGITUDE] - perigee,
  });
  return {
    position: combination(inPlane.position[0], first, inPlane.position[1], second),
    velocity: combination(inPlane.velocity[0], first, inPlane.velocity[1], second),
  };
}

/** Half the relative size of the central differences that carry a deviation between coordinates. */
const DIFFERENCE_STEP = 1e-6;

export function meanDeviationOf(state: State, deviation: State): number[] {
  const own = meanNumbersOf(state);
  const [after, before] = [DIFFERENCE_STEP, -DIFFERENCE_STEP].map((step) => {
    const numbers = meanNumbersOf(displaced(state, step, deviation));
    // A quaternion and its negative are the same frame.
    const sign = Math.sign(range(FRAME_NUMBERS).reduce((sum, k) => sum + own[k] * numbers[k], 0));
    return numbers.map((value, k) => (k < FRAME_NUMBERS ? sign * value : value));
  });
  return after.map((value, k) => (value - before[k]) / (2 * DIFFERENCE_STEP));
}

export function deviationOfMeanNumbers(numbers: Float64Array, deviation: ArrayLike<number>): State {
  const beside = (step: number): State => stateOfMeanNumbers(numbers.map((value, k) => value + step * deviation[k]));
  const { position, velocity } = displaced(beside(DIFFERENCE_STEP), -1, beside(-DIFFERENCE_STEP));
  return { position: scale(0.5 / DIFFERENCE_STEP, position), velocity: scale(0.5 / DIFFERENCE_STEP, velocity) };
}
