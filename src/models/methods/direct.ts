import { TAU } from '../../basics/constants.js';
import { StepRule, stepsPerRevolution } from '../integration/step-rule.js';
import type { Method } from './method.js';

/** The direct method follows each revolution, by any of the schemes. See docs/method.md. */
export const DIRECT: Method = {
  name: 'direct',
  holdsMeanElements: false,
  clockUnit: 1,
  // The shortest is some 30 of the units in which a record counts time.
  stepLimits: [2e-6, 4],
  steps(integrator, model) {
    const rule = new StepRule(model);
    return ({ a, e }, surface) => (TAU * a ** 1.5) / stepsPerRevolution(integrator, model, rule.classify(a, e, surface), a, e);
  },
  safeSteps(integrator, model) {
    const { scheme } = integrator;
    const usual = DIRECT.steps({ ...integrator, step: undefined, refinement: 1 }, model);
    // The default steps of the other schemes, and of a sampled shadow, are on the safe side.
    const margin = scheme.kind === 'kepler' && !model.sampledShadow ? (scheme.relativeStepCount * scheme.stages.length) / 0.8 : 5;
    return (shape, surface) => (scheme.kind === 'extrapolation' ? Infinity : margin * usual(shape, surface));
  },
  reach: () => 0,
  kicksPerStage: 1,
  hasResonance: () => true,
  verification: {
    // No simple fraction of each other or of 1, so that no two of the runs share a step resonance.
    runs: [{ refinement: 2.37 }, { refinement: 1.73 }],
    leastYears: { end: 0.003, entry: 0.003 },
    keeps: 'position',
  },
};
