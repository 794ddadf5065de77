import * as z from 'zod';
import { between, instant, label, oneOf, several, table, wholeNumber } from '../../basics/validation.js';
import { NUMERIC_KEYS, ObjectSchema, SurfaceSchema } from '../objects/object-schema.js';

const amount = z.number({ error: 'must be a number' });
const ends = z.tuple([amount, amount], { error: 'must be two numbers, the least and the greatest' });

const Spread = table({
  normal: between(0, 1e7).optional().describe("The standard deviation about the parent's value."),
  uniform: z
    .union([between(0, 1e7), ends], { error: 'must be a half-width, or the least and the greatest value' })
    .optional()
    .describe("A half-width about the parent's value, or the least and the greatest value."),
  log_uniform: ends.optional().describe('The least and the greatest value of a law that is even in the logarithm.'),
}).refine((spread) => Object.keys(spread).length === 1, { error: 'give one of normal, uniform and log_uniform' });

const SPREAD_KEYS = [...NUMERIC_KEYS, 'position_km', 'velocity_km_s'] as const;
export type SpreadKey = (typeof SPREAD_KEYS)[number];
export type Spread = z.output<typeof Spread>;

const six = <Item extends z.ZodType>(item: Item, error: string): z.ZodArray<Item> =>
  z.array(item, { error }).length(6, { error });

const spreads = SPREAD_KEYS.map((key) => [key, Spread.optional().describe(`The law by which ${key} is drawn.`)]);

export const CloudSchema = table({
  count: wholeNumber(1, 4_000_000).describe('The number of objects.'),
  spread: table({
    ...(Object.fromEntries(spreads) as Record<SpreadKey, z.ZodOptional<typeof Spread>>),
    epoch: Spread.optional().describe('In a disposal: the law by which the date of launch is drawn, in days from the epoch.'),
  })
    .prefault({})
    .describe('The law by which each key is drawn.'),
  covariance: six(six(amount, 'must be six numbers'), 'must be six rows of six numbers')
    .optional()
    .describe('The 6 × 6 covariance of the state, in km and km/s.'),
  covariance_frame: oneOf(['gcrf', 'rtn', 'tnw']).default('gcrf').describe('The axes of the covariance.'),
});

export const BreakupSchema = table({
  kind: oneOf(['explosion', 'collision']).describe('The cause of the break-up.'),
  body: oneOf(['rocket-body', 'spacecraft'])
    .default('rocket-body')
    .describe("The kind of parent, which sets the law of the fragments' amr."),
  min_length_m: between(0.001, 10).default(0.1).describe('The size of the smallest fragment.'),
  max_length_m: between(0.001, 100).default(10).describe('The size of the largest fragment.'),
  scale: between(0.001, 100).default(1).describe('A factor on the number of fragments.'),
  mass_kg: between(0.001, 1e7).optional().describe('The mass.'),
  projectile_mass_kg: between(1e-9, 1e7).optional().describe('The mass of the other body in a collision.'),
  impact_speed_km_s: between(0.001, 80).optional().describe('The relative speed in a collision.'),
});

export const DisposalSchema = table({
  reentry_limit_years: between(0, 1000).default(25).describe('The time within which a low orbit must re-enter.'),
  mission_years: between(0, 1000)
    .optional()
    .describe('The time from the epoch to the end of the mission, from which a rule counts.'),
  end_of_mission: instant.optional().describe('The date of the end of the mission, in place of mission_years.'),
});

export const RiskSchema = table({
  cube_km: between(0.1, 10000).optional().describe('The side of a cell of the Cube method.'),
  diameter_m: between(0, 1000).default(1).describe('The diameter, for collisions.'),
  heights_km: ends
    .refine(([least, greatest]) => least >= 0 && least < greatest, { error: 'the heights must rise from 0 or more' })
    .optional()
    .describe('The least and the greatest height of the bins.'),
  height_bins: wholeNumber(1, 1000).default(60).describe('The number of bins in height.'),
  latitude_bins: wholeNumber(1, 360).default(45).describe('The number of bins in latitude.'),
  target: ObjectSchema.optional().describe('An orbit whose flux of objects is computed.'),
});

export type Cloud = z.output<typeof CloudSchema>;
export type DisposalKeys = z.output<typeof DisposalSchema>;
export type RiskKeys = z.output<typeof RiskSchema>;

const MOST_CHANGES = 1000;
const part = between(-20_000, 20_000);

export const ChangesSchema = z
  .array(
    table({
      days: between(0, 1e8).optional().describe('The time of the change, in days since the epoch.'),
      date: instant.optional().describe('The date of the change, in place of days.'),
      ids: several(label).optional().describe('The objects that it acts on. By default it acts on all.'),
      delta_v_rtn_m_s: z
        .tuple([part, part, part], { error: 'must be three numbers' })
        .optional()
        .describe('An impulse: its radial, transverse and normal parts.'),
      ...SurfaceSchema.omit({ kind: true }).shape,
    }),
    { error: 'must be a list of changes' },
  )
  .max(MOST_CHANGES, { error: `must be at most ${MOST_CHANGES} changes` });
export type ChangeKeys = z.output<typeof ChangesSchema>[number];
