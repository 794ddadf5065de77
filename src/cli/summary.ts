import { CHAOTIC_MEGNO, countStatuses, jsonPieces, type Probability, type Result, type Study } from '../index.js';
import { duration, print, rounded, say } from './terminal.js';

/** Says what a run found. With `json`, standard output holds the result and nothing else. */
export async function report(result: Result & { files: string[] }, json: boolean | undefined): Promise<void> {
  const count = result.status.length;
  const statuses = Object.entries(countStatuses(result)).flatMap(([status, n]) =>
    n ? [`${n.toLocaleString('en-US')} ${status}`] : [],
  );
  const subject = `${count.toLocaleString('en-US')} ${result.grid ? 'cell' : 'object'}${count === 1 ? '' : 's'}`;
  const shard = result.part ? `Shard ${result.part.index}/${result.part.count}: ` : '';
  const lines = [
    `${shard}${subject} over ${rounded(result.years)} ${result.scenario.system === undefined ? 'years' : 'units of time'} in ${duration(performance.now() / 1000)}: ${statuses.join(', ') || 'none'}.`,
  ];

  const megno = 'megno' in result.columns ? result.columns.megno.filter(Number.isFinite).sort() : [];
  if (megno.length) {
    const chaotic = megno.filter((value) => value > CHAOTIC_MEGNO).length / megno.length;
    lines.push(
      `Mean MEGNO: median ${megno[megno.length >> 1].toFixed(2)}, and ${(100 * chaotic).toFixed(1)}% above ${CHAOTIC_MEGNO}.`,
    );
  }
  if (result.study) lines.push(...studyLines(result.study));
  if (result.verification) lines.push(result.verification.message);
  lines.push(`Wrote ${result.files.slice(0, 8).join(', ')}${result.files.length > 8 ? ' and more' : ''}.`);
  if (json) say(lines.join('\n'));
  await print(json ? jsonPieces(result) : lines.map((line) => `${line}\n`));
}

function chance({ probability, interval, count, of }: Probability): string {
  const [value, least, greatest] = [probability, ...interval].map((share) => `${(100 * share).toFixed(1)}%`);
  return `${value} (${count} of ${of}; 95% interval ${least} to ${greatest})`;
}

const EVENTS: Record<string, string> = {
  reentered: 'Re-enters',
  escaped: 'Escapes',
  enters_leo_region: 'Enters the LEO region',
  enters_geo_region: 'Enters the GEO region',
};

function studyLines({ probabilities = {}, disposal, risk }: Study): string[] {
  const lines = Object.entries(probabilities).map(([name, found]) => `${EVENTS[name]}: ${chance(found)}.`);
  if (disposal) {
    const { reenters_within_limit: falls, reentry_limit_years: limit } = disposal;
    lines.push(
      `Stays clear of both regions for ${rounded(disposal.years)} years: ${chance(disposal.stays_clear)}.`,
      `Re-enters within ${limit} years: ${falls ? chance(falls) : 'not known, since the run is shorter'}.`,
      `The IADC rule for the geostationary ring asks for a perigee ${disposal.iadc_least_perigee_above_ring_km.toFixed(1)} km above it, and e <= 0.003. ` +
        `This orbit has ${disposal.perigee_above_ring_km.toFixed(1)} km and e = ${disposal.e.toFixed(4)}, which ${disposal.meets_iadc_rule ? 'meets' : 'does not meet'} it.`,
      disposal.note,
    );
  }
  if (risk) {
    const caution = risk.pairs < 100 ? ', which is too few; try a larger risk.cube_km' : '';
    const flux = risk.flux_per_m2_year?.reduce((sum, value, _, all) => sum + value / all.length, 0);
    lines.push(
      `Expected collisions within the population: ${risk.expected_collisions.toPrecision(3)}, from ${risk.pairs} pairs${caution}.`,
    );
    if (flux !== undefined) lines.push(`Mean flux on the target: ${flux.toPrecision(3)} per m² a year.`);
  }
  return lines;
}
