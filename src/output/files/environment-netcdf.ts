// environment.nc. docs/formats.md has the layout.
import type { File } from 'h5wasm';
import {
  BY_HEIGHT,
  byHeight,
  bySeries,
  type EnvironmentEvent,
  EVENT_NUMBERS,
  EVENT_TEXTS,
  type Evolution,
  type Future,
  SERIES,
  SERIES_NAMES,
  type StartingObject,
} from '../../analysis/environment/evolution.js';
import { InputError } from '../../basics/errors.js';
import { ascending } from '../../basics/linear.js';
import { checkScenario } from '../../input/scenario/schema.js';
import { NetcdfReader, NetcdfWriter, runAttributesOf } from './netcdf.js';

const CONTENT = 'environment';
const OBJECT_TEXTS = ['id', 'name', 'kind', 'assumed', 'status'] as const;
const OBJECT_NUMBERS = { mass_kg: 'kg', diameter_m: 'm', fragment_years: 'year' };

type Row = Record<string, string | number>;

/** A list of records, as one variable for each of their keys. An empty one is left out. */
function writeTable(
  writer: NetcdfWriter,
  name: string,
  rows: object[],
  texts: readonly string[],
  units: Record<string, string>,
): void {
  if (rows.length === 0) return;
  const column = (key: string): Row[string][] => rows.map((row) => (row as Row)[key]);
  writer.dimension(name, ascending(rows.length), { long_name: name });
  for (const key of texts) writer.variable(`${name}_${key}`, [name], column(key).map(String), {});
  for (const [key, unit] of Object.entries(units))
    writer.variable(`${name}_${key}`, [name], Float64Array.from(column(key), Number), { units: unit });
}

/** What an earlier release did not store, and what stands for it. */
const LATER: Partial<Row> = {
  object_status: '',
  object_fragment_years: NaN,
  failures: NaN,
  manoeuvres: NaN,
  satellites_lost: NaN,
  invalid: NaN,
  ...Object.fromEntries(BY_HEIGHT.map((name) => [`${name}_by_height`, NaN])),
};

function valuesOf(reader: NetcdfReader, name: string, length: number): ArrayLike<Row[string]> {
  const absent = reader.holds(name) ? undefined : LATER[name];
  if (absent === undefined) return reader.dataset(name).value as ArrayLike<Row[string]>;
  return typeof absent === 'number' ? new Float64Array(length).fill(absent) : new Array<string>(length).fill(absent);
}

function readTable(reader: NetcdfReader, name: string, count: number, keys: string[]): unknown[] {
  const columns = count ? keys.map((key) => valuesOf(reader, `${name}_${key}`, count)) : [];
  return Array.from({ length: count }, (_, i) => Object.fromEntries(keys.map((key, k) => [key, columns[k][i]])));
}

