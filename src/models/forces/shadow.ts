import { SUN_RADIUS } from '../../basics/constants.js';
import { between, oneOf } from '../../basics/validation.js';
import { SHADOWS } from './force-model.js';
import { defineForce } from './force.js';

/** The γ of Hubaux (2013), eq. 3.8. */
const CYLINDER_SHARPNESS = 1e9;

/** The sunlight that the Earth withholds. It is an impulse at each kick only if it is sampled; else see eclipse.wgsl. */
export const SHADOW = defineForce({
  shader: 'light',
  kind: 'impulse',
  keys: {
    shadow: oneOf(SHADOWS).default('conical').describe("The model of the Earth's shadow."),
    shadow_sharpness: between(1, 1e6).default(8).describe('The δ of the conical shadow, in Hubaux (2013).'),
  },
  isOn: ({ radiation, shadow, sampledShadow = false }) => radiation && shadow !== 'none' && sampledShadow,
  constants: ({ shadow, shadowSharpness }) => ({
    SUN_RADIUS,
    SHARPNESS: shadow === 'conical' ? 0 : CYLINDER_SHARPNESS,
    // In eq. 3.26 the penumbra's width is 2 R times the Sun's angular radius, to 3 parts in 10,000.
    SHARPNESS_BY_DISTANCE: shadow === 'conical' ? (shadowSharpness * Math.PI) / SUN_RADIUS : 0,
  }),
  conditions: ({ radiation, shadow, sampledShadow }) => ({
    shadow: radiation && shadow !== 'none' && !sampledShadow,
    discs: shadow === 'montenbruck-gill',
  }),
  caption: ({ shadow, shadow_sharpness }) =>
    `radiation pressure with ${shadow === 'none' ? 'no' : `the ${shadow}`} shadow${shadow === 'conical' ? ` (δ = ${shadow_sharpness})` : ''}`,
});
