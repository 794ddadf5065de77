import { DEGREE, YEAR_DAYS } from '../basics/constants.js';
import { InputError } from '../basics/errors.js';
import { frameAxesAt, frameOf, realRotationTurns, rotationTurns } from '../basics/frames.js';
import { ELEMENT_COLUMNS, elementRow } from '../basics/rows.js';
import type { Vector } from '../basics/vector.js';
import { epochOfCell } from '../input/scenario/sources/ensemble.js';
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

type Sampled = Pick<Result, 'history' | 'epoch' | 'scenario' | 'labels' | 'grid' | 'part'>;

/** What `elementsIn` gives. */
export const SAMPLED_ELEMENTS = [...ELEMENT_COLUMNS, 'resonant_angle_deg'];

/** The SAMPLED_ELEMENTS of object i in the run's frame. `row` is in the order of STATE_COLUMNS. */
export function elementsIn(result: Sampled, years: number, row: ArrayLike<number>, i: number): number[] {
  const { scenario, grid, part, labels, epoch } = result;
  const day = (epochOfCell(grid, part?.places[i] ?? i) ?? epoch) + years * YEAR_DAYS;
  const { axes, origin } = frameAxesAt(frameOf(scenario), day);
  const elements = elementRow(row, axes);
  const resonance = parseResonance(labels ? labels[i].resonance : scenario.orbit?.resonance);
  if (scenario.frame === 'ecliptic' && !resonance.isLunar) return [...elements, NaN];
  const rotation = (scenario.forces.sky === 'real' ? realRotationTurns : rotationTurns)(day);
  return [...elements, resonantAngleOf([elements[3] - origin / DEGREE, elements[4], elements[5]], rotation, resonance)];
}

/** `row` is in the order of STATE_COLUMNS, and may go on with the sampled indicators. */
export function trackPoint(result: Sampled, years: number, row: ArrayLike<number>, i = 0): TrackPoint {
  const [a_km, e, i_deg, raan_deg, argp_deg, mean_anomaly_deg, resonant_angle_deg] = elementsIn(result, years, row, i);
  const [x, y, z, u, v, w, megno = NaN, log_deviation = NaN, energy_error = NaN] = Array.from(row);
  const elements = { a_km, e, i_deg, raan_deg, argp_deg, mean_anomaly_deg, resonant_angle_deg };
  return { years, position_km: [x, y, z], velocity_km_s: [u, v, w], ...elements, megno, log_deviation, energy_error };
}

/**
 * The samples of object or cell i, for as long as it lasted. Of a cell with draws, they are those of its first.
 * For a model system, position and velocity are q and p, and the elements mean nothing.
 */
export function trackOf(result: Sampled, i = 0): TrackPoint[] {
  const { history } = result;
  if (!history) throw new InputError('this result has no history; set output.sample');
  const first = SAMPLE_WORDS * i * drawsInCell(result);
  return history.years.flatMap((years, sample) => {
    const [status, ...row] = history.read(sample).subarray(first, first + SAMPLE_WORDS);
    return status === 0 ? [trackPoint(result, years, row, i)] : [];
  });
}

/** The orbits that a history holds for each object or cell. */
export const drawsInCell = ({ grid, scenario }: Pick<Result, 'grid' | 'scenario'>): number =>
  (grid && scenario.cloud?.count) ?? 1;
