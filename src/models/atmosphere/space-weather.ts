import { YEAR_DAYS } from '../../basics/constants.js';
import { meanOf, range } from '../../basics/linear.js';
import { calendarDay } from '../../basics/time.js';
import { modulo } from '../../basics/vector.js';
import { FIRST_MONTH, MONTHLY_AP, MONTHLY_F107 } from './monthly-indices.js';

/** What drives the thermosphere on one day. Fluxes are in solar flux units, as observed at the Earth. */
export interface SolarIndices {
  /** F10.7 of the day before. */
  f107: number;
  /** Its mean over the 81 days around this one. */
  f107Mean: number;
  ap: number;
}

/** The indices by days from J2000. */
export type SpaceWeather = (day: number) => SolarIndices;

/** A radio burst during the daily measurement can treble F10.7, and says nothing of the ultraviolet that heats the air. */
const GREATEST_FLUX_EXCESS = 120;
export const withoutFlare = (f107: number, f107Mean: number): number => Math.min(f107, f107Mean + GREATEST_FLUX_EXCESS);

export const steadyWeather =
  (f107: number, ap: number): SpaceWeather =>
  () => ({ f107, f107Mean: f107, ap });

const MONTH_DAYS = YEAR_DAYS / 12;
const FIRST_MID_MONTH = calendarDay(FIRST_MONTH.year, FIRST_MONTH.month, 16);
export const monthOf = (year: number, month: number): number => 12 * (year - FIRST_MONTH.year) + month - FIRST_MONTH.month;

/** The last day that the built-in table covers. */
export const LAST_OBSERVED_DAY = calendarDay(FIRST_MONTH.year, FIRST_MONTH.month + MONTHLY_F107.length, 0);

/** The minima of the smoothed sunspot number that began solar cycles 20 to 25 (SILSO). */
export const MINIMA = [
  monthOf(1964, 10),
  monthOf(1976, 3),
  monthOf(1986, 9),
  monthOf(1996, 8),
  monthOf(2008, 12),
  monthOf(2019, 12),
];
const LAST_MINIMUM = MINIMA[MINIMA.length - 1];
export const CYCLE_MONTHS = 132;
/** At either end of the table, its difference from the mean cycle fades by a factor e in this time. */
const FADING_MONTHS = 24;
/** That difference is a mean over this many months. */
const JOINING_MONTHS = 6;

/** An index by months from the table's first. */
type Monthly = (month: number) => number;

/** The mean of the complete cycles, each smoothed over 13 months and stretched to 11 years. */
function meanCycleOf(table: number[]): Monthly {
  const smoothed = (month: number): number => meanOf(table.slice(month - 6, month + 7));
  const byPhase = range(CYCLE_MONTHS).map((phase) =>
    meanOf(MINIMA.slice(1).map((end, k) => smoothed(Math.round(MINIMA[k] + ((end - MINIMA[k]) * phase) / CYCLE_MONTHS)))),
  );
  return (month) => byPhase[modulo(month - LAST_MINIMUM, CYCLE_MONTHS)];
}

/** The table, and beyond either end the mean cycle, scaled so that it joins the table. */
function extendedByCycle(table: number[], cycle: Monthly): Monthly {
  const last = table.length - 1;
  const excessOver = (months: number[]): number => meanOf(months.map((month) => table[month] / cycle(month))) - 1;
  const firstExcess = excessOver(range(JOINING_MONTHS));
  const lastExcess = excessOver(range(JOINING_MONTHS).map((k) => last - k));
  return (month) => {
    if (month < 0) return cycle(month) * (1 + firstExcess * Math.exp(month / FADING_MONTHS));
    if (month > last) return cycle(month) * (1 + lastExcess * Math.exp((last - month) / FADING_MONTHS));
    return table[month];
  };
}

export const monthsAt = (day: number): number => (day - FIRST_MID_MONTH) / MONTH_DAYS;

function interpolated(values: Monthly, day: number): number {
  const months = monthsAt(day);
  const month = Math.floor(months);
  return values(month) + (months - month) * (values(month + 1) - values(month));
}

function monthlyWeather(f107: Monthly, ap: Monthly): SpaceWeather {
  // An 81-day window holds its own month, and five sixths of each neighbour.
  const neighbourShare = (81 - MONTH_DAYS) / (2 * 81);
  const f107Mean: Monthly = (month) => f107(month) + neighbourShare * (f107(month - 1) - 2 * f107(month) + f107(month + 1));
  return (day) => ({ f107: interpolated(f107, day - 1), f107Mean: interpolated(f107Mean, day), ap: interpolated(ap, day) });
}

export const CYCLE_F107 = meanCycleOf(MONTHLY_F107);
export const CYCLE_AP = meanCycleOf(MONTHLY_AP);

/** The choices of `forces.solar_activity`. */
export const SOLAR_ACTIVITIES = {
  observed: monthlyWeather(extendedByCycle(MONTHLY_F107, CYCLE_F107), extendedByCycle(MONTHLY_AP, CYCLE_AP)),
  low: steadyWeather(70, 5),
  mean: steadyWeather(125, 13),
  high: steadyWeather(200, 20),
  cycle: monthlyWeather(CYCLE_F107, CYCLE_AP),
} satisfies Record<string, SpaceWeather>;

export const SOLAR_ACTIVITY_NAMES = Object.keys(SOLAR_ACTIVITIES) as (keyof typeof SOLAR_ACTIVITIES)[];
