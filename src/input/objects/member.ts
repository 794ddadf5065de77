import { DEGREE, EARTH_RADIUS_KM, TAU, UD_KM } from '../../basics/constants.js';
import { meanAnomalyAt, stateFromKm, stateOf, type State } from '../../basics/elements.js';
import { at, InputError } from '../../basics/errors.js';
import { parseInstant } from '../../basics/time.js';
import { norm } from '../../basics/vector.js';
import type { MeanOrbit } from '../../models/atmosphere/decay.js';
import { parseTlePair } from '../readers/tle.js';
import { convertElementSet } from './element-set.js';
import { ANOMALY_KEYS, ELEMENT_KEYS, type ObjectKeys, type SurfaceKeys } from './object-schema.js';
import { checkSurface, surfaceKeysOf } from './surface.js';

/** What one element set says of an orbit. */
export interface TrackedOrbit extends MeanOrbit {
  /** In days. */
  epoch: number;
  /** How fast a was seen to fall, in UD per UT. */
  decayRate: number;
  bStar: number;
}

export const BALLISTIC_SOURCES = ['given', 'history', 'decay-rate', 'assumed'] as const;
export type BallisticSource = (typeof BALLISTIC_SOURCES)[number];

/** An object as it was given. */
export interface Member extends SurfaceKeys {
  id: string;
  name?: string;
  /** The international designator. */
  designator?: string;
  /** In days. Without one, the object is at the run's epoch. */
  epoch?: number;
  /** In GCRF. It takes the Earth's rotation angle in turns, from which a resonant angle counts. An invalid object has none. */
  state?: (rotation: number) => State;
  /** The keys that it was made from, if they were elements. */
  elements?: ObjectKeys;
  /** Its element sets, oldest first, if it was given by any. */
  tracked?: TrackedOrbit[];
  /** If its surface was fitted or assumed: the amr that was given, and whether its B* is above zero. */
  unfitted?: { amr?: number; hasDrag: boolean };
  /** Left out, its ballistic coefficient is as given. */
  ballistic_source?: BallisticSource;
  /** Offsets of its state whose squares add up to its covariance. */
  scatter?: () => State[];
  /** A fragment's speed from its parent. */
  delta_v_m_s?: number;
  /** A model system's fourth coordinate and momentum. */
  fourth?: [number, number];
  /** Why it is invalid. */
  problem?: string;
  /** Whether it is invalid only because its lengths seem to be in metres. */
  seemsInMetres?: boolean;
}

export function memberOf(keys: ObjectKeys, defaultId: string, warn: (message: string) => void): Member {
  const { id = defaultId, name, position_km, velocity_km_s, tle } = keys;
  checkSurface(keys);
  const forms = [
    ELEMENT_KEYS.find((key) => keys[key] !== undefined),
    position_km ? 'position_km' : velocity_km_s && 'velocity_km_s',
    tle && 'tle',
  ];
  const given = forms.filter((form) => form !== undefined);
  if (given.length > 1) throw new InputError(`${given.join(' and ')} describe the orbit in different ways; give one`);
  if (given.length === 0) throw new InputError('it has no orbit; give a_km, or position_km and velocity_km_s, or tle');
  if (tle) {
    if (keys.epoch !== undefined) throw new InputError('epoch cannot stand beside tle, which has its own');
    const member = at('tle', () => convertElementSet(parseTlePair(tle[0], tle[1], warn)));
    return { ...member, ...surfaceKeysOf(keys), id: keys.id ?? member.id, name };
  }
  return {
    id,
    name,
    epoch: keys.epoch === undefined ? undefined : parseInstant(keys.epoch),
    elements: forms[0] ? keys : undefined,
    state: forms[0] ? fromElements(keys) : fromVectors(keys),
    ...surfaceKeysOf(keys),
  };
}

function fromVectors({ position_km, velocity_km_s }: ObjectKeys): () => State {
  if (!position_km || !velocity_km_s) throw new InputError(`${position_km ? 'velocity_km_s' : 'position_km'} is missing`);
  if (norm(position_km) < 6350)
    throw new InputError(`position_km is ${norm(position_km).toFixed(1)} km from the centre, inside the Earth`);
  const state = stateFromKm(position_km, velocity_km_s);
  return () => state;
}

function fromElements(keys: ObjectKeys): (rotation: number) => State {
  const anomalies = ANOMALY_KEYS.filter((key) => keys[key] !== undefined);
  if (anomalies.length > 1)
    throw new InputError(`${anomalies[0]} and ${anomalies[1]} both place the object along its orbit; give one`);
  sizeAndShape(keys);
  // A map's cells share one table of keys.
  const own = { ...keys };
  return (rotation) => stateFromKeys(own, rotation);
}

/** From keys that are elements. `rotation` is the Earth's rotation angle in turns. */
export function stateFromKeys(keys: ObjectKeys, rotation: number): State {
  const { i_deg = 0, raan_deg = 0, argp_deg = 0, mean_anomaly_deg = 0, true_anomaly_deg, resonant_angle_deg } = keys;
  const { a, e } = sizeAndShape(keys);
  let meanAnomaly = mean_anomaly_deg * DEGREE;
  if (true_anomaly_deg !== undefined) meanAnomaly = meanAnomalyAt(true_anomaly_deg * DEGREE, e);
  if (resonant_angle_deg !== undefined) meanAnomaly = (resonant_angle_deg - raan_deg - argp_deg) * DEGREE + TAU * (rotation % 1);
  return stateOf({ a: a / UD_KM, e, i: i_deg * DEGREE, node: raan_deg * DEGREE, perigee: argp_deg * DEGREE, meanAnomaly });
}

function sizeAndShape({ a_km, e, perigee_height_km: low, apogee_height_km: high }: ObjectKeys): { a: number; e: number } {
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
