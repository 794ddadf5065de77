import { sizeAndShapeOf, type State } from '../basics/elements.js';
import type { ForceModel, Surface } from '../models/forces/force-model.js';
import { stateOfMeanNumbers } from '../models/integration/mean-elements.js';
import { buildEphemerisTable, SEGMENT_SPAN } from './ephemeris-table.js';
import { storeMeanElements } from './formulations/mean.js';
import { Jobs } from './jobs.js';
import { specialiseShortPeriod } from './kernels/specialise-averaged.js';
import { RECORD } from './layouts.js';
import { Population } from './population.js';
import { Records } from './records.js';
import type { Submitter } from './submitter.js';
import { WINDOW_SEGMENTS } from './sums.js';

export interface TimedState extends State {
  /** In TU from the epoch, negative in the past. */
  time: number;
  surface: Surface;
}

/** The average reaches half a period to either side. These segments cover periods of up to ten days. */
const MARGIN_SEGMENTS = 5;
/** Of a. Beyond it the orbit is no perturbed ellipse, as in a flyby of the Moon. */
const GREATEST_CHANGE = 0.2;
const NO_HOOKS = { onSubmitted: (): void => undefined, onAdvanced: (): Promise<void> => Promise.resolve() };

/** States that are made when they are asked for, since a list of them all would be long work for the garbage collector. */
export interface StateList {
  count: number;
  at(k: number): TimedState;
  replace(k: number, state: State): void;
}

/** Turns osculating states into those of their mean elements, or back. A state whose conversion fails stays as it is. */
export async function convertStates(
  submitter: Submitter,
  model: ForceModel,
  epoch: number,
  states: StateList,
  toMean: boolean,
): Promise<void> {
  const records = Records.allocate(states.count, submitter.info.kind === 'cpu');
  const windows = new Map<number, number[]>();
  for (let slot = 0; slot < states.count; slot++) {
    const given = states.at(slot);
    const segment = Math.floor(given.time / SEGMENT_SPAN);
    storeMeanElements(
      records,
      slot,
      { position: given.position, velocity: given.velocity, time: given.time - segment * SEGMENT_SPAN },
      1,
    );
    records.setInteger(slot, RECORD.progress.segment, segment);
    records.setFloat(slot, RECORD.surface.radiation, given.surface.radiation);
    const window = Math.floor(segment / WINDOW_SEGMENTS);
    if (!windows.has(window)) windows.set(window, []);
    windows.get(window)?.push(slot);
  }

  const population = new Population(submitter);
  population.grow(states.count);
  const jobs = new Jobs(submitter, population, specialiseShortPeriod(model, toMean), NO_HOOKS);
  const converted = Records.allocate(states.count, records.isF64);
  const airless = { ...model, atmosphere: undefined };
  async function convertAll(): Promise<void> {
    await population.writeAll(records);
    for (const slots of windows.values()) {
      const segments = Float64Array.from(slots, (slot) => records.integer(slot, RECORD.progress.segment)).sort();
      const last = segments[segments.length - 1] + MARGIN_SEGMENTS;
      const ephemeris = buildEphemerisTable(airless, { epoch, direction: 1 }, segments[0] - MARGIN_SEGMENTS, last);
      await jobs.observe(Uint32Array.from(slots), { ephemeris, stop: 0, growthReference: 1 }, converted);
    }
  }
  await submitter.untilNotLost(convertAll).finally(() => population.release());

  for (let slot = 0; slot < states.count; slot++) {
    const state = stateOfMeanNumbers(converted.numbers(slot));
    const { a, e } = sizeAndShapeOf(state);
    if (e < 1 && Math.abs(a / sizeAndShapeOf(states.at(slot)).a - 1) < GREATEST_CHANGE) states.replace(slot, state);
  }
}
