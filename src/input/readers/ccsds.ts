import type { State } from '../../basics/elements.js';
import { at, InputError, shown } from '../../basics/errors.js';
import { FRAMES } from '../../basics/frames.js';
import { range } from '../../basics/linear.js';
import { parseInstant } from '../../basics/time.js';
import { validated } from '../../basics/validation.js';
import type { Vector } from '../../basics/vector.js';
import { scatterOf } from '../objects/covariance.js';
import { convertElementSet } from '../objects/element-set.js';
import { memberOf } from '../objects/member-keys.js';
import type { Member } from '../objects/member.js';
import { ObjectSchema, SurfaceSchema, type SurfaceKeys } from '../objects/object-schema.js';
import { DRAG_COEFFICIENT, surfaceKeysOf } from '../objects/surface.js';
import { datesOf } from './dates.js';
import type { Entry } from './entry.js';
import { kindNamed } from './kind.js';
import { isMissing, parseNumber } from './text.js';
import { canonicalId } from './tle.js';

/** An OMM or OPM (CCSDS 502.0-B) by its keywords in capitals, from whichever notation it came in. */
export type Message = Map<string, string>;

const FRAME_NAMES: [RegExp, keyof typeof FRAMES][] = [
  [/^(GCRF|GCRS|ICRF\d?|EME2000|J2000|ECI|EARTHICRF|EARTHMJ2000EQ)$/, 'GCRF'],
  [/^(EARTHMJ2000EC|ECLIPJ2000|ECLIPTIC( OF J2000(\.0)?)?)$/, 'ECLIPTIC'],
  [/^TOD$/, 'TOD'],
  [/^TEME/, 'TEME'],
  [/^(ITRF|ECEF$|EARTHFIXED$)/, 'ITRF'],
];

export function messageEntry(message: Message, line: number): Entry {
  const get = (key: string): string | undefined => (message.get(key) === '' ? undefined : message.get(key));
  const isElementSet = !message.has('X_DOT') && !message.has('CCSDS_OPM_VERS');
  const number = get('NORAD_CAT_ID');
  const name = get('OBJECT_NAME') ?? '';
  const designator = get('OBJECT_ID');
  const id = number ? canonicalId(number) : designator && designator !== 'UNKNOWN' ? designator : name || `line-${line}`;
  return {
    line,
    id,
    name,
    read(warn) {
      expect(message, 'CENTER_NAME', /^EARTH$/, 'only orbits of the Earth can be run');
      const epoch = at('EPOCH', () => parseInstant(message.get('EPOCH') ?? '', get('TIME_SYSTEM')?.toUpperCase()));
      const member = isElementSet ? fromOmm(message, id, epoch, warn) : fromOpm(message, id, epoch, warn);
      const kind = kindNamed(get('OBJECT_TYPE') ?? '');
      return { ...member, name, designator, ...(kind && { kind }), ...datesOf(get('LAUNCH_DATE'), get('DECAY_DATE'), warn) };
    },
  };
}

function expect(message: Message, key: string, form: RegExp, reason: string): void {
  const value = message.get(key);
  if (value && !form.test(value.toUpperCase())) throw new InputError(`${key} is ${shown(value)}; ${reason}`);
}

/** A value may be followed by its unit in brackets, which must then be the standard's. */
function quantity(message: Message, key: string, unit?: string, fallback?: number): number {
  const [value, given] = (message.get(key) ?? '').split(/[[\]]/).map((part) => part.trim());
  if (value === '' && fallback !== undefined) return fallback;
  if (unit && given && given.toLowerCase() !== unit) throw new InputError(`${key} is in ${shown(given)}, but must be in ${unit}`);
  return parseNumber(value, key);
}

/** The spacecraft's parameters, which both kinds of message may hold. */
function propertiesOf(message: Message, warn: (message: string) => void): SurfaceKeys {
  const given = (key: string, unit?: string): number | undefined =>
    isMissing(message.get(key) ?? '') ? undefined : quantity(message, key, unit);
  const mass = given('MASS', 'kg') ?? 0;
  const lightArea = given('SOLAR_RAD_AREA', 'm**2');
  const dragArea = given('DRAG_AREA', 'm**2');
  const cr = given('SOLAR_RAD_COEFF');
  const cd = given('DRAG_COEFF');
  if (mass === 0) {
    if ((lightArea ?? 0) + (dragArea ?? 0) > 0)
      warn('MASS is missing, and without it SOLAR_RAD_AREA and DRAG_AREA give no radiation pressure and no drag');
    return surfaceKeysOf(validated(SurfaceSchema, { cr }));
  }
  const keys = {
    mass_kg: mass,
    amr: lightArea && lightArea / mass,
    cr,
    cd: dragArea === undefined ? cd : undefined,
    ballistic_m2_kg: dragArea && (dragArea / mass) * (cd ?? DRAG_COEFFICIENT),
  };
  return surfaceKeysOf(validated(SurfaceSchema, keys));
}

