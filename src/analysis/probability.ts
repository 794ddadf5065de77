import { STATUSES } from '../engine/status.js';
import type { Propagated } from '../result/result.js';

export interface Probability {
  count: number;
  of: number;
  probability: number;
  /** Wilson's interval at 95%. It covers the sampling error, not that of the model. A single orbit is no sample, and has none. */
  interval: [number, number] | null;
}

const Z = 1.959964;

export function wilsonInterval(count: number, of: number): [number, number] {
  const centre = (count + (Z * Z) / 2) / (of + Z * Z);
  const half = (Z * Math.sqrt((count * (of - count)) / of + (Z * Z) / 4)) / (of + Z * Z);
  return [count ? centre - half : 0, count < of ? centre + half : 1];
}

export const probabilityOf = (count: number, of: number): Probability => ({
  count,
  of,
  probability: count / of,
  interval: of === 1 ? null : wilsonInterval(count, of),
});

/** The share of a result's valid objects for which something holds. */
export function shareWhere({ status }: Pick<Propagated, 'status'>, holds: (i: number) => boolean): Probability {
  let count = 0;
  let of = 0;
  for (const [i, index] of status.entries()) {
    if (STATUSES[index] === 'invalid') continue;
    of++;
    if (holds(i)) count++;
  }
  return probabilityOf(count, of);
}
