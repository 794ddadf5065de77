// Sunlight on a Kepler orbit, averaged over a revolution (Hubaux section 4.2). The variables are the eccentricity
// vector and the angular momentum, which are regular at e = 0 and i = 0.

import { AU, DAY, TAU } from '../../basics/constants.js';
import { eccentricityVectorOf, type State } from '../../basics/elements.js';
import { gaussNodes } from '../../basics/quadrature.js';
import { add, addScaled, cross, dot, norm, scale, subtract, unit, type Vector } from '../../basics/vector.js';
import type { Derivative } from '../cartesian/extrapolation.js';
import { CIRCULAR_EPHEMERIS } from '../ephemeris/circular.js';
import type { Ephemeris } from '../ephemeris/ephemeris.js';
import { shadowCrossings } from './escobal.js';
import { rk4Step } from './rk4.js';

export interface MeanOrbit {
  momentum: Vector;
  eccentricity: Vector;
}

export function meanOrbitOf(state: State): MeanOrbit {
  return { momentum: cross(state.position, state.velocity), eccentricity: eccentricityVectorOf(state) };
}

/** A state on the orbit: at perigee, or anywhere on a circle. */
export function stateOn({ momentum, eccentricity }: MeanOrbit): State {
  const normal = unit(momentum);
  const inPlane = addScaled(eccentricity, -dot(eccentricity, normal), normal);
  const outward = unit(norm(inPlane) > 1e-13 ? inPlane : cross(normal, Math.abs(normal[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]));
  const radius = dot(momentum, momentum) / (1 + norm(inPlane));
  return { position: scale(radius, outward), velocity: scale(1 / radius, cross(momentum, outward)) };
}

const axisFor = ({ momentum, eccentricity }: MeanOrbit): number =>
  dot(momentum, momentum) / (1 - dot(eccentricity, eccentricity));

const NODES = gaussNodes(4);

/** What an eclipse withholds from the two vectors in one revolution, by Gauss's equations. */
function withheld(orbit: MeanOrbit, force: Vector, sun: Vector): number[] {
  const { momentum, eccentricity } = orbit;
  const crossings = shadowCrossings(stateOn(orbit), sun);
  if (!crossings) return [0, 0, 0, 0, 0, 0];
  const [entry, exit] = crossings.map(({ position }) => unit(position));
  const size = norm(momentum);
  const normal = unit(momentum);
  const width = Math.atan2(dot(cross(entry, exit), normal), dot(entry, exit));
  return NODES.reduce(
    (sum, [place, weight]) => {
      const outward = addScaled(scale(Math.cos(place * width), entry), Math.sin(place * width), cross(normal, entry));
      const radius = size ** 2 / (1 + dot(eccentricity, outward));
      const torque = scale(radius, cross(outward, force));
      const rates = [
        ...torque,
        ...add(cross(force, momentum), cross(scale(1 / size, cross(normal, add(outward, eccentricity))), torque)),
      ];
      return sum.map((value, k) => value + (weight * width * radius ** 2 * rates[k]) / size);
    },
    [0, 0, 0, 0, 0, 0],
  );
}

/** A day resolves the seasons of eclipses. */
const STEP = DAY;

/** The mean orbit after `span`, with the cylindrical shadow or with none. */
export function integrateAveraged(
  ephemeris: Ephemeris,
  radiation: number,
  shaded: boolean,
  start: MeanOrbit,
  epoch: number,
  span: number,
): MeanOrbit {
  const asOrbit = (y: number[]): MeanOrbit => ({ momentum: y.slice(0, 3) as Vector, eccentricity: y.slice(3) as Vector });
  const derivative: Derivative = (time, y) => {
    const orbit = asOrbit(y);
    const sun = ephemeris.sun(epoch + time / DAY);
    const force = scale(-radiation / norm(sun) ** 3, sun);
    const axis = axisFor(orbit);
    const rates = [...scale(1.5 * axis, cross(force, orbit.eccentricity)), ...scale(1.5, cross(force, orbit.momentum))];
    return shaded ? withheld(orbit, force, sun).map((part, k) => rates[k] - part / (TAU * axis ** 1.5)) : rates;
  };
  const steps = Math.ceil(span / STEP);
  let y = [...start.momentum, ...start.eccentricity];
  for (let k = 0; k < steps; k++) y = rk4Step(derivative, (k * span) / steps, y, span / steps);
  return asOrbit(y);
}

/** v turned about `turn` by its length, by Rodrigues's formula. */
function turnedBy(v: Vector, turn: Vector): Vector {
  const angle = norm(turn);
  const axis = unit(turn);
  return angle
    ? addScaled(addScaled(scale(Math.cos(angle), v), Math.sin(angle), cross(axis, v)), (1 - Math.cos(angle)) * dot(axis, v), axis)
    : v;
}

/**
 * The closed form with no shadow and the circular Sun, of which Hubaux eq. 4.12 to 4.15 are the first orders in e and i.
 * In a frame that follows the Sun, h / √a + e and h / √a - e each turn evenly about a fixed axis.
 */
export function sunlitMeanOrbit(radiation: number, start: MeanOrbit, epoch: number, span: number): MeanOrbit {
  const [sun, next] = [epoch, epoch + 1].map((day) => unit(CIRCULAR_EPHEMERIS.sun(day)));
  const yearly = scale(Math.atan2(norm(cross(sun, next)), dot(sun, next)) / DAY, unit(cross(sun, next)));
  const size = Math.sqrt(axisFor(start));
  const [sum, difference] = [1, -1].map((side) => {
    const rate = addScaled(scale(-1, yearly), (-1.5 * side * size * radiation) / AU ** 2, sun);
    return turnedBy(
      turnedBy(addScaled(scale(1 / size, start.momentum), side, start.eccentricity), scale(span, rate)),
      scale(span, yearly),
    );
  });
  return { momentum: scale(size / 2, add(sum, difference)), eccentricity: scale(0.5, subtract(sum, difference)) };
}
