import { DEGREE, DU_KM, SPEED_KM_S, TAU } from '../basics/constants.js';
import { type Elements, elementsOf, type State, stateOf, trueAnomalyAt } from '../basics/elements.js';
import { range } from '../basics/linear.js';
import { aboutZ, addScaled, apply, cross, dot, norm, scale, subtract, unit, type Vector } from '../basics/vector.js';
import { radiusShiftOf } from '../models/gravity/field.js';

/** The cells in which a target meets its neighbours. They reach all round in longitude, and are thinner than a constellation's shell. */
const SHELL_KM = 4;
const BAND = 2 * DEGREE;
const LEAST_TARGET_POINTS = 360;
/** More than J2 moves any orbit from its mean ellipse. */
const MARGIN = 25 / DU_KM;
/** Fewer orbits than this get no more places each. */
const FEW_ORBITS = 100;

/** The volume between two radii and two latitudes. */
export const zoneVolume = (inner: number, outer: number, south: number, north: number): number =>
  (TAU / 3) * (outer ** 3 - inner ** 3) * (Math.sin(Math.min(north, TAU / 4)) - Math.sin(Math.max(south, -TAU / 4)));

/** Upwards, eastwards and northwards, in km/s. */
function localVelocity({ position, velocity }: State): Vector {
  const up = unit(position);
  const east = aboutZ([0, 1, 0], Math.atan2(position[1], position[0]));
  return scale(SPEED_KM_S, apply([up, east, cross(up, east)], velocity));
}

function shiftAt(elements: Elements, position: Vector, oblateness: number): number {
  return radiusShiftOf(elements, norm(position), position[2] / norm(position), oblateness);
}

/** An osculating ellipse strays up to 20 km from the path of a low orbit. This has its mean a, and the e that fits its radius and climb. */
export function meanShapeOf(state: State, oblateness: number): Elements {
  const own = elementsOf(state);
  const { position, velocity } = state;
  const radius = norm(position);
  const steady = (1 - 1.5 * Math.sin(own.i) ** 2) / (own.a ** 3 * (1 - own.e ** 2) ** 1.5);
  const a = own.a - oblateness * own.a ** 2 * ((1 - 3 * (position[2] / radius) ** 2) / radius ** 3 - steady);
  const shiftAfter = (time: number): number => shiftAt(own, addScaled(position, time, velocity), oblateness);
  const meanRadius = radius - shiftAfter(0);
  const climb = dot(position, velocity) / radius - (shiftAfter(1e-5) - shiftAfter(-1e-5)) / 2e-5;
  const [eCos, eSin] = [1 - meanRadius / a, (meanRadius * climb) / Math.sqrt(a)];
  const e = Math.hypot(eCos, eSin);
  if (!(e < 1)) return own;
  const turn = trueAnomalyAt(own.meanAnomaly, own.e) - trueAnomalyAt(Math.atan2(eSin, eCos) - eSin, e);
  return { ...own, a, e, perigee: own.perigee + turn };
}

/** The mean anomaly, from 0 to π, at which an ellipse rises through a radius. */
function anomalyAt(radius: number, { a, e }: Elements): number {
  const anomaly = Math.acos(Math.max(-1, Math.min(1, (a - radius) / (a * e) || 0)));
  return anomaly - e * Math.sin(anomaly);
}

/** The impacts a second on a sphere with a cross-section of 1 km², averaged over the target's orbit. All elements are mean ones. */
export function fluxOn(
  target: Elements,
  oblateness: number,
): (orbits: Elements[], places: number, random: () => number) => number {
  const axisKm = DU_KM * target.a;
  const placeOf = (orbit: Elements, meanAnomaly: number): { state: State; shell: number; band: number } => {
    const state = stateOf({ ...orbit, meanAnomaly });
    const radius = norm(state.position);
    const radiusKm = DU_KM * (radius + shiftAt(orbit, state.position, oblateness));
    return {
      state,
      shell: Math.round((radiusKm - axisKm) / SHELL_KM),
      band: Math.round(Math.asin(state.position[2] / radius) / BAND),
    };
  };

  // No shell may lie between two of the target's points.
  const points = Math.max(LEAST_TARGET_POINTS, Math.ceil((TAU * axisKm * target.e) / SHELL_KM));
  const visits = new Map<number, { velocity: Vector; weight: number }[]>();
  for (const k of range(points)) {
    const anomaly = (TAU * (k + 0.5)) / points;
    const { state, shell, band } = placeOf(target, anomaly - target.e * Math.sin(anomaly));
    const [inner, outer] = [shell - 0.5, shell + 0.5].map((edge) => axisKm + edge * SHELL_KM);
    const volume = zoneVolume(inner, outer, (band - 0.5) * BAND, (band + 0.5) * BAND);
    const visit = { velocity: localVelocity(state), weight: (1 - target.e * Math.cos(anomaly)) / points / volume };
    visits.set(1000 * shell + band, [...(visits.get(1000 * shell + band) ?? []), visit]);
  }

  // An orbit is placed only on those of its arcs that lie at the target's heights.
  const reach = [target.a * (1 - target.e) - MARGIN, target.a * (1 + target.e) + MARGIN];
  return (orbits, places, random) => {
    const arcs = orbits.map((orbit) => ({ orbit, ends: reach.map((radius) => anomalyAt(radius, orbit)) }));
    const crossing = arcs.filter(({ ends }) => ends[1] > ends[0]);
    const draws = Math.ceil(places / Math.max(crossing.length, FEW_ORBITS));
    let sum = 0;
    for (const { orbit, ends } of crossing) {
      const width = ends[1] - ends[0];
      for (let draw = 0; draw < draws; draw++) {
        const along = (2 * (draw + random())) / draws - 1;
        const { state, shell, band } = placeOf(orbit, Math.sign(along) * ends[0] + along * width);
        const met = visits.get(1000 * shell + band);
        if (!met) continue;
        const own = localVelocity(state);
        for (const { velocity, weight } of met) sum += (norm(subtract(own, velocity)) * weight * width) / (Math.PI * draws);
      }
    }
    return sum;
  };
}
