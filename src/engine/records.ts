import { TAU } from '../basics/constants.js';
import { modulo } from '../basics/vector.js';
import type { Surface } from '../models/forces/force-model.js';
import type { GrowthSums } from '../models/indicators/megno.js';
import { CLOCK, FREQUENCY, PHASE, type Oscillator } from '../models/integration/oscillator.js';
import type { Words } from './devices/device.js';
import { SEGMENT_SPAN } from './ephemeris-table.js';

/** As in shaders/orbit/record.wgsl. The host alone sets `absent`. */
export const Stage = {
  fresh: 0,
  osculating: 1,
  running: 2,
  outgrown: 3,
  reentered: 4,
  escaped: 5,
  absent: 6,
  moonImpact: 7,
} as const;

/** Where the members of `Record` in that file start. */
// prettier-ignore
export const Word = {
  whole: 0, rest: 12, change: 24, entered: 36, inside: 38, phaseUnits: 40, clockUnits: 41, frequency: 42, length: 43, radiation: 44,
  ballistic: 45, leastEccentricity: 46, greatestEccentricity: 47, leastPerigee: 48, eccentricitySeen: 49, perigeeSeen: 50, climb: 51,
  growth: 52, measuredAt: 56, status: 57, segment: 58, stepsLeft: 59, arrived: 60, due: 61, midnight: 62, ahead: 63, aheadChange: 64,
  potential: 65, firstEnergy: 66,
} as const;
export const RECORD_WORDS = 68;

export const UNITS = 2 ** 24;

/** A list of orbits in the layout that the kernels read. Times here are from their segment's start. */
export class Records {
  readonly count: number;
  private readonly integers: Int32Array | Float64Array;

  constructor(readonly words: Words) {
    this.count = words.length / RECORD_WORDS;
    this.integers = words instanceof Float32Array ? new Int32Array(words.buffer, words.byteOffset, words.length) : words;
  }

  static allocate(count: number, f64: boolean): Records {
    return new Records(f64 ? new Float64Array(count * RECORD_WORDS) : new Float32Array(count * RECORD_WORDS));
  }

  float(i: number, word: number): number {
    return this.words[i * RECORD_WORDS + word];
  }

  integer(i: number, word: number): number {
    return this.integers[i * RECORD_WORDS + word];
  }

  setFloat(i: number, word: number, value: number): void {
    this.words[i * RECORD_WORDS + word] = value;
  }

  setInteger(i: number, word: number, value: number): void {
    this.integers[i * RECORD_WORDS + word] = value;
  }

  stage(i: number): number {
    return this.integer(i, Word.status);
  }

  segmentStart(i: number): number {
    return this.integer(i, Word.segment) * SEGMENT_SPAN;
  }

  /** About how far the orbit has come, on the run's clock. */
  due(i: number): number {
    return this.segmentStart(i) + this.float(i, Word.due);
  }

  /** The mean time of a step. */
  step(i: number): number {
    return this.integer(i, Word.clockUnits) / UNITS;
  }

  stepsPerRevolution(i: number): number {
    return UNITS / (2 * this.integer(i, Word.phaseUnits));
  }

  surface(i: number): Surface {
    return { radiation: this.float(i, Word.radiation), ballistic: this.float(i, Word.ballistic) };
  }

  growth(i: number): GrowthSums {
    return [
      this.float(i, Word.growth),
      this.float(i, Word.growth + 1),
      this.float(i, Word.growth + 2),
      this.float(i, Word.growth + 3),
    ];
  }

  gather(indices: ArrayLike<number>): Records {
    const part = Records.allocate(indices.length, this.words instanceof Float64Array);
    for (let k = 0; k < indices.length; k++) this.copy(indices[k], part, k);
    return part;
  }

  scatter(indices: ArrayLike<number>, part: Records): void {
    for (let k = 0; k < indices.length; k++) part.copy(k, this, indices[k]);
  }

  /** The twelve numbers A, B and C, from their counts and rests. */
  numbers(i: number): number[] {
    const values: number[] = [];
    for (let k = 0; k < 12; k++) values.push(this.integer(i, Word.whole + k) / UNITS + this.float(i, Word.rest + k));
    return values;
  }

  setNumber(i: number, k: number, value: number): void {
    const whole = Math.round(value * UNITS);
    this.setInteger(i, Word.whole + k, whole);
    this.setFloat(i, Word.rest + k, value - whole / UNITS);
  }

  /** Their deviation. It shares the records' memory. */
  changeWords(i: number): Words {
    const start = i * RECORD_WORDS + Word.change;
    return this.words.subarray(start, start + 12);
  }

  /** Sets the step of an orbit in coordinates and momenta. */
  setStep(i: number, step: number): void {
    this.setInteger(i, Word.phaseUnits, 1);
    this.setInteger(i, Word.clockUnits, Math.max(1, Math.round(step * UNITS)));
  }

  oscillator(i: number): Oscillator {
    const values = this.numbers(i);
    values[FREQUENCY] += 1;
    return this.fromStride(i, values, this.float(i, Word.ahead));
  }

  /** The deviation of the oscillator. */
  change(i: number): Oscillator {
    return this.fromStride(i, Array.from(this.changeWords(i)), this.float(i, Word.aheadChange));
  }

  /** Stores an orbit with the stride nearest to a number of steps a revolution. */
  setOscillator(i: number, oscillator: Oscillator, change: Oscillator | undefined, stepsPerRevolution: number): void {
    const phaseUnits = Math.max(1, Math.round(UNITS / (2 * stepsPerRevolution)));
    this.setInteger(i, Word.phaseUnits, phaseUnits);
    this.setInteger(i, Word.clockUnits, Math.max(1, Math.round((TAU * phaseUnits) / (4 * oscillator[FREQUENCY] ** 3))));
    const frequency = this.strideFrequency(i);
    this.setFloat(i, Word.frequency, frequency);
    this.setFloat(i, Word.length, (TAU * phaseUnits) / UNITS / frequency);
    for (let k = 0; k < 12; k++) {
      const value = k === FREQUENCY ? oscillator[k] / frequency - 1 : k === PHASE ? modulo(oscillator[k], 1) : oscillator[k];
      this.setNumber(i, k, value);
      if (change) this.setFloat(i, Word.change + k, k === FREQUENCY ? change[k] / frequency : change[k]);
    }
  }

  /** The two whole numbers define the reference oscillator exactly. */
  private strideFrequency(i: number): number {
    return Math.cbrt((TAU * this.integer(i, Word.phaseUnits)) / (4 * this.integer(i, Word.clockUnits)));
  }

  private fromStride(i: number, values: Oscillator, ahead: number): Oscillator {
    values[FREQUENCY] *= this.strideFrequency(i);
    values[PHASE] += ahead / (2 * this.stepsPerRevolution(i));
    values[CLOCK] += ahead * this.step(i);
    return values;
  }

  /** Copies as integers, since an i32 may have the bits of a NaN. */
  private copy(i: number, target: Records, k: number): void {
    const [from, to] = [this.integers, target.integers];
    for (let word = 0; word < RECORD_WORDS; word++) to[k * RECORD_WORDS + word] = from[i * RECORD_WORDS + word];
  }
}
