// Draws the numeric keys of one object about those of its parent.

import { DEGREE, EARTH_RADIUS_KM } from '../../../basics/constants.js';
import { meanAnomalyAt, trueAnomalyAt } from '../../../basics/elements.js';
import { InputError } from '../../../basics/errors.js';
import { normalFrom } from '../../../basics/random.js';
import { elementRow, stateRow } from '../../../basics/rows.js';
import { parseResonance } from '../../../models/theory/resonance.js';
import { VECTORS, withoutVectors } from '../../objects/element-keys.js';
import { memberOf } from '../../objects/member-keys.js';
import type { Member } from '../../objects/member.js';
import { ANOMALY_KEYS, ELEMENT_KEYS, type NumericKey, type ObjectKeys, ObjectSchema } from '../../objects/object-schema.js';
import { amrOf, checkSurface, DRAG_COEFFICIENT, overriddenSurface, surfaceOf } from '../../objects/surface.js';
import type { Spread } from '../study-schema.js';

export type Spreads = Map<NumericKey, Spread>;

/** A circle's state has no more than this from rounding. */
const GREATEST_CIRCULAR_E = 1e-12;

export const isRelative = ({ normal, uniform }: Spread): boolean => normal !== undefined || typeof uniform === 'number';

export function drawFrom({ normal, uniform = 0, log_uniform: logUniform }: Spread, centre: number, random: () => number): number {
  if (normal !== undefined) return centre + normal * normalFrom(random);
  if (logUniform) return logUniform[0] * (logUniform[1] / logUniform[0]) ** random();
  return typeof uniform === 'number' ? centre + uniform * (2 * random() - 1) : uniform[0] + (uniform[1] - uniform[0]) * random();
}

const elementsOfState = ({ state }: Member): number[] => elementRow(state ? stateRow(state(0)) : [NaN]);

/** A parent's angles, as it gives them or else from its state. */
export function anglesOf(parent: Member, ofState = elementsOfState(parent)): ObjectKeys {
  const { elements, resonance } = parent;
  const [, e, i_deg, raan_deg, argp_deg, mean_anomaly_deg] = ofState;
  if (!elements) return { i_deg, raan_deg, argp_deg, mean_anomaly_deg, resonance };
  const given = withoutVectors(elements);
  const { true_anomaly_deg: anomaly } = given;
  return {
    i_deg: given.i_deg,
    raan_deg: given.raan_deg,
    local_time_h: given.local_time_h,
    elements: given.elements,
    frame: given.frame,
    argp_deg: given.argp_deg,
    mean_anomaly_deg: anomaly === undefined ? given.mean_anomaly_deg : meanAnomalyAt(anomaly * DEGREE, e) / DEGREE,
    resonant_angle_deg: given.resonant_angle_deg,
    resonance,
  };
}

/** A parent's size and shape, by the keys that are to be drawn. A height that spreads about an ellipse moves only its a. */
function shapeOf(parent: Member, [a, e]: number[], spreads: Spreads): ObjectKeys {
  const height = spreads.get('height_km');
  if (height && (e < GREATEST_CIRCULAR_E || !isRelative(height))) return { height_km: a - EARTH_RADIUS_KM };
  if (spreads.has('perigee_height_km') || spreads.has('apogee_height_km'))
    return { perigee_height_km: a * (1 - e) - EARTH_RADIUS_KM, apogee_height_km: a * (1 + e) - EARTH_RADIUS_KM };
  return { a_km: parent.elements?.a_km ?? a, e: parent.elements?.e ?? e };
}

function orbitKeysOf(parent: Member, spreads: Spreads): ObjectKeys {
  const ofState = elementsOfState(parent);
  const keys = { ...anglesOf(parent, ofState), ...shapeOf(parent, ofState, spreads) };
  for (const { parts, size, angle } of VECTORS) {
    if (!parts.some((part) => spreads.has(part))) continue;
    keys[parts[0]] = (keys[size] ?? 0) * Math.cos((keys[angle] ?? 0) * DEGREE);
    keys[parts[1]] = (keys[size] ?? 0) * Math.sin((keys[angle] ?? 0) * DEGREE);
    keys[size] = keys[angle] = undefined;
  }
  return keys;
}

