import { DAY } from '../../basics/constants.js';
import type { State } from '../../basics/elements.js';
import { norm, type Vector } from '../../basics/vector.js';
import type { ForceModel, Surface } from '../forces/force-model.js';
import { extrapolate, type Derivative } from './extrapolation.js';
import { accelerationOf } from './forces.js';
import { shadowDepth } from './shadow.js';

const asState = (y: number[]): State => ({ position: y.slice(0, 3) as Vector, velocity: y.slice(3) as Vector });

/**
 * Integrates one orbit in Cartesian f64 from `epoch` (days) for `span` (TU), resolving each edge of the shadow.
 * It is slow, and shares neither formulas nor tables with the engine.
 */
export function integrateDirectly(model: ForceModel, surface: Surface, start: State, epoch: number, span: number): State {
  const derivative: Derivative = (time, y) => [...y.slice(3), ...accelerationOf(model, surface, asState(y), epoch + time / DAY)];
  const longestStep = (time: number, y: number[]): number => {
    const { position, velocity } = asState(y);
    const crossing = norm(position) / norm(velocity);
    if (model.shadow === 'none' || surface.radiation === 0) return crossing;
    // Near the shadow, the depth changes with the square of the angle.
    return (
      crossing *
      Math.max(
        0.004,
        0.5 * Math.min(1, Math.abs(shadowDepth(position, model.ephemeris.sun(epoch + time / DAY))) / norm(position)) ** 0.7,
      )
    );
  };
  return asState(extrapolate(derivative, [...start.position, ...start.velocity], 0, span, { tolerance: 1e-13, longestStep }));
}
