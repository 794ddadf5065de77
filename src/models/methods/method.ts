import type { Shape } from '../../basics/elements.js';
import type { ForceModel, Surface } from '../forces/force-model.js';
import type { Force } from '../forces/force.js';
import type { IndicatorName } from '../indicators/tracking.js';
import type { Scheme } from '../integration/schemes.js';
import type { Resonance } from '../theory/resonance.js';
import type { AveragedOrbit } from './limits.js';

/** In TU, for a bound orbit. */
export type StepOfOrbit = (shape: Shape, surface: Surface) => number;

/** A method, with what the user has chosen of it. */
export interface Integrator {
  method: Method;
  /** The value of integrator.method, which for the direct method names a scheme. */
  name: string;
  scheme: Scheme;
  /** The mean time of one step, in TU. Without it each orbit gets the step that it needs. */
  step?: number;
  /** Divides the steps that are chosen. */
  refinement: number;
}

/** All that the program knows of one way to advance orbits, beside its kernels. */
export interface Method {
  name: 'direct' | 'averaged' | 'secular';
  /** If so, it follows neither the place along the orbit nor a flyby of the Moon. */
  holdsMeanElements: boolean;
  /** What its results must say of it. */
  note?: string;

  /** The TU in a unit of the engine's clock, which stretches its steps, its segments of the ephemeris and its windows alike. */
  clockUnit: number;
  /** In TU: the range of a step that the user sets. */
  stepLimits: [shortest: number, longest: number];
  /** The step that each orbit starts with. */
  steps(integrator: Integrator, model: ForceModel): StepOfOrbit;
  /** A longer step than this does not resolve the forces. */
  safeSteps?(integrator: Integrator, model: ForceModel): StepOfOrbit;
  /** In TU: how far beyond the engine's usual margin a step may read the ephemeris. */
  reach(integrator: Integrator): number;
  /** About what each stage of a step costs, in kicks of the direct method. */
  kicksPerStage: number;

  /** The forces that it can take. Any other is refused. Left out, it takes them all. */
  forces?: Force[];
  /** The keys of [forces] that it leaves out, as its note says, with the values that stand for that. */
  omitted?: { drag: false; order: 0 };
  /** An impulse changes a, which such a method holds fixed. */
  refusesImpulses?: true;
  /** The model as its kernels see it. */
  carried?(model: ForceModel): ForceModel;
  /** The indicators that it cannot give, and those that it gives badly, each with the reason. */
  refusedIndicators?: Partial<Record<IndicatorName, string>>;
  doubtfulIndicators?: Partial<Record<IndicatorName, string>>;
  hasResonance(resonance: Resonance): boolean;
  /** Which of the limits of averaging an orbit has passed, or 0. */
  limitOf?(orbit: AveragedOrbit, model: ForceModel): number;

  verification: {
    /** The method that averages less. Left out, it is this one in f64. */
    against?: 'direct' | 'averaged';
    /** Two runs. They disagree with each other on the orbits that no run can judge. */
    runs: { refinement: number; density?: number; moonMass?: number }[];
    /** In years. An event falls on one revolution or the next, or in mean elements on one step or the next. */
    leastYears: { end: number; entry: number };
    /** The finest that it keeps of an orbit that lasts. */
    keeps: 'position' | 'elements' | 'extremes';
  };
}

/** The kicks of the direct method that one TU of each orbit costs. */
export function costRuleOf(integrator: Integrator, model: ForceModel): StepOfOrbit {
  const stepOf = integrator.method.steps(integrator, model);
  return (shape, surface) => (integrator.method.kicksPerStage * integrator.scheme.stages.length) / stepOf(shape, surface);
}
