// Kepler's problem under a constant force along z (Hubaux, appendix E), with μ = 1. In the time ds = dt / r each of
// the parabolic coordinates r + z and r - z obeys (dx/ds)² = a cubic in x, and so is an elliptic function.

import { directed, type State } from '../../basics/elements.js';
import { InputError } from '../../basics/errors.js';
import { gaussNodes } from '../../basics/quadrature.js';
import { bisect, realRoots } from '../../basics/roots.js';
import { aboutZ, cross, dot, norm } from '../../basics/vector.js';
import { jacobi } from './elliptic.js';

/** A coordinate and its derivative along u = rate s, with u = 0 where it is least. */
interface Wave {
  rate: number;
  least: number;
  /** The u at which it is greatest, or infinite. */
  reach: number;
  bounded: boolean;
  at(u: number): [value: number, slope: number];
}

/** The solution that passes through `start`. The cubic is by rising powers. */
function waveOf(cubic: number[], start: number): Wave {
  const [, linear, square, lead] = cubic;
  const bound = 1 + Math.max(...cubic.map((c) => Math.abs(c / lead)));
  const roots = realRoots(cubic, -bound, bound);
  // The root that is simple, and the middle and squared half-distance of the other two.
  const lone = roots[lead > 0 && roots.length === 3 && start < (roots[1] + roots[2]) / 2 ? 2 : 0];
  const middle = -(square / lead + lone) / 2;
  const gap2 = middle ** 2 - (linear / lead - 2 * middle * lone);
  if (lead > 0 && roots.length < 3 && start > lone - 1e-9 * bound) {
    const size = Math.sqrt((middle - lone) ** 2 - gap2);
    return shaped((size + middle - lone) / (2 * size), Math.sqrt(lead * size), lone, 2, false, ([sn, cn, dn]) => [
      (size * sn * sn) / (1 + cn) ** 2,
      (2 * size * sn * dn) / (1 + cn) ** 2,
    ]);
  }
  const [low, mid, high] = roots.length === 3 ? roots : [lone, middle, middle].sort((a, b) => a - b);
  const rate = Math.sqrt(Math.abs(lead) * (high - low)) / 2;
  if (lead < 0) {
    const m = (high - mid) / (high - low);
    const size = (high - mid) * (1 - m);
    return shaped(m, rate, mid, 1, true, ([sn, cn, dn]) => [size * (sn / dn) ** 2, (2 * size * sn * cn) / dn ** 3]);
  }
  const m = (mid - low) / (high - low);
  return start < (mid + high) / 2
    ? shaped(m, rate, low, 1, true, ([sn, cn, dn]) => [(mid - low) * sn * sn, 2 * (mid - low) * sn * cn * dn])
    : shaped(m, rate, high, 1, false, ([sn, cn, dn]) => [(high - mid) * (sn / cn) ** 2, (2 * (high - mid) * sn * dn) / cn ** 3]);
}

function shaped(
  m: number,
  rate: number,
  least: number,
  quarters: number,
  bounded: boolean,
  above: (functions: number[]) => [number, number],
): Wave {
  const functions = jacobi(m);
  const at = (u: number): [number, number] => {
    const [excess, slope] = above(functions.at(u));
    return [least + excess, slope];
  };
  return { rate, least, reach: quarters * functions.quarter, bounded, at };
}

/** The u at which a wave has a value and a derivative along s. */
function phaseOf(wave: Wave, cubic: number[], value: number, speed: number): number {
  const top = wave.reach * (wave.bounded ? 1 : 1 - 1e-9);
  const rough = value <= wave.least ? 0 : value >= wave.at(top)[0] ? top : bisect((u) => wave.at(u)[0] < value, 0, top);
  // Near a turning point the slope tells the phase better than the value does.
  const curvature = (cubic[1] + 2 * cubic[2] * value + 3 * cubic[3] * value ** 2) / (2 * wave.rate ** 2);
  const u = speed < 0 ? -rough : rough;
  const [reached, slope] = wave.at(u);
  const weight = slope ** 2 + curvature ** 2;
  return weight > 1e-20 ? u + (slope * (value - reached) + curvature * (speed / wave.rate - slope)) / weight : u;
}

