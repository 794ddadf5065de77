import { drawFigures } from 'penumbra-orbits';
import { defineSystem } from 'penumbra-orbits/theory';
import type { Example } from './desk.js';

/** A separable Hamiltonian of one's own: a pendulum whose pivot is shaken, H = p²/2 - (1 + shake cos 2t) cos q. */
export const ownSystem: Example = async ({ pick, run, save }) => {
  // Time is a second angle, which moves at an even rate. Angles are in turns, and the last coordinate holds `shake`.
  defineSystem({
    name: 'shaken-pendulum',
    degreesOfFreedom: 1,
    angles: [true, true],
    keys: { angle_deg: 0, speed: 0, shake: 0.1 },
    start: ({ angle_deg, speed, shake }) => ({ q: [angle_deg / 360, 0, 0, shake], p: [speed] }),
    energy: ({ q, p }) => p[0] ** 2 / 2 + 2 * p[1] - (1 + q[3] * Math.cos(2 * Math.PI * q[1])) * Math.cos(2 * Math.PI * q[0]),
    shader: `
      fn velocity(p: Dual4) -> Dual4 { return (1.0 / TAU) * vector4(part4(p, 0), constant(2.0), Dual(), Dual()); }

      fn force(q: Dual4) -> Dual4 {
        let bob = phasor(part4(q, 0));
        let pivot = phasor(part4(q, 1));
        let shake = value(part4(q, 3));
        return -1.0 * vector4(mul(plus(shake * pivot.re, 1.0), bob.im), shake * mul(pivot.im, bob.re), Dual(), Dual());
      }`,
    method: 's4',
    step: 0.1,
  });
  const count = pick(128, 8);
  const grid = { x: { key: 'angle_deg', from: -90, to: 90, count }, y: { key: 'speed', from: -3, to: 3, count } };
  await save('own-system', drawFigures(await run({ system: 'shaken-pendulum', time: pick(2000, 50), grid })).map);
};
