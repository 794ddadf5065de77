import { localFrame, type State } from '../astro/elements.js';
import { randomStream } from '../astro/random.js';
import { applyTransposed, dot, norm, scale, type Vector } from '../astro/vector.js';

/** Sums of the growth dl of l = ln|deviation| at times s: of dl, of s dl and of s ln(s) dl. */
export type GrowthSums = [total: number, byTime: number, byLogTime: number];

/** Adds the kernel's f32 sums, in which times are relative to `reference` (shaders/orbit/growth.wgsl). */
export function addGrowth(sums: ArrayLike<number>, [total, byTime, byLogTime]: GrowthSums, reference: number): GrowthSums {
  const moment = byTime + reference * total;
  return [sums[0] + total, sums[1] + moment, sums[2] + byLogTime + Math.log(reference) * moment];
}

/** Y(t) = (2/t) ∫ s dl (Hubaux eq. 5.8), whose mean over time (eq. 5.10) is (2/t) ∫ s ln(t/s) dl. */
export function meanMegno([, byTime, byLogTime]: GrowthSums, time: number): number {
  return (2 * (Math.log(time) * byTime - byLogTime)) / time;
}

/**
 * The seeded first deviation, as a function of the orbit. It has one direction in every orbit's own frame,
 * so that maps are smooth, and it always changes a, so that the shear shows from the start.
 */
export function firstDeviation(seed: number): (state: State) => State {
  const random = randomStream(seed);
  const size = (): number => 0.5 + 0.5 * random();
  const signed = (): number => (random() < 0.5 ? -size() : size());
  const offset: Vector = [size(), signed(), signed()];
  const [faster, turned, tilted] = [size(), signed(), signed()];
  return (state) => {
    const frame = localFrame(state);
    const [radial, transverse] = [dot(state.velocity, frame[0]), dot(state.velocity, frame[1])];
    const velocity: Vector = [
      faster * radial + turned * transverse,
      faster * transverse - turned * radial,
      tilted * norm(state.velocity),
    ];
    // Near the perigee of an eccentric orbit, a answers strongly to any change.
    const gentle = 1 - (norm(state.position) * dot(state.velocity, state.velocity)) / 2;
    return {
      position: scale(gentle * norm(state.position), applyTransposed(frame, offset)),
      velocity: scale(gentle, applyTransposed(frame, velocity)),
    };
  };
}
