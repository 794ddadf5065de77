import type { Surface } from '../models/forces/force-model.js';
import type { GrowthSums } from '../models/indicators/megno.js';
import type { Tracking } from '../models/indicators/tracking.js';
import type { Resonance } from '../models/theory/resonance.js';
import type { Words } from './devices/device.js';
import { bitsOf } from './devices/record-copies.js';
import { SEGMENT_SPAN } from './ephemeris-table.js';
import { LONG_RECORD_WORDS, RECORD, STAGE } from './layouts.js';

/** Slow numbers are held as counts of 1 / UNITS, with a remainder. See shaders/orbit/state.wgsl. */
export const UNITS = 2 ** 24;
/** Only a run that follows the elements has records with a place for them. */
export const RECORD_WORDS = RECORD.followed.least;
export const recordWordsFor = ({ elements }: Tracking): number => (elements ? LONG_RECORD_WORDS : RECORD_WORDS);

/** A, B and C have four each. */
export const STATE_NUMBERS = 12;

const lastNumbers = new Float64Array(STATE_NUMBERS);

/** A struct of the kernels that has only numbers. Those left out are 0. */
export function wordsOf<Name extends string>(layout: Record<Name, number>, values: Partial<Record<Name, number>>): Float64Array {
  return Float64Array.from(Object.keys(layout), (name) => values[name as Name] ?? 0);
}

/** Rows of words as a device holds them: i32 and f32 on a GPU, and all f64 on the CPU. */
export class WordTable {
  readonly count: number;
  protected readonly integers: Int32Array | Float64Array;

  constructor(
    readonly words: Words,
    readonly rowWords: number,
  ) {
    this.count = words.length / rowWords;
    this.integers = bitsOf(words);
  }

  float(row: number, word: number): number {
    return this.words[row * this.rowWords + word];
  }

  integer(row: number, word: number): number {
    return this.integers[row * this.rowWords + word];
  }

  setFloat(row: number, word: number, value: number): void {
    this.words[row * this.rowWords + word] = value;
  }

  setInteger(row: number, word: number, value: number): void {
    this.integers[row * this.rowWords + word] = value;
  }
}

/** Orbits in the layout that the kernels read. Times in a record count from the start of its segment. */
export class Records extends WordTable {
  constructor(words: Words, rowWords: number = RECORD_WORDS) {
    super(words, rowWords);
  }

  static allocate(count: number, f64: boolean, rowWords: number = RECORD_WORDS): Records {
    return new Records(new (f64 ? Float64Array : Float32Array)(count * rowWords), rowWords);
  }

  static absent(count: number, f64: boolean, rowWords?: number): Records {
    const records = Records.allocate(count, f64, rowWords);
    for (let i = 0; i < count; i++) records.setStage(i, STAGE.ABSENT);
    return records;
  }

  get isF64(): boolean {
    return this.words instanceof Float64Array;
  }

  erase(i: number): void {
    this.words.fill(0, i * this.rowWords, (i + 1) * this.rowWords);
  }

  stage(i: number): number {
    return this.integer(i, RECORD.progress.status);
  }

  setStage(i: number, stage: number): void {
    this.setInteger(i, RECORD.progress.status, stage);
  }

  /** How much later than the run's epoch the orbit's own is. */
  delay(i: number): number {
    return this.integer(i, RECORD.delay.segments) * SEGMENT_SPAN + this.float(i, RECORD.delay.time);
  }

  setDelay(i: number, delay: number): void {
    const segments = Math.floor(delay / SEGMENT_SPAN);
    this.setInteger(i, RECORD.delay.segments, segments);
    this.setFloat(i, RECORD.delay.time, delay - segments * SEGMENT_SPAN);
  }

  /** On the orbit's own clock. */
  segmentStart(i: number): number {
    return this.integer(i, RECORD.progress.segment) * SEGMENT_SPAN - this.float(i, RECORD.delay.time);
  }

  /** About how far the orbit has come, on its own clock. */
  nextTime(i: number): number {
    return this.segmentStart(i) + this.float(i, RECORD.progress.nextTime);
  }

