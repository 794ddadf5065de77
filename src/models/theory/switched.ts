import { DAY } from '../../basics/constants.js';
import { asState, type State } from '../../basics/elements.js';
import { addScaled, norm, type Vector } from '../../basics/vector.js';
import { accelerationOf } from '../cartesian/forces.js';
import { shadowDepth } from '../cartesian/shadow.js';
import type { ForceModel, Surface } from '../forces/force-model.js';
import { shadowCrossings } from './escobal.js';
import { rk4Step } from './rk4.js';

/** A crossing that is nearer than this has been reached. */
const NEAR = 1e-7;

/** The reference of Hubaux's appendix C: RK4, with steps that stop at the cylinder's edges, where sunlight is switched off and on. */
export function integrateSwitched(
  model: ForceModel,
  surface: Surface,
  start: State,
  epoch: number,
  span: number,
  step: number,
): State {
  const unshaded: ForceModel = { ...model, shadow: 'none' };
  const sunAt = (time: number): Vector => model.ephemeris.sun(epoch + time / DAY);
  let y = [...start.position, ...start.velocity];
  for (let time = 0; time < span - 1e-12;) {
    const state = asState(y);
    const waits = (sun: Vector): number[] => shadowCrossings(state, sun)?.map(({ wait }) => wait) ?? [];
    let length = Math.min(step, span - time);
    const isNear = Math.abs(shadowDepth(state.position, sunAt(time))) < 3 * step * norm(state.velocity);
    // The Sun moves on while the object gets there.
    for (let round = 0; isNear && round < 2; round++)
      length = Math.min(step, span - time, ...waits(sunAt(time + length)).filter((wait) => wait > NEAR));
    const middle = addScaled(
      addScaled(state.position, length / 2, state.velocity),
      -(length ** 2) / 8 / norm(state.position) ** 3,
      state.position,
    );
    const felt = shadowDepth(middle, sunAt(time + length / 2)) > 0 ? surface : { ...surface, radiation: 0 };
    y = rk4Step((t, at) => [...at.slice(3), ...accelerationOf(unshaded, felt, asState(at), epoch + t / DAY)], time, y, length);
    time += length;
  }
  return asState(y);
}
