import * as z from 'zod';
import { parseDuration } from '../../basics/duration.js';
import { ELEMENT_FRAMES, type ElementFrame } from '../../basics/frames.js';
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
import { describedKeys, jsonSchemaOf } from './json-schema.js';
import { REGIME_NAMES } from './sources/regimes.js';
import { BreakupSchema, ChangesSchema, CloudSchema, DisposalSchema, RiskSchema } from './study-schema.js';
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

const VALUES = `must be a list of 1 to ${LIMITS.cellsAlongAxis} values`;
const axisEnd = z.union([z.number(), z.string()], { error: 'must be a number, or a date for the epoch' });

const Axis = table({
  key: text.describe('A numeric key of an orbit, the epoch, or a parameter of forces.custom.'),
  from: axisEnd.optional().describe('The value in the first cell.'),
  to: axisEnd.optional().describe('The value in the last cell.'),
  count: wholeNumber(1, LIMITS.cellsAlongAxis).optional().describe('The number of cells along it.'),
  values: z
    .array(axisEnd, { error: VALUES })
    .min(1, { error: VALUES })
    .max(LIMITS.cellsAlongAxis, { error: VALUES })
    .optional()
    .describe('The value in each cell, rising or falling, in place of from, to and count.'),
  scale: oneOf(['linear', 'log']).optional().describe('Whether the axis is even in the value or in its logarithm.'),
});

const Forces = table({
  ...FORCE_KEYS,
  sky: oneOf(['real', 'circular', 'analytic'])
    .default('real')
    .describe('Where the Sun and the Moon come from. The real sky holds from the year 1000 to 3000.'),
  moon_inclination_deg: between(0, 180)
    .optional()
    .describe("In the circular sky: the inclination of the Moon's orbit to the ecliptic."),
  moon_node_deg: between(-360, 360)
    .optional()
    .describe("In the circular sky: the longitude of the Moon's node at the epoch, from which it regresses."),
  ephemeris_file: text.optional().describe('The path of a JPL SPK file, in place of the built-in Sun and Moon.'),
  reentry_height_km: between(0, 2000).optional().describe('The height at which every orbit ends.'),
});

const Start = z.record(z.string(), between(-100, 100), { error: 'must be a table of numbers' });

