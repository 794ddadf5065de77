import { TAU } from '../astro/constants.js';
import { stateOf } from '../astro/elements.js';
import { aboutZ, dot, norm, subtract, type Vector } from '../astro/vector.js';
import type { ModelSystem, PhasePoint } from './system.js';

/** As in the shader. */
const [MASS, AXIS] = [9.547919e-4, 0.35];

/** The extended energy, which is 0. */
function energy({ q, p }: PhasePoint): number {
  const position: Vector = [q[0], q[1], q[2]];
  const jupiter = aboutZ([1, 0, 0], TAU * q[3]);
  const potential = 1 / norm(position) + MASS * (1 / norm(subtract(jupiter, position)) - dot(position, jupiter));
  return (p[0] ** 2 + p[1] ** 2 + p[2] ** 2) / 2 - potential + p[3];
}

/** Hubaux section 5.4.2. The inclination follows from Kozai's constant, √(a (1 - e²)) cos i. Time is in Jupiter's periods. */
export const KOZAI: ModelSystem = {
  name: 'kozai',
  title: "Kozai's resonance in the restricted three-body problem",
  shader: 'systems/kozai.wgsl',
  degreesOfFreedom: 3,
  angles: [false, false, false, true],
  keys: { kozai_constant: 0.41833, e_cos_argp: 0, e_sin_argp: 0 },
  start({ kozai_constant: constant, e_cos_argp: k, e_sin_argp: h }) {
    const e = Math.hypot(k, h);
    const i = Math.acos(constant / Math.sqrt(AXIS * (1 - e * e)));
    if (Number.isNaN(i) || e > 0.95) return undefined;
    const { position, velocity } = stateOf({ a: AXIS, e, i, node: 0, perigee: Math.atan2(h, k), meanAnomaly: 0 });
    const q = [...position, 0];
    return { q, p: [...velocity, -energy({ q, p: [...velocity, 0] })] };
  },
  energy,
  method: 's4',
  step: 0.008,
};
