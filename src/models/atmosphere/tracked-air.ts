// How the air that tracked objects met differed from NRLMSISE-00. docs/method.md has the data and the fit.
import { YEAR_DAYS } from '../../basics/constants.js';
import { meanOf } from '../../basics/linear.js';
import { normalFrom } from '../../basics/random.js';
import { parseInstant } from '../../basics/time.js';
import { TRACKED_AIR } from './tracked-air-table.js';

const FIRST_DAY = parseInstant('1997-10-18');
let inUse = TRACKED_AIR;
const periodsOf = (table: typeof inUse): { end: number; thinning: number }[] =>
  table.periods.map(([date, thinning]) => ({ end: parseInstant(date), thinning }));
let periods = periodsOf(inUse);

/** For a trial of another fit, as in bench/hindcasts.ts. */
export function useTrackedAir(table: typeof inUse): void {
  inUse = table;
  periods = periodsOf(table);
}

/** The table's thinning has this scatter, and loses its likeness to itself by a factor e in about this time. */
const SCATTER = Math.sqrt(meanOf(periods.map(({ thinning }) => thinning ** 2)));
const MEMORY_DAYS = 2 * YEAR_DAYS;

/** After the table, what can be forecast is only that the last value fades. */
export function thinningOn(day: number): number {
  if (day < FIRST_DAY) return 0;
  const last = periods[periods.length - 1];
  return periods.find(({ end }) => day < end)?.thinning ?? last.thinning * Math.exp((last.end - day) / MEMORY_DAYS);
}

/** A course that the thinning may take: that forecast, and a Gauss-Markov process with one value for each year. */
export function drawnThinning(random: () => number): (day: number) => number {
  const kept = Math.exp(-YEAR_DAYS / MEMORY_DAYS);
  const errors = [0];
  return (day) => {
    const year = Math.max(0, Math.ceil((day - periods[periods.length - 1].end) / YEAR_DAYS));
    while (errors.length <= year)
      errors.push(kept * errors[errors.length - 1] + SCATTER * Math.sqrt(1 - kept ** 2) * normalFrom(random));
    return thinningOn(day) + errors[year];
  };
}

export function corrected(polynomial: number[], f107Mean: number, thinning: number): number[] {
  const depth = Math.exp((70 - Math.max(f107Mean, 65)) / 15);
  return polynomial.map((value, power) => value + depth * inUse.atMinimum[power] + thinning * inUse.byThinning[power]);
}
