import { STATUSES } from '../engine/status.js';
import { BALLISTIC_SOURCES, type BallisticSource } from '../input/objects/member.js';
import { methodNamed } from '../models/methods/table.js';
import { countStatuses, type StatusCounts } from './objects.js';
import type { Propagated } from './result.js';

/** The counts that the command prints. */
export interface Summary {
  /** Without the objects that are counted in `reentered_before_epoch`. */
  statuses: StatusCounts;
  /** Those that came down between their own epoch and the common one. */
  reentered_before_epoch: number;
  /** A map has none. */
  ballistic_sources?: Record<BallisticSource, number>;
  /** With the averaged method. `beyond_limits` counts the objects for which it fails. */
  averaging?: { beyond_limits: number; note: string };
}

export function summaryOf(result: Propagated & { scenario?: { integrator: { method: string } } }): Summary {
  const { status, columns, labels } = result;
  const isEarly = (index: number, i: number): boolean =>
    STATUSES[index] === 'reentered' && columns.end_years[i] < 0 && (result.years >= 0 || columns.lifetime_years[i] >= 0);
  const early = labels && 'lifetime_years' in columns ? status.filter(isEarly).length : 0;
  const statuses = countStatuses(result);
  statuses.reentered -= early;
  const countOf = (source: BallisticSource): number => labels?.filter((label) => label.ballistic_source === source).length ?? 0;
  const sources = Object.fromEntries(BALLISTIC_SOURCES.map((source) => [source, countOf(source)]));
  return {
    statuses,
    reentered_before_epoch: early,
    ballistic_sources: labels?.some((label) => label.ballistic_source) ? (sources as Record<BallisticSource, number>) : undefined,
    averaging:
      'averaging_limit' in columns
        ? {
            beyond_limits: columns.averaging_limit.filter((limit) => limit > 0).length,
            note: methodNamed(result.scenario?.integrator.method ?? 'averaged').note ?? '',
          }
        : undefined,
  };
}
