import { EARTH_RADIUS_KM, RING_HEIGHT_KM, DU_KM } from '../basics/constants.js';
import { sizeAndShapeOf } from '../basics/elements.js';
import { STATUSES } from '../engine/status.js';
import type { Member } from '../input/objects/member.js';
import { amrOf } from '../input/objects/surface.js';
import { fieldAt } from '../result/fields.js';
import type { Propagated } from '../result/result.js';
import { shareWhere, type Probability } from './probability.js';

/** The orbit as it was given, before any spread. */
export interface Nominal {
  e: number;
  perigee_above_ring_km: number;
  /** The IADC's rule for leaving the geostationary ring: 235 + 1000 cr amr. */
  iadc_least_perigee_above_ring_km: number;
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
  /** The perigee is high enough, and e is at most 0.003. Null unless the regime is `geo`. */
  meets_iadc_rule: boolean | null;
  years: number;
  /** Of both protected regions, for `years`. */
  stays_clear: Probability;
  reentry_limit_years: number;
  /** Null if the run ended too soon to tell. */
  reenters_within_limit: Probability | null;
  lifetime_years: Lifetimes;
  note: string;
}

const LOW_REGION_KM = 2000;
/** The ring's rule is for orbits whose perigee is within this of it. */
const NEAR_RING_KM = 4216;
const GREATEST_GRAVEYARD_ECCENTRICITY = 0.003;

export function nominalOf(member: Member): Nominal | undefined {
  const { state, cr = 1 } = member;
  if (!state) return undefined;
  const { a, e } = sizeAndShapeOf(state(0));
  return {
    e,
    perigee_above_ring_km: a * (1 - e) * DU_KM - EARTH_RADIUS_KM - RING_HEIGHT_KM,
    iadc_least_perigee_above_ring_km: 235 + 1000 * cr * amrOf(member),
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

export function disposalOf(result: Propagated, nominal: Nominal, limitYears: number): Disposal {
  const { status, columns, years } = result;
  const regime = regimeOf(nominal);
  const isHighEnough = nominal.perigee_above_ring_km >= nominal.iadc_least_perigee_above_ring_km - 1e-6;
  const valid = [...status.keys()].filter((i) => STATUSES[status[i]] !== 'invalid');
  const isDecided = years >= limitYears || valid.every((i) => STATUSES[status[i]] !== 'ok');
  return {
    ...nominal,
    regime,
    meets_iadc_rule: regime === 'geo' ? isHighEnough && nominal.e <= GREATEST_GRAVEYARD_ECCENTRICITY + 1e-12 : null,
    years,
    stays_clear: shareWhere(
      result,
      (i) => Number.isNaN(columns.enters_leo_region_years[i]) && Number.isNaN(columns.enters_geo_region_years[i]),
    ),
    reentry_limit_years: limitYears,
    reenters_within_limit: isDecided ? shareWhere(result, (i) => fieldAt(result, 'lifetime_years', i) <= limitYears) : null,
    lifetime_years: lifetimePercentiles(valid.map((i) => fieldAt(result, 'lifetime_years', i))),
    note: 'This is an analysis under the stated model and uncertainties, not a certificate of compliance.',
  };
}
