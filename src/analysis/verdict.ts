import { counted } from '../errors.js';

/** How a sample of a run compares with two finer runs in f64. */
export interface Verification {
  converged: boolean;
  sample: number;
  /** The orbits that both finer runs call regular. */
  regular: number;
  /** Of their last positions; for a model system, of their momenta. Null if there is none. */
  median_difference: number | null;
  worst_difference: number | null;
  unit: 'km' | '1';
  /** Regular orbits that are farther off, and ended ones that ended more differently, than the default step would leave them. */
  beyond_tolerance: number;
  /** In status, or between regular and chaotic, where the finer runs agree with each other. */
  class_changes: number;
  /** Where they do not: the scatter of real chaos. */
  class_scatter: number;
  /** What to change, if it has not converged. */
  remedy: string;
  message: string;
}

export type Findings = Omit<Verification, 'converged' | 'message'>;

export function verdictOn(found: Findings): Verification {
  const {
    sample,
    regular,
    median_difference: median,
    worst_difference: worst,
    beyond_tolerance: beyond,
    class_changes: changes,
    class_scatter: scatter,
  } = found;
  // Of three runs of a truly chaotic cell, ours is the odd one out half as often as either of the others.
  const explained = scatter / 2 + 2 * Math.sqrt(scatter / 2) + 0.05 * sample;
  const converged = changes <= explained && beyond <= 0.1 * Math.max(regular, beyond);
  const size = (value: number): string => `${Number(value.toPrecision(2))}${found.unit === 'km' ? ' km' : ''}`;
  const message = [
    `${converged ? 'Converged' : 'NOT CONVERGED'}: ${counted(sample, 'orbit')} run again in f64 at finer steps.`,
    median === null || worst === null
      ? 'None is regular to the end.'
      : `The ${regular} regular differ by ${size(median)} (median) and ${size(worst)} at most.`,
    `${beyond} beyond tolerance; ${changes} changed class, and chaos alone changes ${scatter}.`,
    converged ? '' : found.remedy,
  ];
  return { converged, ...found, message: message.join(' ').trim() };
}

/** The verdict on a whole from those on its shards, if any was verified. Its median is that of their medians. */
export function mergeVerifications(all: (Verification | undefined)[]): Verification | undefined {
  const parts = all.filter((part) => part !== undefined);
  if (parts.length === 0) return undefined;
  const total = (key: 'sample' | 'regular' | 'beyond_tolerance' | 'class_changes' | 'class_scatter'): number =>
    parts.reduce((sum, part) => sum + part[key], 0);
  const sorted = (key: 'median_difference' | 'worst_difference'): number[] =>
    parts.flatMap((part) => part[key] ?? []).sort((a, b) => a - b);
  const medians = sorted('median_difference');
  return verdictOn({
    ...{ sample: total('sample'), regular: total('regular'), median_difference: medians.at(medians.length >> 1) ?? null },
    ...{
      worst_difference: sorted('worst_difference').at(-1) ?? null,
      unit: parts[0].unit,
      beyond_tolerance: total('beyond_tolerance'),
    },
    ...{ class_changes: total('class_changes'), class_scatter: total('class_scatter'), remedy: parts[0].remedy },
  });
}
