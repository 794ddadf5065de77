import { DU_KM } from '../basics/constants.js';
import { sizeAndShapeOf } from '../basics/elements.js';
import { randomStream } from '../basics/random.js';
import type { Submitter } from '../engine/submitter.js';
import { unfollowedFormulaOf } from '../input/formula-step.js';
import type { Member } from '../input/objects/member.js';
import { surfaceOf } from '../input/objects/surface.js';
import type { Plan } from '../input/plan.js';
import type { Ensemble } from '../input/scenario/sources/ensemble.js';
import { denser } from '../models/atmosphere/atmosphere.js';
import { type IndicatorName, trackingFor } from '../models/indicators/tracking.js';
import { DEFAULT_METHOD } from '../models/integration/schemes.js';
import type { Method } from '../models/methods/method.js';
import { integratorNamed } from '../models/methods/table.js';
import { unitsOf } from '../models/systems/system.js';
import { propagate } from '../result/propagate.js';
import type { Outcomes } from '../result/result.js';
import { type Circumstances, compareOrbit, type Comparison, sampleFrom } from './comparison.js';
import { compareFates } from './fates.js';
import { type Findings, verdictOn, type Verification } from './verdict.js';

const SAMPLE = 48;
/** The air can matter to an orbit whose perigee comes below this. */
const AIR_REACH_KM = 1500;

/** Runs a seeded sample of a result again, twice. For the direct method, `reference` must be the f64 back end. */
export async function verify(plan: Plan, places: Uint32Array, result: Outcomes, reference: Submitter): Promise<Verification> {
  const chosen = sampleFrom(result, plan.seed, SAMPLE);
  const sampled = Uint32Array.from(chosen, (i) => places[i]);
  const { against, runs } = plan.integrator.method.verification;
  const first = await propagate(referencePlan(plan, runs[0]), sampled, reference);
  const second = await propagate(referencePlan(plan, runs[1]), sampled, reference);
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
    method: plan.integrator.method,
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

/** For the Earth it has the default scheme and whole eclipses, whatever the run used: a finer run of a poor scheme proves little. */
function referencePlan(plan: Plan, { refinement: factor, density, moonMass }: Method['verification']['runs'][number]): Plan {
  const { integrator, system, model, tracking } = plan;
  const { against } = integrator.method.verification;
  const followed = plan.indicators.filter((name) => name === 'ranges' || name === 'frequencies');
  const indicators: IndicatorName[] = against && tracking.vectors === 0 ? followed : ['megno', 'fli', ...followed];
  const step = system && Math.min(system.step * unitsOf(system).time, integrator.step ?? Infinity);
  const finer = {
    ...plan,
    indicators,
    tracking: { ...trackingFor(indicators, 2, tracking.regions, tracking.deviation), elements: tracking.elements },
    sample: undefined,
    keepsHistory: false,
    samplesMeanElements: against ? true : plan.samplesMeanElements,
    model: {
      ...model,
      moonMass: moonMass ?? model.moonMass,
      atmosphere: model.atmosphere && (against ? denser(model.atmosphere, density ?? 1) : model.atmosphere),
      sampledShadow: model.sampledShadow && model.shadow === 'montenbruck-gill',
    },
    integrator: integratorNamed(
      system?.method ?? against ?? 'direct',
      step,
      factor * (against ? 1 : Math.max(1, integrator.refinement)),
    ),
  };
  // Where only the user's step follows a formula, this run starts from that step too.
  if (integrator.step !== undefined && unfollowedFormulaOf(finer))
    finer.integrator.step = integrator.step / integrator.refinement;
  return finer;
}

function remedyFor({ integrator, model, system }: Plan): string {
  const finer = `set integrator.refinement = ${2 * integrator.refinement}`;
  const { against } = integrator.method.verification;
  if (against)
    return `For shorter steps, ${finer}. If that does not help, averaging fails here: set integrator.method = "${against}".`;
  if (system) return `Use a shorter integrator.step, or ${finer}.`;
  const chosen = [
    integrator.name !== DEFAULT_METHOD && 'integrator.method',
    integrator.step !== undefined && 'integrator.step',
    model.sampledShadow && integrator.scheme.kind === 'kepler' && model.shadow !== 'montenbruck-gill' && 'integrator.eclipses',
  ].filter(Boolean);
  if (chosen.length === 0) return `For shorter steps, ${finer}. If that does not help, it is rounding: use --backend cpu.`;
  const edges = model.sampledShadow
    ? ' A sampled shadow makes false chaos unless the step resolves its edge, about 0.001 ut.'
    : '';
  return `Leave out ${chosen.join(' and ')}, so that each orbit gets the step that it needs, or use a shorter step.${edges}`;
}
