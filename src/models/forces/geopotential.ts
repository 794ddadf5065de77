import * as z from 'zod';
import { text, wholeNumber } from '../../basics/validation.js';
import { MAX_DEGREE } from '../gravity/field.js';
import { defineForce, fileName } from './force.js';

const PAIRS = 'must be pairs of a degree and an order, like [[2, 0], [2, 2]]';

export const GEOPOTENTIAL = defineForce({
  shader: 'geopotential',
  kind: 'perturbation',
  keys: {
    degree: wholeNumber(0, MAX_DEGREE).optional().describe("The greatest degree of the Earth's field. 0 is a point mass."),
    order: wholeNumber(0, MAX_DEGREE).optional().describe("The greatest order of the Earth's field. The default is its degree."),
    harmonics: z
      .array(z.tuple([wholeNumber(2, MAX_DEGREE), wholeNumber(0, MAX_DEGREE)], { error: PAIRS }), { error: PAIRS })
      .optional()
      .describe('The only terms of the field to keep, each as its degree and its order.'),
    gravity_file: text.optional().describe('The path of a gravity field, in place of EGM96.'),
  },
  isOn: ({ field }) => field.degree >= 2,
  constants: ({ field }) => ({ FIELD_RADIUS: field.radius }),
  conditions: ({ field, ephemeris }) => ({ tesseral: field.order >= 1, precession: ephemeris.equator !== undefined }),
  caption({ degree = 0, order = 0, gravity_file = 'EGM96', harmonics }) {
    const terms = harmonics ? `terms ${harmonics.map(([n, m]) => `(${n}, ${m})`).join(' ')} alone` : `${degree} × ${order}`;
    return degree < 2 ? 'Point mass' : `${fileName(gravity_file)} ${terms}`;
  },
});
