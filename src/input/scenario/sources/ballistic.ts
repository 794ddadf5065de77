// The ballistic coefficient of an object that is known only by its element sets.

import { DAY, EARTH_RADIUS, J2, TAU, DU_KM } from '../../../basics/constants.js';
import { meanPolynomial, type Atmosphere } from '../../../models/atmosphere/atmosphere.js';
import { decayPerBallistic } from '../../../models/atmosphere/decay.js';
import type { BallisticSource, Member, TrackedOrbit } from '../../objects/member.js';
import type { Kind } from '../../objects/object-schema.js';
import { amrOf, DRAG_COEFFICIENT } from '../../objects/surface.js';
import { kindOfName } from '../../readers/kind.js';

/** The amr of an element set whose ballistic coefficient could not be fitted: that of a typical intact satellite. */
export const ELEMENT_SET_AMR = 0.01;

/** In m²/kg. A fit outside the range is not believed. docs/catalogues.md says where the assumed values come from. */
const BY_KIND: Record<Kind, { assumed: number; least: number; greatest: number }> = {
  payload: { assumed: 0.02, least: 0.002, greatest: 1 },
  'rocket body': { assumed: 0.02, least: 0.002, greatest: 1 },
  debris: { assumed: 0.2, least: 0.002, greatest: 30 },
};

/** Above these perigees, the decay is lost in the noise of one set, and of a year of sets. */
const HIGHEST_FOR_ONE_SET = 1000 / DU_KM;
const HIGHEST_FOR_HISTORY = 1500 / DU_KM;
/** A set's rate of decay follows the air of its last day more closely than that of any longer time. */
const TRACKING_DAYS = 1;
const SHORTEST_BASELINE_DAYS = 20;
const LONGEST_BASELINE_DAYS = 366;
/** From one set to the next, a passive orbit seldom rises. One whose rises come to this share of its falls is under control. */
const MANOEUVRE_SHARE = 0.2;
/** The air of a set's tracking is cached in steps of this many days. */
const CACHE_DAYS = 0.25;

const perigeeHeightOf = ({ a, e }: TrackedOrbit): number => a * (1 - e) - EARTH_RADIUS;

interface Fit {
  ballistic: number;
  source: BallisticSource;
}

/** Gives each member that comes from element sets a ballistic coefficient and an amr, unless they are given. */
export function withBallisticCoefficients(members: Member[], atmosphere: Atmosphere): Member[] {
  const fitter = new BallisticFitter(atmosphere);
  return members.map((member) => {
    const { tracked, amr, ballistic_m2_kg } = member;
    if (!tracked) return member;
    const hasDrag = (ballistic_m2_kg ?? tracked[tracked.length - 1].bStar) > 0;
    return { ...member, ...missingKeysOf(member, tracked, fitter), unfitted: { amr, hasDrag } };
  });
}

function missingKeysOf(member: Member, tracked: TrackedOrbit[], fitter: BallisticFitter): Partial<Member> {
  const { area_m2, amr, cd, ballistic_m2_kg } = member;
  if (area_m2 !== undefined || (amr !== undefined && cd !== undefined)) return {};
  if (ballistic_m2_kg !== undefined) return { amr: amr ?? ELEMENT_SET_AMR, cd: undefined };

  const { assumed, least, greatest } = BY_KIND[member.kind ?? kindOfName(member.name) ?? 'debris'];
  const fit = fitter.fit(tracked, least, greatest);
  if (fit) {
    const fittedAmr = fit.ballistic / (cd !== undefined && cd > 0 ? cd : DRAG_COEFFICIENT);
    return { amr: amr ?? fittedAmr, ballistic_m2_kg: fit.ballistic, ballistic_source: fit.source };
  }
  if (amrOf(member) > 0) return {};
  return { amr: amr ?? ELEMENT_SET_AMR, cd: undefined, ballistic_m2_kg: assumed, ballistic_source: 'assumed' };
}

/** Finds the coefficient that gives the decay that was seen, in one atmosphere. */
class BallisticFitter {
  private readonly recentAir = new Map<number, number[]>();
  private readonly dailyAir = new Map<number, number[]>();

  constructor(private readonly atmosphere: Atmosphere) {}

