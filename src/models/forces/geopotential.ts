import { text, wholeNumber } from '../../basics/validation.js';
import { MAX_DEGREE } from '../gravity/field.js';
import { defineForce, fileName } from './force.js';

export const GEOPOTENTIAL = defineForce({
  shader: 'geopotential',
  kind: 'perturbation',
  keys: {
    degree: wholeNumber(0, MAX_DEGREE).optional(),
    order: wholeNumber(0, MAX_DEGREE).optional(),
    gravity_file: text.optional(),
  },
  isOn: ({ field }) => field.degree >= 2,
  constants: ({ field }) => ({ FIELD_RADIUS: field.radius }),
  conditions: ({ field, ephemeris }) => ({ tesseral: field.order >= 1, precession: ephemeris.equator !== undefined }),
  caption: ({ degree = 0, order = 0, gravity_file = 'EGM96' }) =>
    degree < 2 ? 'Point mass' : `${fileName(gravity_file)} ${degree} × ${order}`,
});
