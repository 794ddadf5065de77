import { json2satrec, SatRecError, sgp4, type SatRec } from 'satellite.js';
import { DAY, DU_KM, TU_SECONDS } from '../../basics/constants.js';
import { stateFromKm } from '../../basics/elements.js';
import { InputError } from '../../basics/errors.js';
import { FRAMES } from '../../basics/frames.js';
import { formatTt, ttLessUtc } from '../../basics/time.js';
import type { Vector } from '../../basics/vector.js';
import type { Member, TrackedOrbit } from './member.js';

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
  /** Half the derivative of the mean motion, in revolutions a day². */
  halfMotionRate: number;
  /** Per Earth radius. */
  bStar: number;
  ephemerisType: number;
}

/** The radius of WGS 72, in which SGP4 gives lengths. */
const SGP4_RADIUS = 6378.135 / DU_KM;
const MINUTES_PER_UT = TU_SECONDS / 60;
/** The catalogue writes this B* where it has fitted none. */
const PLACEHOLDER_B_STAR = 1e-4;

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
  return {
    id: set.id,
    name,
    designator: set.designator,
    epoch: set.epoch,
    tracked: [trackedOrbitOf(set, record)],
    state: () => state,
  };
}

/**
 * A set of a period over 225 minutes leaves out the waves that the Sun and the Moon raise in e (Hoots et al. 2004).
 * They move a transfer orbit's perigee by some 15 km, which is half a scale height of the air.
 */
function lunisolarChangeOfE(record: SatRec): number {
  // A set of a shorter period has none of these terms.
  const terms: Partial<SatRec> = record;
  const wave = (ownE: number, meanAnomaly = 0, byCosine = 0, bySine = 0): number => {
    const twice = 2 * (meanAnomaly + 2 * ownE * Math.sin(meanAnomaly));
    return -0.25 * (byCosine * Math.cos(twice) + bySine * Math.sin(twice));
  };
  return wave(0.01675, terms.zmos, terms.se2, terms.se3) + wave(0.0549, terms.zmol, terms.ee2, terms.e3);
}

/** B* is no ballistic coefficient, but SGP4 turns it into the rate of decay that was seen: a = a0 (1 - C1 t)². */
function trackedOrbitOf(set: ElementSet, record: SatRec): TrackedOrbit {
  const a = record.a * SGP4_RADIUS;
  const byMeanMotion = (4 * set.halfMotionRate) / (3 * set.revolutionsPerDay * DAY);
  const relativeDecay = set.bStar === 0 ? byMeanMotion : 2 * record.cc1 * MINUTES_PER_UT;
  const isPlaceholder = Math.abs(set.bStar / PLACEHOLDER_B_STAR - 1) < 1e-9;
  // SGP4 holds J3's part of the eccentricity vector apart.
  const e = set.e + lunisolarChangeOfE(record);
  const towardsNode = e * Math.cos(record.argpo);
  const towardsNorth = e * Math.sin(record.argpo) + record.aycof / (record.a * (1 - e ** 2));
  return {
    epoch: set.epoch,
    a,
    e: Math.min(Math.hypot(towardsNode, towardsNorth), 0.9999),
    i: record.inclo,
    node: record.nodeo,
    perigee: Math.atan2(towardsNorth, towardsNode),
    bStar: set.bStar,
    decayRate: isPlaceholder ? 0 : a * relativeDecay,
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
    ['B*', set.bStar, -1e9, 1e9],
    ['year', Math.floor(2000 + set.epoch / 365.25), 1950, 2999],
  ];
  for (const [name, value, least, greatest] of ranges) {
    if (!(value >= least && value <= greatest))
      throw new InputError(`its ${name} must be from ${least} to ${greatest}, not ${value}`);
  }
}
