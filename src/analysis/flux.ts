import { DEGREE, TAU, DU_KM } from '../basics/constants.js';
import { stateOf, type Elements } from '../basics/elements.js';
import { range } from '../basics/linear.js';
import { stateRow } from '../basics/rows.js';
import { aboutZ, apply, cross, norm, subtract, unit, type Vector } from '../basics/vector.js';
import { PARTICLE_WORDS } from './cube.js';

/** The cells in which a target meets its neighbours. They reach all round in longitude. */
const SHELL_KM = 50;
const BAND = 2 * DEGREE;
const TARGET_POINTS = 72;

/** The volume between two radii and two latitudes. */
export const zoneVolume = (inner: number, outer: number, south: number, north: number): number =>
  (TAU / 3) * (outer ** 3 - inner ** 3) * (Math.sin(Math.min(north, TAU / 4)) - Math.sin(Math.max(south, -TAU / 4)));

/** Upwards, eastwards and northwards. */
function localVelocity([x, y, z, u, v, w]: Float64Array | number[]): Vector {
  const up = unit([x, y, z]);
  const east = aboutZ([0, 1, 0], Math.atan2(y, x));
  return apply([up, east, cross(up, east)], [u, v, w]);
}

/** The impacts a second on a sphere with a cross-section of 1 km², averaged over the target's orbit. */
export function fluxOn(target: Elements): (particles: Float64Array) => number {
  const axis = target.a * DU_KM;
  const cellOf = ([x, y, z]: Float64Array | number[]): [shell: number, band: number] => [
    Math.round((Math.hypot(x, y, z) - axis) / SHELL_KM),
    Math.round(Math.atan2(z, Math.hypot(x, y)) / BAND),
  ];
  const visits = new Map<number, { velocity: Vector; volume: number }[]>();
  for (const k of range(TARGET_POINTS)) {
    const row = stateRow(stateOf({ ...target, meanAnomaly: (TAU * (k + 0.5)) / TARGET_POINTS }));
    const [shell, band] = cellOf(row);
    const volume = zoneVolume(
      axis + (shell - 0.5) * SHELL_KM,
      axis + (shell + 0.5) * SHELL_KM,
      (band - 0.5) * BAND,
      (band + 0.5) * BAND,
    );
    visits.set(1000 * shell + band, [...(visits.get(1000 * shell + band) ?? []), { velocity: localVelocity(row), volume }]);
  }
  return (particles) => {
    let sum = 0;
    for (let first = 0; first < particles.length; first += PARTICLE_WORDS) {
      const row = particles.subarray(first, first + 6);
      const [shell, band] = cellOf(row);
      const met = visits.get(1000 * shell + band);
      if (!met) continue;
      const own = localVelocity(row);
      for (const { velocity, volume } of met) sum += norm(subtract(own, velocity)) / volume;
    }
    return sum / TARGET_POINTS;
  };
}
