import { DU_KM } from '../../basics/constants.js';
import { counted, InputError, shown } from '../../basics/errors.js';
import { formatDate } from '../../basics/time.js';
import { type Atmosphere, exponentialAtmosphere, realThermosphere, thermosphere } from '../../models/atmosphere/atmosphere.js';
import { dailyWeather } from '../../models/atmosphere/daily-weather.js';
import { LAST_OBSERVED_DAY, SOLAR_ACTIVITIES, steadyWeather } from '../../models/atmosphere/space-weather.js';
import { readSpaceWeather } from '../readers/space-weather-file.js';
import { type Inputs, readTextFile } from './inputs.js';
import type { Scenario } from './schema.js';

/** The atmosphere that a scenario describes, whether or not its drag is on. */
export interface Air {
  atmosphere: Atmosphere;
  /** Tells the user where the space weather between two days is not the one that was asked for, or is a forecast. */
  noticeSpan(first: number, last: number, drawsSun: boolean): void;
}

const MOST_GAPS_NAMED = 3;

export function airOf(forces: Scenario['forces'], inputs: Inputs): Air {
  const { exponential_atmosphere: exponential, rotating_atmosphere: rotating, solar_activity: activity } = forces;
  if (forces.space_weather !== undefined) {
    if (exponential) throw new InputError('forces.space_weather has no use beside forces.exponential_atmosphere');
    if (activity !== 'observed')
      throw new InputError(`forces.space_weather and forces.solar_activity = ${shown(activity)} both set the Sun; keep one`);
    return airFromFile(forces.space_weather, rotating, inputs);
  }
  if (exponential) {
    const { density_kg_m3, height_km, scale_height_km } = exponential;
    const atmosphere = exponentialAtmosphere(density_kg_m3, height_km / DU_KM, scale_height_km / DU_KM, rotating);
    return { atmosphere, noticeSpan: () => undefined };
  }
  const weather = typeof activity === 'string' ? SOLAR_ACTIVITIES[activity] : steadyWeather(activity.f107, activity.ap);
  return {
    atmosphere:
      activity === 'observed' ? realThermosphere(weather, rotating, LAST_OBSERVED_DAY) : thermosphere(weather, rotating),
    noticeSpan(_, last, drawsSun) {
      if (activity !== 'observed' || last <= LAST_OBSERVED_DAY || drawsSun) return;
      inputs.notice(
        `After ${formatDate(LAST_OBSERVED_DAY)} the air follows a mean solar cycle. The real Sun will differ, and lifetimes with it.`,
      );
    },
  };
}

function airFromFile(path: string, rotating: boolean, inputs: Inputs): Air {
  const rows = readTextFile(inputs, path, (text, { warn }) => readSpaceWeather(text, warn));
  const daily = dailyWeather(rows, SOLAR_ACTIVITIES.observed);
  const forecastStart = rows.find(({ isForecast }) => isForecast)?.day ?? Infinity;
  const knownUntil = Math.max(LAST_OBSERVED_DAY, Math.min(forecastStart, rows[rows.length - 1].day));
  return {
    atmosphere: { ...realThermosphere(daily.weather, rotating, knownUntil), changesDaily: true },
    noticeSpan(first, last) {
      if (last >= forecastStart && first <= rows[rows.length - 1].day)
        inputs.notice(`From ${formatDate(forecastStart)} on, the space weather in ${path} is a forecast.`);
      const gaps = daily.gapsWithin(first, last);
      if (gaps.length === 0) return;
      const named = gaps.slice(0, MOST_GAPS_NAMED).map(([from, to]) => `from ${formatDate(from)} to ${formatDate(to)}`);
      if (gaps.length > named.length) named.push(`in ${counted(gaps.length - named.length, 'more gap')}`);
      inputs.notice(`${path} has no space weather ${named.join(', ')}. The built-in monthly means and mean cycle serve there.`);
    },
  };
}
