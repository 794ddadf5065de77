import { EARTH_RADIUS, GM_MOON, GM_SUN } from '../../basics/constants.js';
import { between, flag } from '../../basics/validation.js';
import { defineForce } from './force.js';

export const SOLID_TIDES = defineForce({
  shader: 'solid_tides',
  kind: 'perturbation',
  keys: {
    solid_tides: flag.default(false).describe('Whether the tides of the solid Earth act.'),
    love_number: between(0, 1).default(0.3).describe('The k₂ of the solid tides.'),
  },
  isOn: (_, { solid_tides }) => solid_tides,
  constants: (_, { love_number }) => ({
    LUNAR_TIDE: love_number * GM_MOON * EARTH_RADIUS ** 5,
    SOLAR_TIDE: love_number * GM_SUN * EARTH_RADIUS ** 5,
  }),
  caption: ({ solid_tides }) => solid_tides && 'solid tides',
});
