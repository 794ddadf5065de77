// Runs objects many times, each time under another Sun and with another ballistic coefficient.
import { meanOf, range } from '../../basics/linear.js';
import { normalFrom, randomStream } from '../../basics/random.js';
import { MOST_SOLAR_DRAWS } from '../../engine/solar-draws.js';
import type { BallisticSource, Member } from '../../input/objects/member.js';
import { surfaceOf } from '../../input/objects/surface.js';
import type { Plan } from '../../input/plan.js';
import { listEnsemble } from '../../input/scenario/sources/ensemble.js';
import { withDrawnSuns } from '../../models/atmosphere/solar-cycles.js';
import type { Outcomes } from '../../result/result.js';

/** The standard deviation of its logarithm. docs/lifetime.md says where these come from. */
const BALLISTIC_SCATTER: Record<BallisticSource, number> = { given: 0.2, history: 0.12, 'decay-rate': 0.2, assumed: 0.8 };

/** Normal numbers in pairs of opposite sign, scaled to a variance of 1, so that few draws give a good median and range. */
function balancedNormals(count: number, seed: number): number[] {
  const random = randomStream(seed, 7);
  const half = range(Math.floor(count / 2)).map(() => normalFrom(random));
  const deviation = Math.sqrt(meanOf(half.map((value) => value * value)));
  return range(count).map((draw) => (draw >= 2 * half.length ? 0 : ((draw % 2 ? -1 : 1) * half[draw >> 1]) / deviation));
}

/** `count` draws of each parent, one parent after another. Every parent meets the same draws. */
export function drawnPlan(plan: Plan, parents: Member[], count: number): Plan {
  const { model, seed } = plan;
  const normals = balancedNormals(count, seed);
  const member = (place: number): Member => {
    const parent = parents[Math.floor(place / count)];
    const draw = place % count;
    const factor = Math.exp(BALLISTIC_SCATTER[parent.ballistic_source ?? 'given'] * normals[draw]);
    return { ...parent, ballistic_m2_kg: factor * surfaceOf(parent).ballistic, solarDraw: (draw >> 1) % MOST_SOLAR_DRAWS };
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
