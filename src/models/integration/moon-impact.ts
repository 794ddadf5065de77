import { GM_MOON, MOON_RADIUS } from '../../basics/constants.js';
import { displaced, type State } from '../../basics/elements.js';
import { addScaled, dot, norm, scale, subtract, type Vector } from '../../basics/vector.js';

/** A step covers this share of the way to the Moon's centre. */
const STEP_SHARE = 0.02;
const MOST_STEPS = 2000;
/** In DU: about a metre. */
const TOUCHING = 2e-8;

const attraction = (mass: number, offset: Vector): Vector => scale(-mass / norm(offset) ** 3, offset);

/**
 * Follows an orbit that the kernel has found aimed at the Moon, under the Earth and the Moon alone, by Runge and
 * Kutta's classical method. It stops at the surface, at its closest approach, or at `until`, and says whether it hit.
 */
export function fallToMoon(
  start: State & { time: number },
  moonAt: (time: number) => Vector,
  until: number,
): State & { time: number; hasHit: boolean } {
  const rates = ({ position, velocity }: State, time: number): State => {
    const moon = moonAt(time);
    const tide = addScaled(attraction(GM_MOON, subtract(position, moon)), 1, attraction(GM_MOON, moon));
    return { position: velocity, velocity: addScaled(tide, 1, attraction(1, position)) };
  };
  let state: State = start;
  let time = start.time;
  for (let round = 0; round < MOST_STEPS; round++) {
    const offset = subtract(state.position, moonAt(time));
    const approach = addScaled(state.velocity, -500, subtract(moonAt(time + 1e-3), moonAt(time - 1e-3)));
    const height = norm(offset) - MOON_RADIUS;
    const hasArrived = height < TOUCHING || dot(offset, approach) >= 0;
    if (hasArrived && time <= until) break;
    if (time === until) return { ...state, time, hasHit: false };
    const longest = (STEP_SHARE * norm(offset)) / norm(approach);
    const step = time > until ? Math.max(until - time, -longest) : Math.min(longest, height / norm(approach), until - time);
    const first = rates(state, time);
    const second = rates(displaced(state, step / 2, first), time + step / 2);
    const third = rates(displaced(state, step / 2, second), time + step / 2);
    const fourth = rates(displaced(state, step, third), time + step);
    state = displaced(state, step / 6, displaced(displaced(first, 2, displaced(second, 1, third)), 1, fourth));
    time = step === until - time ? until : time + step;
  }
  return { ...state, time, hasHit: true };
}
