import type { Result } from '../../analysis/result.js';
import { formatInstant } from '../../basics/time.js';
import { objectsOf } from '../../result/objects.js';
import { summaryOf } from '../../result/summary.js';

export const JSON_VERSION = 1;

/** The text of `--json` in pieces, since a large map's is longer than a string can be. */
export function* jsonPieces(result: Result): Generator<string> {
  const { backend, epoch, years, grid, part } = result;
  const head = {
    format_version: JSON_VERSION,
    backend,
    epoch: formatInstant(epoch),
    years,
    grid,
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
