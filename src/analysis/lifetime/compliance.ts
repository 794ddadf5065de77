// The highest orbit from which an object re-enters in time.
import { YEAR } from '../../basics/constants.js';
import { range } from '../../basics/linear.js';
import type { Submitter } from '../../engine/submitter.js';
import { fromElements } from '../../input/objects/element-keys.js';
import type { Member } from '../../input/objects/member.js';
import type { Plan } from '../../input/plan.js';
import { shardPlaces } from '../../input/scenario/shard.js';
import { disposalDraws } from '../../input/scenario/sources/disposal-draws.js';
import { anglesOf } from '../../input/scenario/sources/spread.js';
import type { Cloud } from '../../input/scenario/study-schema.js';
import { propagate } from '../../result/propagate.js';
import { drawsOfParent, missionYearsOf, reentersWithin } from '../disposal.js';

/** Heights in km of mean elements. One is null if even the lowest orbit lasts too long. */
export interface HighestOrbit {
  /** For the median draw. */
  p50: number | null;
  /** For nine draws in ten. */
  p90: number | null;
}

export interface Compliance {
  years: number;
  /** It stands unless the orbit is eccentric. */
  circular_height_km?: HighestOrbit;
  /** Under the orbit's own apogee. It stands if the orbit was given. */
  perigee_height_km?: HighestOrbit;
  apogee_height_km?: number;
}

const LOWEST_KM = 130;
const HIGHEST_KM = 2000;
const DRAWS = 96;
/** Each round tries this many heights for each probability, and so narrows the search by a factor of one more. */
const HEIGHTS_PER_ROUND = 6;
const PRECISION_KM = 1;
const PROBABILITIES = [0.5, 0.9];

function withHeights(member: Member, perigee: number, apogee: number): Member {
  const keys = {
    ...anglesOf(member),
    perigee_height_km: perigee,
    apogee_height_km: apogee,
    elements: 'mean' as const,
  };
  return { ...member, state: fromElements(keys), isMean: true };
}

/** With no `apogee`, the orbit is circular. */
export async function highestOrbit(
  plan: Plan,
  member: Member,
  years: number,
  apogee: number | undefined,
  cloud: Cloud,
  submitter: Submitter,
): Promise<HighestOrbit> {
  const top = Math.min(HIGHEST_KM, apogee ?? Infinity);
  const limit = years + missionYearsOf(plan.study.disposal, plan.clock.epoch);
  const timely = { ...plan, years: limit, span: limit * YEAR };
  const sharesAt = async (heights: number[]): Promise<number[]> => {
    const parents = heights.map((height) => withHeights(member, height, apogee ?? height));
    const drawn = { ...timely, ensemble: disposalDraws(parents, { ...cloud, count: DRAWS }, plan.seed) };
    const result = await propagate(drawn, shardPlaces(drawn, undefined), submitter);
    return heights.map((_, k) => reentersWithin(drawsOfParent(result, k, DRAWS), limit)?.probability ?? 0);
  };

  const [atBottom, atTop] = await sharesAt([Math.min(LOWEST_KM, top), top]);
  const brackets = PROBABILITIES.map((probability) => ({ probability, low: atTop >= probability ? top : LOWEST_KM, high: top }));
  for (;;) {
    const open = brackets.filter(({ probability, low, high }) => atBottom >= probability && high - low > PRECISION_KM);
    if (open.length === 0) break;
    const heights = open.map(({ low, high }) =>
      range(HEIGHTS_PER_ROUND).map((k) => low + ((high - low) * (k + 1)) / (HEIGHTS_PER_ROUND + 1)),
    );
    const shares = await sharesAt(heights.flat());
    for (const [which, bracket] of open.entries()) {
      // The lowest height that fails ends the search, even if the Sun and Moon let a higher one comply.
      const failing = heights[which].findIndex((_, k) => shares[which * HEIGHTS_PER_ROUND + k] < bracket.probability);
      if (failing !== 0) bracket.low = heights[which][(failing < 0 ? HEIGHTS_PER_ROUND : failing) - 1];
      if (failing >= 0) bracket.high = heights[which][failing];
    }
  }
  const [p50, p90] = brackets.map(({ probability, low }) => (atBottom >= probability ? Math.floor(low) : null));
  return { p50, p90 };
}

export function circularAt(member: Member, height: number): Member {
  return withHeights(member, height, height);
}
