import { GM_SUN } from '../../basics/constants.js';
import { flag } from '../../basics/validation.js';
import { defineForce } from './force.js';

/** Its gravity, and its radiation pressure in full sunlight. Both fall with the square of the distance. */
export const SUN = defineForce({
  shader: 'sun',
  kind: 'perturbation',
  keys: { sun: flag.default(true).describe("Whether the Sun's gravity acts.") },
  isOn: ({ sunGravity, radiation }) => sunGravity || radiation,
  constants: ({ sunGravity }) => ({ GM_SUN: sunGravity ? GM_SUN : 0 }),
  caption: ({ sun }) => sun && 'Sun',
});
