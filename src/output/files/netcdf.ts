import type { Dataset, File } from 'h5wasm';
import type { Result } from '../../analysis/result.js';
import { InputError } from '../../basics/errors.js';
import { formatInstant } from '../../basics/time.js';
import { STATUSES } from '../../engine/status.js';
import type { Identity } from '../../input/scenario/identity.js';
import type { Scenario } from '../../input/scenario/schema.js';
import { describe } from '../../result/fields.js';

/** Of every .nc file. The layout is in docs/formats.md; a change of it needs a new version and a migration. */
export const NETCDF_VERSION = 1;

/** The first four bytes. */
export const HDF5_SIGNATURE = '137,72,68,70';

type Data = Float64Array | Uint8Array | Uint32Array | string[];
export type Attributes = Record<string, string | number | Uint8Array>;

type StoredRun = Pick<Result, 'scenario' | 'fingerprint' | 'identity' | 'backend' | 'epoch'>;

export const STATUS_ATTRIBUTES: Attributes = {
  long_name: 'status',
  flag_values: Uint8Array.from(STATUSES.keys()),
  flag_meanings: STATUSES.join(' '),
};

/** What every file says of its run. */
export const runAttributesOf = ({ scenario, fingerprint, identity, backend, epoch }: StoredRun, release: string): Attributes => ({
  source: `Penumbra ${release}`,
  scenario: JSON.stringify(scenario),
  fingerprint,
  ...(identity && { identity: JSON.stringify(identity) }),
  backend: backend.kind,
  adapter: backend.adapter,
  epoch: formatInstant(epoch),
  epoch_days: epoch,
});

export function attributesOf(quantity: string): Attributes {
  const { title, unit } = describe(quantity);
  return { long_name: title, units: unit };
}

/** NetCDF-4 is HDF5 in which each dimension is a dataset marked as a scale. */
export class NetcdfWriter {
  private readonly sizes = new Map<string, number>();

  constructor(
    private readonly file: File,
    attributes: Attributes,
  ) {
    file.create_attribute('format_version', NETCDF_VERSION, null, '<i');
    annotate(file, attributes);
  }

  dimension(name: string, values: Data, attributes: Attributes): void {
    const dataset = this.file.create_dataset({ name, data: values });
    dataset.make_scale(name);
    annotate(dataset, attributes);
    this.sizes.set(name, values.length);
  }

  /** With `chunks`, the variable starts empty and is filled by slices; `data` then only gives its type. */
  variable(name: string, dimensions: string[], data: Data, attributes: Attributes, chunks?: number[]): Dataset {
    const shape = dimensions.map((dimension) => this.sizes.get(dimension) ?? 0);
    const dataset = this.file.create_dataset(
      chunks ? { name, data, shape: shape.with(0, 0), maxshape: shape, chunks } : { name, data, shape },
    );
    if (chunks) dataset.resize(shape);
    for (const [axis, dimension] of dimensions.entries()) dataset.attach_scale(axis, `/${dimension}`);
    annotate(dataset, attributes);
    return dataset;
  }
}

function annotate(target: File | Dataset, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes))
    target.create_attribute(name, value, null, typeof value === 'number' ? '<d' : null);
}

export class NetcdfReader {
  constructor(private readonly file: File) {
    const version = Number(this.attribute('format_version'));
    if (version > NETCDF_VERSION)
      throw new InputError(
        `its format version ${version} is newer than the ${NETCDF_VERSION} that this release reads; upgrade Penumbra`,
      );
  }

  has(attribute: string): boolean {
    return attribute in this.file.attrs;
  }

  attribute(name: string): string {
    const value = this.has(name) ? this.file.attrs[name].value : undefined;
    if (typeof value !== 'string' && typeof value !== 'number')
      throw new InputError(`this is not a result of Penumbra: it has no attribute ${name}`);
    return String(value);
  }

  /** An attribute that holds JSON, if the file has it. */
  json(name: string): unknown {
    return this.has(name) ? JSON.parse(this.attribute(name)) : undefined;
  }

  run(): StoredRun {
    return {
      // Releases before 0.4 had all elements in GCRF.
      scenario: { frame: 'gcrf', ...(this.json('scenario') as object) } as Scenario,
      fingerprint: this.attribute('fingerprint'),
      identity: this.json('identity') as Identity | undefined,
      backend: { kind: this.attribute('backend') as Result['backend']['kind'], adapter: this.attribute('adapter') },
      epoch: Number(this.attribute('epoch_days')),
    };
  }

  holds(variable: string): boolean {
    return this.file.keys().includes(variable);
  }

  dataset(name: string): Dataset {
    if (!this.holds(name)) throw new InputError(`the variable ${name} is missing`);
    return this.file.get(name) as Dataset;
  }
}
