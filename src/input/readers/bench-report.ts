import * as z from 'zod';
import { at, InputError } from '../../basics/errors.js';
import { validated } from '../../basics/validation.js';
import { parseJson } from '../scenario/source.js';

export const BENCH_VERSION = 1;

const amount = z.number({ error: 'must be a number' });
const name = z.string({ error: 'must be text' });

const WorkloadScore = z.object({
  name,
  orbits: amount,
  years: amount,
  /** The median of the repeats. */
  orbit_years_per_second: amount,
  /** The range of the repeats over their median. */
  spread: amount,
  /** The worst position error against f64 at a finer step. Null if an orbit was lost. */
  error_km: amount.nullable(),
  error_bound_km: amount,
  /** The rate, or null if the error is out of bounds. */
  score: amount.nullable(),
  gflops: amount,
  share_of_peak: amount,
  compile_seconds: amount,
  host_share: amount,
});

const BenchReport = z.object(
  {
    format_version: amount,
    workloads_version: amount,
    release: name,
    // Earlier reports lack the optional keys.
    date: name.optional(),
    backend: z.object(
      { kind: name, adapter: name, hardware: z.boolean(), driver: name.optional(), api: name.optional() },
      { error: 'must name the adapter' },
    ),
    machine: z.object({ system: name, cpu: name, threads: amount, runtime: name }, { error: 'must be a table' }).optional(),
    /** The geometric mean of the workloads' scores, or null if one of them does not count. */
    score: amount.nullable().optional(),
    /** In f32 on WebGPU, and in f64 on the CPU. */
    peak_gflops: amount,
    workloads: z.array(WorkloadScore, { error: 'must be a list' }),
    /** Of the first workload. */
    scaling: z.array(z.object({ orbits: amount, orbit_years_per_second: amount }), { error: 'must be a list' }),
  },
  { error: 'must be a report of penumbra bench' },
);

export type BenchReport = z.output<typeof BenchReport>;
export type WorkloadScore = z.output<typeof WorkloadScore>;

/** Reads the text of a bench.json, which messages call `source`. */
export function parseBenchReport(text: string, source: string): BenchReport {
  return at(source, () => {
    const report = validated(BenchReport, parseJson(text));
    if (report.format_version > BENCH_VERSION)
      throw new InputError(`its format version ${report.format_version} is newer than this release reads`);
    return report;
  });
}

export interface Comparison {
  name: string;
  first: number | null;
  second: number | null;
  /** The second over the first, if both count. */
  ratio: number | null;
}

export function compareReports(first: BenchReport, second: BenchReport): Comparison[] {
  if (first.workloads_version !== second.workloads_version) {
    throw new InputError(
      `the reports are of workloads versions ${first.workloads_version} and ${second.workloads_version}, which do not compare`,
    );
  }
  return first.workloads.map(({ name, score }) =>
    comparisonOf(name, score, second.workloads.find((other) => other.name === name)?.score),
  );
}

export function comparisonOf(name: string, first: number | null = null, second: number | null = null): Comparison {
  return { name, first, second, ratio: first && second ? second / first : null };
}
