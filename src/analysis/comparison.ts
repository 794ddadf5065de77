// Compares one orbit of a run with the same orbit in two finer runs.

import { DU_KM, EARTH_RADIUS_KM, J2, TAU, YEAR } from '../basics/constants.js';
import { ascending } from '../basics/linear.js';
import { randomStream } from '../basics/random.js';
import { elementRow } from '../basics/rows.js';
import { STATUSES } from '../engine/status.js';
import { CHAOTIC_MEGNO, REGION_COLUMNS } from '../models/indicators/tracking.js';
import type { Method } from '../models/methods/method.js';
import { MEAN_COLUMNS } from '../result/columns.js';
import { endTimes, finalState } from '../result/fields.js';
import type { Outcomes } from '../result/result.js';
import type { Aspect } from './verdict.js';

/** One orbit of one run. */
export interface Outcome {
  run: Outcomes;
  index: number;
}

export interface Circumstances {
  isMap: boolean;
  isModelSystem: boolean;
  method: Method;
  /** Whether the air acts on this orbit. */
  hasDrag: boolean;
  /** Its a at the start, in km. */
  startAxis: number;
  /** The span, in years. */
  years: number;
}

export interface Comparison {
  /** `undecided` where the finer runs disagree with each other. */
  classes: 'same' | 'changed' | 'undecided';
  /** The aspects in which the run is off. */
  beyond: Aspect[];
  isUndecided: boolean;
  /** Whether drag has taken away its place along the orbit, and nothing else. */
  losesPlace?: boolean;
  /** How far off it ends, if it is regular. */
  difference?: number;
}

/** A distance between two outcomes, in units of what is allowed. */
type Distance = (first: Outcome, second: Outcome) => number;

/** Of the time to an event, and of the change of an element. */
const RELATIVE_TOLERANCE = 0.02;
/** Each is a fixed part and a share of the value. */
const FLI_TOLERANCE = [1, 0.15];
const SECULAR_ECCENTRICITY_TOLERANCE = [0.001, 0.015];
/** The fixed parts allow for the wobble of osculating elements, and for the drift that a regular orbit shows in a finite span. */
const FOLLOWED_TOLERANCES: [Aspect, string, number[]][] = [
  ['ranges', 'range_e', [0.005, 0.03]],
  ['ranges', 'range_i_deg', [0.2, 0.03]],
  ['frequencies', 'node_rate_deg_year', [0.1, 0.01]],
  ['frequencies', 'perigee_rate_deg_year', [0.1, 0.01]],
  ['frequencies', 'frequency_drift', [5e-4, 3]],
];
/** Of a over itself, of e, and of i in radians. */
const ELEMENT_TOLERANCE = 1e-3;
/** In radians along the track. A list's positions must be good to this, however long the run. */
const GREATEST_ANGLE = 0.02;
/** Of the shift along the track that drag makes. No model of the air is sure to a tenth. */
const DRAG_TOLERANCE = 1e-3;
/** A run is to blame for a difference that is this many times that between the finer runs. */
const BLAME_RATIO = 5;

const valueOf = ({ run, index }: Outcome, column: string): number => run.columns[column][index];
const stateOf = ({ run, index }: Outcome): number[] => finalState(run, index);
const isOk = ({ run, index }: Outcome): boolean => STATUSES[run.status[index]] === 'ok';
const isChaotic = (outcome: Outcome): boolean =>
  isOk(outcome) && 'megno' in outcome.run.columns && valueOf(outcome, 'megno') > CHAOTIC_MEGNO;

function separation(first: Outcome, second: Outcome, parts = [0, 1, 2]): number {
  const [one, other] = [first, second].map(stateOf);
  return Math.hypot(...parts.map((part) => one[part] - other[part]));
}

