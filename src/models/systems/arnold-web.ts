import { TAU } from '../../basics/constants.js';
import type { SeparableSystem } from './system.js';

/** Hubaux eq. 5.20. The angles start at 0. */
export const ARNOLD_WEB: SeparableSystem = {
  name: 'arnold-web',
  shader: 'systems/arnold_web.wgsl',
  degreesOfFreedom: 3,
  angles: [true, true, true],
  inActions: true,
  keys: { nu: 0.007, I1: 0, I2: 0, I3: 1 },
  start: ({ nu, I1, I2, I3 }) => ({ q: [0, 0, 0, nu], p: [I1, I2, I3] }),
  energy: ({ q, p }) =>
    (p[0] ** 2 + p[1] ** 2) / 2 + p[2] + q[3] / q.slice(0, 3).reduce((sum, turns) => sum + Math.cos(TAU * turns), 4),
  method: 's4',
  step: 0.2,
};
