// The logarithm of the density is a global part, which follows the weather and the season, and a local one.

import { TAU } from '../../basics/constants.js';
import { calendarDay } from '../../basics/time.js';
import { addScaled, cross, dot, unit, type Vector } from '../../basics/vector.js';
import type { SolarIndices } from './space-weather.js';
import { GLOBAL_PART, LOCAL_PART } from './thermosphere-table.js';

/** Beyond these the powers in the fit would bend the density the wrong way. */
const LEAST_MEAN_FLUX = 60;
const GREATEST_MEAN_FLUX = 250;
const TROPICAL_YEAR_DAYS = 365.2422;
const DAY_ZERO_OF_2000 = calendarDay(2000, 1, 0);

/** The global part of ln(density in kg/m³), by rising powers of the level L = 2 ln(height / 100 km) / ln 15 - 1. */
export function densityPolynomial({ f107, f107Mean, ap }: SolarIndices, day: number): number[] {
  const x = (Math.max(LEAST_MEAN_FLUX, Math.min(f107Mean, GREATEST_MEAN_FLUX)) - 150) / 100;
  const p = Math.log(1 + ap / 15);
  const d = (f107 - f107Mean) / 100;
  const season = (TAU * (day - DAY_ZERO_OF_2000)) / TROPICAL_YEAR_DAYS;
  const waves = [Math.cos(season), Math.sin(season), Math.cos(2 * season), Math.sin(2 * season)];
  const byWeather = [1, x, x * x, x * x * x, x * x * x * x, d, d * x, d * x * x, d * d, p, p * x, p * x * x];
  const factors = [...byWeather, ...waves, ...waves.map((wave) => x * wave)];
  const polynomial = GLOBAL_PART[0].slice();
  for (let j = 1; j < factors.length; j++)
    for (let power = 0; power < polynomial.length; power++) polynomial[power] += factors[j] * GLOBAL_PART[j][power];
  return polynomial;
}

export const LOCAL_POWERS = 6;
/** The activity w is the global ln(density) at 387 km, less its usual value, over this reach. So it follows a drawn Sun too. */
export const ACTIVITY = { usual: -26.5, reach: 2, greatest: 1.25 };

/** The factors of the local terms at the latest activity, by power and then by term. The nodes of an orbit share them. */
const bulge = { activity: NaN, factors: new Float64Array(LOCAL_POWERS * LOCAL_PART[0].length) };

/** The local part of ln(density), or without `terms` that of its mean over the globe. shaders/forces/drag.wgsl does the same. */
export function localPartOf(polynomial: number[], level: number, terms?: number[]): number {
  const { usual, reach, greatest } = ACTIVITY;
  const { factors } = bulge;
  const count = LOCAL_VARIANCES.length;
  const w = Math.max(-greatest, Math.min((polynomial[0] - usual) / reach, greatest));
  for (let power = 0; w !== bulge.activity && power < LOCAL_POWERS; power++)
    for (let k = 0; k < count; k++)
      factors[count * power + k] =
        LOCAL_PART[power][k] + w * (LOCAL_PART[LOCAL_POWERS + power][k] + w * LOCAL_PART[2 * LOCAL_POWERS + power][k]);
  bulge.activity = w;
  let sum = 0;
  for (let k = 0; k < count; k++) {
    let factor = 0;
    for (let power = LOCAL_POWERS - 1; power >= 0; power--) factor = factor * level + factors[count * power + k];
    sum += factor * (terms ? terms[k] : 0.5 * factor * LOCAL_VARIANCES[k]);
  }
  return sum;
}

/** The local terms in a direction. With the Sun's hour angle H and declination δ, (u, v) = cos(latitude) (cos H, sin H) and z = sin(latitude). */
export function localTermsOf(direction: Vector, pole: Vector, towardsSun: Vector): number[] {
  const sunSine = dot(towardsSun, pole);
  const noon = unit(addScaled(towardsSun, -sunSine, pole));
  const u = dot(direction, noon);
  const v = dot(direction, cross(pole, noon));
  const z = dot(direction, pole);
  const summer = z * sunSine;
  const fourth = ((35 * z * z - 30) * z * z + 3) / 8;
  return [u, v, summer, z * z - 1 / 3, u * u - v * v, u * v, fourth, u * summer, v * summer];
}

/** The mean of the square of each term, over the globe and the year. */
export const LOCAL_VARIANCES = [1 / 3, 1 / 3, 0.079 / 3, 4 / 45, 4 / 15, 1 / 15, 1 / 9, 0.079 / 15, 0.079 / 15];
