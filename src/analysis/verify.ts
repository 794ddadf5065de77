import { GM_MOON, DU_KM } from '../basics/constants.js';
import { sizeAndShapeOf } from '../basics/elements.js';
import { randomStream } from '../basics/random.js';
import type { Submitter } from '../engine/submitter.js';
import { unfollowedFormulaOf } from '../input/formula-step.js';
import type { Member } from '../input/objects/member.js';
import { surfaceOf } from '../input/objects/surface.js';
import type { Plan } from '../input/plan.js';
import type { Ensemble } from '../input/scenario/sources/ensemble.js';
import { denser } from '../models/atmosphere/atmosphere.js';
import { isAveraged } from '../models/forces/force-model.js';
import { trackingFor, type IndicatorName } from '../models/indicators/tracking.js';
import { DEFAULT_METHOD, SCHEMES } from '../models/integration/schemes.js';
import { isSecular } from '../models/integration/secular.js';
import { unitsOf } from '../models/systems/system.js';
import { propagate } from '../result/propagate.js';
import type { Outcomes } from '../result/result.js';
import { compareOrbit, sampleFrom, type Circumstances, type Comparison } from './comparison.js';
import { compareFates } from './fates.js';
import { verdictOn, type Findings, type Verification } from './verdict.js';

const SAMPLE = 48;
/** No simple fraction of each other or of 1, so that no two of the runs share a step resonance. */
const REFINEMENTS = [2.37, 1.73];
/** The second run of each pair shows which orbits hang on the last per cent of drag, or on as little of the Moon as a ring leaves out. */
const REFERENCE_RUNS = {
  direct: [{ refinement: 1.37 }, { refinement: 1, density: 1.01 }],
  averaged: [{ refinement: 1 }, { refinement: 1, moonMass: 1.003 * GM_MOON }],
};
/** The air can matter to an orbit whose perigee comes below this. */
const AIR_REACH_KM = 1500;

/** The method that averages less, against which one in mean elements is checked. */
export const referenceMethodOf = ({ integrator }: Pick<Plan, 'integrator'>): Verification['against'] =>
  isSecular(integrator) ? 'averaged' : isAveraged(integrator) ? 'direct' : undefined;

/** Runs a seeded sample of a result again, twice. For the direct method, `reference` must be the f64 back end. */
export async function verify(plan: Plan, places: Uint32Array, result: Outcomes, reference: Submitter): Promise<Verification> {
  const chosen = sampleFrom(result, plan.seed, SAMPLE);
  const sampled = Uint32Array.from(chosen, (i) => places[i]);
  const against = referenceMethodOf(plan);
  const plans = against
    ? REFERENCE_RUNS[against].map((settings) => referencePlan(plan, against, settings))
    : REFINEMENTS.map((factor) => finerPlan(plan, factor));
  const first = await propagate(followingFormula(plans[0], plan), sampled, reference);
  const second = await propagate(followingFormula(plans[1], plan), sampled, reference);

  const comparisons = chosen.map((index, k) =>
    compareOrbit(
      { run: result, index },
      { run: first, index: k },
      { run: second, index: k },
      circumstancesOf(plan, places[index], first, k),
    ),
  );
  const unfollowed = unfollowedFormulaOf(plan);
  return verdictOn({
    ...findingsOf(comparisons),
    unit: plan.system ? '1' : 'km',
    remedy: remedyFor(plan),
    ...(!plan.system && { fates: await compareFates(plan, places, result, reference) }),
    ...(unfollowed && { unfollowed }),
    ...(against && { against }),
  });
}

/** Where only the user's step follows a formula, the other runs start from that step too. */
function followingFormula(finer: Plan, { integrator: { step, refinement } }: Plan): Plan {
  if (step === undefined || !unfollowedFormulaOf(finer)) return finer;
  return { ...finer, integrator: { ...finer.integrator, step: step / refinement } };
}

/** A map with draws keeps none of them. This runs a sample of them again as the run did, for `verify` to judge. */
export async function sampleOfDraws(
  plan: Plan,
  places: Uint32Array,
  result: Outcomes,
  submitter: Submitter,
): Promise<[Plan, Uint32Array, Outcomes]> {
  const drawn = { ...plan, ensemble: oneDrawOfEach(plan.ensemble, plan.seed) };
  const sampled = Uint32Array.from(sampleFrom(result, plan.seed, SAMPLE), (i) => places[i]);
  return [drawn, sampled, await propagate(drawn, sampled, submitter)];
}

