import { YEAR_DAYS } from '../basics/constants.js';
import { InputError } from '../basics/errors.js';
import { elementRow } from '../basics/rows.js';
import { modulo, type Vector } from '../basics/vector.js';
import { CIRCULAR_EPHEMERIS } from '../models/ephemeris/circular.js';
import type { Ephemeris } from '../models/ephemeris/ephemeris.js';
import { REAL_EPHEMERIS } from '../models/ephemeris/real.js';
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
  /** The mean longitude less the Earth's rotation angle, from 0 to 360. */
  resonant_angle_deg: number;
  megno: number;
  log_deviation: number;
  energy_error: number;
}

/** `row` is in the order of STATE_COLUMNS, and may go on with the sampled indicators. */
export function trackPoint(epoch: number, years: number, row: ArrayLike<number>, rotation: Ephemeris['rotation']): TrackPoint {
  const [a_km, e, i_deg, raan_deg, argp_deg, mean_anomaly_deg] = elementRow(row);
  const [x, y, z, u, v, w, megno = NaN, log_deviation = NaN, energy_error = NaN] = Array.from(row);
  const resonant_angle_deg = modulo(raan_deg + argp_deg + mean_anomaly_deg - 360 * rotation(epoch + years * YEAR_DAYS), 360);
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

/** The samples of object i, for as long as it lasted. For a model system, position and velocity are q and p, and the elements mean nothing. */
export function trackOf({ history, epoch, scenario }: Pick<Result, 'history' | 'epoch' | 'scenario'>, i = 0): TrackPoint[] {
  if (!history) throw new InputError('this result has no history; set output.sample');
  const { rotation } = scenario.forces.sky === 'real' ? REAL_EPHEMERIS : CIRCULAR_EPHEMERIS;
  return history.years.flatMap((years, sample) => {
    const [status, ...row] = history.read(sample).subarray(SAMPLE_WORDS * i, SAMPLE_WORDS * (i + 1));
    return status === 0 ? [trackPoint(epoch, years, row, rotation)] : [];
  });
}
