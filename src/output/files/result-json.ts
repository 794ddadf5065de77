import type { Result } from '../../analysis/result.js';
import { dateOfUtcDay, formatInstant } from '../../basics/time.js';
import type { MapAxis } from '../../input/scenario/sources/ensemble.js';
import { objectsOf } from '../../result/objects.js';
import { summaryOf } from '../../result/summary.js';

export const JSON_VERSION = 1;

const withDates = (axis: MapAxis): object =>
  axis.key === 'epoch' ? { ...axis, values: axis.values.map((day) => dateOfUtcDay(day).toISOString()) } : axis;

/** The text of `--json` in pieces, since a large map's is longer than a string can be. */
export function* jsonPieces(result: Result): Generator<string> {
  const { backend, epoch, years, grid, part } = result;
  const head = {
    format_version: JSON_VERSION,
    backend,
    epoch: formatInstant(epoch),
    years,
    frame: result.isModelSystem ? undefined : result.scenario.frame,
    deviation: result.scenario.deviation,
    grid: grid && { x: withDates(grid.x), y: withDates(grid.y) },
    shard: part && `${part.index}/${part.count}`,
    summary: summaryOf(result),
    verification: result.verification,
    study: part ? undefined : result.study,
  };
  yield `${JSON.stringify(head).slice(0, -1)},"objects":[`;
  let separator = '\n';
  for (const object of objectsOf(result)) {
    yield separator + JSON.stringify(object);
    separator = ',\n';
  }
  yield '\n]}\n';
}
