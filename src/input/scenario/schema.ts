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
import type { FormulaKeys } from '../../models/forces/custom.js';
import { FORCE_KEYS } from '../../models/forces/table.js';
import { DEVIATIONS, INDICATOR_NAMES } from '../../models/indicators/tracking.js';
import { DEFAULT_METHOD } from '../../models/integration/schemes.js';
import { METHOD_NAMES } from '../../models/methods/table.js';
import { ELEMENT_KINDS, ObjectSchema } from '../objects/object-schema.js';
import { STATISTICS } from '../statistics.js';
import { EnvironmentSchema } from './environment-schema.js';
import { jsonSchemaOf, keysOf } from './json-schema.js';
import { REGIME_NAMES } from './sources/regimes.js';
import { BreakupSchema, CloudSchema, DisposalSchema, RiskSchema } from './study-schema.js';
import { FIGURE_FORMATS, STYLE_KEYS } from './style-schema.js';

export const LIMITS = {
  years: 50_000,
  cellsAlongAxis: 16_384,
  cells: 2 ** 25,
  drawsInCell: 30_000,
  drawsInMap: 2 ** 31,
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

const axisEnd = z.union([z.number(), z.string()], { error: 'must be a number, or a date for the epoch' });

const Axis = table({
  key: text,
  from: axisEnd,
  to: axisEnd,
  count: wholeNumber(1, LIMITS.cellsAlongAxis),
});

const Forces = table({
  ...FORCE_KEYS,
  sky: oneOf(['real', 'circular', 'analytic']).default('real'),
  ephemeris_file: text.optional(),
  reentry_height_km: between(0, 2000).optional(),
});

const Start = z.record(z.string(), between(-100, 100), { error: 'must be a table of numbers' });

export const ScenarioSchema = table({
  $schema: text.optional(),
  epoch: instant.optional(),
  years: between(-LIMITS.years, LIMITS.years).optional(),
  until: instant.optional(),
  indicators: several(oneOf(INDICATOR_NAMES)).optional(),
  deviation: oneOf(DEVIATIONS).optional(),
  gali_order: wholeNumber(2, 6).default(3),
  regions: flag.optional(),
  seed: wholeNumber(0, Number.MAX_SAFE_INTEGER).default(1),
  forces: Forces.prefault({}),
  integrator: table({
    method: oneOf(METHOD_NAMES)
      .transform((name) => (name === 'direct' ? DEFAULT_METHOD : name))
      .default(DEFAULT_METHOD),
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
  environment: EnvironmentSchema.optional(),
  catalogue: text.optional(),
  properties: z.union([text, z.array(text)], { error: 'must be a path, or a list of paths' }).optional(),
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
    elements: oneOf(ELEMENT_KINDS).optional(),
    statistic: oneOf(STATISTICS).optional(),
    ...STYLE_KEYS,
    format: oneOf(FIGURE_FORMATS).optional(),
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
  const given = (input ?? {}) as ScenarioInput;
  return validated(given.system === undefined ? ScenarioSchema : SystemScenarioSchema, input, (name) =>
    rightPlaceOf(name, given),
  );
}

/** Where a key that stands in the wrong table belongs. The tables that the scenario has come first. */
function rightPlaceOf(name: string, given: ScenarioInput): string | undefined {
  const formulas: unknown = given.forces?.custom;
  const formula = Array.isArray(formulas)
    ? formulas.findIndex((one: FormulaKeys | null) => Object.hasOwn(one?.parameters ?? {}, name))
    : -1;
  if (formula >= 0) return `forces.custom[${formula}].parameters.${name}`;
  if (Object.hasOwn(given.start ?? {}, name)) return `start.${name}`;
  const places = keysOf(jsonSchemaOf(ScenarioSchema)).filter((place) => `.${place}`.endsWith(`.${name}`));
  return places.find((place) => place.split(/[.[]/)[0] in given && !place.startsWith('grid')) ?? places.at(0);
}
