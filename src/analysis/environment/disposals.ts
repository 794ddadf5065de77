// What operators do with an object that they no longer need.
import { DU_KM, EARTH_RADIUS, LOW_REGION, RING_INNER, RING_OUTER, YEAR } from '../../basics/constants.js';
import { elementsOf, stateOf, type State } from '../../basics/elements.js';
import type { DisposalPlanner } from '../../models/atmosphere/disposal-perigee.js';
import type { Rules } from './rules.js';
import type { Arrival, SpaceObjects } from './space-objects.js';

/** 300 km above the geostationary ring. */
const GRAVEYARD = RING_OUTER + 100 / DU_KM;
const HIGHEST_LOW_SHELL = EARTH_RADIUS + 700 / DU_KM;

/** Undefined if the object may stay where it is. */
function disposalOrbitOf({ object, state }: Arrival, rules: Rules, planner: DisposalPlanner | undefined): State | undefined {
  const elements = elementsOf(state);
  const perigee = elements.a * (1 - elements.e);
  const apogee = elements.a * (1 + elements.e);
  if (perigee > RING_INNER && apogee < RING_OUTER) return stateOf({ ...elements, a: GRAVEYARD, e: 0 });
  if (perigee > LOW_REGION || !planner) return undefined;
  const years = rules.clearsLowShell && apogee < HIGHEST_LOW_SHELL ? 0 : rules.disposalYears;
  const exposure = object.surface.ballistic * years * YEAR;
  // With no time, or no area, only a direct re-entry will do.
  const lowered = exposure > 0 ? planner.perigeeFor(apogee, elements.i, exposure) : apogee / 100;
  if (lowered >= perigee) return undefined;
  return stateOf({ ...elements, a: (apogee + lowered) / 2, e: (apogee - lowered) / (apogee + lowered) });
}

/** Adds an object whose work is done, in its disposal orbit if it needs one and reaches it. With no air there is no planner, and no orbit is lowered. */
export function retire(
  objects: SpaceObjects,
  arrival: Arrival,
  planner: DisposalPlanner | undefined,
  random: () => number,
): void {
  const { rules, fails, kind } = arrival.object;
  const wanted = rules && !fails && kind !== 'debris' ? disposalOrbitOf(arrival, rules, planner) : undefined;
  const reached = rules && random() < rules.disposalSuccess ? wanted : undefined;
  if (fails) objects.totals.failures++;
  if (wanted) objects.totals[reached ? 'disposals' : 'failed_disposals']++;
  objects.add({ object: { ...arrival.object, missionEnd: undefined }, state: reached ?? arrival.state, time: arrival.time });
}
