import type { File } from 'h5wasm';
import type { Result } from '../../analysis/result.js';
import { drawsInCell, elementsIn, SAMPLED_ELEMENTS } from '../../analysis/track.js';
import { ascending } from '../../basics/linear.js';
import { STATE_COLUMNS } from '../../basics/rows.js';
import { trackingFor } from '../../models/indicators/tracking.js';
import { PHASE_COLUMNS } from '../../result/columns.js';
import { type History, SAMPLE_WORDS, SAMPLED_INDICATORS } from '../../result/result.js';
import { type Attributes, attributesOf, NetcdfReader, NetcdfWriter, STATUS_ATTRIBUTES } from './netcdf.js';
import { runAttributes, writeLabels } from './result-netcdf.js';

/** A history passes through memory in blocks of about this many states. */
const BLOCK_STATES = 2 ** 16;
const samplesPerBlock = (objects: number, samples: number): number => Math.min(samples, Math.ceil(BLOCK_STATES / objects));

/** The variable of each word of a sample. */
const wordNames = (isEarth: boolean): string[] => ['status', ...(isEarth ? STATE_COLUMNS : PHASE_COLUMNS), ...SAMPLED_INDICATORS];

/** It stands before the name of a variable that is also an axis of the map. */
const BESIDE_AXIS = 'sampled_';

/** A whole map lies on its two axes, and anything else along `object`. Returns the dimensions of one sample, with their sizes. */
function writePlaces(writer: NetcdfWriter, result: Result): Record<string, number> {
  const { grid, part, status } = result;
  const axes = grid && !part ? [grid.y, grid.x] : [];
  const dimensions: [string, Float64Array | Uint32Array, Attributes][] = axes.length
    ? axes.map(({ key, values }) => [key, Float64Array.from(values), attributesOf(key)])
    : [['object', part?.places ?? ascending(status.length), { long_name: 'place in the ensemble' }]];
  if (grid && result.scenario.cloud) dimensions.push(['draw', ascending(drawsInCell(result)), { long_name: 'draw' }]);
  for (const dimension of dimensions) writer.dimension(...dimension);
  writeLabels(writer, result.labels ?? []);
  return Object.fromEntries(dimensions.map(([name, values]) => [name, values.length]));
}

export function writeHistoryFile(file: File, result: Result, history: History, release: string): void {
  const draws = drawsInCell(result);
  const objects = draws * result.status.length;
  const isEarth = !result.isModelSystem;
  const block = samplesPerBlock(objects, history.years.length);

  const writer = new NetcdfWriter(file, runAttributes(result, release));
  writer.dimension('time', Float64Array.from(history.years), {
    long_name: isEarth ? 'time from the epoch, in Julian years' : 'time',
    units: isEarth ? 'year' : '1',
  });
  const places = writePlaces(writer, result);
  const dimensions = ['time', ...Object.keys(places)];
  const [outer, ...inner] = Object.values(places);
  const chunks = [block, Math.min(outer, Math.ceil((BLOCK_STATES * outer) / objects)), ...inner];
  const status = writer.variable('status', dimensions, new Uint8Array(), STATUS_ATTRIBUTES, chunks);
  const { vectors, energy } = trackingFor(result.scenario.indicators ?? [], 2, false);
  const isKept = (name: string): boolean =>
    name === 'energy_error' ? energy : !SAMPLED_INDICATORS.includes(name) || vectors > 0;
  const variables = [...wordNames(isEarth).slice(1), ...(isEarth ? SAMPLED_ELEMENTS : [])].map((name) =>
    isKept(name)
      ? writer.variable(name in places ? BESIDE_AXIS + name : name, dimensions, new Float64Array(), attributesOf(name), chunks)
      : undefined,
  );

  for (let first = 0; first < history.years.length; first += block) {
    const count = Math.min(block, history.years.length - first);
    const statuses = new Uint8Array(count * objects);
    const columns = variables.map(() => new Float64Array(count * objects));
    for (let k = 0; k < count; k++) {
      const words = history.read(first + k);
      for (let i = 0; i < objects; i++) {
        const state = words.subarray(SAMPLE_WORDS * i + 1, SAMPLE_WORDS * (i + 1));
        statuses[k * objects + i] = words[SAMPLE_WORDS * i];
        const elements = isEarth ? elementsIn(result, history.years[first + k], state, Math.floor(i / draws)) : [];
        for (const [column, value] of [...state, ...elements].entries()) columns[column][k * objects + i] = value;
      }
    }
    status.write_slice([[first, first + count]], statuses);
    for (const [column, variable] of variables.entries()) variable?.write_slice([[first, first + count]], columns[column]);
  }
}

/** `open` lends the file for one call, so that no handle is left for the caller to close. */
export function readHistoryFile(open: <T>(use: (file: File) => T) => T): History {
  const [years, objects, isEarth] = open((file) => {
    const reader = new NetcdfReader(file);
    const count =
      reader
        .dataset('status')
        .shape?.slice(1)
        .reduce((product, size) => product * size) ?? 0;
    return [Array.from(reader.dataset('time').value as Float64Array), count, reader.run().scenario.system === undefined] as const;
  });
  const block = samplesPerBlock(objects, years.length);
  let held = { first: -1, columns: [] as (Float64Array | undefined)[] };
  const read = (sample: number): Float64Array => {
    const first = sample - (sample % block);
    if (held.first !== first) {
      const slice = (file: File, name: string): unknown =>
        SAMPLED_INDICATORS.includes(name) && !file.keys().includes(name)
          ? undefined
          : new NetcdfReader(file)
              .dataset(file.keys().includes(BESIDE_AXIS + name) ? BESIDE_AXIS + name : name)
              .slice([[first, Math.min(first + block, years.length)]]);
      held = {
        first,
        columns: open((file) => wordNames(isEarth).map((name) => slice(file, name) as Float64Array | undefined)),
      };
    }
    return new Float64Array(SAMPLE_WORDS * objects).map(
      (_, k) => held.columns[k % SAMPLE_WORDS]?.[(sample - first) * objects + Math.floor(k / SAMPLE_WORDS)] ?? NaN,
    );
  };
  return { years, read };
}
