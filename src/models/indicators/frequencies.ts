import type { ElementFrame } from '../../basics/frames.js';

// The mean rates of the node and the perigee, from the weighted sums of shaders/orbit/followed_elements.wgsl.

/** Over the first half of a run and over the second. */
export interface Turning {
  /** In turns over the whole span. NaN where the angle was not always defined. */
  node: number[];
  perigee: number[];
}

export interface Frequencies {
  /** In degrees a year. */
  node: number;
  perigee: number;
  /** The change of the two rates between the halves over their size, after Laskar (1993). */
  drift: number;
}

/** A weighted average over less than a turn in each half is a passing rate, and no frequency. */
export const FEWEST_TURNS = 2;
/** In degrees a year: the general precession in right ascension. The kernel counts the node from an origin that has none. */
const EQUINOX_MOTION = 46.1216 / 3600;

export function frequenciesOf(turning: Turning, { years, frame }: { years: number; frame?: ElementFrame }): Frequencies {
  const [node, perigee] = [turning.node, turning.perigee].map(([first, second]) => (first + second) / 2);
  if (Math.abs(node) + Math.abs(perigee || 0) < FEWEST_TURNS) return { node: NaN, perigee: NaN, drift: NaN };
  const change = Math.hypot(turning.node[1] - turning.node[0], turning.perigee[1] - turning.perigee[0]);
  return {
    node: (360 * node) / years + (frame === 'equator-of-date' ? EQUINOX_MOTION : 0),
    perigee: (360 * perigee) / years,
    drift: change / Math.hypot(node, perigee),
  };
}
