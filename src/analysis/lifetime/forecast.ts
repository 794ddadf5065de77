import { DU_KM, EARTH_RADIUS_KM, LOW_REGION, YEAR, YEAR_DAYS } from '../../basics/constants.js';
import { InputError } from '../../basics/errors.js';
import { meanOf, range } from '../../basics/linear.js';
import { elementRow } from '../../basics/rows.js';
import { formatUtc } from '../../basics/time.js';
import { STATUSES } from '../../engine/status.js';
import type { Submitter } from '../../engine/submitter.js';
import type { Member } from '../../input/objects/member.js';
import { ballisticSigmaOf, surfaceOf } from '../../input/objects/surface.js';
import type { Plan } from '../../input/plan.js';
import { shardPlaces } from '../../input/scenario/shard.js';
import { disposalDraws, DRAWN } from '../../input/scenario/sources/disposal-draws.js';
import { type Ensemble, listEnsemble } from '../../input/scenario/sources/ensemble.js';
import type { Cloud } from '../../input/scenario/study-schema.js';
import type { Method } from '../../models/methods/method.js';
import { AVERAGING_LIMITS } from '../../models/methods/limits.js';
import { cautionsOn } from '../../result/cautions.js';
import { START_COLUMNS } from '../../result/columns.js';
import { finalState } from '../../result/fields.js';
import type { Progress } from '../../result/progress.js';
import { propagate } from '../../result/propagate.js';
import { type Label, type Outcomes, type Propagated, sampledState } from '../../result/result.js';
import { type Disposal, disposalOf, drawsOfParent, type Lifetimes, nominalOf, reentersWithin } from '../disposal.js';
import { circularAt, type Compliance, highestOrbit } from './compliance.js';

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
  /** The shares of the draws, counted from the end of the mission. Null if the span is too short to tell, or the object is invalid. */
  within_5_years: number | null;
  within_25_years: number | null;
  averaging_limit: string | null;
  /** Why the range may be too narrow, or null. */
  range_limit: string | null;
  /** As a scenario with `disposal` reports it. An invalid object has none. */
  disposal?: Disposal;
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
  method: Method['name'];
  lifetimes: ObjectLifetime[];
  within?: Compliance;
  /** Of the first few objects. */
  decays: Decay[];
}

export const drawnIn = ({ lifetimes }: LifetimeForecast): string =>
  new Intl.ListFormat('en-GB').format(lifetimes.find(({ disposal }) => disposal)?.disposal?.drawn ?? []) || 'nothing';

export interface ForecastSettings {
  cloud: Cloud;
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
  const { cloud, within: years, seeksHeight } = settings;
  const draws = cloud.count;
  const plan = { ...given, sharedTables: new Map() };
  let parents = range(plan.ensemble.count).map((i) => plan.ensemble.member(i));
  let within: Compliance | undefined;
  if (years !== undefined && seeksHeight) {
    const circular = await highestOrbit(plan, parents[0], years, undefined, cloud, submitter);
    if (circular.p50 === null) throw new InputError(`no orbit re-enters within ${years} years`);
    within = { years, circular_height_km: circular };
    parents = [circularAt(parents[0], circular.p50)];
  }
  const drawn = { ...plan, ensemble: disposalDraws(parents, cloud, plan.seed) };
  const result = await propagate(drawn, shardPlaces(drawn, undefined), submitter, { onProgress: settings.onProgress });
  const lifetimes = parents.map((parent, k) => lifetimeOfParent(drawn, parent, result, k));
  for (const caution of cautionsOn(
    { ...plan, ensemble: listEnsemble(parents) },
    shardPlaces(plan, undefined),
    firstDraws(result, draws),
  ))
    settings.onWarning?.(caution);
  if (years !== undefined) within ??= await complianceOf(plan, parents[0], lifetimes[0], years, cloud, submitter);
  return {
    format_version: LIFETIME_VERSION,
    years: plan.years,
    draws,
    draws_sun: plan.model.atmosphere?.forecast !== undefined,
    method: plan.integrator.method.name,
    lifetimes,
    within,
    decays: parents.length <= MOST_DECAYS ? await decaysOf(drawn, result, draws, forFewOrbits) : [],
  };
}

function rangeLimitOf({ tracked, manoeuvres }: Member, e: number, { drawn = [] }: Ensemble): string | null {
  if (manoeuvres) return 'it leaves out manoeuvres, which may also have spoilt the fit of the ballistic coefficient';
  if (tracked || drawn.includes(DRAWN.injection) || !(e > LEAST_SENSITIVE_ECCENTRICITY)) return null;
  return 'it takes the orbit as exact, and a few kilometres in the perigee can change the lifetime of so eccentric an orbit by years';
}

