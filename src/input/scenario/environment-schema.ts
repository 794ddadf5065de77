import { z } from 'zod';
import { parseDuration } from '../../basics/duration.js';
import { between, flag, instant, label, oneOf, readable, several, table, text, wholeNumber } from '../../basics/validation.js';
import { LEAST_CELL_KM, MOST_PARTICLES } from '../../engine/close-pairs.js';
import { KINDS } from '../objects/object-schema.js';
import { BreakupSchema } from './study-schema.js';

export const MOST_RUNS = 1000;
const MOST_TABLES = 1000;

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

const tables = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> =>
  z.array(item, { error: 'must be a list of tables' }).max(MOST_TABLES, { error: `must have at most ${MOST_TABLES} tables` });

export const LaunchRow = table({
  ...SHELL_KEYS,
  launch_date: instant,
  i_deg: between(0, 180),
  kind: oneOf(KINDS).default('payload'),
});

const RULE_KEYS = {
  mission_years: between(0, 100),
  avoidance: between(0, 1),
  disposal_success: between(0, 1),
  disposal_years: between(0, 1000),
  failures_per_year: between(0, 10),
};

const Group = table({
  names: several(label).optional(),
  ids: several(label).optional(),
  ...z.object(RULE_KEYS).partial().shape,
  propulsion: flag.optional(),
  exempt: flag.optional(),
  mass_kg: SHELL_KEYS.mass_kg,
  diameter_m: SHELL_KEYS.diameter_m,
}).refine(({ names = [], ids = [] }) => names.length + ids.length > 0, { error: 'give names or ids' });

const ExplosionRate = table({ kind: oneOf(KINDS), age_years: rising(0, 50_000).optional(), per_object_year: between(0, 1) });

const Event = table({
  date: instant,
  id: label,
  ...BreakupSchema.shape,
  // These come from the object and the environment, unless they are given.
  body: BreakupSchema.shape.body.unwrap().optional(),
  min_length_m: BreakupSchema.shape.min_length_m.unwrap().optional(),
  max_length_m: BreakupSchema.shape.max_length_m.unwrap().optional(),
});

const Launches = table({
  repeat_years: between(0.1, 100).optional(),
  constellations: z.array(Constellation, { error: 'must be a list of tables' }).default([]),
  table: text.optional(),
  growth_per_year: between(-1, 1).optional(),
});

const launches = z
  .preprocess((value: unknown, context) => {
    if (typeof value !== 'string') return value;
    if (value.toLowerCase() !== 'none')
      context.issues.push({ code: 'invalid_value', values: ['none'], input: value, message: 'must be "none" or a table' });
    return {};
  }, Launches)
  .meta({ orWord: 'none' }) as z.ZodType as z.ZodType<z.output<typeof Launches>, 'none' | z.input<typeof Launches>>;

/** The keys that came after the first stored futures stand last, and have their defaults in the code. So stored fingerprints keep their meaning. */
export const EnvironmentSchema = table({
  runs: wholeNumber(1, MOST_RUNS).default(10),
  population: z.array(Shell, { error: 'must be a list of tables' }).default([]),
  min_diameter_m: between(0.001, 1e6).default(0.1),
  launches: launches.prefault('none'),
  mission_years: RULE_KEYS.mission_years.default(8),
  avoidance: RULE_KEYS.avoidance.default(0.99),
  disposal_success: RULE_KEYS.disposal_success.default(0.9),
  disposal_years: RULE_KEYS.disposal_years.default(25),
  explosions_per_year: between(0, 1000).default(0),
  removals_per_year: between(0, 10_000).default(0),
  step: readable(parseDuration, 'must be a time with its unit, in quotes, like "30 d"').default('92 d'),
  cell_km: between(LEAST_CELL_KM, 1000).default(2),
  max_objects: wholeNumber(1, MOST_PARTICLES).default(500_000),
  heights_km: rising(0, 1e6).default([200, 2000]),
  height_bins: wholeNumber(1, 1000).default(72),
  failures_per_year: RULE_KEYS.failures_per_year.optional(),
  min_tracked_m: between(0, 1000).optional(),
  manoeuvre_distance_km: between(0.001, 10).optional(),
  removals_from_year: between(1000, 50_000).optional(),
  groups: tables(Group).optional(),
  explosion_rates: tables(ExplosionRate).optional(),
  events: tables(Event).optional(),
});

export type EnvironmentKeys = z.output<typeof EnvironmentSchema>;
export type Shell = z.output<typeof Shell>;
export type Constellation = z.output<typeof Constellation>;
export type LaunchRow = z.output<typeof LaunchRow>;
export type Group = z.output<typeof Group>;
export type NamedBreakup = z.output<typeof Event>;