/** The parent's value of a key that `keys` leave out. Undefined for a mass, an area or a size that is not known. */
function centreOf(parent: Member, keys: ObjectKeys, key: NumericKey, spread: Spread): number | undefined {
  if (!isRelative(spread)) return 0;
  switch (key) {
    case 'local_time_h':
      throw new InputError('local_time_h can spread only about an orbit that is given by local_time_h');
    case 'true_anomaly_deg':
      if (keys.resonant_angle_deg !== undefined) throw new InputError('true_anomaly_deg cannot spread about a resonant angle');
      return trueAnomalyAt((keys.mean_anomaly_deg ?? 0) * DEGREE, elementsOfState(parent)[1]) / DEGREE;
    case 'i_deg':
      return keys.local_time_h === undefined ? 0 : elementsOfState(parent)[2];
    case 'amr':
      return amrOf(parent);
    case 'area_m2':
      return parent.area_m2 ?? amrOf(parent) * (parent.mass_kg ?? 0);
    case 'ballistic_m2_kg':
      return surfaceOf(parent).ballistic;
    case 'cr':
      return parent.cr ?? 1;
    case 'cd':
      return parent.cd ?? DRAG_COEFFICIENT;
    case 'mass_kg':
    case 'diameter_m':
      return parent[key];
    default:
      return 0;
  }
}

function drawInto(keys: ObjectKeys, parent: Member, named: NumericKey, spread: Spread, random: () => number): void {
  const isAlong = (ANOMALY_KEYS as readonly string[]).includes(named);
  let key = named === 'height_km' && keys.height_km === undefined ? 'a_km' : named;
  if (isAlong && named !== 'true_anomaly_deg' && isRelative(spread))
    key = keys.resonant_angle_deg === undefined ? 'mean_anomaly_deg' : 'resonant_angle_deg';
  const centre = keys[key] ?? centreOf(parent, keys, key, spread);
  if (centre === undefined) return;
  let value = drawFrom(spread, centre, random);
  // A shift of the mean anomaly shifts the resonant angle k times as far.
  if (isAlong && key !== named)
    value = centre + parseResonance(parent.resonance).k ** (key === 'resonant_angle_deg' ? 1 : -1) * (value - centre);
  if (!ObjectSchema.shape[key].safeParse(value).success) throw new InputError(`${key} cannot be ${value}`);
  if (isAlong) for (const other of ANOMALY_KEYS) keys[other] = undefined;
  keys[key] = value;
}

/** A ballistic coefficient that is given or fitted stands for the usual cd, so a drawn cd alone scales it. */
function withScaledDrag({ ballistic_m2_kg: ballistic, cd: own }: Member, keys: ObjectKeys): ObjectKeys {
  const { cd, amr, area_m2, ballistic_m2_kg } = keys;
  if (cd === undefined || ballistic === undefined || (own ?? amr ?? area_m2 ?? ballistic_m2_kg) !== undefined) return keys;
  return { ...keys, cd: undefined, ballistic_m2_kg: (ballistic * cd) / DRAG_COEFFICIENT };
}

/** The parent with its numeric keys drawn. */
export function varied(parent: Member, spreads: Spreads, random: () => number): Member {
  const moves = ELEMENT_KEYS.some((key) => spreads.has(key));
  const keys = moves ? orbitKeysOf(parent, spreads) : {};
  for (const [key, spread] of spreads) drawInto(keys, parent, key, spread, random);
  const surface = overriddenSurface(parent, withScaledDrag(parent, keys));
  if (keys.mass_kg !== undefined && surface.area_m2 !== undefined) surface.amr = undefined;
  checkSurface(surface);
  const { id, name, epoch, isMean, resonance, ballistic_sigma, manoeuvres, xParameter, yParameter } = parent;
  return {
    ...surface,
    id,
    name,
    epoch,
    state: moves ? memberOf({ ...keys, ...surface }, id, () => undefined).state : parent.state,
    isMean,
    isOfDate: parent.isOfDate ?? keys.local_time_h !== undefined,
    resonance,
    ballistic_source: surface.ballistic_m2_kg === undefined ? undefined : parent.ballistic_source,
    ballistic_sigma,
    manoeuvres,
    unfitted: parent.unfitted && {
      amr: keys.amr ?? parent.unfitted.amr,
      hasDrag: keys.ballistic_m2_kg !== undefined || parent.unfitted.hasDrag,
    },
    xParameter,
    yParameter,
  };
}
