import { DAY, TAU, TU_SECONDS } from '../basics/constants.js';
import { sizeAndShapeOf } from '../basics/elements.js';
import { isAveraged } from '../models/forces/force-model.js';
import { averagedStepOf, SHORTEST_AVERAGED_STEP } from '../models/integration/averaging.js';
import { SHORTEST_DIRECT_STEP, StepRule, stepsPerRevolution } from '../models/integration/step-rule.js';
import { surfaceOf } from './objects/surface.js';
import type { Plan } from './plan.js';
import { probesOf } from './scenario/sources/ensemble.js';

/** In TU: the longest step between two kicks that any orbit starts with. */
function longestStepIn({ ensemble, integrator, model }: Plan): number {
  const rule = new StepRule(model);
  const steps = probesOf(ensemble).map((probe) => {
    const { a, e } = sizeAndShapeOf(probe.state(0));
    if (isAveraged(integrator)) return averagedStepOf(integrator, a);
    if (e >= 1) return 0;
    const count = stepsPerRevolution(integrator, model, rule.classify(a, e, surfaceOf(probe)), a, e);
    return (TAU * a ** 1.5) / count / integrator.scheme.stages.length;
  });
  return Math.max(0, ...steps);
}

/** A step as a user would write it, rounded down. */
function written(step: number): string {
  const [value, unit] = step < 0.01 * DAY ? [step * TU_SECONDS, 's'] : [step / DAY, 'd'];
  const digit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return `"${+(digit * Math.floor(value / digit)).toPrecision(2)} ${unit}"`;
}

/** Says that a user's force changes in time too fast for the run's steps, and what would follow it. */
export function unfollowedFormulaOf(plan: Plan): string | undefined {
  const needed = plan.model.custom?.longestStep ?? Infinity;
  if (needed === Infinity || longestStepIn(plan) <= needed) return undefined;
  const needsDirect = isAveraged(plan.integrator) && needed < 1.1 * SHORTEST_AVERAGED_STEP;
  const remedy =
    needed < 1.1 * SHORTEST_DIRECT_STEP
      ? `It would take a step of ${written(needed)}, which is shorter than any that is allowed; spread the change over a longer time`
      : `To follow it, set ${needsDirect ? 'integrator.method = "direct" and ' : ''}integrator.step = ${written(needed)}`;
  return `forces.custom changes with days faster than the steps follow, so its effect may be lost or counted many times over. ${remedy}`;
}
