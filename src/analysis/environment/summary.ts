// Statistics over the futures.
import { quantileSorted } from 'd3-array';
import { YEAR_DAYS } from '../../basics/constants.js';
import { counted } from '../../basics/errors.js';
import { meanOf, range } from '../../basics/linear.js';
import { formatUtc, parseInstant } from '../../basics/time.js';
import { canonicalId } from '../../input/readers/tle.js';
import {
  type ByHeight,
  bySeries,
  type EnvironmentEvent,
  type Evolution,
  type Future,
  type SeriesName,
  type StartingObject,
} from './evolution.js';

/** Each list goes with the years. It is null from the first sample that some future did not reach. */
export type Band = Record<'mean' | 'p5' | 'p95', (number | null)[]>;

export interface RiskyObject extends StartingObject {
  /** Means over the futures. */
  expected_collisions: number;
  expected_catastrophic_collisions: number;
  /** Its mass times its expected catastrophic collisions. */
  risk_kg: number;
  /** That times the years that its fragments would last. */
  risk_kg_years: number;
}

export interface EnvironmentSummary extends Record<SeriesName, Band> {
  /** The number of futures that the statistics are of. */
  runs: number;
  epoch: string;
  years: number[];
  population: { objects: number; left_out: number; assumed: Record<'kind' | 'mass_kg' | 'diameter_m', number> };
  /** The futures that met the limit of objects. */
  stopped: { future: number; years: number }[];
  riskiest: RiskyObject[];
  riskiest_derelicts: RiskyObject[];
  /** Objects a year. The catalogue's are those that are still in orbit. */
  launches: Record<'first_year' | 'mean' | 'catalogue_last_year', number | null>;
}

const RISKIEST = 10;

export function bandOf({ years, futures }: Evolution, name: SeriesName): Band {
  const samples = years.map((_, k) => futures.map(({ series }) => series[name][k]).sort((a, b) => a - b));
  const each = (statistic: (values: number[]) => number | undefined): Band['mean'] =>
    samples.map((values) => (values.length === 0 || values.some(Number.isNaN) ? null : (statistic(values) ?? null)));
  return {
    mean: each(meanOf),
    p5: each((values) => quantileSorted(values, 0.05)),
    p95: each((values) => quantileSorted(values, 0.95)),
  };
}

/** Of a list that each future has. */
export const meanOver = (futures: Future[], name: 'density' | 'collisions' | 'destructions'): number[] =>
  range(futures.at(0)?.[name].length ?? 0).map((k) => meanOf(futures.map((future) => future[name][k])));

/** The starting objects that are not exempt, with the greatest risk first. */
export function rankedByRisk({ objects, futures }: Evolution): RiskyObject[] {
  const collisions = meanOver(futures, 'collisions');
  const ranked = meanOver(futures, 'destructions').map((destructions, i) => ({
    ...objects[i],
    expected_collisions: collisions[i],
    expected_catastrophic_collisions: destructions,
    risk_kg: objects[i].mass_kg * destructions,
    risk_kg_years: objects[i].mass_kg * destructions * objects[i].fragment_years,
  }));
  return ranked.filter(({ status }) => status !== 'exempt').sort((one, other) => other.risk_kg - one.risk_kg);
}

export const rankedDerelicts = (ranked: RiskyObject[]): RiskyObject[] =>
  ranked.filter(({ status }) => status === 'derelict').sort((one, other) => other.risk_kg_years - one.risk_kg_years);

/** A total's mean rate a year in each bin of height, over the futures and their spans. */
export const yearlyByHeight = ({ futures, years, heightEdgesKm }: Evolution, name: keyof ByHeight): number[] =>
  heightEdgesKm
    .slice(1)
    .map((_, k) => meanOf(futures.map((future) => future.byHeight[name][k] / (future.stoppedYears ?? years[years.length - 1]))));