export const ScenarioSchema = table({
  $schema: text.optional().describe('The address of this schema, in a scenario that is JSON.'),
  epoch: instant.optional().describe('The date of the start, in UTC unless TT, TAI, TDB or GPS follows it.'),
  years: between(-LIMITS.years, LIMITS.years).optional().describe('The span in Julian years. A negative span runs backwards.'),
  until: instant.optional().describe('The date of the end, in place of years.'),
  indicators: several(oneOf(INDICATOR_NAMES)).optional().describe('The chaos indicators and other measures to compute.'),
  deviation: oneOf(DEVIATIONS)
    .optional()
    .describe('A slow deviation leaves out the place along the orbit, and a full one counts it.'),
  frame: oneOf(Object.keys(ELEMENT_FRAMES) as ElementFrame[])
    .default('gcrf')
    .describe('The frame of all elements, in and out. Positions and velocities stay in GCRF.'),
  gali_order: wholeNumber(2, 6).default(3).describe('The number of deviations in GALI.'),
  regions: flag.optional().describe('Whether to watch for visits to the protected LEO and GEO regions.'),
  seed: wholeNumber(0, Number.MAX_SAFE_INTEGER).default(1).describe('The seed of all random draws.'),
  forces: Forces.prefault({}).describe('The forces that act.'),
  integrator: table({
    method: oneOf(METHOD_NAMES)
      .transform((name) => (name === 'direct' ? DEFAULT_METHOD : name))
      .default(DEFAULT_METHOD)
      .describe(
        'direct follows each revolution, averaged follows mean elements, secular also averages the Moon and the Sun, and auto takes the cheapest that is right.',
      ),
    step: duration.optional().describe('A fixed step, like "10 min". By default each orbit gets the step that it needs.'),
    refinement: between(0.25, 100).default(1).describe('A number that divides every step.'),
    corrector: flag.default(false).describe("Whether a saba or sbab scheme has Laskar and Robutel's corrector."),
    eclipses: oneOf(['resolved', 'sampled'])
      .optional()
      .describe('Whether each eclipse is resolved as a whole, or the light is sampled at each kick.'),
  })
    .prefault({})
    .describe('How the orbits are advanced.'),
  orbit: ObjectSchema.optional().describe('The keys that the cells of a map share, or the parent of a cloud or a break-up.'),
  grid: table({ x: Axis.describe('The horizontal axis.'), y: Axis.describe('The vertical axis.') })
    .optional()
    .describe('The two axes of a map.'),
  objects: z.array(ObjectSchema, { error: 'must be a list of objects' }).optional().describe('A list of objects to propagate.'),
  changes: ChangesSchema.optional().describe('Impulses, and new areas or masses, at dates within the run.'),
  system: text.optional().describe('A model system to run in place of Earth orbits: henon-heiles, arnold-web or kozai.'),
  time: between(0, LIMITS.time).optional().describe('The span of a model system, in its own unit.'),
  start: Start.optional().describe('The fixed keys of a model system.'),
  starts: z
    .array(Start, { error: 'must be a list of tables' })
    .optional()
    .describe('A list of starting points of a model system.'),
  cloud: CloudSchema.optional().describe('Draws objects around each given orbit.'),
  breakup: BreakupSchema.optional().describe("Breaks the orbit's object up by NASA's standard model."),
  disposal: DisposalSchema.optional().describe('Checks one orbit against the rules of disposal.'),
  risk: RiskSchema.optional().describe('Computes the spatial density and the risk of collisions.'),
  environment: EnvironmentSchema.optional().describe('The rules of the futures that penumbra evolve draws.'),
  catalogue: text.optional().describe('The path of a file of objects: TLE, OMM, OPM, CSV or .npy.'),
  properties: z
    .union([text, z.array(text)], { error: 'must be a path, or a list of paths' })
    .optional()
    .describe('The paths of tables that give masses, sizes and kinds by id.'),
  strict: flag.default(false).describe('Whether a bad record or an unused column stops the run.'),
  select: table({
    regime: several(oneOf(REGIME_NAMES)).optional().describe('The kinds of orbit to keep.'),
    name: several(label).optional().describe('Parts of the names to keep, in which * stands for anything.'),
    id: several(label).optional().describe('The ids to keep.'),
  })
    .optional()
    .describe('Which objects of the catalogue to keep.'),
  output: table({
    sample: duration.optional().describe('The interval of a history, like "10 d".'),
    oem: several(label).optional().describe('The ids for which to write a CCSDS OEM.'),
    history: flag.optional().describe('Whether the samples are stored.'),
    elements: oneOf(ELEMENT_KINDS).optional().describe('Whether the elements are osculating or mean.'),
    statistic: oneOf(STATISTICS).optional().describe("What a cell shows of its cloud's draws."),
    ...STYLE_KEYS,
    format: oneOf(FIGURE_FORMATS).optional().describe('The kind of file for the figures of a map or of objects.'),
    field: text.optional().describe('What a map shows, like megno or lifetime_years.'),
    limits: z
      .tuple([z.number(), z.number()], { error: 'must be two numbers' })
      .refine(([min, max]) => min < max, { error: 'the colour limits must rise' })
      .optional()
      .describe("The two colour limits, in the field's own unit."),
  })
    .prefault({})
    .describe('What is stored and drawn.'),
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
  const places = [...keyDescriptions().keys()].filter((place) => `.${place}`.endsWith(`.${name}`));
  return places.find((place) => place.split(/[.[]/)[0] in given && !place.startsWith('grid')) ?? places.at(0);
}

export const keyDescriptions = (): Map<string, string | undefined> => new Map(describedKeys(jsonSchemaOf(ScenarioSchema)));