function firstDraws({ columns }: Outcomes, draws: number): Pick<Outcomes, 'columns'> {
  const entries = Object.entries(columns).map(([name, values]) => [name, values.filter((_, i) => i % draws === 0)] as const);
  return { columns: Object.fromEntries(entries) };
}

function lifetimeOfParent(plan: Plan, parent: Member, result: Propagated, k: number): ObjectLifetime {
  const count = result.status.length / (plan.ensemble.parents?.length ?? 1);
  const draws = drawsOfParent(result, k, count);
  const { columns } = draws;
  const label = result.labels?.[k * count];
  const nominal = label?.problem === undefined ? nominalOf(parent, plan) : undefined;
  const disposal = nominal && plan.study.disposal && disposalOf(draws, nominal, plan.study.disposal);
  const years = disposal?.lifetime_years ?? { p5: null, p50: null, p95: null };
  const epoch = parent.epoch ?? result.epoch;
  const dateAfter = (lifetime: number | null): string | null =>
    lifetime === null ? null : formatUtc(epoch + lifetime * YEAR_DAYS);
  const shareFor = (limit: number): number | null =>
    (disposal && reentersWithin(draws, disposal.mission_years + limit))?.probability ?? null;
  // The draws lie evenly about the given orbit.
  const [a, e, i] = START_COLUMNS.map((name) => meanOf(Array.from(columns[name])));
  return {
    ...label,
    id: parent.id,
    epoch: formatUtc(epoch),
    perigee_height_km: a * (1 - e) - EARTH_RADIUS_KM || null,
    apogee_height_km: a * (1 + e) - EARTH_RADIUS_KM || null,
    i_deg: Number.isNaN(i) ? null : i,
    mass_kg: parent.mass_kg ?? null,
    ballistic_m2_kg: surfaceOf(parent).ballistic,
    ballistic_sigma: plan.ensemble.drawn?.includes(DRAWN.coefficient) ? ballisticSigmaOf(parent) || null : null,
    years,
    dates: { p5: dateAfter(years.p5), p50: dateAfter(years.p50), p95: dateAfter(years.p95) },
    within_5_years: shareFor(5),
    within_25_years: shareFor(25),
    averaging_limit: AVERAGING_LIMITS[('averaging_limit' in columns && columns.averaging_limit[0]) || 0],
    range_limit: rangeLimitOf(parent, e, plan.ensemble),
    disposal,
  };
}

async function complianceOf(
  plan: Plan,
  member: Member,
  lifetime: ObjectLifetime,
  years: number,
  cloud: Cloud,
  submitter: Submitter,
): Promise<Compliance> {
  const { perigee_height_km: perigee, apogee_height_km: apogee } = lifetime;
  if (perigee === null || apogee === null) throw new InputError(`--within: ${member.id} is not in orbit at the epoch`);
  const isCircular = apogee - perigee < NEARLY_CIRCULAR_KM && (apogee + EARTH_RADIUS_KM) / DU_KM < LOW_REGION;
  return {
    years,
    circular_height_km: isCircular ? await highestOrbit(plan, member, years, undefined, cloud, submitter) : undefined,
    perigee_height_km: await highestOrbit(plan, member, years, apogee, cloud, submitter),
    apogee_height_km: apogee,
  };
}

/** Runs the draws at the percentiles again, now that it is known over how long they should be sampled. */
async function decaysOf(drawn: Plan, result: Propagated, draws: number, submitter: Submitter): Promise<Decay[]> {
  const parents = result.status.length / draws;
  const percentiles = parents === 1 ? ([5, 50, 95] as const) : ([50] as const);
  const chosen = range(parents).flatMap((k) => {
    const lifetimes = drawsOfParent(result, k, draws).columns.lifetime_years.map((years) =>
      Number.isNaN(years) ? Infinity : years,
    );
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
      id: drawn.ensemble.member(place).parent?.id ?? '',
      percentile,
      days: rows.map(([time]) => result.epoch + (drawn.ensemble.launches?.delayOf(place) ?? 0) + time * YEAR_DAYS),
      perigees: rows.map(([, a, e]) => a * (1 - e) - EARTH_RADIUS_KM),
      apogees: rows.map(([, a, e]) => a * (1 + e) - EARTH_RADIUS_KM),
    };
  });
}
