import { EARTH_RADIUS_KM, RING_HEIGHT_KM, UD_KM } from '../astro/constants.js';
import { elementsOf } from '../astro/elements.js';
import { STATUSES } from '../engine/readout.js';
import type { Result } from '../result/result.js';
import type { Member } from '../scenario/member.js';
import { amrOf } from '../scenario/surface.js';
import { shareWhere, type Probability } from './probability.js';

/** The orbit as it was given, before any spread. */
export interface Nominal {
  e: number;
  perigee_above_ring_km: number;
  /** The IADC's rule for leaving the geostationary ring: 235 + 1000 cr amr. */
  iadc_least_perigee_above_ring_km: number;
}

export interface Disposal extends Nominal {
  /** The perigee is high enough, and e is at most 0.003. */
  meets_iadc_rule: boolean;
  years: number;
  /** Of both protected regions, for `years`. */
  stays_clear: Probability;
  reentry_limit_years: number;
  /** Null if the run is shorter than the limit. */
  reenters_within_limit: Probability | null;
  note: string;
}

export function nominalOf(member: Member): Nominal | undefined {
  const { state, cr = 1 } = member;
  if (!state) return undefined;
  const { a, e } = elementsOf(state(0));
  return {
    e,
    perigee_above_ring_km: a * (1 - e) * UD_KM - EARTH_RADIUS_KM - RING_HEIGHT_KM,
    iadc_least_perigee_above_ring_km: 235 + 1000 * cr * amrOf(member),
  };
}

export function disposalOf(result: Result, nominal: Nominal, limitYears: number): Disposal {
  const { status, columns, years } = result;
  const hasFallen = (i: number): boolean => STATUSES[status[i]] === 'reentered' && columns.end_years[i] <= limitYears;
  return {
    ...nominal,
    meets_iadc_rule:
      nominal.perigee_above_ring_km >= nominal.iadc_least_perigee_above_ring_km - 1e-6 && nominal.e <= 0.003 + 1e-12,
    years,
    stays_clear: shareWhere(
      result,
      (i) => Number.isNaN(columns.enters_leo_region_years[i]) && Number.isNaN(columns.enters_geo_region_years[i]),
    ),
    reentry_limit_years: limitYears,
    reenters_within_limit: years >= limitYears ? shareWhere(result, hasFallen) : null,
    note: 'This is an analysis under the stated model and uncertainties, not a certificate of compliance.',
  };
}
