import {
  type Compliance,
  counted,
  disposalLines,
  drawnIn,
  type HighestOrbit,
  type LifetimeForecast,
  type ObjectLifetime,
  percent,
  rounded,
  thousands,
} from '../internal.js';
import { printable, tabulate } from './terminal.js';

const MOST_ROWS = 20;

const chance = (share: number | null): string => (share === null ? 'not known' : percent(share));
const dayOf = (date: string | null): string | undefined => date?.slice(0, 10);

function linesOfOne(object: ObjectLifetime): string[] {
  const { id, problem, epoch, disposal, perigee_height_km: perigee, apogee_height_km: apogee, ballistic_sigma: sigma } = object;
  if (!disposal) return [printable(`${id} is invalid: ${String(problem)}.`)];
  const orbit = perigee === null || apogee === null ? '' : `at ${perigee.toFixed(0)} × ${apogee.toFixed(0)} km `;
  const source = `${object.ballistic_source ?? 'no area is given'}${sigma === null ? '' : `, σ of its logarithm ${sigma.toFixed(2)}`}`;
  const coefficient = `Cd A / m = ${object.ballistic_m2_kg.toPrecision(3)} m²/kg (${source})`;
  return [`Starting ${orbit}on ${String(dayOf(epoch))}, with ${coefficient}.`, ...disposalLines(disposal)];
}

function linesOfMany({ lifetimes, years: span }: LifetimeForecast): string[] {
  const written = (years: number | null): string => (years === null ? `>${rounded(span)}` : rounded(years));
  const rows = lifetimes
    .slice(0, MOST_ROWS)
    .map(({ id, problem, years, dates, within_5_years: soon, within_25_years: later }) =>
      problem === undefined
        ? [
            printable(id),
            dayOf(dates.p50) ?? '-',
            written(years.p50),
            `${written(years.p5)} to ${written(years.p95)}`,
            chance(soon),
            chance(later),
          ]
        : [printable(id), 'invalid', '', '', '', ''],
    );
  const table = tabulate([['id', 'median date', 'years', '5% to 95%', 'in 5 years', 'in 25 years'], ...rows]).trimEnd();
  return lifetimes.length > MOST_ROWS ? [table, `The files hold all ${thousands(lifetimes.length)} objects.`] : [table];
}

function rangeLines(lifetimes: ObjectLifetime[]): string[] {
  return [...new Set(lifetimes.flatMap(({ range_limit: limit }) => limit ?? []))].map((limit) => {
    const count = lifetimes.filter((object) => object.range_limit === limit).length;
    return `${lifetimes.length === 1 ? 'The' : `For ${counted(count, 'object')} the`} range may be too narrow: ${limit}.`;
  });
}

function complianceLines({
  years,
  circular_height_km: circular,
  perigee_height_km: perigee,
  apogee_height_km: apogee,
}: Compliance): string[] {
  const km = (height: number | null): string => (height === null ? 'none' : `${height} km`);
  const line = (subject: string, { p50, p90 }: HighestOrbit): string =>
    `The highest ${subject} that re-enters within ${years} years: ${km(p50)} at even odds, and ${km(p90)} for nine draws in ten.`;
  return [
    circular && line('circular orbit', circular),
    perigee && line(`perigee, under an apogee of ${String(apogee?.toFixed(0))} km,`, perigee),
  ].filter((text) => text !== undefined);
}

export function forecastLines(forecast: LifetimeForecast): string[] {
  const { lifetimes, within, draws } = forecast;
  const closing = `That is over ${thousands(draws)} draws of ${drawnIn(forecast)}. It is an analysis, not a certificate.`;
  return [
    ...(lifetimes.length === 1 ? linesOfOne(lifetimes[0]) : [...linesOfMany(forecast), closing]),
    ...rangeLines(lifetimes),
    ...(within ? complianceLines(within) : []),
  ];
}
