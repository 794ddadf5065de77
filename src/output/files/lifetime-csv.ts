import type { LifetimeForecast } from '../../analysis/lifetime/forecast.js';
import { csvLine } from './csv.js';

const PERCENTILES = ['p5', 'p50', 'p95'] as const;
const BEFORE = ['id', 'name', 'epoch', 'perigee_height_km', 'apogee_height_km', 'ballistic_m2_kg', 'ballistic_source'] as const;
const AFTER = [
  'within_5_years',
  'within_25_years',
  'averaging_limit',
  'problem',
  'ballistic_sigma',
  'manoeuvres',
  'range_limit',
] as const;

/** The lines of lifetimes.csv. */
export function* lifetimeLines({ lifetimes, format_version: version }: LifetimeForecast): Generator<string> {
  const named = (prefix: string): string[] => PERCENTILES.map((percentile) => `${prefix}_${percentile}`);
  yield csvLine([...BEFORE, ...named('years'), ...named('date'), ...AFTER, 'format_version']);
  for (const object of lifetimes) {
    const percentiles = [object.years, object.dates].flatMap((values) => PERCENTILES.map((percentile) => values[percentile]));
    yield csvLine([...BEFORE.map((key) => object[key]), ...percentiles, ...AFTER.map((key) => object[key]), version]);
  }
}
