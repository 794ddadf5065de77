import { DU_KM, EARTH_RADIUS_KM, LOW_REGION, RING_HEIGHT_KM, RING_REACH_KM, YEAR_DAYS } from '../basics/constants.js';
import { sizeAndShapeOf } from '../basics/elements.js';
import { stateRow } from '../basics/rows.js';
import { formatUtc, parseInstant } from '../basics/time.js';
import { STATUSES } from '../engine/status.js';
import { type Member, stateOfMember } from '../input/objects/member.js';
import type { SurfaceKeys } from '../input/objects/object-schema.js';
import { amrOf, ballisticSigmaOf, surfaceKeysOf, surfaceOf } from '../input/objects/surface.js';
import type { Plan } from '../input/plan.js';
import { DRAWN, MOST_SUNS } from '../input/scenario/sources/disposal-draws.js';
import type { DisposalKeys } from '../input/scenario/study-schema.js';
import type { StudySettings } from '../input/scenario/study-settings.js';
import type { Propagated } from '../result/result.js';
import { type Probability, shareWhere } from './probability.js';
import { judged, type Judgement, RULES } from './rules.js';

/** The orbit as it was given, before any spread. */
export interface Nominal {
  e: number;
  perigee_above_ring_km: number;
  /** The IADC's rule for leaving the geostationary ring: 235 + 1000 cr amr. */
  iadc_least_perigee_above_ring_km: number;
  /** In words. Releases before 0.4 left this and the next two out. */
  drawn?: string[];
  /** How many of the draws meet Suns of their own. */
  independent_draws?: number;
  /** The object as its file or its keys gave it, with its state in GCRF. */
  object?: Pick<Member, 'id' | 'name' | 'ballistic_source' | 'ballistic_sigma' | keyof SurfaceKeys> & {
    epoch: string;
    position_km: number[];
    velocity_km_s: number[];
  };
}

/** Percentiles of a lifetime. One that lies beyond the span is null. */
export interface Lifetimes {
  p5: number | null;
  p50: number | null;
  p95: number | null;
}

export interface Disposal extends Nominal {
  /** The protected region whose rule applies: the low one if the perigee is in it, or else the ring if the orbit is near it. */
  regime: 'leo' | 'geo' | 'other';
  /** The perigee is high enough, and e is at most 0.003. Null unless the regime is `geo`, and no impulse changes the orbit. */
  meets_iadc_rule: boolean | null;
  years: number;
  /** Of both protected regions, for `years`. */
  stays_clear: Probability;
  reentry_limit_years: number;
  /** From the epoch to the end of the mission. A lifetime counts from the epoch, and a rule from that end. */
  mission_years: number;
  /** Null if the run ended too soon to tell. */
  reenters_within_limit: Probability | null;
  /** Under that limit for a low orbit, and otherwise on staying clear. */
  judgement: Judgement;
  /** Those of a low orbit. */
  rules: (Judgement & { name: string; years: number; counted_from: 'epoch' | 'end of mission' })[];
  lifetime_years: Lifetimes;
  /** Null where the regions were not watched, since the orbit is far below the ring. */
  enters_geo_region: Probability | null;
  /** Of all draws over the whole span. The clearance is in height, from the nearer protected region. */
  lowest_perigee_km: number;
  highest_apogee_km: number | null;
  least_clearance_km: number | null;
  note: string;
}

const LOW_REGION_KM = 2000;
/** The ring's rule is for orbits whose perigee is within this of it. */
const NEAR_RING_KM = 4216;
const GREATEST_GRAVEYARD_ECCENTRICITY = 0.003;

export function nominalOf(member: Member, { ensemble, model, clock, changes = [] }: Plan): Nominal | undefined {
  const { id, name, cr = 1, epoch = clock.epoch, ballistic_source } = member;
  const state = stateOfMember(member, epoch, model.ephemeris);
  if (!state) return undefined;
  const { a, e } = sizeAndShapeOf(state);
  const meetsAir = model.atmosphere !== undefined && (a * (1 - e) < LOW_REGION || changes.length > 0);
  const drawsSun = meetsAir && ensemble.sunOf !== undefined && model.atmosphere?.forecast !== undefined;
  const drawn = (ensemble.drawn ?? []).filter((words) => meetsAir || words !== DRAWN.coefficient);
  const ballistic_sigma = drawn.includes(DRAWN.coefficient) ? ballisticSigmaOf(member) || undefined : undefined;
  const body = { ...surfaceKeysOf(member), ballistic_m2_kg: surfaceOf(member).ballistic, ballistic_source, ballistic_sigma };
  const row = stateRow(state);
  return {
    e,
    perigee_above_ring_km: a * (1 - e) * DU_KM - EARTH_RADIUS_KM - RING_HEIGHT_KM,
    iadc_least_perigee_above_ring_km: 235 + 1000 * cr * amrOf(member),
    drawn: drawsSun ? [DRAWN.sun, DRAWN.air, ...drawn] : drawn,
    independent_draws: drawsSun ? MOST_SUNS : undefined,
    object: { id, name, epoch: formatUtc(epoch), position_km: row.slice(0, 3), velocity_km_s: row.slice(3), ...body },
  };
}

