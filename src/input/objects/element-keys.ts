import { DEGREE, DU_KM, EARTH_RADIUS_KM } from '../../basics/constants.js';
import { fromAxes, meanAnomalyAt, type State, stateOf } from '../../basics/elements.js';
import { InputError } from '../../basics/errors.js';
import { dayOfRotation, frameAxesAt } from '../../basics/frames.js';
import { parseResonance, resonantAnomalyOf } from '../../models/theory/resonance.js';
import { meanAxisOf, nodeAtLocalTime, sunSynchronousInclination } from '../../models/theory/sun-synchronous.js';
import { ANOMALY_KEYS, type ObjectKeys } from './object-schema.js';

/** The state that some elements describe, by the Earth's rotation angle in turns. */
export function fromElements(keys: ObjectKeys): (rotation: number) => State {
  const anomalies = ANOMALY_KEYS.filter((key) => keys[key] !== undefined);
  if (anomalies.length > 1)
    throw new InputError(`${anomalies[0]} and ${anomalies[1]} both place the object along its orbit; give one`);
  if (keys.frame === 'ecliptic' && keys.local_time_h !== undefined)
    throw new InputError('local_time_h is measured along the equator, and cannot go with frame = "ecliptic"');
  if (
    keys.frame === 'ecliptic' &&
    (keys.resonance ?? keys.resonant_angle_deg) !== undefined &&
    !parseResonance(keys.resonance).isLunar
  )
    throw new InputError('the resonant angle of a tesseral resonance cannot go with frame = "ecliptic"');
  stateFromKeys(keys, 0);
  // A map's cells share one table of keys.
  const own = { ...keys };
  return (rotation) => stateFromKeys(own, rotation);
}

/** Each vector's two parts, the size and the angle for which they stand, and the bound on that size. */
export const VECTORS = [
  { parts: ['e_cos_argp', 'e_sin_argp'], size: 'e', angle: 'argp_deg', bound: 1 },
  { parts: ['i_cos_raan_deg', 'i_sin_raan_deg'], size: 'i_deg', angle: 'raan_deg', bound: 180 },
] as const;

export function withoutVectors(given: ObjectKeys): ObjectKeys {
  if ((given.e_cos_argp ?? given.e_sin_argp ?? given.i_cos_raan_deg ?? given.i_sin_raan_deg) === undefined) return given;
  let keys = given;
  for (const { parts, size, angle, bound } of VECTORS) {
    if ((keys[parts[0]] ?? keys[parts[1]]) === undefined) continue;
    if ((keys[size] ?? keys[angle]) !== undefined)
      throw new InputError(`${parts.join(' and ')} stand in place of ${size} and ${angle}; give one pair`);
    const [x, y] = parts.map((part) => keys[part] ?? 0);
    if (Math.hypot(x, y) >= bound)
      throw new InputError(`${parts.join(' and ')} give ${size} = ${Math.hypot(x, y)}, which must be below ${bound}`);
    keys = { ...keys, [size]: Math.hypot(x, y), [angle]: Math.atan2(y, x) / DEGREE };
  }
  return keys;
}

export function stateFromKeys(given: ObjectKeys, rotation: number): State {
  const keys = withoutVectors(given);
  const { argp_deg = 0, mean_anomaly_deg = 0, true_anomaly_deg, resonant_angle_deg, local_time_h } = keys;
  const { a, e } = sizeAndShape(keys);
  const perigee = argp_deg * DEGREE;
  const raan_deg = local_time_h === undefined ? (keys.raan_deg ?? 0) : nodeAtLocalTime(local_time_h, rotation) / DEGREE;
  // A local time has its own frame.
  const { axes, origin } = frameAxesAt(local_time_h === undefined ? keys.frame : undefined, dayOfRotation(rotation));
  let meanAnomaly = mean_anomaly_deg * DEGREE;
  if (true_anomaly_deg !== undefined) meanAnomaly = meanAnomalyAt(true_anomaly_deg * DEGREE, e);
  if (resonant_angle_deg !== undefined) {
    const angles = [raan_deg - origin / DEGREE, argp_deg, resonant_angle_deg];
    meanAnomaly = resonantAnomalyOf(angles, rotation, parseResonance(keys.resonance));
  }
  const i =
    local_time_h === undefined ? (keys.i_deg ?? 0) * DEGREE : inclinationByTheSun(keys, a / DU_KM, e, perigee + meanAnomaly);
  return fromAxes(stateOf({ a: a / DU_KM, e, i, node: raan_deg * DEGREE, perigee, meanAnomaly }), axes);
}

/** That of an orbit with a local time is sun-synchronous, unless it is given. */
function inclinationByTheSun(
  { i_deg, raan_deg, elements }: ObjectKeys,
  a: number,
  e: number,
  argumentOfLatitude: number,
): number {
  if (raan_deg !== undefined) throw new InputError('local_time_h and raan_deg both place the node; give one');
  if (i_deg !== undefined) return i_deg * DEGREE;
  const first = sunSynchronousInclination(a, e);
  const i = elements === 'mean' ? first : sunSynchronousInclination(meanAxisOf(a, first, argumentOfLatitude), e);
  if (Number.isNaN(i))
    throw new InputError(
      `local_time_h: no orbit with a = ${(a * DU_KM).toFixed(0)} km and e = ${+e.toFixed(4)} is sun-synchronous`,
    );
  return i;
}

function sizeAndShape({ a_km, e, perigee_height_km: low, apogee_height_km: high, height_km }: ObjectKeys): {
  a: number;
  e: number;
} {
  if (height_km !== undefined) {
    if ((a_km ?? low ?? high) !== undefined || (e ?? 0) > 0)
      throw new InputError('height_km gives a circular orbit, in place of a_km, e and the heights of the apsides');
    return { a: EARTH_RADIUS_KM + height_km, e: 0 };
  }
  if (low === undefined && high === undefined) {
    if (a_km === undefined) throw new InputError('a_km is missing');
    return { a: a_km, e: e ?? 0 };
  }
  if (low === undefined || high === undefined || a_km !== undefined || e !== undefined) {
    throw new InputError('perigee_height_km and apogee_height_km go together, in place of a_km and e');
  }
  if (low > high) throw new InputError(`perigee_height_km (${low}) is above apogee_height_km (${high})`);
  const a = EARTH_RADIUS_KM + (low + high) / 2;
  return { a, e: (high - low) / (2 * a) };
}
