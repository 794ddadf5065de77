import { environmentOf, type EnvironmentSummary, type Evolution, rounded, thousands } from '../internal.js';
import { print, printable, printJson, say, tabulate } from './terminal.js';

const ROWS = {
  objects: 'objects',
  active_payloads: '  active payloads',
  derelict_payloads: '  derelict payloads',
  rocket_bodies: '  rocket bodies',
  debris: '  debris',
  expected_collisions: 'expected collisions',
  collisions: 'collisions',
  catastrophic_collisions: '  catastrophic',
  explosions: 'explosions',
  launched: 'launched',
  removed: 'removed',
  failures: 'failures in a mission',
  satellites_lost: 'working satellites lost',
  invalid: 'dropped as not finite',
};
const RISKIEST_NAMED = 3;

const amount = (value: number | null): string =>
  thousands(value === null || value >= 100 ? Math.round(value ?? 0) : +value.toPrecision(value < 1 ? 2 : 3));

function tableOf(summary: EnvironmentSummary): string {
  const last = summary.objects.mean.findLastIndex((mean) => mean !== null);
  const rows = Object.entries(ROWS).flatMap(([name, title]) => {
    const { mean, p5, p95 } = summary[name as keyof typeof ROWS];
    const isShown = name === 'objects' || name === 'collisions' || mean.some(Boolean);
    return isShown ? [[title, amount(mean[0]), amount(mean[last]), `${amount(p5[last])} to ${amount(p95[last])}`]] : [];
  });
  return tabulate([['', 'start', `mean at year ${+summary.years[last].toPrecision(6)}`, '5% to 95%'], ...rows]).trimEnd();
}

function launchLine({ launches: { first_year: first, mean, catalogue_last_year: real } }: EnvironmentSummary): string | false {
  if (!mean) return false;
  const beside = real ? ` Of the starting objects, ${thousands(real)} were launched in the year before the epoch.` : '';
  const advice =
    real && mean < real / 2 ? " So this is far less than today's traffic, which launches.repeat_years = 1 would repeat." : '';
  return `It launches ${amount(first)} objects in its first year, and ${amount(mean)} a year on average.${beside}${advice}`;
}

function manoeuvreLine({ manoeuvres: { mean }, years }: EnvironmentSummary): string | false {
  const last = mean.findLastIndex((value) => value !== null);
  const rateUntil = (k: number): string => amount(((mean[k] ?? 0) - (mean[k - 1] ?? 0)) / (years[k] - years[k - 1]));
  return (
    Boolean(mean[last]) &&
    `Satellites make ${rateUntil(1)} manoeuvres of avoidance a year at first, and ${rateUntil(last)} at the end. heights.csv has them by height. ` +
      'They count passes within a miss distance, and are not what operators report, who go by a probability.'
  );
}

function linesOf(evolution: Evolution, summary: EnvironmentSummary): string[] {
  const { runs, epoch, population, riskiest_derelicts: riskiest } = summary;
  const { assumed, left_out: leftOut } = population;
  const keys = evolution.scenario.environment;
  const share = runs < evolution.runs ? `${runs} of ${evolution.runs} futures` : `${runs} future${runs === 1 ? '' : 's'}`;
  const named = riskiest
    .slice(0, RISKIEST_NAMED)
    .filter(({ risk_kg }) => risk_kg > 0)
    .map(({ id, name, mass_kg }) => `${id} (${name ? `${name}, ` : ''}${rounded(mass_kg)} kg)`);
  const omitted = [
    `debris that is not in the input, and fragments under ${String(keys?.min_diameter_m)} m`,
    !summary.launches.mean && 'launches (environment.launches)',
    !keys?.explosions_per_year && !keys?.explosion_rates?.length && 'explosions (environment.explosions_per_year)',
  ];
  return [
    `${share} of ${thousands(population.objects)} objects from ${epoch.slice(0, 10)}.`,
    leftOut > 0 && `${thousands(leftOut)} more were invalid, or no longer in orbit by then.`,
    Object.values(assumed).some(Boolean) &&
      `Assumed: the kind of ${thousands(assumed.kind)} objects, the mass of ${thousands(assumed.mass_kg)} and the size of ${thousands(assumed.diameter_m)}. --properties can give them.`,
    runs > 0 && tableOf(summary),
    runs > 0 && launchLine(summary),
    runs > 0 && manoeuvreLine(summary),
    named.length > 0 &&
      `The derelicts of most risk, by mass, collisions and the lifetime of their fragments: ${named.join(', ')}.`,
    `Left out: ${omitted.filter(Boolean).join('; ')}.`,
  ].filter((line) => line !== false);
}

export async function reportFutures({ files, ...evolution }: Evolution & { files: string[] }, json = false): Promise<void> {
  const environment = environmentOf(evolution);
  const text = [...linesOf(evolution, environment), `Wrote ${files.join(', ')}.`].join('\n');
  if (json) say(text);
  await (json
    ? printJson({ format_version: 1, backend: evolution.backend, environment, files })
    : print([`${printable(text)}\n`]));
}
