// Whether a policy helps. Futures of one number share their Sun and their launches, so they are compared in pairs.
import { meanOf } from '../../basics/linear.js';
import type { Evolution, SeriesName } from './evolution.js';

/** The mean of the pairs' differences, and the half-width of its 95% interval. One pair has an infinite one. */
export interface Difference {
  mean: number;
  margin: number;
}

export interface PolicyEffect {
  series: SeriesName;
  years: number;
  pairs: number;
  /** The mean without the policy. */
  base: number;
  difference: number;
  /** Of 95%. Null if there is one pair. */
  interval: [number, number] | null;
  verdict: 'fewer' | 'more' | 'the same' | 'too few futures to tell';
  /** About how many futures would tell a difference of this size from none. */
  futures_needed: number | null;
}

const COMPARED: SeriesName[] = ['expected_collisions', 'debris', 'manoeuvres', 'satellites_lost'];

/** The 97.5th percentile of Student's law, to 0.5%. */
const studentFactor = (freedom: number): number =>
  [12.71, 4.3, 3.18].at(freedom - 1) ?? 1.96 + 2.37 / freedom + 3.6 / freedom ** 2;

export function differenceOf(values: number[]): Difference {
  const mean = meanOf(values);
  const freedom = values.length - 1;
  const variance = meanOf(values.map((value) => (value - mean) ** 2));
  return { mean, margin: freedom > 0 ? studentFactor(freedom) * Math.sqrt(variance / freedom) : Infinity };
}

/** At each sample that both have and that all pairs reached: its years, the base's values and the pairs' differences. */
export function pairedSamples(
  base: Evolution,
  policy: Evolution,
  name: SeriesName,
): { years: number; bases: number[]; differences: number[] }[] {
  const others = new Map(policy.futures.map((future) => [future.number, future.series[name]]));
  const paired = base.futures.filter(({ number }) => others.has(number));
  if (paired.length === 0 || Math.abs(base.epoch - policy.epoch) > 1) return [];
  const places = new Map(policy.years.map((years, k) => [years, k]));
  return base.years.flatMap((years, k) => {
    const bases = paired.map(({ series }) => series[name][k]);
    const differences = paired.map(({ number }, i) => (others.get(number)?.[places.get(years) ?? -1] ?? NaN) - bases[i]);
    return differences.some(Number.isNaN) ? [] : [{ years, bases, differences }];
  });
}

/** At the last sample that they share. Expected collisions come first, since they scatter far less than counts do. */
export function effectsOf(base: Evolution, policy: Evolution): PolicyEffect[] {
  return COMPARED.flatMap((series): PolicyEffect[] => {
    const last = pairedSamples(base, policy, series).at(-1);
    if (!last?.years || [...last.bases, ...last.differences].every((value) => value === 0)) return [];
    const pairs = last.differences.length;
    const { mean, margin } = differenceOf(last.differences);
    const isTold = Math.abs(mean) > margin;
    const needed = Math.ceil(pairs * ((2 * margin) / studentFactor(pairs - 1) / mean) ** 2);
    return [
      {
        series,
        years: last.years,
        pairs,
        base: meanOf(last.bases),
        difference: mean,
        interval: pairs > 1 ? [mean - margin, mean + margin] : null,
        verdict: isTold ? (mean < 0 ? 'fewer' : 'more') : margin === 0 ? 'the same' : 'too few futures to tell',
        futures_needed: !isTold && Number.isFinite(needed) ? Math.max(needed, pairs + 2) : null,
      },
    ];
  });
}

const WORDS: Partial<Record<SeriesName, string>> = {
  expected_collisions: 'Expected collisions',
  debris: 'Pieces of debris',
  manoeuvres: 'Manoeuvres of avoidance',
  satellites_lost: 'Working satellites lost',
};

export function effectText({ series, base, difference, interval, verdict, futures_needed: needed }: PolicyEffect): string {
  const figure = (value: number, signDisplay: 'auto' | 'always' = 'always'): string =>
    value.toLocaleString('en-US', { maximumSignificantDigits: 3, signDisplay });
  const range = interval ? ` (95% interval ${figure(interval[0])} to ${figure(interval[1])})` : '';
  const more = needed === null ? '' : ` A difference of this size would need about ${figure(needed, 'auto')}.`;
  const judgement = verdict === 'too few futures to tell' ? `There are ${verdict}.${more}` : `That is ${verdict}.`;
  return `${String(WORDS[series])}: ${figure(difference)} on ${figure(base, 'auto')}${range}. ${judgement}`;
}

/** Says that two results' futures are no true pairs. */
export const pairingWarningOf = ({ scenario: base }: Evolution, { scenario: policy }: Evolution): string | undefined =>
  base.seed === policy.seed
    ? undefined
    : `the seeds are ${base.seed} and ${policy.seed}, so paired futures share neither their Sun nor their draws, and chance is a part of each difference`;