export function compareOrbit(ours: Outcome, finer: Outcome, other: Outcome, circumstances: Circumstances): Comparison {
  const { isMap, isModelSystem, method, hasDrag } = circumstances;
  const hasMegno = 'megno' in ours.run.columns;
  const classOf = (outcome: Outcome): number => 2 * outcome.run.status[outcome.index] + Number(hasMegno && isChaotic(outcome));
  if (classOf(finer) !== classOf(other)) return { classes: 'undecided', beyond: [], isUndecided: true };
  if (classOf(finer) !== classOf(ours)) return { classes: 'changed', beyond: [], isUndecided: false };

  const isRegular = isOk(finer) && (hasDrag || !(isChaotic(finer) || isChaotic(other)));
  const difference =
    isRegular && !method.holdsMeanElements ? separation(ours, finer, isModelSystem ? [3, 4, 5] : undefined) : undefined;
  // A map of MEGNO is read for its classes. A model system's steps are not meant to keep the phase.
  const isClassAlone = isModelSystem || (isMap && hasMegno && isOk(finer) && !isRegular);
  const comparison: Comparison = { classes: 'same', beyond: [], isUndecided: false, difference };
  if (isClassAlone) return comparison;
  // Of a chaotic orbit only the class can be right. Here the FLI tells it, and has no sharp border.
  if (isMap && isOk(finer) && 'fli' in ours.run.columns && [finer, other].some(isChaotic) && !hasDrag) {
    const least = Math.min(valueOf(finer, 'fli'), valueOf(other, 'fli'));
    return { ...comparison, beyond: valueOf(ours, 'fli') < least / 2 ? ['fli'] : [] };
  }

  for (const [aspect, distance] of distancesFor(ours, finer, circumstances)) {
    const ourDistance = distance(ours, finer);
    if (ourDistance <= 1) continue;
    const isElseSound = comparison.beyond.length === 0 && !comparison.isUndecided;
    if (aspect === 'position' && hasDrag) comparison.losesPlace = isElseSound;
    else if (ourDistance > BLAME_RATIO * distance(other, finer)) comparison.beyond.push(aspect);
    else comparison.isUndecided = true;
  }
  if (comparison.beyond.length) comparison.isUndecided = false;
  return { ...comparison, beyond: [...new Set(comparison.beyond)] };
}

function distancesFor(ours: Outcome, finer: Outcome, circumstances: Circumstances): [Aspect, Distance][] {
  const { isMap, method, hasDrag, years } = circumstances;
  const { leastYears, keeps } = method.verification;
  const distances: [Aspect, Distance][] = [];
  if (REGION_COLUMNS[0] in ours.run.columns) distances.push(['regions', entryDistance(years, leastYears.entry)]);
  if (!isOk(finer))
    return [...distances, ['end', (first, second) => timeDistance(endTimeOf(first), endTimeOf(second), leastYears.end)]];
  if ('fli' in ours.run.columns && 'fli' in finer.run.columns) distances.push(['fli', columnDistance('fli', FLI_TOLERANCE)]);
  for (const [aspect, column, tolerance] of FOLLOWED_TOLERANCES)
    if (column in ours.run.columns)
      distances.push([aspect, (first, second) => columnDistance(column, tolerance)(first, second) || 0]);
  if (keeps === 'extremes')
    return [...distances, ['extremes', columnDistance('max_eccentricity', SECULAR_ECCENTRICITY_TOLERANCE)]];
  distances.push(['elements', elementDistance(circumstances)]);
  if (keeps === 'elements' || (isMap && hasDrag)) return distances;
  const tolerance = positionTolerance(finer, circumstances);
  return [...distances, ['position', (first, second) => separation(first, second) / tolerance]];
}

const columnDistance =
  (column: string, [absolute, relative]: number[]): Distance =>
  (first, second) =>
    Math.abs(valueOf(first, column) - valueOf(second, column)) / (absolute + relative * Math.abs(valueOf(second, column)));

const endTimeOf = ({ run, index }: Outcome): number => endTimes(run)[index];

