import type { Disposal, Probability, Study } from '../internal.js';
import { percent, rounded, thousands } from './terminal.js';

const EVENTS: Record<string, string> = {
  reentered: 'Re-enters',
  escaped: 'Escapes',
  moon_impact: 'Hits the Moon',
  enters_leo_region: 'Enters the LEO region',
  enters_geo_region: 'Enters the GEO region',
};

function chance({ probability, interval, count, of }: Probability): string {
  if (!interval) return count ? 'yes' : 'no';
  return `${percent(probability)} (${count} of ${of}; 95% interval ${percent(interval[0])} to ${percent(interval[1])})`;
}

function lifetimeLine({ lifetime_years: { p5, p50, p95 }, years, stays_clear }: Disposal): string {
  const written = (lifetime: number | null): string => (lifetime === null ? `over ${rounded(years)}` : rounded(lifetime));
  if (stays_clear.of === 1 || p5 === null) return `Lifetime: ${written(p50)} years.`;
  return `Lifetime: ${written(p50)} years (median); the 5th and 95th percentiles are ${written(p5)} and ${written(p95)}.`;
}

function disposalLines(disposal: Disposal): string[] {
  const { regime, reenters_within_limit: falls, reentry_limit_years: limit } = disposal;
  if (regime === 'leo') {
    const verdict = falls ? chance(falls) : 'not known, since the run is shorter';
    return [lifetimeLine(disposal), `Re-enters within ${limit} years: ${verdict}.`, disposal.note];
  }
  const lines = [`Stays clear of both regions for ${rounded(disposal.years)} years: ${chance(disposal.stays_clear)}.`];
  if (disposal.lifetime_years.p5 !== null) lines.push(lifetimeLine(disposal));
  if (regime === 'geo') {
    lines.push(
      `The IADC rule for the geostationary ring asks for a perigee ${disposal.iadc_least_perigee_above_ring_km.toFixed(1)} km above it, and e <= 0.003. ` +
        `This orbit has ${disposal.perigee_above_ring_km.toFixed(1)} km and e = ${disposal.e.toFixed(4)}, which ${disposal.meets_iadc_rule ? 'meets' : 'does not meet'} it.`,
    );
  }
  return [...lines, disposal.note];
}

export function studyLines({ probabilities = {}, disposal, risk }: Study): string[] {
  // A low orbit's report says when it re-enters, and the rest is plain.
  const events = disposal?.regime === 'leo' ? [] : Object.entries(probabilities);
  const lines = events.map(([name, found]) => `${EVENTS[name]}: ${chance(found)}.`);
  if (disposal) lines.push(...disposalLines(disposal));
  if (risk) {
    const flux = risk.flux_per_m2_year?.reduce((sum, value, _, all) => sum + value / all.length, 0);
    const interval = risk.expected_collisions_interval?.map((end) => end.toPrecision(3)).join(' to ');
    lines.push(
      `Expected collisions within the population: ${risk.expected_collisions.toPrecision(3)}${interval ? ` (95% sampling interval ${interval})` : ''}, ` +
        `from ${thousands(risk.pairs)} pairs in cubes of ${risk.cube_km} km, at ${risk.collisions_per_year.length} times. ` +
        'They count no avoidance, so they are too many wherever working satellites fly.',
    );
    if (flux !== undefined) lines.push(`Mean flux on the target: ${flux.toPrecision(3)} per m² a year.`);
  }
  return lines;
}
