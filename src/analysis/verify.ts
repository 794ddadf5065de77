import { TAU, UD_KM } from '../astro/constants.js';
import { sizeAndShapeOf } from '../astro/elements.js';
import { randomStream } from '../astro/random.js';
import { DEFAULT_METHOD, SCHEMES } from '../dynamics/schemes.js';
import { STATUSES } from '../engine/readout.js';
import { Submitter } from '../engine/submitter.js';
import { CHAOTIC_MEGNO, trackingFor, type IndicatorName } from '../indicators/table.js';
import { elementRow, endTimes, finalState } from '../result/fields.js';
import { propagate } from '../result/propagate.js';
import type { Result } from '../result/result.js';
import type { Plan } from '../scenario/plan.js';
import { unitsOf } from '../systems/system.js';
import { verdictOn, type Verification } from './verdict.js';

type Outcome = Pick<Result, 'status' | 'columns'>;

const SAMPLE = 48;
/** No simple fraction of each other or of 1, so that no two of the runs share a step resonance. */
const REFINEMENTS = [2.37, 1.73];
/** Of the time at which an orbit ended, or of the height that drag took from it. */
const END_TOLERANCE = 0.05;
/** Of the shift along the track that drag makes. */
const DRAG_TOLERANCE = 1e-3;

/** Runs a seeded sample of a result again, twice. `reference` must be the f64 back end. */
export async function verify(plan: Plan, places: Uint32Array, result: Outcome, reference: Submitter): Promise<Verification> {
  const chosen = sampleFrom(result, plan.scenario.seed);
  const sampled = Uint32Array.from(chosen, (i) => places[i]);
  const first = await propagate(finerPlan(plan, REFINEMENTS[0]), sampled, reference);
  const second = await propagate(finerPlan(plan, REFINEMENTS[1]), sampled, reference);

  const hasMegno = 'megno' in result.columns;
  const classOf = ({ status, columns }: Outcome, i: number): number =>
    2 * status[i] + Number(hasMegno && columns.megno[i] > CHAOTIC_MEGNO);
  const differences: number[] = [];
  let [beyond, changes, scatter] = [0, 0, 0];
  for (const [k, i] of chosen.entries()) {
    if (classOf(first, k) !== classOf(second, k)) scatter++;
    else if (classOf(first, k) !== classOf(result, i)) changes++;

    if (result.status[i] + first.status[k] + second.status[k] > 0) {
      const [ours, finer, other] = [endTimes(result)[i], endTimes(first)[k], endTimes(second)[k]];
      if (
        result.status[i] === first.status[k] &&
        Math.abs(ours - finer) > END_TOLERANCE * Math.abs(finer) + 30 * Math.abs(other - finer)
      )
        beyond++;
    } else if (![first, second].some(({ columns }) => columns.megno[k] > CHAOTIC_MEGNO)) {
      const [ours, finer] = [finalState(result, i), finalState(first, k)];
      const difference = Math.hypot(...(plan.system ? [3, 4, 5] : [0, 1, 2]).map((part) => ours[part] - finer[part]));
      differences.push(difference);
      // A model system is judged by its classes alone: its steps are not meant to keep the phase.
      if (!plan.system && isAstray(plan, places[i], ours, finer, first.columns.fli[k])) beyond++;
    }
  }
  differences.sort((a, b) => a - b);
  return verdictOn({
    ...{ sample: chosen.length, regular: differences.length, median_difference: differences.at(differences.length >> 1) ?? null },
    ...{ worst_difference: differences.at(-1) ?? null, unit: plan.system ? '1' : 'km', beyond_tolerance: beyond },
    ...{ class_changes: changes, class_scatter: scatter, remedy: remedyFor(plan) },
  });
}

function sampleFrom({ status }: Outcome, seed: number): number[] {
  const valid = new Uint32Array(status.length).map((_, i) => i).filter((i) => STATUSES[status[i]] !== 'invalid');
  const random = randomStream(seed, 4);
  const count = Math.min(SAMPLE, valid.length);
  for (let k = 0; k < count; k++) {
    const other = k + Math.floor(random() * (valid.length - k));
    [valid[k], valid[other]] = [valid[other], valid[k]];
  }
  return Array.from(valid.subarray(0, count).sort());
}

/** For the Earth that is the default method with whole eclipses, whatever the run used: a finer run of a poor method proves little. */
function finerPlan(plan: Plan, factor: number): Plan {
  const { integrator, system, model, scenario } = plan;
  const indicators: IndicatorName[] = ['megno', 'fli'];
  const refinement = factor * Math.max(1, integrator.refinement);
  return {
    ...plan,
    scenario: { ...scenario, indicators },
    tracking: trackingFor(indicators, 2, false),
    sample: undefined,
    keepsHistory: false,
    model: { ...model, sampledShadow: model.sampledShadow && model.shadow === 'montenbruck-gill' },
    integrator: system
      ? {
          scheme: SCHEMES[system.method],
          step: Math.min(system.step * unitsOf(system).time, integrator.step ?? Infinity),
          refinement,
        }
      : { scheme: SCHEMES[DEFAULT_METHOD], refinement },
  };
}

/**
 * The tolerance grows with the revolutions, and with any growth of the deviation beyond a Kepler orbit's shear.
 * Drag adds a small share of its own effect, of which no model of the air is sure to a tenth.
 */
function isAstray({ span, model, ensemble }: Plan, place: number, ours: number[], finer: number[], logGrowth: number): boolean {
  const [[axis], [ourAxis]] = [elementRow(finer), elementRow(ours)];
  const start = model.atmosphere && ensemble.member(place).state?.(0);
  const decay = start ? Math.abs(UD_KM * sizeAndShapeOf(start).a - axis) : 0;
  const revolutions = span / (TAU * (axis / UD_KM) ** 1.5);
  const angle = 3e-4 + 1e-6 * revolutions * Math.sqrt(Math.max(1, revolutions / 1e4));
  const alongTrack =
    axis * angle * Math.max(1, Math.exp(logGrowth) / (1 + 1.5 * TAU * revolutions) || 1) +
    DRAG_TOLERANCE * decay * TAU * revolutions;
  const apart = Math.hypot(...[0, 1, 2].map((part) => ours[part] - finer[part]));
  return apart > alongTrack || (decay > 1e-3 * axis && Math.abs(ourAxis - axis) > END_TOLERANCE * decay + 1e-3 * axis);
}

function remedyFor({ scenario: { integrator }, model, system }: Plan): string {
  const finer = `set integrator.refinement = ${2 * integrator.refinement}`;
  if (system) return `Use a shorter integrator.step, or ${finer}.`;
  const chosen = [
    integrator.method !== DEFAULT_METHOD && 'integrator.method',
    integrator.step !== undefined && 'integrator.step',
    integrator.eclipses === 'sampled' && 'integrator.eclipses',
  ].filter(Boolean);
  if (chosen.length === 0) return `For shorter steps, ${finer}. If that does not help, it is rounding: use --backend cpu.`;
  const edges = model.sampledShadow
    ? ' A sampled shadow makes false chaos unless the step resolves its edge, about 0.001 ut.'
    : '';
  return `Leave out ${chosen.join(' and ')}, so that each orbit gets the step that it needs, or use a shorter step.${edges}`;
}
