import { normalOf, sizeAndShapeOf, type State } from '../../basics/elements.js';
import { range } from '../../basics/linear.js';
import { normalFrom, randomStream } from '../../basics/random.js';
import { add, addScaled, cross, dot, norm, scale, subtract, type Vector } from '../../basics/vector.js';
import type { Tracking } from './tracking.js';

/** The seeded deviations with which each orbit starts. Those of a model system have its degrees of freedom. */
export function firstDeviations(
  seed: number,
  { vectors: count, deviation }: Tracking,
  degreesOfFreedom?: number,
): (state: State) => State[] {
  const drawn = range(count).map((v): State => {
    const random = randomStream(seed, v);
    const vector = (): Vector => range(3).map((k) => (k < (degreesOfFreedom ?? 3) ? normalFrom(random) : 0)) as Vector;
    return { position: vector(), velocity: vector() };
  });
  if (degreesOfFreedom !== undefined || count === 0) return () => drawn;
  const first = firstDeviation(seed);
  const further = drawn.slice(1);
  return (state) => {
    const all = [first(state)];
    for (const { position, velocity } of further) all.push({ position: scale(norm(state.position), position), velocity });
    return deviation === 'slow' ? all.map((one) => keepingEnergy(state, one)) : all;
  };
}

const energyChangeOf = ({ position, velocity }: State, deviation: State): number =>
  dot(velocity, deviation.velocity) + dot(position, deviation.position) / norm(position) ** 3;

/** The same deviation with the change of speed that keeps Kepler's energy, so that it has no shear along the orbit. */
function keepingEnergy(state: State, deviation: State): State {
  const share = -energyChangeOf(state, deviation) / dot(state.velocity, state.velocity);
  return { position: deviation.position, velocity: addScaled(deviation.velocity, share, state.velocity) };
}

/** The changes of ln(a), of the eccentricity vector, and of the angular momentum over the root of a. */
export function slowPartOf(state: State, deviation: State): number[] {
  const { position, velocity } = state;
  const radius = norm(position);
  const axis = Math.abs(sizeAndShapeOf(state).a);
  const momentum = add(cross(deviation.position, velocity), cross(position, deviation.velocity));
  const turning = addScaled(scale(1 / radius, deviation.position), -dot(position, deviation.position) / radius ** 3, position);
  const shape = subtract(add(cross(deviation.velocity, cross(position, velocity)), cross(velocity, momentum)), turning);
  return [2 * axis * energyChangeOf(state, deviation), ...shape, ...scale(axis ** -0.5, momentum)];
}

/**
 * The seeded first deviation, as a function of the orbit. It has one direction in every orbit's own frame,
 * so that maps are smooth, and it always changes a, so that the shear shows from the start.
 */
export function firstDeviation(seed: number): (state: State) => State {
  const random = randomStream(seed);
  const size = (): number => 0.5 + 0.5 * random();
  const signed = (): number => (random() < 0.5 ? -size() : size());
  const offset: Vector = [size(), signed(), signed()];
  const velocityOffset: Vector = [size(), -signed(), signed()];
  return ({ position, velocity }) => {
    const radius = norm(position);
    const speed = norm(velocity);
    const normal = normalOf(position, velocity);
    // Near the perigee of an eccentric orbit, a answers strongly to any change.
    const size = 1 - (radius * speed * speed) / 2;
    return {
      position: inOwnFrame(position, radius, normal, size, offset),
      velocity: inOwnFrame(velocity, speed, normal, size, velocityOffset),
    };
  };
}

/** An offset along a vector, across it in the orbit's plane, and out of that plane, in units of `size` times its length. */
function inOwnFrame(vector: Vector, length: number, normal: Vector, size: number, offset: Vector): Vector {
  const result = cross(normal, vector);
  for (let k = 0; k < 3; k++) result[k] = size * (offset[0] * vector[k] + offset[1] * result[k] + offset[2] * length * normal[k]);
  return result;
}
