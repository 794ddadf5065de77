// The rules on how long an object may stay in low orbit after its mission.
import type { ObjectLifetime } from './forecast.js';

export const RULES = [
  { years: 25, share: 'within_25_years', names: 'IADC Space Debris Mitigation Guidelines, section 5.3.2; ISO 24113' },
  { years: 5, share: 'within_5_years', names: 'FCC, 47 CFR 25.283(e); ESA, ESSB-ST-U-007' },
] as const;

const LOW_REGION_KM = 2000;

export function verdictOn(object: ObjectLifetime, rule: (typeof RULES)[number]): string {
  const share = object[rule.share];
  if ((object.perigee_height_km ?? 0) > LOW_REGION_KM) return 'does not apply, since the orbit starts above 2,000 km';
  if (share === null) return 'not known, since the span is too short';
  const verdict = share >= 0.9 ? 'met' : share >= 0.5 ? 'met by the median, but not by nine draws in ten' : 'not met';
  return `${verdict}. ${(100 * share).toFixed(1)}% of the draws re-enter within ${rule.years} years`;
}
