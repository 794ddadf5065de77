import { z } from 'zod';
import { EARTH_RADIUS_KM } from '../../basics/constants.js';
import { between, instant, label, oneOf, readable, table, text } from '../../basics/validation.js';
import { parseResonance } from '../../models/theory/resonance.js';

const FARTHEST_KM = 1e7;
const angle = between(-36000, 36000);
const vector = (limit: number): z.ZodTuple<[z.ZodNumber, z.ZodNumber, z.ZodNumber], null> =>
  z.tuple([between(-limit, limit), between(-limit, limit), between(-limit, limit)], { error: 'must be three numbers' });
const BOUND = 'must be at least 0 and below 1';

const ELEMENTS = {
  a_km: between(EARTH_RADIUS_KM, FARTHEST_KM).optional(),
  e: z.number({ error: BOUND }).min(0, { error: BOUND }).lt(1, { error: BOUND }).optional(),
  perigee_height_km: between(0, FARTHEST_KM).optional(),
  apogee_height_km: between(0, FARTHEST_KM).optional(),
  height_km: between(0, FARTHEST_KM).optional(),
  local_time_h: between(0, 24).optional(),
  i_deg: between(0, 180).optional(),
  raan_deg: angle.optional(),
  argp_deg: angle.optional(),
  e_cos_argp: between(-1, 1).optional(),
  e_sin_argp: between(-1, 1).optional(),
  i_cos_raan_deg: between(-180, 180).optional(),
  i_sin_raan_deg: between(-180, 180).optional(),
  mean_anomaly_deg: angle.optional(),
  true_anomaly_deg: angle.optional(),
  resonant_angle_deg: angle.optional(),
};

const SURFACE = {
  amr: between(0, 1000).optional(),
  cr: between(0, 10).optional(),
  ballistic_m2_kg: between(0, 10000).optional(),
  diameter_m: between(0, 1000).optional(),
  mass_kg: between(1e-12, 1e9).optional(),
  area_m2: between(0, 1e7).optional(),
  cd: between(0, 10).optional(),
};

export const ELEMENT_KINDS = ['osculating', 'mean'] as const;

export const KINDS = ['payload', 'rocket body', 'debris'] as const;
export type Kind = (typeof KINDS)[number];

export const SurfaceSchema = table({ ...SURFACE, kind: oneOf(KINDS).optional() });

export const ObjectSchema = table({
  id: label.optional(),
  name: label.optional(),
  epoch: instant.optional(),
  ...SurfaceSchema.shape,
  ...ELEMENTS,
  elements: oneOf(ELEMENT_KINDS).optional(),
  resonance: readable(parseResonance, 'must be text like "2:1"').optional(),
  position_km: vector(FARTHEST_KM).optional(),
  velocity_km_s: vector(1000).optional(),
  tle: z.tuple([text, text], { error: 'must be the two lines of an element set' }).optional(),
});

export type ObjectKeys = z.output<typeof ObjectSchema>;
export type SurfaceKeys = z.output<typeof SurfaceSchema>;

export const ELEMENT_KEYS = Object.keys(ELEMENTS) as (keyof typeof ELEMENTS)[];
export const SURFACE_KEYS = Object.keys(SURFACE) as (keyof typeof SURFACE)[];
export const NUMERIC_KEYS = [...ELEMENT_KEYS, ...SURFACE_KEYS];
export type NumericKey = (typeof NUMERIC_KEYS)[number];

/** Each of these places an object along its orbit. */
export const ANOMALY_KEYS = ['mean_anomaly_deg', 'true_anomaly_deg', 'resonant_angle_deg'] as const;
