import * as z from 'zod';
import { DU_KM, FLATTENING } from '../../basics/constants.js';
import { between, flag, oneOf, table, text } from '../../basics/validation.js';
import { AIR_CEILING, AIR_FLOOR, LOWER_AIR, SLOPE_ABOVE_CEILING } from '../atmosphere/atmosphere.js';
import { SOLAR_ACTIVITY_NAMES } from '../atmosphere/space-weather.js';
import { ACTIVITY } from '../atmosphere/thermosphere.js';
import { defineForce, fileName } from './force.js';

const SolarActivity = z.union(
  [
    oneOf(SOLAR_ACTIVITY_NAMES),
    table({
      f107: between(60, 250).describe('A constant solar flux at 10.7 cm, in solar flux units.'),
      ap: between(0, 400).default(15).describe('A constant geomagnetic index.'),
    }),
  ],
  {
    error: `must be one of ${SOLAR_ACTIVITY_NAMES.join(', ')}, or a table of f107 (60 to 250) and ap (0 to 400)`,
  },
);

export const DRAG = defineForce({
  shader: 'drag',
  kind: 'impulse',
  keys: {
    drag: flag.optional().describe('Whether the air acts. By default it does wherever it matters.'),
    solar_activity: SolarActivity.default('observed').describe('The course of the solar activity that heats the air.'),
    space_weather: text.optional().describe("The path of CelesTrak's daily file of F10.7 and Ap."),
    rotating_atmosphere: flag.default(true).describe('Whether the air turns with the Earth.'),
    exponential_atmosphere: table({
      density_kg_m3: between(1e-25, 1e-3).describe('The density at height_km.'),
      height_km: between(0, 10000).describe('The height at which the density is given.'),
      scale_height_km: between(5, 1e6).describe('The rise over which the density falls by a factor of e.'),
    })
      .optional()
      .describe('Air of one scale height, in place of the thermosphere.'),
  },
  isOn: ({ atmosphere }) => atmosphere !== undefined,
  constants: ({ atmosphere }) => ({
    ACTIVITY_REACH: ACTIVITY.reach,
    GREATEST_ACTIVITY: ACTIVITY.greatest,
    USUAL_ACTIVITY: ACTIVITY.usual + Math.log(1000 * DU_KM),
    AIR_CEILING,
    AIR_FLOOR,
    AIR_ROTATION: Number(atmosphere?.rotating ?? false),
    FLATTENING,
    LOWER_AIR_TOP: LOWER_AIR.top,
    LOWER_SCALE_HEIGHT: LOWER_AIR.scaleHeight,
    SLOPE_ABOVE_CEILING,
  }),
  conditions: ({ atmosphere }) => ({ drag: atmosphere !== undefined, exponentialAir: atmosphere?.kind === 'exponential' }),
  caption({ drag, exponential_atmosphere, space_weather, solar_activity: activity }) {
    if (!drag) return false;
    if (exponential_atmosphere) return 'drag (exponential atmosphere)';
    if (space_weather !== undefined) return `drag (corrected MSIS, space weather from ${fileName(space_weather)})`;
    return `drag (${activity === 'observed' ? 'corrected ' : ''}MSIS, solar activity: ${typeof activity === 'string' ? activity.replace('observed', 'observed, then forecast') : `F10.7 = ${activity.f107}, Ap = ${activity.ap}`})`;
  },
});
