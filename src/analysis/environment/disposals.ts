// What operators do with an object that they no longer need.
import { LOW_REGION, RING_INNER, RING_OUTER, DU_KM, YEAR } from '../../basics/constants.js';
import { elementsOf, stateOf, type State } from '../../basics/elements.js';
import type { EnvironmentKeys } from '../../input/scenario/environment-schema.js';
import type { DisposalPlanner } from '../../models/atmosphere/disposal-perigee.js';
import type { Arrival, SpaceObjects } from './space-objects.js';

/** 300 km above the geostationary ring. */
const GRAVEYARD = RING_OUTER + 100 / DU_KM;

export interface DisposalRule extends Pick<EnvironmentKeys, 'disposal_success' | 'disposal_years'> {
  /** A run with no air has none, and lowers no orbit. */
  planner?: DisposalPlanner;
}

/** Undefined if the object may stay where it is. */
function disposalOrbitOf({ object, state }: Arrival, { disposal_years: years, planner }: DisposalRule): State | undefined {
  const elements = elementsOf(state);
  const perigee = elements.a * (1 - elements.e);
  const apogee = elements.a * (1 + elements.e);
  if (perigee > RING_INNER && apogee < RING_OUTER) return stateOf({ ...elements, a: GRAVEYARD, e: 0 });
  if (perigee > LOW_REGION || !planner) return undefined;
  const exposure = object.surface.ballistic * years * YEAR;
  // With no time, or no area, only a direct re-entry will do.
  const lowered = exposure > 0 ? planner.perigeeFor(apogee, elements.i, exposure) : apogee / 100;
  if (lowered >= perigee) return undefined;
  return stateOf({ ...elements, a: (apogee + lowered) / 2, e: (apogee - lowered) / (apogee + lowered) });
}

/** Adds an object whose work is done, in its disposal orbit if it needs one and reaches it. */
export function retire(objects: SpaceObjects, arrival: Arrival, rule: DisposalRule, random: () => number): void {
  const wanted = disposalOrbitOf(arrival, rule);
  const reached = wanted && random() < rule.disposal_success ? wanted : undefined;
  if (wanted) objects.totals[reached ? 'disposals' : 'failed_disposals']++;
  objects.add({ object: { ...arrival.object, missionEnd: undefined }, state: reached ?? arrival.state, time: arrival.time });
}
