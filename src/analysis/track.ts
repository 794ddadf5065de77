import { YEAR_DAYS } from '../basics/constants.js';
import { InputError } from '../basics/errors.js';
import { elementRow } from '../basics/rows.js';
import type { Vector } from '../basics/vector.js';
import { CIRCULAR_EPHEMERIS } from '../models/ephemeris/circular.js';
import type { Ephemeris } from '../models/ephemeris/ephemeris.js';
import { REAL_EPHEMERIS } from '../models/ephemeris/real.js';
import { parseResonance, resonantAngleOf } from '../models/theory/resonance.js';
import { SAMPLE_WORDS } from '../result/result.js';
import type { Result } from './result.js';

/** An object at one sample. The indicators are NaN unless the run has them. */
export interface TrackPoint {
  years: number;
  position_km: Vector;
  velocity_km_s: Vector;
  a_km: number;
  e: number;
  i_deg: number;
  raan_deg: number;
  argp_deg: number;
  mean_anomaly_deg: number;
  /** That of the object's resonance, from 0 to 360. By default it is the mean longitude less the Earth's rotation angle. */
  resonant_angle_deg: number;
  megno: number;
  log_deviation: number;
  energy_error: number;
}

/** `row` is in the order of STATE_COLUMNS, and may go on with the sampled indicators. */
export function trackPoint(
  epoch: number,
  years: number,
  row: ArrayLike<number>,
  rotation: Ephemeris['rotation'],
  resonance = parseResonance(),
): TrackPoint {
  const elements = elementRow(row);
  const [a_km, e, i_deg, raan_deg, argp_deg, mean_anomaly_deg] = elements;
  const [x, y, z, u, v, w, megno = NaN, log_deviation = NaN, energy_error = NaN] = Array.from(row);
  const resonant_angle_deg = resonantAngleOf(elements, rotation(epoch + years * YEAR_DAYS), resonance);
  return {
    years,
    position_km: [x, y, z],
    velocity_km_s: [u, v, w],
    a_km,
    e,
    i_deg,
    raan_deg,
    argp_deg,
    mean_anomaly_deg,
    resonant_angle_deg,
    megno,
    log_deviation,
    energy_error,
  };
}

type Sampled = Pick<Result, 'history' | 'epoch' | 'scenario' | 'labels'>;

const rotationOf = ({ scenario }: Sampled): Ephemeris['rotation'] =>
  (scenario.forces.sky === 'real' ? REAL_EPHEMERIS : CIRCULAR_EPHEMERIS).rotation;

/** Gives the resonant angle of object i from its elements, which are in the order of ELEMENT_COLUMNS. */
export function resonantAnglesAt(result: Sampled, years: number): (elements: number[], i: number) => number {
  const rotation = rotationOf(result)(result.epoch + years * YEAR_DAYS);
  return (elements, i) => resonantAngleOf(elements, rotation, parseResonance(result.labels?.[i].resonance));
}

/** The samples of object i, for as long as it lasted. For a model system, position and velocity are q and p, and the elements mean nothing. */
export function trackOf(result: Sampled, i = 0): TrackPoint[] {
  const { history, epoch, labels } = result;
  if (!history) throw new InputError('this result has no history; set output.sample');
  const resonance = parseResonance(labels?.[i].resonance);
  return history.years.flatMap((years, sample) => {
    const [status, ...row] = history.read(sample).subarray(SAMPLE_WORDS * i, SAMPLE_WORDS * (i + 1));
    return status === 0 ? [trackPoint(epoch, years, row, rotationOf(result), resonance)] : [];
  });
}