const NODES = gaussNodes(10);

function integral(f: (s: number) => number, from: number, to: number, depth = 0): number {
  const rule = (a: number, b: number): number =>
    (b - a) * NODES.reduce((sum, [place, weight]) => sum + weight * f(a + (b - a) * place), 0);
  const middle = (from + to) / 2;
  const halves = rule(from, middle) + rule(middle, to);
  return depth > 30 || !(Math.abs(halves - rule(from, to)) > 1e-12 * (1 + Math.abs(halves)))
    ? halves
    : integral(f, from, middle, depth + 1) + integral(f, middle, to, depth + 1);
}

/**
 * The state after `time` under the force (0, 0, force), bounded or not. The time and the azimuth are
 * elliptic integrals of the second and third kinds, which are taken by quadrature.
 * @example starkMotion({ position: [1, 0, 0], velocity: [0, 1, 0] }, 0.05, 100)
 */
export function starkMotion(start: State, force: number, time: number): State {
  const { position, velocity } = start;
  if (!(force > 0) || !Number.isFinite(time))
    throw new InputError(`the force must be above 0 and the time finite, not ${force} and ${time}`);
  if (!(Math.hypot(position[0], position[1]) > 0)) throw new InputError('the start must lie off the z axis');
  if (time < 0) return directed(starkMotion(directed(start, -1), force, -time), -1);

  const radius = norm(position);
  const spin = cross(position, velocity)[2];
  const energy = dot(velocity, velocity) / 2 - 1 / radius - force * position[2];
  const coordinates = [1, -1].map((side) => {
    const value = radius + side * position[2];
    const speed = dot(position, velocity) + side * radius * velocity[2];
    const cubic = [
      -(spin ** 2),
      (speed ** 2 + spin ** 2) / value - side * force * value ** 2 - 2 * energy * value,
      2 * energy,
      side * force,
    ];
    const wave = waveOf(cubic, value);
    const first = phaseOf(wave, cubic, value, speed);
    const minima = (s: number): number => Math.floor((first + wave.rate * s) / (2 * wave.reach));
    return {
      at: (s: number): number[] => wave.at(first + wave.rate * s).map((part, order) => part * wave.rate ** order),
      // A plane orbit crosses the axis wherever a coordinate touches 0.
      crossings: (s: number): number => (Math.abs(wave.least) < 1e-12 ? minima(s) - minima(0) : 0),
      longestStep: (s: number): number => (wave.bounded ? wave.reach / wave.rate : ((wave.reach - first) / wave.rate - s) / 2),
    };
  });
  const [up, down] = coordinates;
  const radiusAt = (s: number): number => (up.at(s)[0] + down.at(s)[0]) / 2;
  const isPlane = Math.abs(spin) < 1e-9;

  let s = 0;
  let reached = 0;
  let azimuth = Math.atan2(position[1], position[0]);
  for (let near = 0; near < 100 && Math.abs(time - reached) > 1e-14 * time; near += Number(reached > time)) {
    const longest = Math.min(...coordinates.map((coordinate) => coordinate.longestStep(s))) / 2 ** (near / 2);
    const step = Math.max(-longest, Math.min(longest, (time - reached) / radiusAt(s)));
    reached += integral(radiusAt, s, s + step);
    if (!isPlane) azimuth += integral((at) => (spin / 2) * (1 / up.at(at)[0] + 1 / down.at(at)[0]), s, s + step);
    s += step;
  }
  if (isPlane) azimuth += Math.PI * (up.crossings(s) + down.crossings(s));

  const [x, dx] = up.at(s);
  const [y, dy] = down.at(s);
  const r = (x + y) / 2;
  const offAxis = Math.sqrt(x * y);
  return {
    position: aboutZ([offAxis, 0, (x - y) / 2], azimuth),
    velocity: aboutZ([(x * dy + y * dx) / (2 * offAxis * r), spin / offAxis, (dx - dy) / (2 * r)], azimuth),
  };
}
