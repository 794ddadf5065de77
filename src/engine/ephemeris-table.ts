import { DAY, DU_KM } from '../basics/constants.js';
import { interpolate, range } from '../basics/linear.js';
import { remembered } from '../basics/remembered.js';
import { dot, type Matrix, modulo, norm, subtract, type Vector } from '../basics/vector.js';
import { type Atmosphere, meanPolynomial } from '../models/atmosphere/atmosphere.js';
import { moonTurnsAt } from '../models/ephemeris/circular.js';
import type { Ephemeris } from '../models/ephemeris/ephemeris.js';
import { type Planet, planetaryTide } from '../models/ephemeris/planets.js';
import { SEGMENT, SEGMENT_WORDS } from './layouts.js';

/** Segments start this many TU apart. Each holds from half a span before its start to 2.5 spans after. */
export const SEGMENT_SPAN = 8;

const AIR_TERMS = 8;
/** Daily indices change in steps, so each node of the air is a mean over the time that it stands for. */
const AIR_SAMPLES = 4;
const REACH = 1.5 * SEGMENT_SPAN;
const MOON_NODES = range(7).map((i) => (REACH * (i - 3)) / 3);
/** With one node fewer, the jumps between segments would add up to a drift of the energy. */
const SUN_NODES = [-3, -1, 0, 1, 3].map((i) => (REACH * i) / 3);
const FIXED_EQUATOR: Matrix = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The engine's time runs forwards from 0 at `epoch`; for a run into the past the ephemeris is played backwards. */
export interface Clock {
  epoch: number;
  direction: 1 | -1;
  /** The TU in one unit of its time, if not 1. */
  unit?: number;
}

export const dayAt = (clock: Clock, time: number): number => clock.epoch + (clock.direction * time * (clock.unit ?? 1)) / DAY;

export interface EphemerisTable {
  firstSegment: number;
  lastSegment: number;
  words: Float64Array;
}

/** A segment's numbers depend on its index alone, not on the table that holds it. */
export function buildEphemerisTable(
  { ephemeris, atmosphere, planets = [] }: { ephemeris: Ephemeris; atmosphere?: Atmosphere; planets?: Planet[] },
  clock: Clock,
  firstSegment: number,
  lastSegment: number,
): EphemerisTable {
  // Neighbouring segments share their nodes.
  const sun = remembered((time) => directionAndInverseDistance(ephemeris.sun(dayAt(clock, time))));
  const moon = remembered((time) => directionAndInverseDistance(ephemeris.moon(dayAt(clock, time))));
  const equator = remembered((time) => ephemeris.equator?.(dayAt(clock, time)) ?? FIXED_EQUATOR);
  const tide = remembered((time) => planetaryTide(planets, dayAt(clock, time)));
  const samples = atmosphere?.changesDaily ? AIR_SAMPLES : 1;
  const air =
    atmosphere &&
    remembered((time) =>
      meanPolynomial(atmosphere, dayAt(clock, time - SEGMENT_SPAN / 2), dayAt(clock, time + SEGMENT_SPAN / 2), samples),
    );
  const [earliest, latest] = ephemeris.span
    .map((day) => (clock.direction * (day - clock.epoch) * DAY) / (clock.unit ?? 1))
    .sort((a, b) => a - b);
  const squeeze = Math.min(1, (latest - earliest) / (2 * REACH));

  const words = new Float64Array((lastSegment - firstSegment + 1) * SEGMENT_WORDS);
  for (let segment = firstSegment; segment <= lastSegment; segment++) {
    const out = words.subarray((segment - firstSegment) * SEGMENT_WORDS);
    const middle = (segment + 1) * SEGMENT_SPAN;
    // Near the ends of a short ephemeris the nodes move inside it.
    const shift = Math.max(earliest + squeeze * REACH, Math.min(latest - squeeze * REACH, middle)) - middle;
    const placed = (nodes: number[]): number[] =>
      shift === 0 && squeeze === 1 ? nodes : nodes.map((node) => shift + squeeze * node);
    writeBody(out, SEGMENT.moon, placed(MOON_NODES), (offset) => moon(middle + offset));
    writeBody(out, SEGMENT.sun, placed(SUN_NODES), (offset) => sun(middle + offset));
    writeEquator(out, equator(middle - SEGMENT_SPAN), equator(middle), equator(middle + SEGMENT_SPAN));
    const turns = (offset: number): number => ephemeris.rotation(dayAt(clock, middle + offset));
    out.set([modulo(turns(0), 1), (turns(REACH) - turns(-REACH)) / (2 * REACH)], SEGMENT.spin);
    const month = (offset: number): number => moonTurnsAt(dayAt(clock, middle + offset));
    out.set([modulo(month(0), 1), (month(REACH) - month(-REACH)) / (2 * REACH)], SEGMENT.month);
    if (air) writeAir(out, air(middle - SEGMENT_SPAN), air(middle), air(middle + SEGMENT_SPAN));
    if (planets.length) writeTide(out, tide(middle - SEGMENT_SPAN), tide(middle));
  }
  return { firstSegment, lastSegment, words };
}

function directionAndInverseDistance(position: Vector): number[] {
  const inverseDistance = 1 / norm(position);
  return [inverseDistance * position[0], inverseDistance * position[1], inverseDistance * position[2], inverseDistance];
}

function writeBody(out: Float64Array, start: number, nodes: number[], sample: (offset: number) => number[]): void {
  const samples = nodes.map(sample);
  const values = nodes.slice();
  for (let part = 0; part < 4; part++) {
    for (let k = 0; k < nodes.length; k++) values[k] = samples[k][part];
    const coefficients = interpolate(nodes, values);
    for (let power = 0; power < nodes.length; power++) out[start + 4 * power + part] = coefficients[power];
  }
}

function writeEquator(out: Float64Array, before: Matrix, middle: Matrix, after: Matrix): void {
  const poleShift = subtract(after[2], before[2]);
  const turning = [dot(middle[1], poleShift), -dot(middle[0], poleShift), 0];
  for (let i = 0; i < 3; i++)
    out.set([middle[0][i], middle[1][i], middle[2][i], turning[i] / (2 * SEGMENT_SPAN)], SEGMENT.equator + 4 * i);
}

/** The kernel's density is in kg/m² per DU, so that its product with a ballistic coefficient is per DU. */
function writeAir(out: Float64Array, before: number[], middle: number[], after: number[]): void {
  for (const [power, value] of middle.entries()) {
    out[SEGMENT.air + power] = value + (power === 0 ? Math.log(1000 * DU_KM) : 0);
    out[SEGMENT.air + AIR_TERMS + power] = (value - before[power]) / SEGMENT_SPAN;
    out[SEGMENT.air + 2 * AIR_TERMS + power] = (after[power] - value) / SEGMENT_SPAN;
  }
}

function writeTide(out: Float64Array, before: number[], middle: number[]): void {
  for (const [k, value] of middle.entries()) {
    const word = SEGMENT.tide + 4 * Math.floor(k / 3) + (k % 3);
    [out[word], out[word + 12]] = [value, (value - before[k]) / SEGMENT_SPAN];
  }
}