/** By the nearest rank. An object that is still in orbit counts as the longest-lived. */
export function lifetimePercentiles(lifetimes: number[]): Lifetimes {
  const sorted = Float64Array.from(lifetimes, (years) => (Number.isNaN(years) ? Infinity : years)).sort();
  const percentile = (percent: number): number | null => {
    const years = sorted[Math.ceil((percent * sorted.length) / 100) - 1];
    return Number.isFinite(years) ? years : null;
  };
  return { p5: percentile(5), p50: percentile(50), p95: percentile(95) };
}

function regimeOf({ perigee_above_ring_km: above }: Nominal): Disposal['regime'] {
  if (above + RING_HEIGHT_KM < LOW_REGION_KM) return 'leo';
  return Math.abs(above) < NEAR_RING_KM ? 'geo' : 'other';
}

type Draws = Pick<Propagated, 'status' | 'columns' | 'years' | 'epoch'>;

/** Where each parent has `count` draws, one parent after another. */
export function drawsOfParent({ status, columns, years, epoch }: Draws, parent: number, count: number): Draws {
  const [first, end] = [parent * count, (parent + 1) * count];
  const own = Object.entries(columns).map(([name, values]) => [name, values.subarray(first, end)] as const);
  return { status: status.subarray(first, end), columns: Object.fromEntries(own), years, epoch };
}

export const missionYearsOf = (keys: DisposalKeys | undefined, epoch: number): number =>
  keys?.end_of_mission === undefined ? (keys?.mission_years ?? 0) : (parseInstant(keys.end_of_mission) - epoch) / YEAR_DAYS;

/** The share of the draws that re-enter within some years of the epoch. Null if the span is too short to tell. */
export function reentersWithin(draws: Draws, limit: number): Probability | null {
  const isDecided = draws.years >= limit || !draws.status.includes(STATUSES.indexOf('ok'));
  return isDecided ? shareWhere(draws, (i) => draws.columns.lifetime_years[i] <= limit) : null;
}

function clearanceOf(perigee: number, apogee: number): number | null {
  const fromRing = Math.max(perigee - (RING_HEIGHT_KM + RING_REACH_KM), RING_HEIGHT_KM - RING_REACH_KM - apogee);
  return Number.isNaN(fromRing) ? null : Math.max(0, Math.min(fromRing, perigee - LOW_REGION_KM));
}

/** `draws` are those of one object. */
export function disposalOf(draws: Draws, nominal: Nominal, settings: NonNullable<StudySettings['disposal']>): Disposal {
  const { status, columns, years, epoch } = draws;
  const { reentry_limit_years: limit, hasImpulse } = settings;
  const mission = missionYearsOf(settings, epoch);
  const regime = regimeOf(nominal);
  const isHighEnough = nominal.perigee_above_ring_km >= nominal.iadc_least_perigee_above_ring_km - 1e-6;
  const valid = (name: string): number[] =>
    name in columns ? Array.from(columns[name]).filter((_, i) => STATUSES[status[i]] !== 'invalid') : [NaN];
  const perigee = valid('min_perigee_height_km').reduce((least, height) => Math.min(least, height), Infinity);
  const apogee = valid('max_apogee_height_km').reduce((greatest, height) => Math.max(greatest, height), -Infinity);
  const isWatched = 'enters_geo_region_years' in columns;
  const entersRing = (i: number): boolean => isWatched && !Number.isNaN(columns.enters_geo_region_years[i]);
  const entersLow = (i: number): boolean =>
    isWatched ? !Number.isNaN(columns.enters_leo_region_years[i]) : columns.min_perigee_height_km[i] < LOW_REGION_KM;
  const staysClear = shareWhere(draws, (i) => !entersRing(i) && !entersLow(i));
  const falls = reentersWithin(draws, mission + limit);
  const rules = RULES.map(({ name, years: allowed, countsFromInjection = false }): Disposal['rules'][number] => {
    const isFromEpoch = countsFromInjection && !hasImpulse;
    const judgement = judged(reentersWithin(draws, allowed + (isFromEpoch ? 0 : mission)), nominal.independent_draws);
    return { name, years: allowed, counted_from: isFromEpoch ? 'epoch' : 'end of mission', ...judgement };
  });
  const isLow = regime === 'leo' || (hasImpulse && perigee < LOW_REGION_KM);
  // Only the first visit is dated, so a return could not be told from the stay before the impulse.
  const leavesRing = hasImpulse && isWatched && columns.enters_geo_region_years.includes(0);
  return {
    ...nominal,
    regime: isLow ? 'leo' : regime,
    meets_iadc_rule:
      regime === 'geo' && !hasImpulse ? isHighEnough && nominal.e <= GREATEST_GRAVEYARD_ECCENTRICITY + 1e-12 : null,
    years,
    stays_clear: staysClear,
    reentry_limit_years: limit,
    mission_years: mission,
    reenters_within_limit: falls,
    judgement: judged(isLow ? falls : leavesRing ? null : staysClear, nominal.independent_draws),
    rules: isLow ? rules : [],
    lifetime_years: lifetimePercentiles(valid('lifetime_years')),
    enters_geo_region: isWatched ? shareWhere(draws, entersRing) : null,
    lowest_perigee_km: perigee,
    highest_apogee_km: Number.isFinite(apogee) ? apogee : null,
    least_clearance_km: clearanceOf(perigee, apogee),
    note: 'This is an analysis under the stated model and uncertainties, not a certificate of compliance.',
  };
}
