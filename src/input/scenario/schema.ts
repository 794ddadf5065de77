import { z } from 'zod';
import { parseDuration } from '../../basics/duration.js';
import {
  between,
  flag,
  instant,
  label,
  oneOf,
  readable,
  several,
  table,
  text,
  validated,
  wholeNumber,
} from '../../basics/validation.js';
import { SOLAR_ACTIVITY_NAMES } from '../../models/atmosphere/space-weather.js';
import { PLANETS } from '../../models/ephemeris/planets.js';
import { SHADOWS } from '../../models/forces/force-model.js';
import { MAX_DEGREE } from '../../models/gravity/field.js';
import { INDICATOR_NAMES } from '../../models/indicators/tracking.js';
import { DEFAULT_METHOD, SCHEMES } from '../../models/integration/schemes.js';
import { ObjectSchema } from '../objects/object-schema.js';
import { REGIME_NAMES } from './sources/regimes.js';
import { BreakupSchema, CloudSchema, DisposalSchema, RiskSchema } from './study-schema.js';

export const LIMITS = {
  years: 50_000,
  cellsAlongAxis: 16_384,
  cells: 2 ** 25,
  objects: 4_000_000,
  samples: 1_000_000,
  /** Samples times objects. */
  sampledStates: 200_000_000,
  /** The span of a model system, in its own units. */
  time: 100_000_000,
  /** The samples of a cloud or a break-up. */
  bandSamples: 5000,
  /** Samples times height bins times latitude bins. */
  densities: 5_000_000,
};

const duration = readable(parseDuration, 'must be a time with its unit, in quotes, like "10 d"');

const Axis = table({
  key: text,
  from: z.number({ error: 'must be a number' }),
  to: z.number({ error: 'must be a number' }),
  count: wholeNumber(1, LIMITS.cellsAlongAxis),
});

const SolarActivity = z.union([oneOf(SOLAR_ACTIVITY_NAMES), table({ f107: between(60, 250), ap: between(0, 400).default(15) })], {
  error: `must be one of ${SOLAR_ACTIVITY_NAMES.join(', ')}, or a table of f107 (60 to 250) and ap (0 to 400)`,
});

const Forces = table({
  degree: wholeNumber(0, MAX_DEGREE).optional(),
  order: wholeNumber(0, MAX_DEGREE).optional(),
  sun: flag.default(true),
  moon: flag.default(true),
  planets: several(oneOf(PLANETS)).optional(),
  shadow: oneOf(SHADOWS).default('conical'),
  shadow_sharpness: between(1, 1e6).default(8),
  sky: oneOf(['real', 'circular', 'analytic']).default('real'),
  drag: flag.optional(),
  solar_activity: SolarActivity.default('observed'),
  space_weather: text.optional(),
  rotating_atmosphere: flag.default(true),
  exponential_atmosphere: table({
    density_kg_m3: between(1e-25, 1e-3),
    height_km: between(0, 10000),
    scale_height_km: between(5, 1e6),
  }).optional(),
  gravity_file: text.optional(),
  ephemeris_file: text.optional(),
});

const Start = z.record(z.string(), between(-100, 100), { error: 'must be a table of numbers' });

const ScenarioSchema = table({
  epoch: instant.optional(),
  years: between(-LIMITS.years, LIMITS.years).optional(),
  until: instant.optional(),
  indicators: several(oneOf(INDICATOR_NAMES)).optional(),
  gali_order: wholeNumber(2, 6).default(3),
  regions: flag.optional(),
  seed: wholeNumber(0, Number.MAX_SAFE_INTEGER).default(1),
  forces: Forces.prefault({}),
  integrator: table({
    method: oneOf(Object.keys(SCHEMES)).default(DEFAULT_METHOD),
    step: duration.optional(),
    refinement: between(0.25, 100).default(1),
    corrector: flag.default(false),
    eclipses: oneOf(['resolved', 'sampled']).optional(),
  }).prefault({}),
  orbit: ObjectSchema.optional(),
  grid: table({ x: Axis, y: Axis }).optional(),
  objects: z.array(ObjectSchema, { error: 'must be a list of objects' }).optional(),
  system: text.optional(),
  time: between(0, LIMITS.time).optional(),
  start: Start.optional(),
  starts: z.array(Start, { error: 'must be a list of tables' }).optional(),
  cloud: CloudSchema.optional(),
  breakup: BreakupSchema.optional(),
  disposal: DisposalSchema.optional(),
  risk: RiskSchema.optional(),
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
    history: flag.optional(),
    field: text.optional(),
    limits: z
      .tuple([z.number(), z.number()], { error: 'must be two numbers' })
      .refine(([min, max]) => min < max, { error: 'the colour limits must rise' })
      .optional(),
  }).prefault({}),
});

/** A scenario as it is written; see docs/scenario.md. */
export type ScenarioInput = z.input<typeof ScenarioSchema>;
/** A checked scenario, with those defaults that depend on nothing else. */
export type Scenario = z.output<typeof ScenarioSchema>;
export type GridAxis = z.output<typeof Axis>;

/** For a model system, `years` stands for `time`, and has its limit. */
const SystemScenarioSchema = ScenarioSchema.extend({ years: between(-LIMITS.time, LIMITS.time).optional() });

export function checkScenario(input: unknown): Scenario {
  const isSystem = (input as { system?: unknown } | null | undefined)?.system !== undefined;
  return validated(isSystem ? SystemScenarioSchema : ScenarioSchema, input);
}
