import { TAU, UD_KM, YEAR_DAYS } from '../astro/constants.js';
import { calendarDay } from '../astro/time.js';
import { evaluatePolynomial, leastSquares, range } from '../dynamics/linear.js';

export const SOLAR_ACTIVITIES = ['low', 'mean', 'high', 'cycle'] as const;

/** Lengths are in UD and densities in kg/m³. */
export type Atmosphere = { rotating: boolean } & (
  | { kind: 'msis'; activity: (typeof SOLAR_ACTIVITIES)[number] }
  | { kind: 'exponential'; density: number; height: number; scaleHeight: number }
);

export const AIR_FLOOR = 100 / UD_KM;
export const AIR_CEILING = 1500 / UD_KM;

/**
 * The MSIS atmosphere averaged over the globe and the day, as Wertz and Larson tabulate it in Space Mission
 * Analysis and Design: the height in km, then the density at solar minimum, mean and maximum.
 */
// prettier-ignore
export const MSIS_TABLE = [
  [100, 4.61e-7, 4.79e-7, 5.10e-7], [150, 1.65e-9, 1.81e-9, 2.04e-9], [200, 1.78e-10, 2.53e-10, 3.52e-10],
  [250, 3.35e-11, 6.24e-11, 1.06e-10], [300, 8.19e-12, 1.95e-11, 3.96e-11], [350, 2.34e-12, 6.98e-12, 1.66e-11],
  [400, 7.32e-13, 2.72e-12, 7.55e-12], [450, 2.47e-13, 1.13e-12, 3.61e-12], [500, 8.98e-14, 4.89e-13, 1.80e-12],
  [550, 3.63e-14, 2.21e-13, 9.25e-13], [600, 1.68e-14, 1.04e-13, 4.89e-13], [650, 9.14e-15, 5.15e-14, 2.64e-13],
  [700, 5.74e-15, 2.72e-14, 1.47e-13], [750, 3.99e-15, 1.55e-14, 8.37e-14], [800, 2.96e-15, 9.63e-15, 4.39e-14],
  [850, 2.28e-15, 6.47e-15, 3.00e-14], [900, 1.80e-15, 4.66e-15, 1.91e-14], [950, 1.44e-15, 3.54e-15, 1.27e-14],
  [1000, 1.17e-15, 2.79e-15, 8.84e-15], [1250, 4.67e-16, 1.11e-15, 2.59e-15], [1500, 2.30e-16, 5.21e-16, 1.22e-15],
];

const CYCLE_DAYS = 11 * YEAR_DAYS;
const CYCLE_MINIMUM = calendarDay(2019, 12, 1);
export const AIR_TERMS = 8;

/** ln(height), scaled to [-1, 1] between the floor and the ceiling. */
const levelOf = (height: number): number => (2 * Math.log(height / AIR_FLOOR)) / Math.log(AIR_CEILING / AIR_FLOOR) - 1;

/** A smooth density matters: a table's kinks would show in the deviation. */
const [LOW, MEAN, HIGH] = [1, 2, 3].map((column) =>
  leastSquares(
    MSIS_TABLE.map(([km]) => range(AIR_TERMS).map((power) => levelOf(km / UD_KM) ** power)),
    MSIS_TABLE.map((row) => Math.log(row[column])),
  ),
);

/** The coefficients of ln(density) in kg/m² per UD, as shaders/forces/drag.wgsl reads them. */
export function airCoefficients(atmosphere: Atmosphere, day: number): number[] {
  const perUd = Math.log(1000 * UD_KM);
  if (atmosphere.kind === 'exponential') {
    return [perUd + Math.log(atmosphere.density) + atmosphere.height / atmosphere.scaleHeight, -1 / atmosphere.scaleHeight];
  }
  const x = { low: -1, mean: 0, high: 1, cycle: -Math.cos((TAU * (day - CYCLE_MINIMUM)) / CYCLE_DAYS) }[atmosphere.activity];
  return MEAN.map((mean, i) => (i ? 0 : perUd) + mean + (x * (HIGH[i] - LOW[i])) / 2 + x * x * ((HIGH[i] + LOW[i]) / 2 - mean));
}

/** In kg/m³, at a height in UD. */
export function densityAt(atmosphere: Atmosphere, height: number, day: number): number {
  const above = Math.max(height, AIR_FLOOR);
  const level = atmosphere.kind === 'exponential' ? above : Math.min(levelOf(above), 1);
  const beyond = atmosphere.kind === 'exponential' ? 0 : levelOf(above) - level;
  return Math.exp(evaluatePolynomial(airCoefficients(atmosphere, day), level) - 6 * beyond) / (1000 * UD_KM);
}

/** The height over which the density falls by a factor e, when it falls fastest. */
export function scaleHeight(atmosphere: Atmosphere, height: number): number {
  const base = Math.max(height, 1.2 * AIR_FLOOR);
  const [lower, upper] = [base, 1.01 * base].map((h) => densityAt(atmosphere, h, CYCLE_MINIMUM));
  return atmosphere.kind === 'exponential' ? atmosphere.scaleHeight : (0.01 * base) / Math.log(lower / upper);
}
