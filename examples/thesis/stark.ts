import { starkMotion, type Series, type Vector } from 'penumbra-orbits/theory';
import type { Example } from './desk.js';

const STARTS: Record<string, [Vector, Vector]> = {
  bounded: [
    [1, 0, 0],
    [0, 1, 0],
  ],
  'unbounded-plane': [
    [1, 0, 1],
    [-1, 0, 1],
  ],
  unbounded: [
    [1, 0, 1],
    [0, 0.3, 1],
  ],
};

/** Hubaux (2013), appendix E. */
export const stark: Example = async ({ pick, save }) => {
  const count = pick(1500, 10);
  for (const [name, [position, velocity]] of Object.entries(STARTS)) {
    const path = Array.from(
      { length: count + 1 },
      (_, k) => starkMotion({ position, velocity }, 0.05, (100 * k) / count).position,
    );
    console.log(`${name}: at t = 100, r = (${path[count].map((x) => x.toFixed(7)).join(', ')})`);
    const series = ['x', 'y'].map((axis, k): Series => ({ name: axis, points: path.map((point) => [point[k], point[2]]) }));
    await save(`stark-${name}`, {
      title: 'The Stark problem',
      caption: `μ = 1 and F = 0.05 along z, from r = (${position.join(', ')}) and v = (${velocity.join(', ')}).`,
      x: { title: 'x or y' },
      y: { title: 'z' },
      series,
    });
  }
};
