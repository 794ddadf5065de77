import { EARTH_RADIUS, TAU } from '../../basics/constants.js';
import { eccentricityVectorOf, type State } from '../../basics/elements.js';
import { realRoots } from '../../basics/roots.js';
import { add, addScaled, cross, dot, modulo, scale, unit, type Vector } from '../../basics/vector.js';

/** A point of an orbit, and the time until the orbit next gets there. */
export interface Crossing extends State {
  wait: number;
}

/**
 * Where a Kepler orbit enters and leaves the cylinder behind the Earth, from Escobal's quartic (Hubaux section 3.1.1).
 * Angles count from midnight, so that the quartic in the tangent of half the angle has the night side in (-1, 1).
 */
export function shadowCrossings(state: State, sun: Vector): [entry: Crossing, exit: Crossing] | undefined {
  const momentum = cross(state.position, state.velocity);
  const p = dot(momentum, momentum);
  const normal = unit(momentum);
  const inPlane = addScaled(unit(sun), -dot(unit(sun), normal), normal);
  const midnight = scale(-1, unit(inPlane));
  const later = cross(normal, midnight);
  const towardsPerigee = eccentricityVectorOf(state);
  const k = dot(towardsPerigee, midnight);
  const h = dot(towardsPerigee, later);

  // R² (1 + k cos + h sin)² + p² (|inPlane|² cos² - 1), times (1 + t²)². It is positive in the shadow.
  const squared = ([a, b, c]: number[]): number[] => [a * a, 2 * a * b, b * b + 2 * a * c, 2 * b * c, c * c];
  const [conic, cosine, one] = [
    [1 + k, 2 * h, 1 - k],
    [1, 0, -1],
    [1, 0, 1],
  ].map(squared);
  const quartic = conic.map((c, power) => EARTH_RADIUS ** 2 * c + p * p * (dot(inPlane, inPlane) * cosine[power] - one[power]));
  const roots = realRoots(quartic, -1, 1);
  if (roots.length < 2) return undefined;

  const eta = Math.sqrt(1 - k * k - h * h);
  // The mean anomaly less the true one, in a form that is regular at e = 0.
  const meanAt = (angle: number): number => {
    const eCos = k * Math.cos(angle) + h * Math.sin(angle);
    const eSin = k * Math.sin(angle) - h * Math.cos(angle);
    return angle - 2 * Math.atan(eSin / (1 + eta + eCos)) - (eta * eSin) / (1 + eCos);
  };
  const now = meanAt(Math.atan2(dot(state.position, later), dot(state.position, midnight)));
  const crossing = (root: number): Crossing => {
    const angle = 2 * Math.atan(root);
    const outward = addScaled(scale(Math.cos(angle), midnight), Math.sin(angle), later);
    return {
      position: scale(p / (1 + dot(towardsPerigee, outward)), outward),
      velocity: scale(1 / Math.sqrt(p), cross(normal, add(outward, towardsPerigee))),
      wait: modulo(meanAt(angle) - now, TAU) * (p / eta ** 2) ** 1.5,
    };
  };
  return [crossing(roots[0]), crossing(roots[roots.length - 1])];
}
