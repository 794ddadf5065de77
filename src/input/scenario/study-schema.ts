import { z } from 'zod';
import { between, oneOf, table, wholeNumber } from '../../basics/validation.js';
import { NUMERIC_KEYS, ObjectSchema } from '../objects/object-schema.js';

const amount = z.number({ error: 'must be a number' });
const ends = z.tuple([amount, amount], { error: 'must be two numbers, the least and the greatest' });

const Spread = table({
  normal: between(0, 1e7).optional(),
  uniform: z.union([between(0, 1e7), ends], { error: 'must be a half-width, or the least and the greatest value' }).optional(),
  log_uniform: ends.optional(),
}).refine((spread) => Object.keys(spread).length === 1, { error: 'give one of normal, uniform and log_uniform' });

const SPREAD_KEYS = [...NUMERIC_KEYS, 'position_km', 'velocity_km_s'] as const;
export type SpreadKey = (typeof SPREAD_KEYS)[number];
export type Spread = z.output<typeof Spread>;

const six = <Item extends z.ZodType>(item: Item, error: string): z.ZodArray<Item> =>
  z.array(item, { error }).length(6, { error });

export const CloudSchema = table({
  count: wholeNumber(1, 4_000_000),
  spread: table(
    Object.fromEntries(SPREAD_KEYS.map((key) => [key, Spread.optional()])) as Record<SpreadKey, z.ZodOptional<typeof Spread>>,
  ).prefault({}),
  covariance: six(six(amount, 'must be six numbers'), 'must be six rows of six numbers').optional(),
  covariance_frame: oneOf(['gcrf', 'rtn', 'tnw']).default('gcrf'),
});

export const BreakupSchema = table({
  kind: oneOf(['explosion', 'collision']),
  body: oneOf(['rocket-body', 'spacecraft']).default('rocket-body'),
  min_length_m: between(0.001, 10).default(0.1),
  max_length_m: between(0.001, 100).default(10),
  scale: between(0.001, 100).default(1),
  mass_kg: between(0.001, 1e7).optional(),
  projectile_mass_kg: between(1e-9, 1e7).optional(),
  impact_speed_km_s: between(0.001, 80).optional(),
});

export const DisposalSchema = table({ reentry_limit_years: between(0, 1000).default(25) });

export const RiskSchema = table({
  cube_km: between(0.1, 10000).optional(),
  diameter_m: between(0, 1000).default(1),
  heights_km: ends
    .refine(([least, greatest]) => least >= 0 && least < greatest, { error: 'the heights must rise from 0 or more' })
    .optional(),
  height_bins: wholeNumber(1, 1000).default(60),
  latitude_bins: wholeNumber(1, 360).default(45),
  target: ObjectSchema.optional(),
});

export type Cloud = z.output<typeof CloudSchema>;
export type RiskKeys = z.output<typeof RiskSchema>;
