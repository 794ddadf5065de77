import { chanceText, disposalLines, type Study, thousands } from '../internal.js';

const EVENTS: Record<string, string> = {
  reentered: 'Re-enters',
  escaped: 'Escapes',
  moon_impact: 'Hits the Moon',
  enters_leo_region: 'Enters the LEO region',
  enters_geo_region: 'Enters the GEO region',
};

export function studyLines({ probabilities = {}, disposal, risk }: Study): string[] {
  const events = disposal ? [] : Object.entries(probabilities);
  const lines = events.map(([name, found]) => `${EVENTS[name]}: ${chanceText(found)}.`);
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
