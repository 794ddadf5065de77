import { DAY, TAU, TU_SECONDS } from '../../basics/constants.js';
import { parseDuration } from '../../basics/duration.js';
import { elementsOf } from '../../basics/elements.js';
import { InputError, shown } from '../../basics/errors.js';
import { isAveraged, type Integrator } from '../../models/forces/force-model.js';
import {
  AVERAGED_METHOD,
  LONGEST_AVERAGED_STEP,
  longestAveragedStepOf,
  SHORTEST_AVERAGED_STEP,
} from '../../models/integration/averaging.js';
import { SCHEMES, withCorrector } from '../../models/integration/schemes.js';
import {
  isSecular,
  LONGEST_SECULAR_STEP,
  safeSecularStepOf,
  SECULAR_METHOD,
  SHORTEST_SECULAR_STEP,
} from '../../models/integration/secular.js';
import { SHORTEST_DIRECT_STEP, StepRule, stepsPerRevolution } from '../../models/integration/step-rule.js';
import { asSeparable } from '../../models/systems/system.js';
import { surfaceOf } from '../objects/surface.js';
import type { Plan } from '../plan.js';
import type { Inputs } from './inputs.js';
import type { ScenarioPlan } from './scenario-plan.js';
import type { Scenario } from './schema.js';
import { probesOf, type Probe } from './sources/ensemble.js';

const LONGEST_STEP = 4;

function checkMeanStep(step: number, method: string, shortest: number, longest: number): void {
  if (step >= shortest && step <= longest) return;
  throw new InputError(
    `integrator.step over integrator.refinement must be from ${shortest / DAY} d to ${Math.round(longest / DAY)} d for the ${method} method, not ${+(step / DAY).toPrecision(3)} d`,
  );
}

export const holdsMeanElements = ({ integrator }: Scenario): boolean => SCHEMES[integrator.method].kind === 'averaged';

/** Refuses what the averaged and the secular method cannot give. */
export function checkMeanMethod({ integrator: { method }, forces }: Scenario, indicators: string[]): void {
  if (indicators.includes('energy'))
    throw new InputError(`indicators: energy cannot go with the ${method} method, which has no extended energy`);
  const lacking =
    (indicators.includes('swing') && 'indicators: swing') ||
    (forces.planets?.length && 'forces.planets') ||
    (forces.custom?.length && 'forces.custom') ||
    (forces.solid_tides && 'forces.solid_tides');
  if (method === SECULAR_METHOD && lacking)
    throw new InputError(`${lacking} cannot go with the secular method; use integrator.method = "averaged"`);
}

export function integratorOf({ integrator: { method, step, refinement, corrector } }: Scenario): Integrator {
  const length = step === undefined ? undefined : parseDuration(step);
  if (method === AVERAGED_METHOD)
    checkMeanStep(longestAveragedStepOf({ step: length, refinement }), method, SHORTEST_AVERAGED_STEP, LONGEST_AVERAGED_STEP);
  else if (method === SECULAR_METHOD && length !== undefined)
    checkMeanStep(length / refinement, method, SHORTEST_SECULAR_STEP, LONGEST_SECULAR_STEP);
  else if (length !== undefined && (length < SHORTEST_DIRECT_STEP * refinement || length > LONGEST_STEP * refinement)) {
    throw new InputError(
      `integrator.step must be from ${SHORTEST_DIRECT_STEP} ut to ${LONGEST_STEP} ut (1 ut is ${TU_SECONDS.toFixed(1)} s), not ${shown(step)}`,
    );
  }
  if (corrector && !/^s[ab]{3}/.test(method))
    throw new InputError(`integrator.corrector is for the saba and sbab methods, not ${method}`);
  return { method, scheme: corrector ? withCorrector(SCHEMES[method]) : SCHEMES[method], step: length, refinement };
}

