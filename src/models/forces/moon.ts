import { GM_MOON, MOON_RADIUS } from '../../basics/constants.js';
import { flag } from '../../basics/validation.js';
import { hasMoonSurface } from './force-model.js';
import { defineForce } from './force.js';

export const MOON = defineForce({
  shader: 'moon',
  kind: 'perturbation',
  keys: { moon: flag.default(true).describe("Whether the Moon's gravity acts.") },
  isOn: ({ moonGravity }) => moonGravity,
  constants: ({ moonMass = GM_MOON }) => ({ GM_MOON: moonMass, MOON_RADIUS }),
  conditions: (model) => ({ moonSurface: hasMoonSurface(model) }),
  caption: ({ moon }) => moon && 'Moon',
});
