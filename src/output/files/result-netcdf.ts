import type { File } from 'h5wasm';
import type { Result } from '../../analysis/result.js';
import type { Study } from '../../analysis/study.js';
import { upgradedVerification, type Verification } from '../../analysis/verdict.js';
import { InputError } from '../../basics/errors.js';
import { ascending } from '../../basics/linear.js';
import type { GridAxis } from '../../input/scenario/schema.js';
import type { MapAxis } from '../../input/scenario/sources/ensemble.js';
import { methodNamed } from '../../models/methods/table.js';
import { fieldNames, fieldsOf } from '../../result/fields.js';
import type { Label } from '../../result/result.js';
import { type Attributes, attributesOf, NetcdfReader, NetcdfWriter, runAttributesOf, STATUS_ATTRIBUTES } from './netcdf.js';

const LABEL_KEYS = ['id', 'name', 'designator', 'problem', 'ballistic_source', 'resonance', 'manoeuvres'] as const;

/** What every file of a run says of it. */
export function runAttributes(result: Result, release: string): Attributes {
  const { note } = methodNamed(result.scenario.integrator.method);
  return {
    ...runAttributesOf(result, release),
    years: result.years,
    ...(!result.isModelSystem && { frame: result.scenario.frame }),
    ...(note && { comment: note }),
    ...(result.scenario.deviation && { deviation: result.scenario.deviation }),
  };
}

/** A whole map lies on its two axes. Anything else is a list along `object`. */
export function writeResultFile(file: File, result: Result, release: string): void {
  const { grid, labels, part, status, columns } = result;
  const writer = new NetcdfWriter(file, {
    ...runAttributes(result, release),
    columns: Object.keys(columns).join(' '),
    ...(result.study && { study: JSON.stringify(result.study) }),
    ...(result.verification && {
      verification: JSON.stringify(result.verification),
      converged: String(result.verification.converged),
    }),
    ...(part && { shard: `${part.index}/${part.count}`, total: part.total, count: status.length }),
  });
  for (const { key, values } of grid ? [grid.y, grid.x] : []) writer.dimension(key, Float64Array.from(values), attributesOf(key));
  if (status.length === 0) return;
  const dimensions = grid && !part ? [grid.y.key, grid.x.key] : ['object'];
  if (dimensions.length === 1)
    writer.dimension('object', part?.places ?? ascending(status.length), { long_name: 'place in the ensemble' });
  writer.variable('status', dimensions, status, STATUS_ATTRIBUTES);
  for (const [name, values] of Object.entries(fieldsOf(result, fieldNames(Object.keys(columns)))))
    writer.variable(name, dimensions, values, attributesOf(name));
  if (labels) writeLabels(writer, labels);
}

export function writeLabels(writer: NetcdfWriter, labels: Label[]): void {
  for (const key of LABEL_KEYS) {
    const texts = labels.map((label) => label[key] ?? '');
    if (labels.some((label) => label[key] !== undefined)) writer.variable(key, ['object'], texts, { long_name: key });
  }
}

export function readResultFile(file: File): Result {
  const reader = new NetcdfReader(file);
  const run = reader.run();
  const { scenario } = run;
  const axisOf = ({ key, scale }: GridAxis): MapAxis => ({
    key,
    values: Array.from(reader.dataset(key).value as Float64Array),
    ...(scale === 'log' && { log: true }),
  });
  const grid = scenario.grid && { x: axisOf(scenario.grid.x), y: axisOf(scenario.grid.y) };
  // A run of fewer objects than shards leaves some empty.
  const isEmpty = reader.has('count') && reader.attribute('count') === '0';
  const values = (name: string): unknown => (isEmpty ? new Float64Array() : reader.dataset(name).value);
  const status = Uint8Array.from(values('status') as Uint8Array);
  const columns = Object.fromEntries(
    reader
      .attribute('columns')
      .split(' ')
      .map((name) => [name, values(name) as Float64Array]),
  );
  if (Object.values(columns).some(({ length }) => length !== status.length))
    throw new InputError('its variables differ in length');
  const [index, count] = reader.has('shard') ? reader.attribute('shard').split('/').map(Number) : [];
  return {
    ...run,
    years: Number(reader.attribute('years')),
    grid,
    isModelSystem: scenario.system !== undefined,
    labels: grid ? undefined : readLabels(file, reader, status.length),
    part: count
      ? { index, count, total: Number(reader.attribute('total')), places: Uint32Array.from(values('object') as Uint32Array) }
      : undefined,
    status,
    columns,
    study: reader.json('study') as Study | undefined,
    verification: reader.has('verification') ? upgradedVerification(reader.json('verification') as Verification) : undefined,
  };
}

function readLabels(file: File, reader: NetcdfReader, count: number): Label[] {
  const labels = Array.from({ length: count }, (): Label => ({ id: '' }));
  for (const key of LABEL_KEYS.filter((name) => file.keys().includes(name))) {
    for (const [i, text] of (reader.dataset(key).value as string[]).entries())
      if (text) Object.assign(labels[i], { [key]: text });
  }
  return labels;
}