function oneDrawOfEach(cells: Ensemble, seed: number): Ensemble {
  const { draws } = cells;
  if (!draws) return cells;
  const member = (cell: number): Member =>
    draws.ensemble.member(cell * draws.count + Math.floor(draws.count * randomStream(seed, cell, 8)()));
  return { ...cells, draws: undefined, cell: undefined, member };
}

function circumstancesOf(plan: Plan, place: number, finer: Outcomes, k: number): Circumstances {
  const member = plan.ensemble.member(place);
  const hasArea = plan.model.atmosphere !== undefined && surfaceOf(member).ballistic > 0;
  return {
    isMap: plan.ensemble.grid !== undefined,
    isModelSystem: plan.system !== undefined,
    isAveraged: isAveraged(plan.integrator),
    isSecular: isSecular(plan.integrator),
    hasDrag: hasArea && finer.columns.min_perigee_height_km[k] < AIR_REACH_KM,
    startAxis: member.state ? DU_KM * sizeAndShapeOf(member.state(0)).a : NaN,
    years: plan.years,
  };
}

function findingsOf(comparisons: Comparison[]): Omit<Findings, 'unit' | 'remedy'> {
  const countWhere = (holds: (comparison: Comparison) => boolean): number => comparisons.filter(holds).length;
  const differences = comparisons.flatMap(({ difference }) => difference ?? []).sort((a, b) => a - b);
  const byAspect: Findings['beyond_tolerance_in'] = {};
  for (const aspect of comparisons.flatMap(({ beyond }) => beyond)) byAspect[aspect] = (byAspect[aspect] ?? 0) + 1;
  return {
    sample: comparisons.length,
    compared: countWhere(({ isUndecided }) => !isUndecided),
    regular: differences.length,
    median_difference: differences.at(differences.length >> 1) ?? null,
    worst_difference: differences.at(-1) ?? null,
    beyond_tolerance: countWhere(({ beyond }) => beyond.length > 0),
    beyond_tolerance_in: byAspect,
    place_lost: countWhere(({ losesPlace = false }) => losesPlace),
    class_changes: countWhere(({ classes }) => classes === 'changed'),
    class_scatter: countWhere(({ classes }) => classes === 'undecided'),
  };
}

/** For the Earth that is the default method with whole eclipses, whatever the run used: a finer run of a poor method proves little. */
function finerPlan(plan: Plan, factor: number): Plan {
  const { integrator, system, model } = plan;
  const indicators: IndicatorName[] = ['megno', 'fli'];
  const refinement = factor * Math.max(1, integrator.refinement);
  return {
    ...plan,
    indicators,
    tracking: trackingFor(indicators, 2, plan.tracking.regions, plan.tracking.deviation),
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

function referencePlan(
  plan: Plan,
  method: keyof typeof REFERENCE_RUNS,
  { refinement, density = 1, moonMass }: { refinement: number; density?: number; moonMass?: number },
): Plan {
  const { atmosphere } = plan.model;
  const indicators: IndicatorName[] = plan.tracking.vectors > 0 ? ['megno', 'fli'] : [];
  return {
    ...plan,
    indicators,
    tracking: trackingFor(indicators, 2, plan.tracking.regions, plan.tracking.deviation),
    sample: undefined,
    keepsHistory: false,
    samplesMeanElements: true,
    model: { ...plan.model, moonMass, atmosphere: atmosphere && denser(atmosphere, density) },
    integrator: { scheme: SCHEMES[method === 'direct' ? DEFAULT_METHOD : method], refinement },
  };
}

function remedyFor({ integrator, model, system }: Plan): string {
  const finer = `set integrator.refinement = ${2 * integrator.refinement}`;
  if (isAveraged(integrator))
    return `For shorter steps, ${finer}. If that does not help, averaging fails here: set integrator.method = "${String(referenceMethodOf({ integrator }))}".`;
  if (system) return `Use a shorter integrator.step, or ${finer}.`;
  const chosen = [
    integrator.method !== DEFAULT_METHOD && 'integrator.method',
    integrator.step !== undefined && 'integrator.step',
    model.sampledShadow && integrator.scheme.kind === 'kepler' && model.shadow !== 'montenbruck-gill' && 'integrator.eclipses',
  ].filter(Boolean);
  if (chosen.length === 0) return `For shorter steps, ${finer}. If that does not help, it is rounding: use --backend cpu.`;
  const edges = model.sampledShadow
    ? ' A sampled shadow makes false chaos unless the step resolves its edge, about 0.001 ut.'
    : '';
  return `Leave out ${chosen.join(' and ')}, so that each orbit gets the step that it needs, or use a shorter step.${edges}`;
}
