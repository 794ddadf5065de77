import * as z from 'zod';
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
  name: label.optional().describe('A name for plots and tables.'),
  count: wholeNumber(1, MOST_PARTICLES).describe('The number of objects.'),
  height_km: oneOrRange(150, 100_000).describe('The height of a circular orbit.'),
  i_deg: oneOrRange(0, 180).optional().describe('The inclination.'),
  mass_kg: between(1e-6, 1e9).optional().describe('The mass.'),
  diameter_m: between(0.001, 1000).optional().describe('The diameter, for collisions.'),
  amr: between(0, 1000).optional().describe('The area over the mass, in m²/kg.'),
};

const Shell = table({
  ...SHELL_KEYS,
  kind: oneOf(KINDS).default('debris').describe('What kind of object it is.'),
  age_years: oneOrRange(0, 1000).optional().describe('The time since launch, or a range of it.'),
});

const Constellation = table({
  ...SHELL_KEYS,
  i_deg: oneOrRange(0, 180).describe('The inclination.'),
  start_years: between(0, 1000).default(0).describe('When the deployment begins, from the epoch.'),
  deployment_years: between(0, 100).default(3).describe('How long the deployment takes.'),
  end_years: between(0, 50_000).optional().describe('When the last satellite is replaced, from the epoch.'),
});

const tables = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> =>
  z.array(item, { error: 'must be a list of tables' }).max(MOST_TABLES, { error: `must have at most ${MOST_TABLES} tables` });

export const LaunchRow = table({
  ...SHELL_KEYS,
  launch_date: instant,
  i_deg: between(0, 180).describe('The inclination.'),
  kind: oneOf(KINDS).default('payload').describe('What kind of object it is.'),
});

const RULE_KEYS = {
  mission_years: between(0, 100).describe('How long a payload works after its launch.'),
  avoidance: between(0, 1).describe('The share of its collisions with tracked objects that a working payload avoids.'),
  disposal_success: between(0, 1).describe('The chance that a disposal succeeds.'),
  disposal_years: between(0, 1000).describe('The lifetime that a disposal aims at. 0 is a direct re-entry.'),
  failures_per_year: between(0, 10).describe('The rate at which a working payload fails, and so cannot be disposed of.'),
};

const Group = table({
  names: several(label).optional().describe('The names in the group, in which * stands for anything.'),
  ids: several(label).optional().describe('The ids in the group.'),
  ...z.object(RULE_KEYS).partial().shape,
  propulsion: flag.optional().describe('Whether these payloads hold their height, avoid collisions and can be disposed of.'),
  exempt: flag.optional().describe('Whether these objects are left out of rankings, removals and random explosions.'),
  mass_kg: SHELL_KEYS.mass_kg,
  diameter_m: SHELL_KEYS.diameter_m,
}).refine(({ names = [], ids = [] }) => names.length + ids.length > 0, { error: 'give names or ids' });

const ExplosionRate = table({
  kind: oneOf(KINDS).describe('What kind of object it is.'),
  age_years: rising(0, 50_000).optional().describe('The time since launch, or a range of it.'),
  per_object_year: between(0, 1).describe('The chance that one such derelict explodes in a year.'),
});

const Event = table({
  date: instant.describe('The date of the break-up.'),
  id: label.describe('The id of the object.'),
  ...BreakupSchema.shape,
  // These come from the object and the environment, unless they are given.
  body: BreakupSchema.shape.body.unwrap().optional().describe('The kind of parent.'),
  min_length_m: BreakupSchema.shape.min_length_m.unwrap().optional().describe('The size of the smallest fragment.'),
  max_length_m: BreakupSchema.shape.max_length_m.unwrap().optional().describe('The size of the largest fragment.'),
});

const Launches = table({
  repeat_years: between(0.1, 100)
    .optional()
    .describe('The launches of this many years before the epoch are repeated at that period.'),
  constellations: z
    .array(Constellation, { error: 'must be a list of tables' })
    .default([])
    .describe('Constellations that are deployed and then kept up.'),
  table: text.optional().describe('The path of a CSV table of dated launches.'),
  growth_per_year: between(-1, 1).optional().describe('The share by which the repeated launches grow each year.'),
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
  runs: wholeNumber(1, MOST_RUNS).default(10).describe('The number of futures.'),
  population: z
    .array(Shell, { error: 'must be a list of tables' })
    .default([])
    .describe('Invented shells of objects, beside or in place of a catalogue.'),
  min_diameter_m: between(0.001, 1e6).default(0.1).describe('The size of the smallest fragment that is carried on.'),
  launches: launches.prefault('none').describe('The launches to come.'),
  mission_years: RULE_KEYS.mission_years.default(8),
  avoidance: RULE_KEYS.avoidance.default(0.99),
  disposal_success: RULE_KEYS.disposal_success.default(0.9),
  disposal_years: RULE_KEYS.disposal_years.default(25),
  explosions_per_year: between(0, 1000).default(0).describe('The mean number of explosions of random derelicts.'),
  removals_per_year: between(0, 10_000)
    .default(0)
    .describe('The number of derelicts that are removed each year, those of most risk first.'),
  step: readable(parseDuration, 'must be a time with its unit, in quotes, like "30 d"')
    .default('92 d')
    .describe('The longest time between two draws of collisions.'),
  cell_km: between(LEAST_CELL_KM, 1000).default(2).describe('The greatest difference of radii in a close pair.'),
  max_objects: wholeNumber(1, MOST_PARTICLES)
    .default(500_000)
    .describe('A future stops when it would pass this number of objects.'),
  heights_km: rising(0, 1e6).default([200, 2000]).describe('The least and the greatest height of the bins.'),
  height_bins: wholeNumber(1, 1000).default(72).describe('The number of bins in height.'),
  failures_per_year: RULE_KEYS.failures_per_year.optional(),
  min_tracked_m: between(0, 1000).optional().describe('The size of the smallest object that can be avoided. The default is 0.1.'),
  manoeuvre_distance_km: between(0.001, 10)
    .optional()
    .describe('A pass within this distance counts as a manoeuvre. The default is 0.2.'),
  removals_from_year: between(1000, 50_000).optional().describe('The calendar year in which removals begin.'),
  groups: tables(Group).optional().describe('Rules for groups of objects. An object follows the first group that it matches.'),
  explosion_rates: tables(ExplosionRate).optional().describe('Rates of explosion by kind and age.'),
  events: tables(Event).optional().describe('Break-ups of given objects at given dates.'),
});

export type EnvironmentKeys = z.output<typeof EnvironmentSchema>;
export type Shell = z.output<typeof Shell>;
export type Constellation = z.output<typeof Constellation>;
export type LaunchRow = z.output<typeof LaunchRow>;
export type Group = z.output<typeof Group>;
export type NamedBreakup = z.output<typeof Event>;
