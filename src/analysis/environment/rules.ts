// What the operator of each object does. docs/environment.md states the defaults.
import { YEAR } from '../../basics/constants.js';
import { isStation } from '../../input/objects/manoeuvres.js';
import type { Kind } from '../../input/objects/object-schema.js';
import type { KnownProperties } from '../../input/objects/usual-properties.js';
import type { EnvironmentKeys } from '../../input/scenario/environment-schema.js';
import { groupFinder, type Named } from '../../input/scenario/groups.js';

export interface Rules {
  /** In TU. It is infinite for a station. */
  mission: number;
  failuresPerYear: number;
  /** Without it, an object holds no height, avoids nothing and cannot be disposed of. */
  hasPropulsion: boolean;
  avoidance: number;
  disposalSuccess: number;
  disposalYears: number;
  /** Whether it is brought down at once from a low shell, whatever `disposalYears` allows. */
  clearsLowShell: boolean;
  /** Whether it is left out of rankings, removals and random explosions. */
  isExempt: boolean;
  /** The satellites of one large constellation share a number above 0. */
  fleet: number;
}

export type Described = Named & Pick<KnownProperties, 'kind' | 'mass_kg'>;

const HEAVIEST_WITHOUT_PROPULSION_KG = 20;
const LEAST_FLEET = 100;

/** STARLINK-1007 and STARLINK-30154 are of one fleet. */
const fleetNameOf = (name = ''): string => name.replace(/[\s_-]*\d.*/, '') || name;

/** `working` has the name of each satellite that works at the start, or is yet to be launched, and their number. */
export function rulebookOf(
  keys: EnvironmentKeys,
  ...working: Iterable<{ name?: string; kind: Kind; count: number }>[]
): (object: Described) => Rules {
  const groupOf = groupFinder(keys.groups);
  const sizes = new Map<string, number>();
  for (const list of working)
    for (const { name, kind, count } of list)
      if (kind === 'payload') sizes.set(fleetNameOf(name), count + (sizes.get(fleetNameOf(name)) ?? 0));
  const fleets = [...sizes].flatMap(([name, size]) => (size >= LEAST_FLEET ? [name] : []));
  return (object) => {
    const group = groupOf(object);
    const isPayload = object.kind === 'payload';
    const isCrewed = isPayload && isStation(object.name);
    const isSmall = isPayload && !isCrewed && object.mass_kg <= HEAVIEST_WITHOUT_PROPULSION_KG;
    const hasPropulsion = group?.propulsion ?? (!isSmall || group?.avoidance !== undefined);
    const fleet = isPayload && object.name !== undefined ? fleets.indexOf(fleetNameOf(object.name)) + 1 : 0;
    return {
      mission: YEAR * (group?.mission_years ?? (isCrewed ? Infinity : keys.mission_years)),
      failuresPerYear: group?.failures_per_year ?? (isCrewed ? 0 : (keys.failures_per_year ?? 0)),
      hasPropulsion,
      avoidance: hasPropulsion ? (group?.avoidance ?? keys.avoidance) : 0,
      disposalSuccess: hasPropulsion ? (group?.disposal_success ?? keys.disposal_success) : 0,
      disposalYears: group?.disposal_years ?? keys.disposal_years,
      clearsLowShell: fleet > 0 && hasPropulsion && group?.disposal_years === undefined,
      isExempt: group?.exempt ?? isCrewed,
      fleet,
    };
  };
}