export function writeEnvironmentFile(file: File, evolution: Evolution, release: string): void {
  const { futures, years, heightEdgesKm: edges, objects } = evolution;
  const events = futures.flatMap(({ number, events }) => events.map((event) => ({ ...event, future: number })));
  const writer = new NetcdfWriter(file, {
    content: CONTENT,
    ...runAttributesOf(evolution, release),
    runs: evolution.runs,
    left_out: evolution.leftOut,
    launched_last_year: evolution.launchedLastYear,
    future_count: futures.length,
    object_count: objects.length,
    event_count: events.length,
    height_edges_km: JSON.stringify(edges),
  });
  writer.dimension('years', Float64Array.from(years), { long_name: 'time from the epoch', units: 'year' });
  const middles = Float64Array.from(edges.slice(1), (top, k) => (top + edges[k]) / 2);
  writer.dimension('height_km', middles, { long_name: 'height', units: 'km' });
  writeTable(writer, 'object', objects, OBJECT_TEXTS, OBJECT_NUMBERS);
  writeTable(writer, 'event', events, EVENT_TEXTS, { future: '1', ...EVENT_NUMBERS });
  if (futures.length === 0) return;
  if (objects.length === 0) writer.dimension('object', ascending(futures[0].collisions.length), { long_name: 'object' });

  writer.dimension(
    'future',
    Uint32Array.from(futures, ({ number }) => number),
    { long_name: 'future' },
  );
  const write = (
    name: string,
    dimensions: string[],
    listOf: (future: Future) => Float64Array,
    title: string,
    units: string,
  ): void => {
    const { length } = listOf(futures[0]);
    const data = new Float64Array(length * futures.length);
    for (const [k, future] of futures.entries()) data.set(listOf(future), k * length);
    writer.variable(name, ['future', ...dimensions], data, { long_name: title, units });
  };
  for (const name of SERIES_NAMES)
    write(name, ['years'], ({ series }) => series[name], SERIES[name], name.endsWith('_kg') ? 'kg' : '1');
  write('density', ['years', 'height_km'], ({ density }) => density, 'spatial density', 'km-3');
  for (const name of BY_HEIGHT) write(`${name}_by_height`, ['height_km'], (future) => future.byHeight[name], SERIES[name], '1');
  write('object_collisions', ['object'], ({ collisions }) => collisions, 'expected collisions', '1');
  write('object_destructions', ['object'], ({ destructions }) => destructions, 'expected catastrophic collisions', '1');
  write(
    'stopped_years',
    [],
    ({ stoppedYears = NaN }) => Float64Array.of(stoppedYears),
    'when it met the limit of objects',
    'year',
  );
}

function readFutures(reader: NetcdfReader, count: number): Future[] {
  const all = (name: string): Float64Array => reader.dataset(name).value as Float64Array;
  const split = (name: string, along = 'years'): Float64Array[] => {
    const data = valuesOf(reader, name, count * all(along).length) as Float64Array;
    const length = data.length / count;
    return Array.from({ length: count }, (_, k) => data.subarray(k * length, (k + 1) * length));
  };
  const keys = ['future', ...EVENT_TEXTS, ...Object.keys(EVENT_NUMBERS)];
  const events = readTable(reader, 'event', Number(reader.attribute('event_count')), keys) as (EnvironmentEvent & {
    future: number;
  })[];
  const series = bySeries((name) => split(name));
  const heights = new Map(BY_HEIGHT.map((name) => [name, split(`${name}_by_height`, 'height_km')]));
  const [densities, collisions, destructions] = ['density', 'object_collisions', 'object_destructions'].map((name) =>
    split(name),
  );
  const stops = all('stopped_years');
  const futures = Array.from(all('future'), (number, k): Future => ({
    number,
    ...(!Number.isNaN(stops[k]) && { stoppedYears: stops[k] }),
    series: bySeries((name) => series[name][k]),
    density: densities[k],
    byHeight: byHeight((name) => heights.get(name)?.[k] ?? new Float64Array()),
    collisions: collisions[k],
    destructions: destructions[k],
    events: [],
  }));
  const byNumber = new Map(futures.map((future) => [future.number, future]));
  for (const { future, ...event } of events) byNumber.get(future)?.events.push(event);
  return futures;
}

export function readEnvironmentFile(file: File): Evolution {
  const reader = new NetcdfReader(file);
  if (!reader.has('content') || reader.attribute('content') !== CONTENT)
    throw new InputError('this is not a result of penumbra evolve');
  const number = (name: string): number => Number(reader.attribute(name));
  return {
    ...reader.run(),
    scenario: checkScenario(reader.json('scenario')),
    runs: number('runs'),
    years: Array.from(reader.dataset('years').value as Float64Array),
    heightEdgesKm: JSON.parse(reader.attribute('height_edges_km')) as number[],
    objects: readTable(reader, 'object', number('object_count'), [
      ...OBJECT_TEXTS,
      ...Object.keys(OBJECT_NUMBERS),
    ]) as StartingObject[],
    leftOut: number('left_out'),
    launchedLastYear: reader.has('launched_last_year') ? number('launched_last_year') : NaN,
    futures: number('future_count') ? readFutures(reader, number('future_count')) : [],
  };
}
