import { DAY, TAU, UT_SECONDS, YEAR, YEAR_DAYS } from '../astro/constants.js';
import { elementsOf } from '../astro/elements.js';
import { formatInstant, parseInstant } from '../astro/time.js';
import type { ForceModel, Integrator } from '../dynamics/model.js';
import { SCHEMES } from '../dynamics/schemes.js';
import { StepRule } from '../dynamics/step-rule.js';
import { InputError, shown } from '../errors.js';
import { canonicalId } from '../formats/tle.js';
import type { Clock } from '../sky/table.js';
import { parseDuration } from './duration.js';
import { listEnsemble, type Ensemble } from './ensemble.js';
import { modelOf, withForceDefaults } from './forces.js';
import { gridEnsemble } from './grid.js';
import type { Inputs } from './inputs.js';
import { surfaceOf } from './member.js';
import { populationOf } from './population.js';
import { checkScenario, LIMITS, type Scenario } from './schema.js';

/** All that the engine needs to run a scenario. */
export interface Plan {
  /** With every default filled in. */
  scenario: Scenario;
  ensemble: Ensemble;
  model: ForceModel;
  integrator: Integrator;
  clock: Clock;
  /** In UT, never negative. */
  span: number;
  /** Whether each object stays at its own epoch. */
  convertsOnly: boolean;
  /** The interval between samples, in UT. */
  sample?: number;
}

const MAP_YEARS = 30;
const [SHORTEST_STEP, LONGEST_STEP] = [1e-4, 4];

/** Checks a scenario and reads its files. Every fault in them is an InputError from here. */
export function planRun(input: unknown, inputs: Inputs): Plan {
  const given = checkScenario(input);
  const forces = withForceDefaults(given);
  if (given.years !== undefined && given.until !== undefined) throw new InputError('years and until both set the span; give one');
  const ensemble = ensembleOf(given, inputs);

  const epoch = given.epoch === undefined ? (ensemble.epochs?.[1] ?? 0) : parseInstant(given.epoch);
  const years =
    given.until === undefined
      ? (given.years ?? (ensemble.grid ? MAP_YEARS : 0))
      : (parseInstant(given.until) - epoch) / YEAR_DAYS;
  const convertsOnly = years === 0 && given.epoch === undefined && given.until === undefined;
  if (given.epoch === undefined && !ensemble.epochs)
    inputs.notice(`No epoch is given, so the run starts at ${formatInstant(epoch)}.`);
  if (years === 0 && given.years === undefined && given.until === undefined)
    inputs.notice('No span is given (--years), so objects are only converted.');

  const days = [epoch, epoch + years * YEAR_DAYS, ...(ensemble.epochs ?? [])];
  const [first, last] = [Math.min(...days), Math.max(...days)];
  if (last - first > LIMITS.years * YEAR_DAYS + 1 || Math.max(-first, last) > 4 * LIMITS.years * YEAR_DAYS) {
    throw new InputError(
      `epoch, until and the objects' epochs must lie within ${LIMITS.years} years of each other, and ${4 * LIMITS.years} of today`,
    );
  }
  const plan: Plan = {
    scenario: {
      ...given,
      forces,
      indicators: given.indicators ?? (ensemble.grid ? ['megno'] : []),
      ...(given.until === undefined && { years }),
    },
    ensemble,
    model: modelOf(forces, ensemble.feelsSunlight, epoch, convertsOnly ? undefined : [first, last], inputs),
    integrator: integratorOf(given),
    clock: { epoch, direction: years < 0 ? -1 : 1 },
    span: Math.abs(years) * YEAR,
    convertsOnly,
    sample: given.output.sample === undefined ? undefined : parseDuration(given.output.sample),
  };
  checkStep(plan, inputs);
  checkOutput(plan);
  return plan;
}

function ensembleOf(scenario: Scenario, inputs: Inputs): Ensemble {
  const sources = (['grid', 'objects', 'catalogue'] as const).filter((key) => scenario[key] !== undefined);
  if (sources.length > 1) throw new InputError(`${sources.join(' and ')} both give the objects; keep one`);
  if (sources.length === 0) throw new InputError('there is nothing to run; give grid, objects or catalogue');
  const stray = (scenario.grid ? (['select', 'properties'] as const) : (['orbit'] as const)).find(
    (key) => scenario[key] !== undefined,
  );
  if (stray) throw new InputError(`${stray} has no use beside ${sources[0]}`);
  return scenario.grid ? gridEnsemble(scenario.orbit ?? {}, scenario.grid) : listEnsemble(populationOf(scenario, inputs));
}

function integratorOf({ integrator: { method, step, refinement } }: Scenario): Integrator {
  const length = step === undefined ? undefined : parseDuration(step);
  if (length !== undefined && (length < SHORTEST_STEP * refinement || length > LONGEST_STEP * refinement)) {
    throw new InputError(
      `integrator.step must be from ${SHORTEST_STEP} ut to ${LONGEST_STEP} ut (1 ut is ${UT_SECONDS.toFixed(1)} s), not ${shown(step)}`,
    );
  }
  return { scheme: SCHEMES[method], step: length, refinement };
}

/** A step that the user sets is obeyed, but not in silence when it is too long. */
function checkStep({ integrator, ensemble, model, scenario }: Plan, inputs: Inputs): void {
  if (integrator.step === undefined) return;
  const step = integrator.step / integrator.refinement;
  const subject = `integrator.step = ${shown(scenario.integrator.step)}`;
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
    if (e < 1 && steps * integrator.scheme.stages.length < 0.8 * rule.classify(a, e, surfaceOf(member)).kicksPerRevolution)
      coarse = member.id;
  }
  if (coarse !== undefined)
    inputs.warn(`${subject} is too long to resolve the forces on ${coarse}; leave it out to give each orbit its own`);
}

/** The span as the user gave it, negative into the past. */
export const planYears = ({ scenario, clock, span }: Plan): number => scenario.years ?? (clock.direction * span) / YEAR;

/** The times of the samples, in UT from the epoch. The run's end is always the last. */
export function sampleTimes({ sample, span }: Plan): number[] {
  if (sample === undefined) return [];
  const regular = Array.from({ length: Math.ceil(span / sample - 1e-9) }, (_, k) => k * sample);
  return [...regular, span];
}

function checkOutput({ scenario: { output }, ensemble, sample, span }: Plan): void {
  if (sample === undefined) {
    if (output.oem) throw new InputError('output.oem needs a sampling interval: output.sample, or --sample');
    return;
  }
  if (ensemble.grid) throw new InputError('output.sample is for objects or a catalogue; a map keeps no history');
  const samples = Math.ceil(span / sample) + 1;
  if (samples > LIMITS.samples || samples * ensemble.count > LIMITS.sampledStates || sample < DAY / 86400) {
    throw new InputError(
      `output.sample = ${shown(output.sample)} gives ${samples} samples of ${ensemble.count} objects; ` +
        `the limits are ${LIMITS.samples} samples, ${LIMITS.sampledStates} states, and one sample a second`,
    );
  }
  const missing = new Set(output.oem?.map(canonicalId));
  for (let i = 0; i < ensemble.count && missing.size; i++) missing.delete(canonicalId(ensemble.member(i).id));
  if (missing.size) throw new InputError(`output.oem: no object has the id ${shown([...missing][0])}`);
}
