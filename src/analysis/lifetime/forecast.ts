import { EARTH_RADIUS_KM, LOW_REGION, DU_KM, YEAR, YEAR_DAYS } from '../../basics/constants.js';
import { InputError } from '../../basics/errors.js';
import { meanOf, range } from '../../basics/linear.js';
import { elementRow } from '../../basics/rows.js';
import { formatUtc } from '../../basics/time.js';
import { STATUSES } from '../../engine/status.js';
import type { Submitter } from '../../engine/submitter.js';
import type { Member } from '../../input/objects/member.js';
import { ballisticSigmaOf, surfaceOf } from '../../input/objects/surface.js';
import type { Plan } from '../../input/plan.js';
import { listEnsemble } from '../../input/scenario/sources/ensemble.js';
import { AVERAGING_LIMITS } from '../../models/methods/limits.js';
import { cautionsOn } from '../../result/cautions.js';
import { finalState } from '../../result/fields.js';
import type { Progress } from '../../result/progress.js';
import { propagate } from '../../result/propagate.js';
import { sampledState, type Label, type Outcomes, type Propagated } from '../../result/result.js';
import { lifetimePercentiles, type Lifetimes } from '../disposal.js';
import { circularAt, highestOrbit, type Compliance } from './compliance.js';
import { allPlaces, drawnPlan, lifetimesOf, shareWithin } from './draws.js';

export const LIFETIME_VERSION = 1;

/** One object's lifetime, from its own epoch. */
export interface ObjectLifetime extends Label {
  epoch: string;
  /** Mean heights at the common epoch. Null if the object is invalid, or had come down by then. */
  perigee_height_km: number | null;
  apogee_height_km: number | null;
  /** Of mean elements too. */
  i_deg: number | null;
  mass_kg: number | null;
  ballistic_m2_kg: number;
  /** The standard deviation of its logarithm, from which it is drawn. */
  ballistic_sigma: number | null;
  years: Lifetimes;
  dates: Record<keyof Lifetimes, string | null>;
  /** The shares of the draws. Null if the span is too short to tell, or the object is invalid. */
  within_5_years: number | null;
  within_25_years: number | null;
  averaging_limit: string | null;
  /** Why the range may be too narrow, or null. */
  range_limit: string | null;
}

/** The mean heights of one draw against the day. */
export interface Decay {
  id: string;
  percentile: keyof Lifetimes;
  days: number[];
  perigees: number[];
  apogees: number[];
}

export interface LifetimeForecast {
  format_version: number;
  /** The span that was followed. */
  years: number;
  draws: number;
  /** Whether the future Sun was drawn, and not given. */
  draws_sun: boolean;
  lifetimes: ObjectLifetime[];
  within?: Compliance;
  /** Of the first few objects. */
  decays: Decay[];
}

export const drawnIn = ({ draws_sun: drawsSun }: LifetimeForecast): string =>
  drawsSun ? "the future Sun, the air's error and the ballistic coefficient" : 'the ballistic coefficient, under the given Sun';

export interface ForecastSettings {
  draws: number;
  /** The years in which the orbit that is sought must re-enter. */
  within?: number;
  /** Whether the object's height is only a stand-in for the one that is sought. */
  seeksHeight?: boolean;
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
}

const LEAST_SENSITIVE_ECCENTRICITY = 0.5;
const MOST_DECAYS = 8;
const DECAY_SAMPLES = 240;
/** An orbit counts as circular while its apsides differ by less than this. */
const NEARLY_CIRCULAR_KM = 100;

/** `forFewOrbits` follows the draws that are plotted, with a stop at each of their samples. */
export async function forecastLifetimes(
  given: Plan,
  settings: ForecastSettings,
  submitter: Submitter,
  forFewOrbits: Submitter,
): Promise<LifetimeForecast> {
  const { draws, within: years, seeksHeight } = settings;
  const plan = { ...given, sharedTables: new Map() };
  let parents = range(plan.ensemble.count).map((i) => plan.ensemble.member(i));
  let within: Compliance | undefined;
  if (years !== undefined && seeksHeight) {
    const circular = await highestOrbit(plan, parents[0], years, undefined, submitter);
    if (circular.p50 === null) throw new InputError(`no orbit re-enters within ${years} years`);
    within = { years, circular_height_km: circular };
    parents = [circularAt(parents[0], circular.p50)];
  }
  const drawn = drawnPlan(plan, parents, draws);
  const result = await propagate(drawn, allPlaces(drawn), submitter, { onProgress: settings.onProgress });
  const lifetimes = parents.map((parent, k) => lifetimeOfParent(parent, result, k, draws));
  for (const caution of cautionsOn({ ...plan, ensemble: listEnsemble(parents) }, allPlaces(plan), firstDraws(result, draws)))
    settings.onWarning?.(caution);
  if (years !== undefined) within ??= await complianceOf(plan, parents[0], lifetimes[0], years, submitter);
  return {
    format_version: LIFETIME_VERSION,
    years: plan.years,
    draws,
    draws_sun: drawn.model.atmosphere?.solarDraws !== undefined,
    lifetimes,
    within,
    decays: parents.length <= MOST_DECAYS ? await decaysOf(drawn, result, draws, forFewOrbits) : [],
  };
}

