import { z } from 'zod';
import { parseDuration } from '../../basics/duration.js';
import { between, label, oneOf, readable, table, wholeNumber } from '../../basics/validation.js';
import { LEAST_CELL_KM, MOST_PARTICLES } from '../../engine/close-pairs.js';
import { KINDS } from '../objects/object-schema.js';

export const MOST_RUNS = 1000;

function rising(least: number, greatest: number): z.ZodType<[number, number], [number, number]> {
  return z
    .tuple([between(least, greatest), between(least, greatest)], { error: 'must be two numbers, the least and the greatest' })
    .refine(([first, second]) => first < second, { error: 'the two values must rise' });
}

const oneOrRange = (least: number, greatest: number): z.ZodType<number | [number, number], number | [number, number]> =>
  z.union([between(least, greatest), rising(least, greatest)], {
    error: `must be a number from ${least} to ${greatest}, or a rising pair of them`,
  });

const SHELL_KEYS = {
  name: label.optional(),
  count: wholeNumber(1, MOST_PARTICLES),
  height_km: oneOrRange(150, 100_000),
  i_deg: oneOrRange(0, 180).optional(),
  mass_kg: between(1e-6, 1e9).optional(),
  diameter_m: between(0.001, 1000).optional(),
  amr: between(0, 1000).optional(),
};

const Shell = table({ ...SHELL_KEYS, kind: oneOf(KINDS).default('debris'), age_years: oneOrRange(0, 1000).optional() });

const Constellation = table({
  ...SHELL_KEYS,
  i_deg: oneOrRange(0, 180),
  start_years: between(0, 1000).default(0),
  deployment_years: between(0, 100).default(3),
  end_years: between(0, 50_000).optional(),
});

const Launches = table({
  repeat_years: between(0.1, 100).optional(),
  constellations: z.array(Constellation, { error: 'must be a list of tables' }).default([]),
});

const launches = z.preprocess((value: unknown, context) => {
  if (typeof value !== 'string') return value;
  if (value.toLowerCase() !== 'none')
    context.issues.push({ code: 'invalid_value', values: ['none'], input: value, message: 'must be "none" or a table' });
  return {};
}, Launches) as z.ZodType as z.ZodType<z.output<typeof Launches>, 'none' | z.input<typeof Launches>>;

export const EnvironmentSchema = table({
  runs: wholeNumber(1, MOST_RUNS).default(10),
  population: z.array(Shell, { error: 'must be a list of tables' }).default([]),
  min_diameter_m: between(0.001, 1e6).default(0.1),
  launches: launches.prefault('none'),
  mission_years: between(0, 100).default(8),
  avoidance: between(0, 1).default(0.99),
  disposal_success: between(0, 1).default(0.9),
  disposal_years: between(0, 1000).default(25),
  explosions_per_year: between(0, 1000).default(0),
  removals_per_year: between(0, 10_000).default(0),
  step: readable(parseDuration, 'must be a time with its unit, in quotes, like "30 d"').default('92 d'),
  cell_km: between(LEAST_CELL_KM, 1000).default(2),
  max_objects: wholeNumber(1, MOST_PARTICLES).default(500_000),
  heights_km: rising(0, 1e6).default([200, 2000]),
  height_bins: wholeNumber(1, 1000).default(72),
});

export type EnvironmentKeys = z.output<typeof EnvironmentSchema>;
export type Shell = z.output<typeof Shell>;
export type Constellation = z.output<typeof Constellation>;
