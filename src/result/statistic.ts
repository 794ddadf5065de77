// Reduces the draws in a map's cells to one value for each.
import { range } from '../basics/linear.js';
import { STATE_COLUMNS } from '../basics/rows.js';
import { STATUSES, type Status } from '../engine/status.js';
import type { Statistic } from '../input/statistics.js';
import { FINAL_FIELDS, finalSizesAndTilts, lifetimeOf, MEAN_COLUMNS } from './fields.js';
import type { Outcomes } from './result.js';

/** Where these have no value, the event has not come yet. That counts as later than any time. */
const WAITING_TIMES = /^(lifetime_years|lyapunov_time_years|enters_\w+)$/;
/** No mean of positions, or of angles that wrap, is an orbit's. */
const UNREDUCED = [...STATE_COLUMNS, ...MEAN_COLUMNS.slice(3)];
const FINAL_SIZES = FINAL_FIELDS.slice(0, 3);

/** What a map with draws has beside the usual columns. */
export const DRAWN_COLUMNS = ['reentered_share', 'ended_share', 'lifetime_years', ...FINAL_SIZES];

/** `values` are in rising order. */
function statisticOf(values: Float64Array, statistic: Statistic): number {
  const last = values.length - 1;
  if (statistic === 'mean') return values.reduce((sum, value) => sum + value, 0) / values.length;
  if (statistic === 'median') return (values[Math.floor(last / 2)] + values[Math.ceil(last / 2)]) / 2;
  return values[statistic === 'min' ? 0 : last];
}

/** A cell is ok while any of its draws is. Otherwise it has their commonest end. */
function statusOf(statuses: Status[]): Status {
  if (statuses.includes('ok') || statuses.length === 0) return statuses.length ? 'ok' : 'invalid';
  const countOf = (status: Status): number => statuses.filter((other) => other === status).length;
  return STATUSES.reduce((commonest, status) => (countOf(status) > countOf(commonest) ? status : commonest));
}

/** Writes each cell of a batch into its row of `cells`. An invalid draw does not count. */
export function reduceDraws(draws: Outcomes, statistic: Statistic, rows: Uint32Array, cells: Outcomes): void {
  const count = draws.status.length / rows.length;
  const isInOrbit = (i: number): boolean => STATUSES[draws.status[i]] === 'ok';
  const finals = finalSizesAndTilts(draws).map((values) => values.map((value, i) => (isInOrbit(i) ? value : NaN)));
  const columns: Record<string, Float64Array> = {
    ...draws.columns,
    ...Object.fromEntries(FINAL_SIZES.map((name, k) => [name, finals[k]])),
    lifetime_years: Float64Array.from(draws.status, (_, i) => lifetimeOf(draws, i)),
  };
  const names = Object.keys(columns).filter((name) => !UNREDUCED.includes(name));
  for (const [cell, row] of rows.entries()) {
    const valid = range(count)
      .map((draw) => cell * count + draw)
      .filter((i) => STATUSES[draws.status[i]] !== 'invalid');
    const statuses = valid.map((i) => STATUSES[draws.status[i]]);
    cells.status[row] = STATUSES.indexOf(statusOf(statuses));
    cells.columns.reentered_share[row] = statuses.filter((status) => status === 'reentered').length / valid.length;
    cells.columns.ended_share[row] = statuses.filter((status) => status !== 'ok').length / valid.length;
    for (const name of names) {
      const missing = WAITING_TIMES.test(name) ? Infinity : NaN;
      const values = Float64Array.from(valid, (i) => (Number.isNaN(columns[name][i]) ? missing : columns[name][i]));
      const reduced = statisticOf(
        values.filter((value) => !Number.isNaN(value)).sort(),
        name === 'averaging_limit' || name === 'unresolved_flyby' ? 'max' : statistic,
      );
      cells.columns[name][row] = Number.isFinite(reduced) ? reduced : NaN;
    }
    if (valid.length === 0) cells.columns.end_years[row] = 0;
  }
}
