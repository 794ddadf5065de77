import { DU_KM } from '../../basics/constants.js';
import { evaluatePolynomial } from '../../basics/linear.js';
import type { SolarIndices, SpaceWeather } from './space-weather.js';
import { densityPolynomial, localPartOf } from './thermosphere.js';
import { corrected, thinningOn } from './tracked-air.js';

/** Courses that the Sun may take, of which each object meets one. */
export interface SolarDraws {
  count: number;
  /** How the polynomial of ln(density) differs from the atmosphere's own. */
  changeOfPolynomial(draw: number, day: number): number[];
}

/** Heights are in DU and densities in kg/m³. */
export interface Atmosphere {
  /** An exponential atmosphere lies on a sphere, and the thermosphere on the ellipsoid. */
  kind: 'thermosphere' | 'exponential';
  rotating: boolean;
  /** If its Sun is the real one: its weather, and the day from which that is not known. */
  forecast?: { weather: SpaceWeather; from: number };
  solarDraws?: SolarDraws;
  /** Whether its weather is given day by day, and so may change within a step of the averaged method. */
  changesDaily?: boolean;
  /** The global part of ln(density) on a day, by rising powers of the height, or of its level in the thermosphere. */
  polynomial(day: number): number[];
  /** The height over which the density falls by a factor e, when it falls fastest. */
  leastScaleHeight(height: number): number;
}

export const AIR_FLOOR = 100 / DU_KM;
/** Below this height the air has one scale height, which follows the US Standard Atmosphere to 25% down to 70 km. */
export const LOWER_AIR = { top: 110 / DU_KM, scaleHeight: 5.8 / DU_KM };
export const AIR_CEILING = 1500 / DU_KM;
/** Above the ceiling, ln(density) falls by this much for each unit of level. */
export const SLOPE_ABOVE_CEILING = 6;

/** ln(height), scaled to [-1, 1] between the floor and the ceiling. */
const levelOf = (height: number): number => (2 * Math.log(height / AIR_FLOOR)) / Math.log(AIR_CEILING / AIR_FLOOR) - 1;

function globalLogDensityOf(polynomial: number[], height: number): number {
  const level = levelOf(Math.max(height, LOWER_AIR.top));
  const belowTop = Math.max(LOWER_AIR.top - Math.max(height, 0), 0) / LOWER_AIR.scaleHeight;
  return evaluatePolynomial(polynomial, Math.min(level, 1)) - SLOPE_ABOVE_CEILING * Math.max(level - 1, 0) + belowTop;
}

/**
 * The density at a height, from one day's polynomial. shaders/forces/drag.wgsl does the same.
 * Without the `localTerms` of a place, it is the mean over the globe, to second order in those terms.
 */
export function densityFrom(kind: Atmosphere['kind'], polynomial: number[], height: number, localTerms?: number[]): number {
  if (kind === 'exponential') return Math.exp(evaluatePolynomial(polynomial, Math.max(height, AIR_FLOOR)));
  const level = Math.min(levelOf(Math.max(height, LOWER_AIR.top)), 1);
  return Math.exp(globalLogDensityOf(polynomial, height) + localPartOf(polynomial, level, localTerms));
}

export const densityAt = (atmosphere: Atmosphere, height: number, day: number, localTerms?: number[]): number =>
  densityFrom(atmosphere.kind, atmosphere.polynomial(day), height, localTerms);

/** The scale height of the thermosphere that has this polynomial. */
export function scaleHeightFrom(polynomial: number[], height: number): number {
  const base = Math.max(height, 1.2 * AIR_FLOOR);
  const fall = Math.exp(globalLogDensityOf(polynomial, base)) / Math.exp(globalLogDensityOf(polynomial, 1.01 * base));
  return (0.01 * base) / Math.log(fall);
}

/** The air falls off fastest under a quiet Sun. This sets the steps and so the shards, and must not change with the fit. */
// prettier-ignore
export const QUIET_POLYNOMIAL = [
  -27.704403998998966, -12.167085529330649, -1.5944535051571778, 5.873039104127785,
  4.996949584533825, -2.6353840129150314, -1.0100842832500339, -2.1175989719559714,
];

export function thermosphere(weather: SpaceWeather, rotating = true): Atmosphere {
  return {
    kind: 'thermosphere',
    rotating,
    polynomial: (day) => densityPolynomial(weather(day), day),
    leastScaleHeight: (height) => (height < AIR_FLOOR ? LOWER_AIR.scaleHeight : scaleHeightFrom(QUIET_POLYNOMIAL, height)),
  };
}

export const realPolynomial = (indices: SolarIndices, day: number, thinning: number): number[] =>
  corrected(densityPolynomial(indices, day), indices.f107Mean, thinning);

/** The thermosphere under the real Sun, as tracked objects met it. The weather is known up to the day `from`. */
export function realThermosphere(weather: SpaceWeather, rotating: boolean, from: number): Atmosphere {
  const polynomial = (day: number): number[] => realPolynomial(weather(day), day, thinningOn(day));
  return { ...thermosphere(weather, rotating), polynomial, forecast: { weather, from } };
}

/** How far above a perigee the air still counts. shaders/averaged/drag.wgsl has the same rule. */
export const AIR_REACH = { usual: 500 / DU_KM, shrinksBelow: 200 / DU_KM };
export const reachAbove = (height: number): number =>
  Math.max(2 * height, AIR_REACH.usual * Math.min(1, Math.max(0.25, (height / AIR_REACH.shrinksBelow) ** 2)));

export function exponentialAtmosphere(density: number, height: number, scaleHeight: number, rotating: boolean): Atmosphere {
  return {
    kind: 'exponential',
    rotating,
    polynomial: () => [Math.log(density) + height / scaleHeight, -1 / scaleHeight],
    leastScaleHeight: () => scaleHeight,
  };
}

/** The polynomial's mean between two days, from evenly spaced samples. */
export function meanPolynomial(atmosphere: Atmosphere, first: number, last: number, samples: number): number[] {
  const sampleAt = (k: number): number[] => atmosphere.polynomial(first + ((last - first) * (k + 0.5)) / samples);
  const mean = sampleAt(0).map((value) => value / samples);
  for (let k = 1; k < samples; k++) {
    const polynomial = sampleAt(k);
    for (let power = 0; power < mean.length; power++) mean[power] += polynomial[power] / samples;
  }
  return mean;
}

export function denser(atmosphere: Atmosphere, factor: number): Atmosphere {
  const polynomial = (day: number): number[] =>
    atmosphere.polynomial(day).map((value, power) => (power ? value : value + Math.log(factor)));
  return { ...atmosphere, polynomial };
}
