// Reduces the draws in a map's cells to one value for each.
import { range } from '../basics/linear.js';
import { hasEnded, STATUSES, type Status } from '../engine/status.js';
import type { Statistic } from '../input/statistics.js';
import { columnNamed } from './columns.js';
import type { Outcomes } from './result.js';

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
  for (const [cell, row] of rows.entries()) {
    const valid = range(count)
      .map((draw) => cell * count + draw)
      .filter((i) => STATUSES[draws.status[i]] !== 'invalid');
    cells.status[row] = STATUSES.indexOf(statusOf(valid.map((i) => STATUSES[draws.status[i]])));
    for (const [name, all] of Object.entries(draws.columns)) {
      const { draws: rule, ended } = columnNamed(name) ?? {};
      if (rule === 'never') continue;
      const counted = rule === 'waiting' ? valid : valid.filter((i) => !Number.isNaN(all[i]));
      const lasting = counted.filter((i) => ended ?? !hasEnded(draws.status[i]));
      const values = Float64Array.from(lasting, (i) => (Number.isNaN(all[i]) ? Infinity : all[i]));
      const reduced = statisticOf(values.sort(), rule === undefined || rule === 'waiting' ? statistic : rule);
      cells.columns[name][row] = Number.isFinite(reduced) ? reduced : NaN;
    }
    if (valid.length === 0) cells.columns.end_years[row] = 0;
  }
}