/** A step that the user sets is obeyed, but not in silence when it is too long. */
export function checkStep({ integrator, ensemble, model, scenario }: ScenarioPlan, inputs: Inputs): void {
  if (integrator.step === undefined) return;
  const step = integrator.step / integrator.refinement;
  const subject = `integrator.step = ${shown(scenario.integrator.step)}`;
  const warnOf = (id: string | undefined): void => {
    if (id !== undefined)
      inputs.warn(`${subject} is too long to resolve the forces on ${id}; leave it out to give each orbit its own`);
  };
  const isUnsafe = (probe: Probe): boolean => step > 1.5 * safeSecularStepOf(elementsOf(probe.state(0)), surfaceOf(probe), model);
  if (isSecular(integrator)) warnOf(probesOf(ensemble).find(isUnsafe)?.id);
  if (isAveraged(integrator)) return;
  const rule = new StepRule(model);
  let coarse: string | undefined;
  for (let i = ensemble.count - 1; i >= 0; i -= Math.ceil(ensemble.count / 10007)) {
    const member = ensemble.member(i);
    if (!member.state) continue;
    const { a, e } = elementsOf(member.state(0));
    const steps = (TAU * a ** 1.5) / step;
    if (steps < 1.5)
      throw new InputError(
        `${subject} is most of a revolution of ${member.id}, or more; leave it out to give each orbit its own`,
      );
    if (e >= 1) continue;
    const { scheme } = integrator;
    const found = rule.classify(a, e, surfaceOf(member));
    const isPlain = scheme.kind === 'kepler' && !model.sampledShadow;
    const enough = isPlain
      ? (0.8 * found.kicksPerRevolution) / scheme.stages.length
      : 0.2 * stepsPerRevolution({ scheme, refinement: 1 }, model, found, a, e);
    if (steps < enough && scheme.kind !== 'extrapolation') coarse = member.id;
  }
  warnOf(coarse);
}

/** Only Kepler drifts can take an eclipse as a whole, and only for Hubaux's two functions. */
export function samplesShadow({ integrator: { method, eclipses }, forces: { shadow } }: Scenario): boolean {
  if (SCHEMES[method].kind === 'averaged') {
    if (eclipses !== 'sampled' && shadow !== 'montenbruck-gill') return false;
    const setting = eclipses === 'sampled' ? 'integrator.eclipses = "sampled"' : `forces.shadow = "${shadow}"`;
    throw new InputError(`${setting} cannot go with the ${method} method, which takes each eclipse as a whole`);
  }
  const obstacle =
    SCHEMES[method].kind !== 'kepler'
      ? `integrator.method = "${method}"`
      : shadow === 'montenbruck-gill' && `forces.shadow = "${shadow}"`;
  if (obstacle && eclipses === 'resolved')
    throw new InputError(`integrator.eclipses = "resolved" cannot go with ${obstacle}, which samples the shadow`);
  return Boolean(obstacle) || eclipses === 'sampled';
}

/** In radians of the orbit, or a system's own units. Beyond it, rounding a deviation in coordinates to f32 adds 1 or so to MEGNO. */
const F32_HORIZON = 3e4;

const F32_PRECISION = 2 ** -23;

/** A warning if f32 would make false chaos, or blur a burn. */
export function roundingHazard({ tracking, integrator, system, ensemble, span, model }: Plan): string | undefined {
  if (model.custom && model.custom.longestStep < F32_PRECISION * span)
    return 'forces.custom changes within a time that f32 cannot tell apart late in the span; use --backend cpu';
  const separable = asSeparable(system);
  if (tracking.vectors === 0 || (separable ? separable.inActions : integrator.scheme.kind === 'kepler' || isAveraged(integrator)))
    return undefined;
  const state = ensemble.member(0).state?.(0);
  const radians = separable || !state ? span : span / Math.abs(elementsOf(state).a) ** 1.5;
  if (radians <= F32_HORIZON) return undefined;
  return `over so long a span, f32 makes false chaos in a deviation that is held in coordinates; use --backend cpu${separable ? '' : ', or the default integrator.method'}`;
}
