import type { File } from 'h5wasm';
import type { Result } from '../../analysis/result.js';
import { resonantAnglesAt } from '../../analysis/track.js';
import { range } from '../../basics/linear.js';
import { ELEMENT_COLUMNS, elementRow, STATE_COLUMNS } from '../../basics/rows.js';
import { trackingFor } from '../../models/indicators/tracking.js';
import { PHASE_COLUMNS } from '../../result/columns.js';
import { SAMPLE_WORDS, SAMPLED_INDICATORS, type History } from '../../result/result.js';
import { attributesOf, NetcdfReader, NetcdfWriter, STATUS_ATTRIBUTES } from './netcdf.js';
import { runAttributes, writeLabels } from './result-netcdf.js';

/** A history passes through memory in blocks of about this many states. */
const BLOCK_STATES = 2 ** 16;
const samplesPerBlock = (objects: number, samples: number): number => Math.min(samples, Math.ceil(BLOCK_STATES / objects));

/** The variable of each word of a sample. */
const wordNames = (isEarth: boolean): string[] => ['status', ...(isEarth ? STATE_COLUMNS : PHASE_COLUMNS), ...SAMPLED_INDICATORS];

export function writeHistoryFile(file: File, result: Result, history: History, release: string): void {
  const objects = result.status.length;
  const isEarth = result.scenario.system === undefined;
  const block = samplesPerBlock(objects, history.years.length);
  const chunks = [block, Math.min(objects, BLOCK_STATES)];
  const writer = new NetcdfWriter(file, runAttributes(result, release));
  writer.dimension('time', Float64Array.from(history.years), {
    long_name: isEarth ? 'time from the epoch, in Julian years' : 'time',
    units: isEarth ? 'year' : '1',
  });
  writer.dimension('object', result.part?.places ?? Uint32Array.from(range(objects)), { long_name: 'place in the ensemble' });
  writeLabels(writer, result.labels ?? []);
  const status = writer.variable('status', ['time', 'object'], new Uint8Array(), STATUS_ATTRIBUTES, chunks);
  const { vectors, energy } = trackingFor(result.scenario.indicators ?? [], 2, false);
  const isKept = (name: string): boolean =>
    name === 'energy_error' ? energy : !SAMPLED_INDICATORS.includes(name) || vectors > 0;
  const variables = [...wordNames(isEarth).slice(1), ...(isEarth ? [...ELEMENT_COLUMNS, 'resonant_angle_deg'] : [])].map(
    (name) =>
      isKept(name) ? writer.variable(name, ['time', 'object'], new Float64Array(), attributesOf(name), chunks) : undefined,
  );

  for (let first = 0; first < history.years.length; first += block) {
    const count = Math.min(block, history.years.length - first);
    const statuses = new Uint8Array(count * objects);
    const columns = variables.map(() => new Float64Array(count * objects));
    for (let k = 0; k < count; k++) {
      const words = history.read(first + k);
      const resonantAngleAt = resonantAnglesAt(result, history.years[first + k]);
      for (let i = 0; i < objects; i++) {
        const state = words.subarray(SAMPLE_WORDS * i + 1, SAMPLE_WORDS * (i + 1));
        statuses[k * objects + i] = words[SAMPLE_WORDS * i];
        const elements = isEarth ? elementRow(state) : [];
        if (isEarth) elements.push(resonantAngleAt(elements, i));
        for (const [column, value] of [...state, ...elements].entries()) columns[column][k * objects + i] = value;
      }
    }
    status.write_slice([[first, first + count]], statuses);
    for (const [column, variable] of variables.entries()) variable?.write_slice([[first, first + count]], columns[column]);
  }
}

/** `open` lends the file for one call, so that no handle is left for the caller to close. */
export function readHistoryFile(open: <T>(use: (file: File) => T) => T): History {
  const [years, objects] = open((file) => {
    const reader = new NetcdfReader(file);
    return [Array.from(reader.dataset('time').value as Float64Array), reader.dataset('object').shape?.[0] ?? 0] as const;
  });
  const block = samplesPerBlock(objects, years.length);
  let held = { first: -1, columns: [] as (Float64Array | undefined)[] };
  const read = (sample: number): Float64Array => {
    const first = sample - (sample % block);
    if (held.first !== first) {
      const slice = (file: File, name: string): unknown =>
        SAMPLED_INDICATORS.includes(name) && !file.keys().includes(name)
          ? undefined
          : new NetcdfReader(file).dataset(name).slice([[first, Math.min(first + block, years.length)]]);
      held = {
        first,
        columns: open((file) =>
          wordNames(!file.keys().includes('q1')).map((name) => slice(file, name) as Float64Array | undefined),
        ),
      };
    }
    return new Float64Array(SAMPLE_WORDS * objects).map(
      (_, k) => held.columns[k % SAMPLE_WORDS]?.[(sample - first) * objects + Math.floor(k / SAMPLE_WORDS)] ?? NaN,
    );
  };
  return { years, read };
}
