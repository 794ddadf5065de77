import { localFrame, type State } from '../../basics/elements.js';
import { InputError } from '../../basics/errors.js';
import { add, applyTransposed, type Vector } from '../../basics/vector.js';
import type { Surface } from '../../models/forces/force-model.js';
import { canonicalId } from '../readers/tle.js';
import type { Member } from './member.js';
import type { SurfaceKeys } from './object-schema.js';
import { checkSurface, overriddenSurface, surfaceOf } from './surface.js';

// What a change during a run does to an object.

export interface Change {
  /** In TU from each object's epoch. */
  time: number;
  ids?: Set<string>;
  /** Radial, transverse and normal, in DU a TU. */
  impulse?: Vector;
  body: SurfaceKeys;
}

export const actsOn = ({ ids }: Pick<Change, 'ids'>, { id, parent }: Member): boolean =>
  !ids || ids.has(canonicalId(id)) || ids.has(canonicalId(parent?.id ?? id));

/** A new mass alone keeps the area, and a new amr alone keeps the drag coefficient. */
function changedBody(before: SurfaceKeys, body: SurfaceKeys): SurfaceKeys {
  const { mass_kg, amr, area_m2, ballistic_m2_kg } = body;
  const kept = { ...before };
  if (mass_kg !== undefined && (amr ?? area_m2 ?? ballistic_m2_kg) === undefined) {
    if (before.mass_kg === undefined) throw new InputError('a new mass_kg needs the mass_kg that the object had before');
    for (const key of ['amr', 'ballistic_m2_kg'] as const) kept[key] &&= (kept[key] * before.mass_kg) / mass_kg;
  }
  if (amr !== undefined) kept.ballistic_m2_kg = undefined;
  const after = overriddenSurface(kept, body);
  checkSurface(after);
  return after;
}

/** After some changes. A draw stays the same multiple of its parent, so a sail is as uncertain as the body was. */
export function surfaceAfter(changes: Change[], member: Member): Surface {
  const bodies = changes.filter((change) => actsOn(change, member)).map(({ body }) => body);
  const nominal = member.parent ?? member;
  const [drawn, before, after] = [member, nominal, bodies.reduce(changedBody, nominal)].map(surfaceOf);
  const scaled = (key: 'radiation' | 'ballistic' | 'amr'): number =>
    before[key] ? ((after[key] ?? 0) * (drawn[key] ?? 0)) / before[key] : after[key] || (drawn[key] ?? 0);
  return { ...drawn, radiation: scaled('radiation'), ballistic: scaled('ballistic'), amr: scaled('amr') };
}

export const withImpulse = (state: State, impulse: Vector): State => ({
  position: state.position,
  velocity: add(state.velocity, applyTransposed(localFrame(state), impulse)),
});
