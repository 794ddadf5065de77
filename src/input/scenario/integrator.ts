import { DAY, TAU } from '../../basics/constants.js';
import { parseDuration } from '../../basics/duration.js';
import { elementsOf } from '../../basics/elements.js';
import { InputError, shown } from '../../basics/errors.js';
import { FORCES } from '../../models/forces/table.js';
import { withCorrector } from '../../models/integration/schemes.js';
import type { Integrator } from '../../models/methods/method.js';
import { integratorNamed } from '../../models/methods/table.js';
import { asSeparable } from '../../models/systems/system.js';
import type { Plan } from '../plan.js';
import type { Inputs } from './inputs.js';
import type { ScenarioPlan } from './scenario-plan.js';
import type { Scenario } from './schema.js';
import { boundOrbitsOf } from './sources/ensemble.js';

const MOST_CHECKED_ORBITS = 10_000;

export function integratorOf({ integrator: { method: name, step, refinement, corrector } }: Scenario): Integrator {
  const integrator = integratorNamed(name, step === undefined ? undefined : parseDuration(step), refinement);
  const { method, scheme } = integrator;
  const [shortest, longest] = method.stepLimits;
  const length = integrator.step === undefined ? method.reach(integrator) || shortest : integrator.step / refinement;
  if (length < shortest || length > longest) {
    const [unit, size] = shortest < 1e-3 ? [' ut', 1] : [' d', DAY];
    const [least, greatest, given] = [shortest, longest, length].map((time) => `${+(time / size).toPrecision(5)}${unit}`);
    throw new InputError(
      `integrator.step must be from ${least} to ${greatest} for the ${method.name} method, after any refinement, not ${given}`,
    );
  }
  if (corrector && !/^s[ab]{3}/.test(name))
    throw new InputError(`integrator.corrector is for the saba and sbab methods, not ${name}`);
  return corrector ? { ...integrator, scheme: withCorrector(scheme) } : integrator;
}

/** Refuses the forces and the indicators that a method lacks. */
export function checkMethod({ integrator: { method }, model, indicators, scenario }: ScenarioPlan, inputs: Inputs): void {
  const subject = `the ${method.name} method`;
  for (const name of indicators) {
    const [refusal, doubt] = [method.refusedIndicators?.[name], method.doubtfulIndicators?.[name]];
    if (refusal) throw new InputError(`indicators: ${name} cannot go with ${subject}, ${refusal}`);
    if (doubt) inputs.warn(`${subject} ${doubt}; use integrator.method = "direct"`);
  }
  const carried = method.carried?.(model) ?? model;
  const dropped = scenario.forces.harmonics?.find(([, order]) => order > carried.field.order);
  if (dropped) throw new InputError(`forces.harmonics: ${shown(dropped)} cannot go with ${subject}, which has no tesserals`);
  const lacking = FORCES.find((force) => force.isOn(carried) && method.forces?.includes(force) === false);
  if (lacking)
    throw new InputError(`forces.${Object.keys(lacking.keys)[0]} cannot go with ${subject}; use integrator.method = "averaged"`);
}

/** A step that the user sets is obeyed, but not in silence when it is too long. */
export function checkStep({ integrator, ensemble, model }: Plan, given: string | undefined, inputs: Inputs): void {
  if (integrator.step === undefined) return;
  const step = integrator.step / integrator.refinement;
  const safeStepOf = integrator.method.safeSteps?.(integrator, model);
  const orbits = boundOrbitsOf(ensemble, MOST_CHECKED_ORBITS);
  const say = (fault: string): string => `integrator.step = ${shown(given)} is ${fault}; leave it out to give each orbit its own`;
  const skipped = integrator.method.holdsMeanElements ? undefined : orbits.find(({ shape }) => 1.5 * step > TAU * shape.a ** 1.5);
  if (skipped) throw new InputError(say(`most of a revolution of ${skipped.id}, or more`));
  const coarse = safeStepOf && orbits.find(({ shape, surface }) => step > safeStepOf(shape, surface));
  if (coarse) inputs.warn(say(`too long to resolve the forces on ${coarse.id}`));
}

/** Only Kepler drifts can take an eclipse as a whole, and only for Hubaux's two functions. */
export function samplesShadow(
  { integrator: { eclipses }, forces: { shadow } }: Scenario,
  { method, name, scheme }: Integrator,
): boolean {
  const byDiscs = shadow === 'montenbruck-gill' && `forces.shadow = "${shadow}"`;
  const obstacle = scheme.kind === 'kepler' ? byDiscs : `integrator.method = "${name}"`;
  const sampling = eclipses === 'sampled' ? 'integrator.eclipses = "sampled"' : obstacle;
  if (sampling && method.holdsMeanElements)
    throw new InputError(`${sampling} cannot go with the ${name} method, which takes each eclipse as a whole`);
  if (obstacle && eclipses === 'resolved')
    throw new InputError(`integrator.eclipses = "resolved" cannot go with ${obstacle}, which samples the shadow`);
  return Boolean(sampling);
}

/** In radians of the orbit, or a system's own units. Beyond it, rounding a deviation in coordinates to f32 adds 1 or so to MEGNO. */
const F32_HORIZON = 3e4;

const F32_PRECISION = 2 ** -23;

/** A warning if f32 would make false chaos, or blur a burn. */
export function roundingHazard({ tracking, integrator, system, ensemble, span, model }: Plan): string | undefined {
  if (model.custom && model.custom.longestStep < F32_PRECISION * span)
    return 'forces.custom changes within a time that f32 cannot tell apart late in the span; use --backend cpu';
  const separable = asSeparable(system);
  if (tracking.vectors === 0 || (separable ? separable.inActions : integrator.scheme.kind === 'kepler')) return undefined;
  const state = ensemble.member(0).state?.(0);
  const radians = separable || !state ? span : span / Math.abs(elementsOf(state).a) ** 1.5;
  if (radians <= F32_HORIZON) return undefined;
  return `over so long a span, f32 makes false chaos in a deviation that is held in coordinates; use --backend cpu${separable ? '' : ', or the default integrator.method'}`;
}
