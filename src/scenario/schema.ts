import { z } from 'zod';
import { MAX_DEGREE } from '../dynamics/gravity-field.js';
import { SHADOWS } from '../dynamics/model.js';
import { DEFAULT_METHOD, SCHEMES } from '../dynamics/schemes.js';
import { SOLAR_ACTIVITIES } from '../sky/atmosphere.js';
import { parseDuration } from './duration.js';
import { NUMERIC_KEYS, ObjectSchema } from './object-schema.js';
import { REGIME_NAMES } from './regimes.js';
import { between, flag, instant, label, oneOf, readable, several, table, text, validated, wholeNumber } from './validation.js';

export const LIMITS = {
  years: 50_000,
  cellsAlongAxis: 16_384,
  cells: 2 ** 25,
  objects: 4_000_000,
  samples: 1_000_000,
  /** Samples times objects. */
  sampledStates: 200_000_000,
};

const duration = readable(parseDuration, 'must be a time with its unit, in quotes, like "10 d"');

const Axis = table({
  key: oneOf(NUMERIC_KEYS),
  from: z.number({ error: 'must be a number' }),
  to: z.number({ error: 'must be a number' }),
  count: wholeNumber(1, LIMITS.cellsAlongAxis),
});

const Forces = table({
  degree: wholeNumber(0, MAX_DEGREE).optional(),
  order: wholeNumber(0, MAX_DEGREE).optional(),
  sun: flag.default(true),
  moon: flag.default(true),
  shadow: oneOf(SHADOWS).default('conical'),
  shadow_sharpness: between(1, 1e6).default(8),
  sky: oneOf(['real', 'circular']).default('real'),
  drag: flag.optional(),
  solar_activity: oneOf(SOLAR_ACTIVITIES).default('mean'),
  rotating_atmosphere: flag.default(true),
  exponential_atmosphere: table({
    density_kg_m3: between(1e-25, 1e-3),
    height_km: between(0, 10000),
    scale_height_km: between(5, 1e6),
  }).optional(),
  gravity_file: text.optional(),
  ephemeris_file: text.optional(),
});

const ScenarioSchema = table({
  epoch: instant.optional(),
  years: between(-LIMITS.years, LIMITS.years).optional(),
  until: instant.optional(),
  indicators: several(oneOf(['megno'])).optional(),
  seed: wholeNumber(0, Number.MAX_SAFE_INTEGER).default(1),
  forces: Forces.prefault({}),
  integrator: table({
    method: oneOf(Object.keys(SCHEMES)).default(DEFAULT_METHOD),
    step: duration.optional(),
    refinement: between(0.25, 100).default(1),
  }).prefault({}),
  orbit: ObjectSchema.optional(),
  grid: table({ x: Axis, y: Axis }).optional(),
  objects: z.array(ObjectSchema, { error: 'must be a list of objects' }).optional(),
  catalogue: text.optional(),
  properties: text.optional(),
  strict: flag.default(false),
  select: table({
    regime: several(oneOf(REGIME_NAMES)).optional(),
    name: several(label).optional(),
    id: several(label).optional(),
  }).optional(),
  output: table({
    sample: duration.optional(),
    oem: several(label).optional(),
    field: text.optional(),
  }).prefault({}),
});

/** A scenario as it is written; see docs/scenario.md. */
export type ScenarioInput = z.input<typeof ScenarioSchema>;
/** A checked scenario, with those defaults that depend on nothing else. */
export type Scenario = z.output<typeof ScenarioSchema>;
export type GridAxis = z.output<typeof Axis>;

export const checkScenario = (input: unknown): Scenario => validated(ScenarioSchema, input);
