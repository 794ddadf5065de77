import { DAY, DU_KM, ESCAPE_AXIS, ESCAPE_RADIUS, MOON_RADIUS } from '../../basics/constants.js';
import { asState, sizeAndShapeOf, type State } from '../../basics/elements.js';
import { dot, norm, subtract, unit, type Vector } from '../../basics/vector.js';
import { type ForceModel, hasMoonSurface, isInFlyby, type Surface } from '../forces/force-model.js';
import { reentryRadiusOf } from '../forces/reentry.js';
import { type Derivative, extrapolate, type ExtrapolationOptions } from './extrapolation.js';
import { accelerationOf } from './forces.js';
import { shadowDepth } from './shadow.js';

/** Of the time that an orbit takes to cover its radius. Near the shadow, the depth changes with the square of the angle. */
function shareNearShadow(model: ForceModel, surface: Surface, position: Vector, day: number): number {
  if (model.shadow === 'none' || surface.radiation === 0) return 1;
  const depth = Math.abs(shadowDepth(position, model.ephemeris.sun(day)));
  return Math.max(0.004, 0.5 * Math.min(1, depth / norm(position)) ** 0.7);
}

/**
 * Integrates one orbit in Cartesian f64 from `epoch` (days) for `span` (TU), resolving each edge of the shadow.
 * It is slow, and shares neither formulas nor tables with the engine.
 */
export function integrateDirectly(
  model: ForceModel,
  surface: Surface,
  start: State,
  epoch: number,
  span: number,
  options: Partial<ExtrapolationOptions> = {},
): State {
  const derivative: Derivative = (time, y) => [
    ...y.slice(3),
    ...accelerationOf(model, surface, asState(y), epoch + time / DAY, time / DAY),
  ];
  const longestStep = (time: number, y: number[]): number => {
    const { position, velocity } = asState(y);
    const crossing = norm(position) / norm(velocity);
    return Math.min(
      crossing * shareNearShadow(model, surface, position, epoch + time / DAY),
      options.longestStep?.(time, y) ?? Infinity,
    );
  };
  const settings = { tolerance: 1e-13, ...options, longestStep };
  return asState(extrapolate(derivative, [...start.position, ...start.velocity], 0, span, settings));
}

export interface Fate extends State {
  status: 'ok' | 'reentered' | 'escaped' | 'moon_impact';
  time: number;
}

/** In DU: how far below a surface one step may end. */
const OVERSHOOT = 2 / DU_KM;

/** How and when an orbit ends within the span. `margin` raises the surfaces of the air and of the Moon. */
export function fateOf(model: ForceModel, surface: Surface, start: State, epoch: number, span: number, margin = 0): Fate {
  const inverseAxisOf = (state: State): number => 1 / sizeAndShapeOf(state).a;
  const heightsAt = (time: number, state: State): { reentered: number; moon_impact: number } => {
    const moon = hasMoonSurface(model) && model.ephemeris.moon(epoch + time / DAY);
    return {
      reentered: norm(state.position) - reentryRadiusOf(model, surface.ballistic, 1 / inverseAxisOf(state)) - margin,
      moon_impact: moon ? norm(subtract(state.position, moon)) - MOON_RADIUS - margin : Infinity,
    };
  };
  let end: Pick<Fate, 'status' | 'time'> = { status: 'ok', time: span };
  const state = integrateDirectly(model, surface, start, epoch, span, {
    tolerance: 1e-11,
    // No step may pass through a surface and out again.
    longestStep(time, y) {
      const now = asState(y);
      const { reentered, moon_impact } = heightsAt(time, now);
      const { a, e } = sizeAndShapeOf(now);
      const dips = norm(now.position) - a * (1 - e) > reentered - 10 * OVERSHOOT;
      const sinking = Math.abs(dot(unit(now.position), now.velocity)) + 0.02 * norm(now.velocity);
      const toMoon = (moon_impact + OVERSHOOT) / (norm(now.velocity) + 1);
      return Math.min(dips ? (reentered + OVERSHOOT) / sinking : Infinity, toMoon, 4 * (model.custom?.longestStep ?? Infinity));
    },
    hasEnded(time, y) {
      const now = asState(y);
      const { reentered, moon_impact } = heightsAt(time, now);
      const isWide = inverseAxisOf(now) < 1 / ESCAPE_AXIS && !isInFlyby(model, now.position, epoch + time / DAY);
      const hasEscaped = isWide || norm(now.position) > ESCAPE_RADIUS;
      const status = reentered < 0 ? 'reentered' : moon_impact < 0 ? 'moon_impact' : hasEscaped ? 'escaped' : 'ok';
      if (status !== 'ok') end = { status, time };
      return status !== 'ok';
    },
  });
  return { ...state, ...end };
}