function launchRatesOf(evolution: Evolution): EnvironmentSummary['launches'] {
  const { years, launchedLastYear } = evolution;
  const { mean } = bandOf(evolution, 'launched');
  const rateUntil = (k: number): number | null => (k > 0 && mean[k] !== null ? mean[k] / years[k] : null);
  return {
    first_year: rateUntil(years.findIndex((time, k) => time >= 1 || k === years.length - 1)),
    mean: rateUntil(mean.findLastIndex((value) => value !== null)),
    catalogue_last_year: Number.isNaN(launchedLastYear) ? null : launchedLastYear,
  };
}

/** Says which named break-ups found their object gone. */
function missedEventWarningsOf({ scenario, futures, epoch }: Evolution): string[] {
  // What happened is struck off, since two named break-ups may be of one object.
  const left = futures.map(({ events }) => new Set(events));
  return (scenario.environment?.events ?? []).flatMap(({ id, date, kind }, k) => {
    const years = Math.max(0, parseInstant(date) - epoch) / YEAR_DAYS;
    const isIt = (event: EnvironmentEvent): boolean =>
      Math.abs(event.years - years) < 1e-9 &&
      (event.event === 'explosion') === (kind === 'explosion') &&
      [event.id, event.other_id].map(canonicalId).includes(canonicalId(id));
    const missed = left.filter((events) => !events.delete([...events].find(isIt) as EnvironmentEvent)).length;
    return missed
      ? `environment.events[${k}] did not happen in ${counted(missed, 'future')}, which did not have ${id} in orbit on ${date}`
      : [];
  });
}

const stoppedOf = ({ futures }: Evolution): EnvironmentSummary['stopped'] =>
  futures.flatMap(({ number, stoppedYears }) => (stoppedYears === undefined ? [] : [{ future: number, years: stoppedYears }]));

export function environmentOf(evolution: Evolution): EnvironmentSummary {
  const { objects, futures, years } = evolution;
  const ranked = rankedByRisk(evolution);
  const countOf = (key: string): number => objects.filter(({ assumed }) => assumed.includes(key)).length;
  return {
    runs: futures.length,
    epoch: formatUtc(evolution.epoch),
    years,
    ...bySeries((name) => bandOf(evolution, name)),
    population: {
      objects: objects.length,
      left_out: evolution.leftOut,
      assumed: { kind: countOf('kind'), mass_kg: countOf('mass_kg'), diameter_m: countOf('diameter_m') },
    },
    stopped: stoppedOf(evolution),
    riskiest: ranked.slice(0, RISKIEST),
    riskiest_derelicts: rankedDerelicts(ranked).slice(0, RISKIEST),
    launches: launchRatesOf(evolution),
  };
}

/** What the futures lack, or have lost. */
export function cautionsOnFutures(evolution: Evolution): string[] {
  const invalid = evolution.futures.reduce((sum, { series }) => sum + (series.invalid.findLast(Number.isFinite) ?? 0), 0);
  const advice = evolution.scenario.forces.custom?.length ? '. Check that forces.custom is finite wherever they go' : '';
  return [
    stopWarningOf(evolution) ?? [],
    invalid
      ? `${counted(invalid, 'orbit')} in all futures stopped being finite. They are dropped, and counted as invalid${advice}`
      : [],
    missedEventWarningsOf(evolution),
  ].flat();
}

/** Says that futures met the limit of objects, if any did. */
export function stopWarningOf(evolution: Evolution): string | undefined {
  const stopped = stoppedOf(evolution);
  if (stopped.length === 0) return undefined;
  const first = Math.min(...stopped.map(({ years }) => years));
  return (
    `${stopped.length} of ${counted(evolution.futures.length, 'future')} stopped at the limit of ` +
    `${counted(evolution.scenario.environment?.max_objects ?? 0, 'object')} (environment.max_objects), the first after ${first.toFixed(1)} years. ` +
    'Means and bands end there, since the futures that are left would understate the growth'
  );
}
