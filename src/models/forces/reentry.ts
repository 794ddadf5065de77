// Where an orbit ends. shaders/orbit/reentry.wgsl has the same rule.
import { DU_KM, EARTH_RADIUS, REENTRY_RADIUS } from '../../basics/constants.js';
import type { ForceModel } from './force-model.js';

/** No orbit comes out again from below this, whatever its energy. */
const DEEPEST_PASS = EARTH_RADIUS + 70 / DU_KM;
/** A smaller orbit that dips below 120 km is down within a few revolutions. */
const LEAST_PASSING_AXIS = EARTH_RADIUS + 300 / DU_KM;

export function reentryConstantsOf({
  reentryRadius,
  atmosphere,
}: ForceModel): Record<'REENTRY_RADIUS' | 'DEEPEST_PASS' | 'LEAST_PASSING_AXIS', number> {
  const usual = reentryRadius ?? REENTRY_RADIUS;
  const hasLowerAir = reentryRadius === undefined && atmosphere?.kind === 'thermosphere';
  return { REENTRY_RADIUS: usual, DEEPEST_PASS: hasLowerAir ? DEEPEST_PASS : usual, LEAST_PASSING_AXIS };
}

/** An eccentric orbit that feels drag is carried on through the lower air. */
export function reentryRadiusOf(model: ForceModel, ballistic: number, axis: number): number {
  const radii = reentryConstantsOf(model);
  return ballistic !== 0 && axis > LEAST_PASSING_AXIS ? radii.DEEPEST_PASS : radii.REENTRY_RADIUS;
}
