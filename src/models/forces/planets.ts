import { oneOf, several } from '../../basics/validation.js';
import { PLANETS } from '../ephemeris/planets.js';
import { defineForce } from './force.js';

export const PLANETARY_TIDES = defineForce({
  shader: 'planets',
  kind: 'perturbation',
  keys: { planets: several(oneOf(PLANETS)).optional().describe('The planets whose gravity acts.') },
  isOn: ({ planets = [] }) => planets.length > 0,
  caption: ({ planets = [] }) => planets.length > 0 && 'planets',
});
