// What `evolve` gives and stores.
import type { Kind } from '../../input/objects/object-schema.js';
import type { Identified } from '../../input/scenario/identity.js';
import type { Scenario } from '../../input/scenario/schema.js';
import type { Propagated } from '../../result/result.js';

/** What is in orbit at a sample. */
export const STOCKS = {
  objects: 'objects in orbit',
  active_payloads: 'active payloads',
  derelict_payloads: 'derelict payloads',
  rocket_bodies: 'rocket bodies',
  debris: 'pieces of debris',
  mass_kg: 'mass in orbit',
};

/** What has happened since the start. */
export const TOTALS = {
  collisions: 'collisions',
  catastrophic_collisions: 'catastrophic collisions',
  expected_collisions: 'the integral of the collision rate',
  explosions: 'explosions',
  launched: 'objects launched',
  fragments: 'fragments born',
  reentered: 'objects that re-entered',
  escaped: 'objects that escaped',
  destroyed: 'objects that broke up',
  removed: 'objects removed',
  disposals: 'disposals that succeeded',
  failed_disposals: 'disposals that failed',
  launched_kg: 'mass launched',
  gone_kg: 'mass that re-entered, escaped or was removed',
  untracked_kg: 'mass broken into fragments too small to be carried',
  failures: 'satellites that failed during their mission',
  manoeuvres: 'expected manoeuvres of avoidance',
  satellites_lost: 'expected collisions of working satellites',
  invalid: 'objects that were dropped because their orbits stopped being finite',
};

/** The totals that are also kept by height. */
export const BY_HEIGHT = ['expected_collisions', 'manoeuvres', 'satellites_lost'] as const;
export type ByHeight = Record<(typeof BY_HEIGHT)[number], Float64Array>;

export const byHeight = (make: (name: keyof ByHeight) => Float64Array): ByHeight =>
  Object.fromEntries(BY_HEIGHT.map((name) => [name, make(name)])) as ByHeight;

export const SERIES = { ...STOCKS, ...TOTALS };
export type SeriesName = keyof typeof SERIES;
export const SERIES_NAMES = Object.keys(SERIES) as SeriesName[];
export type Totals = Record<keyof typeof TOTALS, number>;

export const bySeries = <T>(make: (name: SeriesName) => T): Record<SeriesName, T> =>
  Object.fromEntries(SERIES_NAMES.map((name) => [name, make(name)])) as Record<SeriesName, T>;

/** A break-up or a removal. The first object is the heavier. Where there is no second, its texts are empty and its numbers NaN. */
export interface EnvironmentEvent {
  years: number;
  event: 'catastrophic collision' | 'non-catastrophic collision' | 'explosion' | 'removal';
  height_km: number;
  id: string;
  kind: string;
  mass_kg: number;
  other_id: string;
  other_kind: string;
  other_mass_kg: number;
  speed_km_s: number;
  fragments: number;
  fragments_kg: number;
}

export const EVENT_TEXTS = ['event', 'id', 'kind', 'other_id', 'other_kind'] as const;
export const EVENT_NUMBERS = {
  years: 'year',
  height_km: 'km',
  mass_kg: 'kg',
  other_mass_kg: 'kg',
  speed_km_s: 'km/s',
  fragments: '1',
  fragments_kg: 'kg',
};

export interface Future {
  /** From 1. */
  number: number;
  /** When it met the limit of objects. Its later samples are NaN. */
  stoppedYears?: number;
  series: Record<SeriesName, Float64Array>;
  /** Objects per km³, by sample and then by height. */
  density: Float64Array;
  /** Over the whole span. A future of an earlier release has NaN here, and in the newer series. */
  byHeight: ByHeight;
  /** For each starting object, the integral of its rate of collisions, and of those that would destroy it. */
  collisions: Float64Array;
  destructions: Float64Array;
  events: EnvironmentEvent[];
}

export interface StartingObject {
  id: string;
  name: string;
  kind: Kind;
  mass_kg: number;
  diameter_m: number;
  /** The keys that were filled in, with spaces between them. */
  assumed: string;
  /** At the start. An earlier release left it empty. */
  status: '' | 'active' | 'derelict' | 'exempt' | 'debris';
  /** How long its fragments would stay in orbit. */
  fragment_years: number;
}

/** Futures of one population. A shard has only some of `scenario.environment.runs`. */
export interface Evolution extends Pick<Propagated, 'backend' | 'epoch'>, Identified {
  scenario: Scenario;
  runs: number;
  years: number[];
  heightEdgesKm: number[];
  objects: StartingObject[];
  /** Given objects that were invalid, or no longer in orbit at the epoch. */
  leftOut: number;
  /** The starting objects that were launched in the year before the epoch, but for debris. NaN from an earlier release. */
  launchedLastYear: number;
  futures: Future[];
}