function rangeLimitOf({ tracked, manoeuvres }: Member, e: number): string | null {
  if (manoeuvres) return 'it leaves out manoeuvres, which may also have spoilt the fit of the ballistic coefficient';
  if (tracked || !(e > LEAST_SENSITIVE_ECCENTRICITY)) return null;
  return 'it takes the orbit as exact, and a few kilometres in the perigee can change the lifetime of so eccentric an orbit by years';
}

function firstDraws({ columns }: Outcomes, draws: number): Pick<Outcomes, 'columns'> {
  const entries = Object.entries(columns).map(([name, values]) => [name, values.filter((_, i) => i % draws === 0)] as const);
  return { columns: Object.fromEntries(entries) };
}

function lifetimeOfParent(parent: Member, result: Propagated, k: number, draws: number): ObjectLifetime {
  const { columns, labels = [] } = result;
  const first = k * draws;
  const label = labels[first];
  const lifetimes = lifetimesOf(result, k, draws);
  const years = lifetimePercentiles(lifetimes);
  const epoch = parent.epoch ?? result.epoch;
  const dateAfter = (lifetime: number | null): string | null =>
    lifetime === null ? null : formatUtc(epoch + lifetime * YEAR_DAYS);
  const shareFor = (limit: number): number | null =>
    label.problem === undefined && (limit <= result.years || lifetimes.every(Number.isFinite))
      ? shareWithin(lifetimes, limit)
      : null;
  // The draws of an eccentricity lie evenly about the given one.
  const e = meanOf(Array.from(columns.start_e.subarray(first, first + draws)));
  const heightAt = (side: number): number | null => columns.start_a_km[first] * (1 + side * e) - EARTH_RADIUS_KM || null;
  return {
    ...label,
    epoch: formatUtc(epoch),
    perigee_height_km: heightAt(-1),
    apogee_height_km: heightAt(1),
    i_deg: Number.isNaN(columns.start_i_deg[first]) ? null : columns.start_i_deg[first],
    mass_kg: parent.mass_kg ?? null,
    ballistic_m2_kg: surfaceOf(parent).ballistic,
    ballistic_sigma: ballisticSigmaOf(parent) || null,
    years,
    dates: { p5: dateAfter(years.p5), p50: dateAfter(years.p50), p95: dateAfter(years.p95) },
    within_5_years: shareFor(5),
    within_25_years: shareFor(25),
    averaging_limit: AVERAGING_LIMITS[columns.averaging_limit[first] || 0],
    range_limit: rangeLimitOf(parent, columns.start_e[first]),
  };
}

async function complianceOf(
  plan: Plan,
  member: Member,
  lifetime: ObjectLifetime,
  years: number,
  submitter: Submitter,
): Promise<Compliance> {
  const { perigee_height_km: perigee, apogee_height_km: apogee } = lifetime;
  if (perigee === null || apogee === null) throw new InputError(`--within: ${member.id} is not in orbit at the epoch`);
  const isCircular = apogee - perigee < NEARLY_CIRCULAR_KM && (apogee + EARTH_RADIUS_KM) / DU_KM < LOW_REGION;
  return {
    years,
    circular_height_km: isCircular ? await highestOrbit(plan, member, years, undefined, submitter) : undefined,
    perigee_height_km: await highestOrbit(plan, member, years, apogee, submitter),
    apogee_height_km: apogee,
  };
}

/** Runs the draws at the percentiles again, now that it is known over how long they should be sampled. */
async function decaysOf(drawn: Plan, result: Propagated, draws: number, submitter: Submitter): Promise<Decay[]> {
  const parents = result.status.length / draws;
  const percentiles = parents === 1 ? ([5, 50, 95] as const) : ([50] as const);
  const chosen = range(parents).flatMap((k) => {
    const lifetimes = lifetimesOf(result, k, draws);
    const order = range(draws).sort((a, b) => lifetimes[a] - lifetimes[b] || a - b);
    return percentiles.map((percent) => ({
      percentile: `p${percent}` as const,
      place: k * draws + order[Math.ceil((percent * draws) / 100) - 1],
    }));
  });
  const ends = chosen.map(({ place }) => result.columns.end_years[place]);
  const years = Math.max(...ends);
  if (!(years > 0)) return [];
  const sampled = { ...drawn, years, span: years * YEAR, sample: (years * YEAR) / DECAY_SAMPLES, keepsHistory: true };
  const { history } = await propagate(
    sampled,
    Uint32Array.from(chosen, ({ place }) => place),
    submitter,
  );
  return chosen.map(({ percentile, place }, i) => {
    const rows = (history?.years ?? []).flatMap((time, sample) => {
      const [a, e] = elementRow(sampledState(history?.read(sample) ?? new Float64Array(), i));
      return Number.isNaN(a) ? [] : [[time, a, e]];
    });
    if (STATUSES[result.status[place]] === 'reentered' && rows.length)
      rows.push([ends[i], ...elementRow(finalState(result, place))]);
    return {
      id: drawn.ensemble.member(place).id,
      percentile,
      days: rows.map(([time]) => result.epoch + time * YEAR_DAYS),
      perigees: rows.map(([, a, e]) => a * (1 - e) - EARTH_RADIUS_KM),
      apogees: rows.map(([, a, e]) => a * (1 + e) - EARTH_RADIUS_KM),
    };
  });
}