const timeDistance = (first: number, second: number, least: number): number =>
  Math.abs(first - second) / (RELATIVE_TOLERANCE * Math.abs(second) + least);

/** An orbit that never enters a region counts as entering it at twice the span. */
function entryDistance(years: number, least: number): Distance {
  const entryOf = (outcome: Outcome, column: string): number => {
    const entry = Math.abs(valueOf(outcome, column));
    return Number.isNaN(entry) ? 2 * (Math.abs(years) + least) : entry;
  };
  return (first, second) =>
    Math.max(...REGION_COLUMNS.slice(0, 2).map((column) => timeDistance(entryOf(first, column), entryOf(second, column), least)));
}

function elementDistance({ startAxis, method }: Circumstances): Distance {
  const elementsAt = (outcome: Outcome): number[] =>
    method.holdsMeanElements ? MEAN_COLUMNS.map((name) => valueOf(outcome, name)) : elementRow(stateOf(outcome));
  return (first, second) => {
    const [[ourAxis, ourE, ourI], [axis, e, i]] = [first, second].map(elementsAt);
    // J2 makes osculating elements wobble within a revolution, so they hang on the place along the orbit.
    const radius = Math.min(...[first, second].map((outcome) => Math.hypot(...stateOf(outcome).slice(0, 3))));
    const wobble = 3 * J2 * (EARTH_RADIUS_KM / radius) ** 2;
    const axisTolerance = axis * (ELEMENT_TOLERANCE + (wobble * axis) / radius) + RELATIVE_TOLERANCE * Math.abs(axis - startAxis);
    const growth = valueOf(second, 'eccentricity_growth');
    const shapeTolerance = ELEMENT_TOLERANCE + wobble + RELATIVE_TOLERANCE * (growth + Math.abs(1 - axis / startAxis));
    return Math.max(
      Math.abs(ourAxis - axis) / axisTolerance,
      Math.abs(ourE - e) / shapeTolerance,
      Math.abs(valueOf(first, 'eccentricity_growth') - growth) / shapeTolerance,
      (Math.abs(ourI - i) * TAU) / 360 / shapeTolerance,
    );
  };
}

/** In km. It grows with the revolutions, and with any growth of the deviation beyond a Kepler orbit's shear. */
function positionTolerance(finer: Outcome, { isMap, hasDrag, startAxis, years }: Circumstances): number {
  const [axis] = elementRow(stateOf(finer));
  const revolutions = (Math.abs(years) * YEAR) / (TAU * (axis / DU_KM) ** 1.5);
  const angle = 3e-4 + 1e-6 * revolutions * Math.sqrt(Math.max(1, revolutions / 1e4));
  const amplification = Math.max(1, Math.exp(valueOf(finer, 'fli')) / (1 + 1.5 * TAU * revolutions) || 1);
  const dragShift = hasDrag ? Math.abs(startAxis - axis) * TAU * revolutions : 0;
  const tolerance = axis * angle * amplification + DRAG_TOLERANCE * dragShift;
  return isMap ? tolerance : Math.min(tolerance, GREATEST_ANGLE * axis);
}

/** A seeded choice of rows, from the wanted orbits that were advanced at all. */
export function sampleFrom(
  result: Outcomes,
  seed: number,
  most: number,
  isWanted: (i: number) => boolean = () => true,
): number[] {
  const wasAdvanced = (i: number): boolean => STATUSES[result.status[i]] !== 'invalid' && endTimes(result)[i] !== 0;
  const valid = ascending(result.status.length).filter((i) => isWanted(i) && wasAdvanced(i));
  const random = randomStream(seed, 4);
  const count = Math.min(most, valid.length);
  for (let k = 0; k < count; k++) {
    const other = k + Math.floor(random() * (valid.length - k));
    [valid[k], valid[other]] = [valid[other], valid[k]];
  }
  return Array.from(valid.subarray(0, count).sort());
}
