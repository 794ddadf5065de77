import { REENTRY_RADIUS, TAU } from '../astro/constants.js';
import { directed, type State } from '../astro/elements.js';
import { driftToDescent, placeOf, stateAt } from '../dynamics/oscillator.js';
import { Stage, type Records } from './records.js';

export const STATUSES = ['ok', 'reentered', 'escaped', 'invalid'] as const;
export type Status = (typeof STATUSES)[number];

/** An orbit at the time asked for, or when it ended if that was sooner. */
export interface Sighting extends State {
  status: Status;
  time: number;
}

/** Reads a record that was converted for `time`, or that has ended. An orbit may have ended just past `time`. */
export function readSighting(records: Records, i: number, time: number, direction: number): Sighting {
  const oscillator = records.oscillator(i);
  const start = records.segmentStart(i);
  const stage = records.stage(i);
  const sighting = (status: Status, state: State, when: number): Sighting => {
    const { position, velocity } = directed(state, direction);
    const sound = Number.isFinite(position[0] + position[1] + position[2] + velocity[0] + velocity[1] + velocity[2] + when);
    return { status: sound ? status : 'invalid', position, velocity, time: when };
  };

  const descent = driftToDescent(oscillator, REENTRY_RADIUS);
  // A fall within the last part of a step has met no kick that could notice it.
  const justFell = descent !== undefined && -descent < TAU / records.stepsPerRevolution(i);
  if (stage === Stage.reentered || stage === Stage.escaped || justFell) {
    const end = placeOf(oscillator, stage === Stage.escaped ? 0 : descent);
    if (start + end.time <= time) return sighting(stage === Stage.escaped ? 'escaped' : 'reentered', end, start + end.time);
  }
  return sighting('ok', stateAt(oscillator, time - start), time);
}
