import { DAY, TU_SECONDS } from '../basics/constants.js';
import { DIRECT } from '../models/methods/direct.js';
import type { Plan } from './plan.js';
import { boundOrbitsOf } from './scenario/sources/ensemble.js';

/** A step as a user would write it, rounded down. */
function written(step: number): string {
  const [value, unit] = step < 0.01 * DAY ? [step * TU_SECONDS, 's'] : [step / DAY, 'd'];
  const digit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return `"${+(digit * Math.floor(value / digit)).toPrecision(2)} ${unit}"`;
}

/** Says that a user's force changes in time too fast for the run's steps, and what would follow it. */
export function unfollowedFormulaOf({
  ensemble,
  integrator,
  model,
}: Pick<Plan, 'ensemble' | 'integrator' | 'model'>): string | undefined {
  const needed = model.custom?.longestStep ?? Infinity;
  if (needed === Infinity) return undefined;
  const stepOf = integrator.method.steps(integrator, model);
  if (boundOrbitsOf(ensemble).every(({ shape, surface }) => stepOf(shape, surface) <= needed * integrator.scheme.stages.length))
    return undefined;
  const needsDirect = needed < 1.1 * integrator.method.stepLimits[0];
  const remedy =
    needed < 1.1 * DIRECT.stepLimits[0]
      ? `It would take a step of ${written(needed)}, which is shorter than any that is allowed; spread the change over a longer time`
      : `To follow it, set ${needsDirect ? 'integrator.method = "direct" and ' : ''}integrator.step = ${written(needed)}`;
  return `forces.custom changes with days faster than the steps follow, so its effect may be lost or counted many times over. ${remedy}`;
}
