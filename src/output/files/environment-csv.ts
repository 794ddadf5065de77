import { YEAR_DAYS } from '../../basics/constants.js';
import { formatUtc } from '../../basics/time.js';
import { BY_HEIGHT, type Evolution, SERIES_NAMES } from '../../analysis/environment/evolution.js';
import { bandOf, meanOver, rankedByRisk, rankedDerelicts, yearlyByHeight } from '../../analysis/environment/summary.js';
import { csvLine } from './csv.js';

const CSV_VERSION = 1;
const STATISTICS = ['mean', 'p5', 'p95'] as const;
const EVENT_COLUMNS = [
  'event',
  'height_km',
  'id',
  'kind',
  'mass_kg',
  'other_id',
  'other_kind',
  'other_mass_kg',
  'speed_km_s',
  'fragments',
  'fragments_kg',
] as const;
const RISK_COLUMNS = [
  'id',
  'name',
  'kind',
  'mass_kg',
  'diameter_m',
  'assumed',
  'expected_collisions',
  'expected_catastrophic_collisions',
  'risk_kg',
] as const;

/** The header, and then the rows. */
type Table = Generator<unknown[]>;

const dateAt = ({ epoch }: Evolution, years: number): string => formatUtc(epoch + years * YEAR_DAYS).split('T')[0];

function* seriesTable(evolution: Evolution): Table {
  const bands = SERIES_NAMES.map((name) => bandOf(evolution, name));
  yield [
    'years',
    'date',
    'futures_stopped',
    ...SERIES_NAMES.flatMap((name) => STATISTICS.map((statistic) => `${name}_${statistic}`)),
  ];
  for (const [k, years] of evolution.years.entries()) {
    const stopped = evolution.futures.filter(({ series }) => Number.isNaN(series.objects[k])).length;
    yield [
      years,
      dateAt(evolution, years),
      stopped,
      ...bands.flatMap((band) => STATISTICS.map((statistic) => band[statistic][k])),
    ];
  }
}

function* eventTable(evolution: Evolution): Table {
  yield ['future', 'number', 'years', 'date', ...EVENT_COLUMNS];
  for (const { number, events } of evolution.futures)
    for (const [k, event] of events.entries())
      yield [number, k + 1, event.years, dateAt(evolution, event.years), ...EVENT_COLUMNS.map((key) => event[key])];
}

function* densityTable({ futures, years, heightEdgesKm: edges }: Evolution): Table {
  const bins = edges.length - 1;
  yield ['years', 'from_height_km', 'to_height_km', 'density_per_km3'];
  for (const [k, density] of meanOver(futures, 'density').entries())
    if (!Number.isNaN(density)) yield [years[Math.floor(k / bins)], edges[k % bins], edges[(k % bins) + 1], density];
}

function* riskTable(evolution: Evolution): Table {
  yield [...RISK_COLUMNS];
  for (const object of rankedByRisk(evolution)) yield RISK_COLUMNS.map((key) => object[key]);
}

function* derelictTable(evolution: Evolution): Table {
  const columns = [...RISK_COLUMNS, 'fragment_years', 'risk_kg_years'] as const;
  yield ['rank', ...columns];
  for (const [k, object] of rankedDerelicts(rankedByRisk(evolution)).entries())
    yield [k + 1, ...columns.map((key) => object[key])];
}

function* heightTable(evolution: Evolution): Table {
  const edges = evolution.heightEdgesKm;
  const rates = BY_HEIGHT.map((name) => yearlyByHeight(evolution, name));
  yield ['from_height_km', 'to_height_km', ...BY_HEIGHT.map((name) => `${name}_per_year`)];
  for (const [k, top] of edges.slice(1).entries()) yield [edges[k], top, ...rates.map((values) => values[k])];
}

const TABLES = {
  'environment.csv': seriesTable,
  'events.csv': eventTable,
  'density.csv': densityTable,
  'risk.csv': riskTable,
  'derelicts.csv': derelictTable,
  'heights.csv': heightTable,
};
export const ENVIRONMENT_TABLES = Object.keys(TABLES) as (keyof typeof TABLES)[];

export function* environmentLines(evolution: Evolution, name: keyof typeof TABLES): Generator<string> {
  let last: unknown = 'format_version';
  for (const row of TABLES[name](evolution)) {
    yield csvLine([...row.map((value) => (Number.isNaN(value) ? null : value)), last]);
    last = CSV_VERSION;
  }
}
