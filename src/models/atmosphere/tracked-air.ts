// How the air that tracked objects met differed from NRLMSISE-00. docs/method.md has the data and the fit.
import { YEAR_DAYS } from '../../basics/constants.js';
import { meanOf } from '../../basics/linear.js';
import { normalFrom } from '../../basics/random.js';
import { parseInstant } from '../../basics/time.js';

/** Two changes of ln(density), in the powers of thermosphere.ts. The first is that of a deep minimum, -0.47 at 550 km. */
const AT_MINIMUM = [-0.4313, -0.7124, 1.4717, 3.7919, -1.6826, -6.1376, 0.6675, 3.1172];
/** The second, -0.29 at 550 km, is that of a thinning of 1. */
const BY_THINNING = [-0.3121, -0.1733, 0.9954, 0.4741, -1.3688, -0.6381, 0.6927, 0.3331];

const FIRST_DAY = parseInstant('1997-10-18');
/** The last day of each period, and its thinning. */
// prettier-ignore
const PERIODS = ([
  ['1999-11-30', 0], ['2001-04-11', -0.44], ['2002-03-21', 0.38], ['2003-12-14', 0.08], ['2005-01-31', 0.09],
  ['2006-11-17', -0.01], ['2007-11-19', 0.01], ['2008-10-11', -0.38], ['2009-05-31', -0.12], ['2010-07-28', -0.25],
  ['2011-04-02', 0.06], ['2011-08-16', -0.31], ['2012-10-22', -0.1], ['2013-11-11', -0.34], ['2014-06-12', 0.18],
  ['2015-03-24', 0.12], ['2016-01-03', -0.25], ['2017-01-09', -0.27], ['2018-01-20', -0.08], ['2019-01-10', -0.22],
  ['2020-01-16', 0.22], ['2021-01-12', 0.54], ['2022-01-18', 0.38], ['2023-01-25', 0.77], ['2024-01-08', 0.29],
  ['2024-08-08', 0.93], ['2025-03-03', 1.28],
] as const).map(([date, thinning]) => ({ end: parseInstant(date), thinning }));
const LAST = PERIODS[PERIODS.length - 1];

/** The table's thinning has this scatter, and loses its likeness to itself by a factor e in about this time. */
const SCATTER = Math.sqrt(meanOf(PERIODS.map(({ thinning }) => thinning ** 2)));
const MEMORY_DAYS = 2 * YEAR_DAYS;

/** After the table, what can be forecast is only that the last value fades. */
export function thinningOn(day: number): number {
  if (day < FIRST_DAY) return 0;
  return PERIODS.find(({ end }) => day < end)?.thinning ?? LAST.thinning * Math.exp((LAST.end - day) / MEMORY_DAYS);
}

/** A course that the thinning may take: that forecast, and a Gauss-Markov process with one value for each year. */
export function drawnThinning(random: () => number): (day: number) => number {
  const kept = Math.exp(-YEAR_DAYS / MEMORY_DAYS);
  const errors = [0];
  return (day) => {
    const year = Math.max(0, Math.ceil((day - LAST.end) / YEAR_DAYS));
    while (errors.length <= year)
      errors.push(kept * errors[errors.length - 1] + SCATTER * Math.sqrt(1 - kept ** 2) * normalFrom(random));
    return thinningOn(day) + errors[year];
  };
}

export function corrected(polynomial: number[], f107Mean: number, thinning: number): number[] {
  const depth = Math.exp((70 - Math.max(f107Mean, 65)) / 15);
  return polynomial.map((value, power) => value + depth * AT_MINIMUM[power] + thinning * BY_THINNING[power]);
}
