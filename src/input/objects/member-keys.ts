import { type State, stateFromKm } from '../../basics/elements.js';
import { at, InputError } from '../../basics/errors.js';
import type { ElementFrame } from '../../basics/frames.js';
import { parseInstant } from '../../basics/time.js';
import { norm } from '../../basics/vector.js';
import { parseTlePair } from '../readers/tle.js';
import { fromElements } from './element-keys.js';
import { convertElementSet } from './element-set.js';
import type { Member } from './member.js';
import { ELEMENT_KEYS, type ObjectKeys } from './object-schema.js';
import { checkSurface, surfaceKeysOf } from './surface.js';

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
  if (keys.elements === 'mean' && !forms[0])
    throw new InputError(`elements = "mean" is for Keplerian elements, and cannot stand beside ${given[0]}`);
  if (tle) {
    if (keys.epoch !== undefined) throw new InputError('epoch cannot stand beside tle, which has its own');
    const member = at('tle', () => convertElementSet(parseTlePair(tle[0], tle[1], warn)));
    return { ...member, ...surfaceKeysOf(keys), id: keys.id ?? member.id, name, resonance: keys.resonance };
  }
  return {
    id,
    name,
    epoch: keys.epoch === undefined ? undefined : parseInstant(keys.epoch),
    elements: forms[0] ? { ...keys } : undefined,
    state: forms[0] ? fromElements(keys) : fromVectors(keys),
    ...surfaceKeysOf(keys),
    resonance: keys.resonance ?? (keys.resonant_angle_deg === undefined ? undefined : '1:1'),
    ...(keys.elements === 'mean' && { isMean: true }),
    ...(keys.local_time_h !== undefined && { isOfDate: true }),
  };
}

function fromVectors({ position_km, velocity_km_s }: ObjectKeys): () => State {
  if (!position_km || !velocity_km_s) throw new InputError(`${position_km ? 'velocity_km_s' : 'position_km'} is missing`);
  if (norm(position_km) < 6350)
    throw new InputError(`position_km is ${norm(position_km).toFixed(1)} km from the centre, inside the Earth`);
  const state = stateFromKm(position_km, velocity_km_s);
  return () => state;
}

/** A member whose elements name no frame has them in the scenario's. */
export function inFrame(member: Member, frame: ElementFrame): Member {
  if (frame === 'gcrf' || !member.elements || member.elements.frame) return member;
  const elements = { ...member.elements, frame };
  return { ...member, elements, state: at(member.id, () => fromElements(elements)) };
}
