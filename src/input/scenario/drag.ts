import { LOW_REGION } from '../../basics/constants.js';
import { sizeAndShapeOf } from '../../basics/elements.js';
import type { Member } from '../objects/member.js';
import { surfaceOf } from '../objects/surface.js';
import type { Ensemble } from './sources/ensemble.js';

function meetsAir(member: Member): boolean {
  if (!member.state || surfaceOf(member).ballistic === 0) return false;
  const { a, e } = sizeAndShapeOf(member.state(0));
  return a * (1 - e) < LOW_REGION;
}

/** Whether any object with area starts with its perigee below 2,000 km. */
export function needsDrag(ensemble: Ensemble): boolean {
  if (ensemble.probes) return ensemble.probes.some(meetsAir);
  for (let i = 0; i < ensemble.count; i++) if (meetsAir(ensemble.member(i))) return true;
  return false;
}
