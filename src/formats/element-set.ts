import { json2satrec, SatRecError, sgp4 } from 'satellite.js';
import { stateFromKm } from '../astro/elements.js';
import { FRAMES } from '../astro/orientation.js';
import { formatTt, ttLessUtc } from '../astro/time.js';
import type { Vector } from '../astro/vector.js';
import { InputError } from '../errors.js';
import type { Member } from '../scenario/member.js';

/** SGP4's mean elements, from a TLE or an OMM. Angles are in degrees. */
export interface ElementSet {
  id: string;
  designator?: string;
  /** In days of TT. */
  epoch: number;
  revolutionsPerDay: number;
  e: number;
  inclination: number;
  node: number;
  perigee: number;
  meanAnomaly: number;
  /** Per Earth radius. */
  bStar: number;
  ephemerisType: number;
}

/** The amr of a catalogue's element sets, which carry none: that of a typical intact satellite. */
export const ELEMENT_SET_AMR = 0.01;
/** Cd A / m in m²/kg for a B* of 1, from SGP4's reference density. */
const BALLISTIC_PER_B_STAR = 12.741621;

/** Runs SGP4 at the set's own epoch, and turns the state from TEME to GCRF. */
export function convertElementSet(set: ElementSet, name?: string): Member {
  checkRanges(set);
  const record = json2satrec({
    OBJECT_NAME: '',
    OBJECT_ID: '',
    NORAD_CAT_ID: 0,
    ELEMENT_SET_NO: 0,
    MEAN_MOTION_DOT: 0,
    MEAN_MOTION_DDOT: 0,
    EPOCH: formatTt(set.epoch - ttLessUtc(set.epoch) / 86400),
    MEAN_MOTION: set.revolutionsPerDay,
    ECCENTRICITY: set.e,
    INCLINATION: set.inclination,
    RA_OF_ASC_NODE: set.node,
    ARG_OF_PERICENTER: set.perigee,
    MEAN_ANOMALY: set.meanAnomaly,
    BSTAR: set.bStar,
  });
  const found = sgp4(record, 0);
  const [position, velocity] = [found?.position, found?.velocity].map((v): Vector => (v ? [v.x, v.y, v.z] : [NaN, NaN, NaN]));
  if (record.error !== SatRecError.None || ![...position, ...velocity].every(Number.isFinite)) {
    throw new InputError(`SGP4 finds no orbit for it (${SatRecError[record.error]})`);
  }
  const state = FRAMES.TEME(stateFromKm(position, velocity), set.epoch);
  // A negative B* is an artefact of the fit; air does not push.
  const ballistic_m2_kg = BALLISTIC_PER_B_STAR * Math.max(set.bStar, 0);
  return {
    id: set.id,
    name,
    designator: set.designator,
    epoch: set.epoch,
    amr: ELEMENT_SET_AMR,
    ballistic_m2_kg,
    state: () => state,
  };
}

/** SGP4 answers nonsense with nonsense, and reports no error. */
function checkRanges(set: ElementSet): void {
  if (set.ephemerisType === 4) throw new InputError('its ephemeris type 4 is SGP4-XP, whose elements SGP4 cannot use');
  const ranges: [string, number, number, number][] = [
    ['mean motion', set.revolutionsPerDay, 0.001, 20],
    ['eccentricity', set.e, 0, 0.9999999],
    ['inclination', set.inclination, 0, 180],
    ['node', set.node, -360, 360],
    ['argument of perigee', set.perigee, -360, 360],
    ['mean anomaly', set.meanAnomaly, -360, 360],
    ['B*', set.bStar, -500, 500],
    ['year', Math.floor(2000 + set.epoch / 365.25), 1950, 2999],
  ];
  for (const [name, value, least, greatest] of ranges) {
    if (!(value >= least && value <= greatest))
      throw new InputError(`its ${name} must be from ${least} to ${greatest}, not ${value}`);
  }
}