  /** The mean time of a step. */
  step(i: number): number {
    return this.integer(i, RECORD.referenceStep.clockUnits) / UNITS;
  }

  /** Sets the step of an orbit that is no oscillator. */
  setStep(i: number, step: number): void {
    this.setInteger(i, RECORD.referenceStep.phaseUnits, 1);
    this.setInteger(i, RECORD.referenceStep.clockUnits, Math.max(1, Math.round(step * UNITS)));
  }

  stepsPerRevolution(i: number): number {
    return UNITS / (2 * this.integer(i, RECORD.referenceStep.phaseUnits));
  }

  surface(i: number): Surface {
    const { radiation, ballistic, amr, xParameter, yParameter } = RECORD.surface;
    return {
      radiation: this.float(i, radiation),
      ballistic: this.float(i, ballistic),
      amr: this.float(i, amr),
      xParameter: this.float(i, xParameter),
      yParameter: this.float(i, yParameter),
    };
  }

  /** On a clock that runs backwards, drag speeds an orbit up. */
  setSurface(
    i: number,
    { radiation, ballistic, solarDraw = 0, amr = 0, xParameter = 0, yParameter = 0 }: Surface,
    direction = 1,
  ): void {
    this.setFloat(i, RECORD.surface.radiation, radiation);
    this.setFloat(i, RECORD.surface.ballistic, direction * ballistic);
    this.setFloat(i, RECORD.surface.amr, amr);
    this.setFloat(i, RECORD.surface.xParameter, xParameter);
    this.setFloat(i, RECORD.surface.yParameter, yParameter);
    this.setFloat(i, RECORD.solarDraw, solarDraw);
  }

  setResonance(i: number, { j, k, isLunar = false }: Resonance): void {
    this.words.set([j, k, Number(isLunar)], i * this.rowWords + RECORD.followed.j);
  }

  /** Gives an orbit that starts anew what another table has kept of it up to then. */
  inheritPast(i: number, past: Records): void {
    const { flyby, visits, extremes, growth, greatestApogee, followed } = RECORD;
    const first = i * this.rowWords;
    const kept = [
      [flyby.leastRange, flyby.greatestStride],
      [visits.entered, visits.inside + 1],
      [extremes.greatestEccentricity, extremes.leastPerigee],
      [growth.total, growth.greatest],
      [greatestApogee, greatestApogee],
      [followed.least, this.rowWords - 1],
    ];
    for (const [from, to] of kept) this.integers.set(past.integers.subarray(first + from, first + to + 1), first + from);
    this.setFloat(i, growth.measuredAt, this.float(i, RECORD.progress.nextTime));
  }

  growth(i: number): GrowthSums {
    const { total, byTime, byLogTime, greatest } = RECORD.growth;
    return [this.float(i, total), this.float(i, byTime), this.float(i, byLogTime), this.float(i, greatest)];
  }

  /** The numbers of A, B and C, from their counts and remainders. They hold until the next call. */
  numbers(i: number, out: Float64Array = lastNumbers): Float64Array {
    const { integers, words } = this;
    const first = i * this.rowWords;
    for (let k = 0; k < STATE_NUMBERS; k++)
      out[k] = integers[first + RECORD.countA + k] / UNITS + words[first + RECORD.remainderA + k];
    return out;
  }

  setNumbers(i: number, values: ArrayLike<number>): void {
    const { integers, words } = this;
    const first = i * this.rowWords;
    for (let k = 0; k < STATE_NUMBERS; k++) {
      const count = Math.floor(values[k] * UNITS + 0.5);
      integers[first + RECORD.countA + k] = count;
      words[first + RECORD.remainderA + k] = values[k] - count / UNITS;
    }
  }

  setDeviation(i: number, values: ArrayLike<number>): void {
    for (let k = 0; k < values.length; k++) this.words[i * this.rowWords + RECORD.deviationA + k] = values[k];
  }

  /** The deviation of those numbers, and then that of the surplus. It shares the records' memory. */
  deviationWords(i: number): Words {
    const first = i * this.rowWords;
    return this.words.subarray(first + RECORD.deviationA, first + RECORD.surplusDeviation + 1);
  }
}
