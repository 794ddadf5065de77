import type { Plan } from '../input/plan.js';
import { epochOfCell, hasEpochAxis } from '../input/scenario/sources/ensemble.js';

/** Memory grows with this, not with the ensemble. Checkpoints are stored by batch, so it is part of their format. */
export const BATCH_SIZE = 2 ** 17;
/** Of the draws in a map's cells, which should take little more memory than the map does. */
const DRAWN_BATCH_SIZE = 2 ** 15;

/** The rows of a result that each batch fills. The cells of a batch share their epoch. */
export function batchRowsOf({ ensemble: { grid, draws } }: Plan, places: Uint32Array): Uint32Array[] {
  const size = draws ? Math.floor(DRAWN_BATCH_SIZE / draws.count) : BATCH_SIZE;
  const rows = places.map((_, row) => row);
  const epochOf = (row: number): number => epochOfCell(grid, places[row]) ?? 0;
  const isDated = hasEpochAxis(grid);
  if (isDated) {
    const epochs = Float64Array.from(rows, epochOf);
    rows.sort((a, b) => epochs[a] - epochs[b] || a - b);
  }
  const batches: Uint32Array[] = [];
  for (let first = 0; first < rows.length; first += batches[batches.length - 1].length) {
    const most = rows.subarray(first, first + size);
    const later = isDated ? most.findIndex((row) => epochOf(row) !== epochOf(most[0])) : -1;
    batches.push(later < 0 ? most : most.subarray(0, later));
  }
  return batches;
}

/** The plan of a map's draws, each of which is an object of its own. */
export const planOfDraws = (plan: Plan): Plan => ({ ...plan, ensemble: plan.ensemble.draws?.ensemble ?? plan.ensemble });

/** What is run for some places that share a batch. */
export function batchPlanOf(plan: Plan, places: Uint32Array): { plan: Plan; places: Uint32Array } {
  const { grid, draws } = plan.ensemble;
  const epoch = epochOfCell(grid, places[0]);
  const dated = epoch === undefined ? plan : { ...plan, clock: { ...plan.clock, epoch } };
  if (!draws) return { plan: dated, places };
  const { count } = draws;
  return {
    plan: planOfDraws(dated),
    places: new Uint32Array(count * places.length).map((_, i) => places[Math.floor(i / count)] * count + (i % count)),
  };
}