/** The frame of a name that CCSDS, or a table, gives it. `key` is where the name stands. */
export function frameNamed(name: string, key: string): keyof typeof FRAMES {
  const frame = FRAME_NAMES.find(([pattern]) => pattern.test(name.toUpperCase()))?.[1];
  if (!frame) throw new InputError(`${key} is ${shown(name)}; known are GCRF, ICRF, EME2000, TOD, TEME, ITRF and ECLIPJ2000`);
  return frame;
}

function fromOmm(message: Message, id: string, epoch: number, warn: (message: string) => void): Member {
  expect(message, 'MEAN_ELEMENT_THEORY', /^(SGP4|SGP\/SGP4|SDP4|TLE)$/, 'only SGP4 elements can be converted');
  expect(message, 'REF_FRAME', /^TEME/, 'SGP4 elements are in TEME');
  const member = convertElementSet({
    id,
    epoch,
    revolutionsPerDay: quantity(message, 'MEAN_MOTION', 'rev/day'),
    e: quantity(message, 'ECCENTRICITY'),
    inclination: quantity(message, 'INCLINATION', 'deg'),
    node: quantity(message, 'RA_OF_ASC_NODE', 'deg'),
    perigee: quantity(message, 'ARG_OF_PERICENTER', 'deg'),
    meanAnomaly: quantity(message, 'MEAN_ANOMALY', 'deg'),
    halfMotionRate: quantity(message, 'MEAN_MOTION_DOT', undefined, 0),
    bStar: quantity(message, 'BSTAR'),
    ephemerisType: quantity(message, 'EPHEMERIS_TYPE', undefined, 0),
  });
  return { ...member, ...propertiesOf(message, warn) };
}

function fromOpm(message: Message, id: string, epoch: number, warn: (message: string) => void): Member {
  const frame = frameNamed(message.get('REF_FRAME') ?? '', 'REF_FRAME');
  if (message.has('MAN_EPOCH_IGNITION')) warn('its manoeuvres are left out');
  const vector = (suffix: string, unit: string): Vector =>
    ['X', 'Y', 'Z'].map((axis) => quantity(message, axis + suffix, unit)) as Vector;
  const keys = validated(ObjectSchema, {
    position_km: vector('', 'km'),
    velocity_km_s: vector('_DOT', 'km/s'),
    ...propertiesOf(message, warn),
  });
  const { state, ...member } = memberOf(keys, id, warn);
  const frameEpoch = message.get('REF_FRAME_EPOCH');
  const frameDay = frameEpoch && frame !== 'ITRF' ? at('REF_FRAME_EPOCH', () => parseInstant(frameEpoch)) : epoch;
  const inGcrf = state && FRAMES[frame](state(0), frameDay);
  const scatter = inGcrf && message.has('CX_X') ? (): State[] => scatterIn(message, inGcrf, frameDay) : undefined;
  return { ...member, epoch, scatter, state: inGcrf && (() => inGcrf) };
}

/** The message holds the lower triangle, as CX_X, CY_X, CY_Y and so on. */
function scatterIn(message: Message, state: State, day: number): State[] {
  const names = ['X', 'Y', 'Z', 'X_DOT', 'Y_DOT', 'Z_DOT'];
  const units = ['km**2', 'km**2/s', 'km**2/s**2'];
  const covariance = range(6).map((j) =>
    range(6).map((k) =>
      quantity(message, `C${names[Math.max(j, k)]}_${names[Math.min(j, k)]}`, units[Number(j > 2) + Number(k > 2)]),
    ),
  );
  const frameName = (message.get('COV_REF_FRAME') ?? message.get('REF_FRAME') ?? '').toUpperCase();
  if (/^(RTN|RSW|RIC|TNW)$/.test(frameName)) return scatterOf(covariance, frameName === 'TNW' ? 'tnw' : 'rtn')(state);
  const frame = FRAME_NAMES.find(([pattern]) => pattern.test(frameName))?.[1];
  if (!frame) throw new InputError(`COV_REF_FRAME is ${shown(frameName)}; known are RTN, TNW and those of REF_FRAME`);
  return scatterOf(covariance, 'gcrf')(state).map((offset) => FRAMES[frame](offset, day));
}

export function refuseEphemerides(text: string): void {
  if (!/CCSDS_OEM_VERS/i.test(text)) return;
  const centre = /CENTER_NAME\s*[=>]\s*([\w ]+)/i.exec(text)?.[1].trim() ?? 'EARTH';
  const about = centre.toUpperCase() === 'EARTH' ? '' : ` about ${centre}, not the Earth`;
  throw new InputError(`this is a CCSDS OEM, an ephemeris${about}; give an Earth orbit's state as an OPM, an OMM or CSV`);
}
