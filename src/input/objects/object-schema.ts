import * as z from 'zod';
import { EARTH_RADIUS_KM } from '../../basics/constants.js';
import type { ElementFrame } from '../../basics/frames.js';
import { between, instant, label, oneOf, readable, table, text } from '../../basics/validation.js';
import { parseResonance } from '../../models/theory/resonance.js';

const FARTHEST_KM = 1e7;
const angle = between(-36000, 36000);
const vector = (limit: number): z.ZodTuple<[z.ZodNumber, z.ZodNumber, z.ZodNumber], null> =>
  z.tuple([between(-limit, limit), between(-limit, limit), between(-limit, limit)], { error: 'must be three numbers' });
const BOUND = 'must be at least 0 and below 1';

const ELEMENTS = {
  a_km: between(EARTH_RADIUS_KM, FARTHEST_KM).optional().describe('The semi-major axis.'),
  e: z.number({ error: BOUND }).min(0, { error: BOUND }).lt(1, { error: BOUND }).optional().describe('The eccentricity.'),
  perigee_height_km: between(0, FARTHEST_KM).optional().describe("The perigee's height above the equator's radius."),
  apogee_height_km: between(0, FARTHEST_KM).optional().describe("The apogee's height above the equator's radius."),
  height_km: between(0, FARTHEST_KM).optional().describe('The height of a circular orbit.'),
  local_time_h: between(0, 24)
    .optional()
    .describe('The mean local time of the ascending node. Without i_deg the orbit is sun-synchronous.'),
  i_deg: between(0, 180).optional().describe('The inclination.'),
  raan_deg: angle.optional().describe('The right ascension of the ascending node.'),
  argp_deg: angle.optional().describe('The argument of perigee.'),
  e_cos_argp: between(-1, 1).optional().describe('e cos ω, in place of e and argp_deg.'),
  e_sin_argp: between(-1, 1).optional().describe('e sin ω, in place of e and argp_deg.'),
  i_cos_raan_deg: between(-180, 180).optional().describe('i cos Ω, in place of i_deg and raan_deg.'),
  i_sin_raan_deg: between(-180, 180).optional().describe('i sin Ω, in place of i_deg and raan_deg.'),
  mean_anomaly_deg: angle.optional().describe('The mean anomaly.'),
  true_anomaly_deg: angle.optional().describe('The true anomaly.'),
  resonant_angle_deg: angle
    .optional()
    .describe(
      "k (M + ω) + j (Ω − θ), where θ is the Earth's rotation angle. With the Moon, at mean longitude λ, it is k M + j (Ω + ω − λ).",
    ),
};

const SURFACE = {
  amr: between(0, 1000).optional().describe('The area over the mass, in m²/kg.'),
  cr: between(0, 10).optional().describe('The coefficient of radiation pressure. The default is 1.'),
  ballistic_m2_kg: between(0, 10000).optional().describe('Cd A / m. The default is cd times amr.'),
  diameter_m: between(0, 1000).optional().describe('The diameter, for collisions.'),
  mass_kg: between(1e-12, 1e9).optional().describe('The mass.'),
  area_m2: between(0, 1e7).optional().describe('The mean cross-section.'),
  cd: between(0, 10).optional().describe('The drag coefficient. The default is 2.2.'),
};

export const ELEMENT_KINDS = ['osculating', 'mean'] as const;

export const KINDS = ['payload', 'rocket body', 'debris'] as const;
export type Kind = (typeof KINDS)[number];

export const SurfaceSchema = table({ ...SURFACE, kind: oneOf(KINDS).optional().describe('What kind of object it is.') });

export const ObjectSchema = table({
  id: label.optional().describe('The id of the object.'),
  name: label.optional().describe('A name for plots and tables.'),
  epoch: instant.optional().describe("The date of this object's orbit, from which it is carried to the common epoch."),
  ...SurfaceSchema.shape,
  ...ELEMENTS,
  elements: oneOf(ELEMENT_KINDS).optional().describe('Whether the elements are osculating or mean.'),
  resonance: readable(parseResonance, 'must be text like "2:1"')
    .optional()
    .describe(
      'The resonance in which the resonant angle counts: "j:k" for j revolutions in k days, or "moon j:k" for j in k months.',
    ),
  position_km: vector(FARTHEST_KM).optional().describe('The position in GCRF.'),
  velocity_km_s: vector(1000).optional().describe('The velocity in GCRF.'),
  tle: z
    .tuple([text, text], { error: 'must be the two lines of an element set' })
    .optional()
    .describe('The two lines of an element set.'),
});

/** The frame of its elements comes from the scenario. */
export type ObjectKeys = z.output<typeof ObjectSchema> & { frame?: ElementFrame };
export type SurfaceKeys = z.output<typeof SurfaceSchema>;

export const ELEMENT_KEYS = Object.keys(ELEMENTS) as (keyof typeof ELEMENTS)[];
export const SURFACE_KEYS = Object.keys(SURFACE) as (keyof typeof SURFACE)[];
export const NUMERIC_KEYS = [...ELEMENT_KEYS, ...SURFACE_KEYS];
export type NumericKey = (typeof NUMERIC_KEYS)[number];

/** Each of these places an object along its orbit. */
export const ANOMALY_KEYS = ['mean_anomaly_deg', 'true_anomaly_deg', 'resonant_angle_deg'] as const;
