import { withoutFlare, type SolarIndices, type SpaceWeather } from './space-weather.js';

/** One row of a file of space weather. */
export interface WeatherRow {
  /** The start of its day, from J2000. */
  day: number;
  f107: number;
  f107Mean: number;
  /** A monthly forecast has none. */
  ap?: number;
  isForecast: boolean;
  /** Whether it stands for a month, so that the days before it are no gap. */
  isMonthly: boolean;
}

export interface DailyWeather {
  weather: SpaceWeather;
  /** The spans between two days for which the rows have no values. */
  gapsWithin(first: number, last: number): [from: number, to: number][];
}

/** From the end of the daily forecast, the first monthly row can be nearly two months away. */
const LONGEST_MONTHLY_STEP = 62;

/** The weather of rows in rising order of day. `fallback` serves wherever they have no value. */
export function dailyWeather(rows: WeatherRow[], fallback: SpaceWeather): DailyWeather {
  const firstDay = rows[0].day;
  const indexOf = (day: number): number => Math.floor(day - firstDay + 1e-9);
  const byDay = new Map(withMonthsFilled(rows).map((row) => [indexOf(row.day), row]));

  function weather(day: number): SolarIndices {
    const today = byDay.get(indexOf(day));
    if (!today) return fallback(day);
    const yesterday = byDay.get(indexOf(day) - 1) ?? today;
    return { f107: withoutFlare(yesterday.f107, today.f107Mean), f107Mean: today.f107Mean, ap: today.ap ?? fallback(day).ap };
  }

  function gapsWithin(first: number, last: number): [number, number][] {
    const gaps: [number, number][] = [];
    let coveredUntil = first;
    for (const { day } of byDay.values()) {
      if (day > last) break;
      if (day > coveredUntil) gaps.push([coveredUntil, day - 1]);
      coveredUntil = Math.max(coveredUntil, day + 1);
    }
    if (coveredUntil <= last) gaps.push([coveredUntil, last]);
    return gaps;
  }

  return { weather, gapsWithin };
}

/** Adds the days between monthly rows, on straight lines. */
function withMonthsFilled(rows: WeatherRow[]): WeatherRow[] {
  const filled = [rows[0]];
  for (const row of rows.slice(1)) {
    const before = filled[filled.length - 1];
    const days = row.day - before.day;
    for (let k = 1; row.isMonthly && days <= LONGEST_MONTHLY_STEP && k < days; k++) {
      filled.push({
        ...row,
        day: before.day + k,
        f107: before.f107 + ((row.f107 - before.f107) * k) / days,
        f107Mean: before.f107Mean + ((row.f107Mean - before.f107Mean) * k) / days,
      });
    }
    filled.push(row);
  }
  return filled;
}
