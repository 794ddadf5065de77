// Runs objects many times, each time under another Sun and air, and with another ballistic coefficient.
import { DU_KM } from '../../basics/constants.js';
import { elementsOf, stateOf } from '../../basics/elements.js';
import { meanOf, range } from '../../basics/linear.js';
import { normalFrom, randomStream } from '../../basics/random.js';
import { MOST_SOLAR_DRAWS } from '../../engine/solar-draws.js';
import type { Member } from '../../input/objects/member.js';
import { ballisticSigmaOf, surfaceOf } from '../../input/objects/surface.js';
import type { Plan } from '../../input/plan.js';
import { LEAST_ECCENTRIC } from '../../input/scenario/sources/ballistic.js';
import { listEnsemble } from '../../input/scenario/sources/ensemble.js';
import { withDrawnSuns } from '../../models/atmosphere/solar-cycles.js';
import type { Outcomes } from '../../result/result.js';

/** Normal numbers in pairs of opposite sign, scaled to a variance of 1, so that few draws give a good median and range. */
function balancedNormals(count: number, seed: number, stream = 7): number[] {
  const random = randomStream(seed, stream);
  const half = range(Math.floor(count / 2)).map(() => normalFrom(random));
  const deviation = Math.sqrt(meanOf(half.map((value) => value * value)));
  return range(count).map((draw) => (draw >= 2 * half.length ? 0 : ((draw % 2 ? -1 : 1) * half[draw >> 1]) / deviation));
}

/** The error of an element set's eccentricity at this axis, at no inclination and by sin² i. It is fitted to real re-entries. */
const ECCENTRICITY_ERROR = { axis: 26_000 / DU_KM, flat: 4.5e-4, byTilt: 1e-3 };

/** SGP4 has the Sun and Moon only roughly, so the error grows as their tides do, with the cube of the axis. */
function drawnState({ state, tracked }: Member, normal: number): Member['state'] {
  if (!state || !tracked || tracked[tracked.length - 1].e < LEAST_ECCENTRIC) return state;
  const { axis, flat, byTilt } = ECCENTRICITY_ERROR;
  const elements = elementsOf(state(0));
  const error = Math.min(1, elements.a / axis) ** 3 * (flat + byTilt * Math.sin(elements.i) ** 2);
  const drawn = stateOf({ ...elements, e: Math.min(elements.e + error * normal, (1 + elements.e) / 2) });
  return () => drawn;
}

/** `count` draws of each parent, one parent after another. Every parent meets the same draws. */
export function drawnPlan(plan: Plan, parents: Member[], count: number): Plan {
  const { model, seed } = plan;
  const normals = balancedNormals(count, seed);
  const shifts = balancedNormals(count, seed, 9);
  const member = (place: number): Member => {
    const parent = parents[Math.floor(place / count)];
    const draw = place % count;
    const factor = Math.exp((ballisticSigmaOf(parent) || 0) * normals[draw]);
    const state = drawnState(parent, shifts[draw]);
    return { ...parent, state, ballistic_m2_kg: factor * surfaceOf(parent).ballistic, solarDraw: (draw >> 1) % MOST_SOLAR_DRAWS };
  };
  const solarDraws = range(Math.min(MOST_SOLAR_DRAWS, Math.ceil(count / 2)));
  return {
    ...plan,
    ensemble: { ...listEnsemble(parents), count: count * parents.length, member },
    model: { ...model, atmosphere: model.atmosphere && withDrawnSuns(model.atmosphere, seed, solarDraws) },
  };
}

export const allPlaces = ({ ensemble }: Plan): Uint32Array => Uint32Array.from(range(ensemble.count));

/** Of one parent's draws, in years. One that is still in orbit has Infinity. */
export function lifetimesOf({ columns }: Outcomes, parent: number, count: number): number[] {
  return Array.from(columns.lifetime_years.subarray(parent * count, (parent + 1) * count), (years) =>
    Number.isNaN(years) ? Infinity : years,
  );
}

export const shareWithin = (lifetimes: number[], years: number): number =>
  meanOf(lifetimes.map((lifetime) => Number(lifetime <= years)));
