import type { SeparableSystem } from './system.js';

const potential = (x: number, y: number): number => (x * x + y * y) / 2 + x * x * y - y ** 3 / 3;

/** A start lies on the surface of a given energy, with px >= 0. */
export const HENON_HEILES: SeparableSystem = {
  name: 'henon-heiles',
  shader: 'systems/henon_heiles.wgsl',
  degreesOfFreedom: 2,
  keys: { energy: 0.118, x: 0, y: 0, py: 0 },
  start({ energy, x, y, py }) {
    const px2 = 2 * (energy - potential(x, y)) - py * py;
    return px2 >= 0 ? { q: [x, y], p: [Math.sqrt(px2), py] } : undefined;
  },
  energy: ({ q: [x, y], p: [px, py] }) => (px * px + py * py) / 2 + potential(x, y),
  method: 's4',
  step: 0.05,
};