  fit(tracked: TrackedOrbit[], least: number, greatest: number): Fit | undefined {
    const newest = tracked[tracked.length - 1];
    const history = baselineOf(tracked);
    const believed = (ballistic: number, source: BallisticSource): Fit | undefined =>
      ballistic >= least && ballistic <= greatest ? { ballistic, source } : undefined;
    if (history.length > 1 && perigeeHeightOf(newest) < HIGHEST_FOR_HISTORY) {
      const coasting = sinceLastManoeuvre(history);
      if (spanOf(coasting) >= SHORTEST_BASELINE_DAYS) return believed(this.fromHistory(coasting), 'history');
      if (spanOf(history) >= SHORTEST_BASELINE_DAYS) return undefined;
    }
    return perigeeHeightOf(newest) < HIGHEST_FOR_ONE_SET ? believed(this.fromDecayRate(newest), 'decay-rate') : undefined;
  }

  private fromDecayRate(orbit: TrackedOrbit): number {
    const last = CACHE_DAYS * Math.round(orbit.epoch / CACHE_DAYS);
    const polynomial = this.recentAir.get(last) ?? meanPolynomial(this.atmosphere, last - TRACKING_DAYS, last, 4 * TRACKING_DAYS);
    this.recentAir.set(last, polynomial);
    return orbit.decayRate / decayPerBallistic(orbit, this.atmosphere, polynomial);
  }

  /** The fall of a over the fall that a coefficient of 1 would make, day by day along the tracked orbit. */
  private fromHistory(history: TrackedOrbit[]): number {
    let fallPerBallistic = 0;
    for (const [k, after] of history.slice(1).entries()) {
      const before = history[k];
      const days = after.epoch - before.epoch;
      const steps = Math.ceil(days);
      for (let step = 0; step < steps; step++) {
        const orbit = orbitBetween(before, after, (step + 0.5) / steps);
        fallPerBallistic += (decayPerBallistic(orbit, this.atmosphere, this.airOn(orbit.epoch)) * days * DAY) / steps;
      }
    }
    return (history[0].a - history[history.length - 1].a) / fallPerBallistic;
  }

  private airOn(day: number): number[] {
    const noon = Math.round(day);
    const polynomial = this.dailyAir.get(noon) ?? this.atmosphere.polynomial(noon);
    this.dailyAir.set(noon, polynomial);
    return polynomial;
  }
}

const spanOf = (history: TrackedOrbit[]): number => history[history.length - 1].epoch - history[0].epoch;

/** The sets of the last year. Where those span too little, the set before them joins them. */
function baselineOf(tracked: TrackedOrbit[]): TrackedOrbit[] {
  const end = tracked[tracked.length - 1].epoch;
  const first = tracked.findIndex(({ epoch }) => end - epoch <= LONGEST_BASELINE_DAYS);
  const reachesBack = first > 0 && end - tracked[first].epoch < SHORTEST_BASELINE_DAYS;
  return tracked.slice(reachesBack && end - tracked[first - 1].epoch <= 3 * LONGEST_BASELINE_DAYS ? first - 1 : first);
}

/** The whole history if it falls steadily; else what follows its last rise, if that is its later half or more. */
function sinceLastManoeuvre(history: TrackedOrbit[]): TrackedOrbit[] {
  const changes = history.slice(1).map(({ a }, k) => a - history[k].a);
  const rises = changes.reduce((sum, change) => sum + Math.max(change, 0), 0);
  const falls = changes.reduce((sum, change) => sum + Math.max(-change, 0), 0);
  if (rises <= MANOEUVRE_SHARE * falls) return history;
  const coasting = history.slice(changes.findLastIndex((change) => change > 0) + 1);
  return spanOf(coasting) >= spanOf(history) / 2 ? coasting : history.slice(-1);
}

function orbitBetween(before: TrackedOrbit, after: TrackedOrbit, share: number): TrackedOrbit {
  const between = (key: 'epoch' | 'a' | 'e'): number => before[key] + share * (after[key] - before[key]);
  // J2 may turn the perigee several times between two sets.
  const { a, e, i } = before;
  const expected =
    0.75 *
    J2 *
    (EARTH_RADIUS / (a * (1 - e * e))) ** 2 *
    a ** -1.5 *
    (5 * Math.cos(i) ** 2 - 1) *
    (after.epoch - before.epoch) *
    DAY;
  const seen = after.perigee - before.perigee;
  const turned = seen + TAU * Math.round((expected - seen) / TAU);
  return { ...before, epoch: between('epoch'), a: between('a'), e: between('e'), perigee: before.perigee + share * turned };
}
