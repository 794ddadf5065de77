import { normalOf, type State } from '../../basics/elements.js';
import { range } from '../../basics/linear.js';
import { normalFrom, randomStream } from '../../basics/random.js';
import { cross, norm, scale, type Vector } from '../../basics/vector.js';

/** The seeded deviations with which each orbit starts. Those of a model system have its degrees of freedom. */
export function firstDeviations(seed: number, count: number, degreesOfFreedom?: number): (state: State) => State[] {
  const drawn = range(count).map((v): State => {
    const random = randomStream(seed, v);
    const vector = (): Vector => range(3).map((k) => (k < (degreesOfFreedom ?? 3) ? normalFrom(random) : 0)) as Vector;
    return { position: vector(), velocity: vector() };
  });
  if (degreesOfFreedom !== undefined || count === 0) return () => drawn;
  const first = firstDeviation(seed);
  if (count === 1) return (state) => [first(state)];
  return (state) => [
    first(state),
    ...drawn.slice(1).map(({ position, velocity }) => ({ position: scale(norm(state.position), position), velocity })),
  ];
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
