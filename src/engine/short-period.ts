import type { State } from '../basics/elements.js';
import type { ForceModel } from '../models/forces/force-model.js';
import { AXIS, H, K, MEAN_NUMBERS, meanNumbersOf, stateOfMeanNumbers } from '../models/integration/mean-elements.js';
import type { Words } from './devices/device.js';
import { buildEphemerisTable, type EphemerisTable, SEGMENT_SPAN } from './ephemeris-table.js';
import { specialiseShortPeriod } from './kernels/specialise-averaged.js';
import { CONVERSION, CONVERSION_WORDS, JOB } from './layouts.js';
import { wordsOf } from './records.js';
import type { Submitter } from './submitter.js';
import { WINDOW_SEGMENTS } from './sums.js';

/** The average reaches half a period to either side. */
const MARGIN_SEGMENTS = 5;
/** Of a. Beyond it the orbit is no perturbed ellipse, as in a flyby of the Moon. */
const GREATEST_CHANGE = 0.2;
/** So few take no device long, and the host prepares the next of them meanwhile. */
const JOB_SIZE = 4096;

/** States that are made when they are asked for, since a list of them all would be long work for the garbage collector. */
export interface StateList {
  count: number;
  isChosen(i: number): boolean;
  timeOf(i: number): number;
  radiationOf(i: number): number;
  at(i: number): State;
  replace(i: number, state: State): void;
}

/** Turns osculating states into those of their mean elements, or back. A state whose conversion fails stays as it is. */
export async function convertStates(
  submitter: Submitter,
  model: ForceModel,
  epoch: number,
  states: StateList,
  toMean: boolean,
): Promise<void> {
  const { kernel, fieldTable: coefficients } = specialiseShortPeriod(model, toMean);
  const own = new Float64Array(MEAN_NUMBERS);
  const segmentOf = (i: number): number => Math.floor(states.timeOf(i) / SEGMENT_SPAN);

  async function convert(part: number[], { firstSegment, lastSegment, words: ephemeris }: EphemerisTable): Promise<void> {
    const numbers = new Float64Array(MEAN_NUMBERS * part.length);
    const records = submitter.allocate(CONVERSION_WORDS * part.length);
    for (let row = 0; row < part.length; row++) {
      const i = part[row];
      const first = CONVERSION_WORDS * row;
      meanNumbersOf(states.at(i), own);
      for (let k = 0; k < MEAN_NUMBERS; k++) records[first + k] = numbers[MEAN_NUMBERS * row + k] = own[k];
      records[first + CONVERSION.segment] = segmentOf(i);
      records[first + CONVERSION.time] = states.timeOf(i) - segmentOf(i) * SEGMENT_SPAN;
      records[first + CONVERSION.radiation] = states.radiationOf(i);
    }
    const parameters = wordsOf(JOB, { count: part.length, firstSegment, lastSegment });
    const dispatch = { kernel, passes: 1, bindings: { parameters, ephemeris, coefficients } };
    const isSound = (words: Words): boolean => part.every((_, row) => words[CONVERSION_WORDS * row + CONVERSION.isDone] === 1);
    const changes = await submitter.compute({ dispatch, records, recordWords: CONVERSION_WORDS, read: 'all' }, isSound);
    for (let row = 0; row < part.length; row++) {
      for (let k = 0; k < MEAN_NUMBERS; k++) own[k] = numbers[MEAN_NUMBERS * row + k] + changes[CONVERSION_WORDS * row + k];
      const isNear = Math.abs(own[AXIS] / numbers[MEAN_NUMBERS * row + AXIS] - 1) < GREATEST_CHANGE;
      if (isNear && own[K] ** 2 + own[H] ** 2 < 1) states.replace(part[row], stateOfMeanNumbers(own));
    }
  }

  const windows = new Map<number, { places: number[]; first: number; last: number }>();
  for (let i = 0; i < states.count; i++) {
    if (!states.isChosen(i)) continue;
    const segment = segmentOf(i);
    const window = Math.floor(segment / WINDOW_SEGMENTS);
    let group = windows.get(window);
    if (!group) windows.set(window, (group = { places: [], first: Infinity, last: -Infinity }));
    group.places.push(i);
    group.first = Math.min(group.first, segment - MARGIN_SEGMENTS);
    group.last = Math.max(group.last, segment + MARGIN_SEGMENTS);
  }
  for (const { places, first, last } of windows.values()) {
    const table = buildEphemerisTable({ ...model, atmosphere: undefined }, { epoch, direction: 1 }, first, last);
    let done = 0;
    await submitter.drain(() => (done < places.length ? convert(places.slice(done, (done += JOB_SIZE)), table) : undefined));
  }
}
