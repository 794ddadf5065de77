// What it takes to go on with a run that was begun at format 1 or 2, whose drag has since been corrected.

import { REENTRY_RADIUS } from '../../basics/constants.js';
import { QUIET_POLYNOMIAL, scaleHeightFrom } from '../../models/atmosphere/atmosphere.js';
import type { Member } from '../objects/member.js';
import type { Plan } from '../plan.js';
import type { ScenarioPlan } from './scenario-plan.js';
import type { Scenario, ScenarioInput } from './schema.js';

/** The shape of format 1's static atmosphere. It set each orbit's step, and so decided which shard got it. */
// prettier-ignore
const STATIC_POLYNOMIALS = {
  low: [0, -12.7570457863, -2.3687717785, 11.2923982606, 8.16814774934, -14.9728021826, -3.41299253682, 5.71994226449],
  mean: [0, -9.81865230893, -3.67925315807, -1.62382808865, 5.9594369137, 7.2197204624, -0.771995932651, -6.10223193746],
  high: [0, -7.94742978056, -2.52957024182, -4.39638304664, 0.413106406051, 8.29093864278, 3.11403330313, -5.87096951798],
};

/** The forces that format 1 would have filled in for the same input. */
export function formatOneForces(given: ScenarioInput, { forces, catalogue }: Scenario): Scenario['forces'] {
  return {
    ...forces,
    drag: given.forces?.drag ?? catalogue !== undefined,
    solar_activity: forces.solar_activity === 'observed' ? 'mean' : forces.solar_activity,
  };
}

/** How the physics of a plan differs from that of format 1, in words. */
export function correctionsOf({ model, ensemble, scenario }: ScenarioPlan, earlier: Scenario['forces']): string[] {
  const corrections: string[] = [];
  if (scenario.forces.drag && !earlier.drag) corrections.push('drag is now on');
  if (model.atmosphere?.kind === 'thermosphere') corrections.push('the atmosphere now follows the Sun');
  if (ensemble.hasFittedSurfaces) corrections.push("element sets' ballistic coefficients and amr are now fitted");
  return corrections;
}

/** The same, from format 2. */
export function laterCorrectionsOf({ model: { atmosphere }, ensemble }: ScenarioPlan): string[] {
  const corrections: string[] = [];
  if (atmosphere?.forecast) corrections.push('the density is now that which tracked objects met');
  if (atmosphere?.kind === 'thermosphere') corrections.push('eccentric orbits now go on through the lower air');
  if (ensemble.hasFittedSurfaces) corrections.push("element sets' fits are now weighed against what is known of each object");
  return corrections;
}

/** The plan as far as it decides the split into shards, when no step allowed for the lower air. */
export function formatTwoSplit(plan: Plan, polynomial = QUIET_POLYNOMIAL): Plan {
  const { atmosphere: air } = plan.model;
  const leastScaleHeight = (height: number): number => scaleHeightFrom(polynomial, height);
  const atmosphere = air?.kind === 'thermosphere' ? { ...air, leastScaleHeight } : air;
  return { ...plan, model: { ...plan.model, atmosphere, reentryRadius: REENTRY_RADIUS } };
}

/** The same, as format 1 made it. */
export function formatOneSplit(plan: ScenarioPlan, { drag, solar_activity: activity }: Scenario['forces']): Plan {
  const { ensemble, scenario } = plan;
  const { model } = formatTwoSplit(plan, STATIC_POLYNOMIALS[activity === 'mean' || activity === 'high' ? activity : 'low']);
  const member = (index: number): Member => {
    const now = ensemble.member(index);
    if (!now.unfitted) return now;
    const { amr = scenario.catalogue === undefined ? 0 : 0.01, hasDrag } = now.unfitted;
    return { ...now, amr, ballistic_m2_kg: Number(hasDrag) };
  };
  return { ...plan, ensemble: { ...ensemble, member }, model: { ...model, atmosphere: drag ? model.atmosphere : undefined } };
}
