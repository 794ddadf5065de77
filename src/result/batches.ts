import { DAY } from '../basics/constants.js';
import { ascending, range } from '../basics/linear.js';
import { MOST_SOLAR_DRAWS } from '../engine/solar-draws.js';
import { WINDOW_SPAN } from '../engine/sums.js';
import type { Plan } from '../input/plan.js';
import { epochOfCell, epochsOfAxis, hasEpochAxis } from '../input/scenario/sources/ensemble.js';
import { withDrawnSuns } from '../models/atmosphere/solar-cycles.js';

/** Memory grows with this, not with the ensemble. Checkpoints are stored by batch, so it is part of their format. */
export const BATCH_SIZE = 2 ** 17;
/** Of the draws in a map's cells, which should take little more memory than the map does. */
const DRAWN_BATCH_SIZE = 2 ** 15;
/** The epochs of a batch lie within some seven years, which one table of the ephemeris can hold beside a window. */
const GROUP_DAYS = (2 * WINDOW_SPAN) / DAY;

/** What is run for some places of an ensemble. */
export interface BatchPlan {
  plan: Plan;
  places: Uint32Array;
  /** In days, if each place has its own. */
  epochs?: Float64Array;
}

/** Cells of one group run together. A cell's group follows from the grid alone, so it is the same in any shard. */
function groupOf({ ensemble, keepsDatesApart }: Plan, epoch: number): number {
  return keepsDatesApart ? epoch : Math.floor(Math.abs(epoch - (epochOfCell(ensemble.grid, 0) ?? 0)) / GROUP_DAYS);
}

/** A batch can hold only so many drawn Suns, so a place runs with those whose Suns are in the same set. */
const setOfSunsFor = ({ ensemble: { sunOf }, model }: Plan): ((place: number) => number) | undefined =>
  sunOf && model.atmosphere?.forecast && ((place) => Math.floor(sunOf(place) / MOST_SOLAR_DRAWS));

/** The rows of a result that each batch fills. */
export function batchRowsOf(plan: Plan, places: Uint32Array): Uint32Array[] {
  const { grid, draws } = plan.ensemble;
  const size = draws ? Math.floor(DRAWN_BATCH_SIZE / draws.count) : BATCH_SIZE;
  const rows = ascending(places.length);
  const groupAt = hasEpochAxis(grid)
    ? (place: number): number => groupOf(plan, epochOfCell(grid, place) ?? 0)
    : setOfSunsFor(plan);
  const groups = groupAt && Float64Array.from(places, groupAt);
  if (groups) rows.sort((a, b) => groups[a] - groups[b] || a - b);
  const batches: Uint32Array[] = [];
  for (let first = 0; first < rows.length; first += batches[batches.length - 1].length) {
    const most = rows.subarray(first, first + size);
    const later = groups ? most.findIndex((row) => groups[row] !== groups[most[0]]) : -1;
    batches.push(later < 0 ? most : most.subarray(0, later));
  }
  return batches;
}

/** The orbits in each batch. */
export const batchSizesOf = (plan: Plan, places: Uint32Array): number[] =>
  batchRowsOf(plan, places).map(({ length }) => length * (plan.ensemble.draws?.count ?? 1));

/** The plan of a map's draws, each of which is an object of its own. */
export const planOfDraws = (plan: Plan): Plan => ({ ...plan, ensemble: plan.ensemble.draws?.ensemble ?? plan.ensemble });

export function batchPlanOf(whole: Plan, cells: Uint32Array): BatchPlan {
  const { grid, draws, launches } = whole.ensemble;
  const count = draws?.count ?? 1;
  const plan = { ...planOfDraws(whole) };
  const { atmosphere } = plan.model;
  const set = setOfSunsFor(whole)?.(cells[0]);
  if (atmosphere && set !== undefined) {
    const suns = range(MOST_SOLAR_DRAWS).map((draw) => set * MOST_SOLAR_DRAWS + draw);
    plan.model = { ...plan.model, atmosphere: withDrawnSuns(atmosphere, plan.seed, suns) };
  }
  const places = new Uint32Array(count * cells.length).map((_, i) => cells[Math.floor(i / count)] * count + (i % count));
  if (launches) {
    const epochs = Float64Array.from(places, (place) => plan.clock.epoch + launches.delayOf(place));
    return { plan: { ...plan, longestDelay: DAY * launches.reach }, places, epochs };
  }
  const dates = epochsOfAxis(grid);
  if (!dates) return { plan, places };
  const epochs = Float64Array.from(places, (place) => epochOfCell(grid, Math.floor(place / count)) ?? 0);
  const group = dates.filter((epoch) => groupOf(whole, epoch) === groupOf(whole, epochs[0]));
  const [first, last] = [group[0], group[group.length - 1]];
  const clock = { ...plan.clock, epoch: (first + last) / 2 };
  return { plan: { ...plan, clock, longestDelay: (DAY * Math.abs(last - first)) / 2 }, places, epochs };
}
