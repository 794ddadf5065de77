import type { State } from '../basics/elements.js';
import { STATUSES, type Sample, type Status } from '../engine/status.js';

export const STATE_WORDS = 8;

/** A sample of each of many objects: its status, its time in TU from the epoch, and its state. */
export class StateTable {
  constructor(readonly words: Float64Array<ArrayBuffer>) {}

  isOk(i: number): boolean {
    return this.words[STATE_WORDS * i] === 0;
  }

  timeOf(i: number): number {
    return this.words[STATE_WORDS * i + 1];
  }

  at(i: number): Sample {
    const { words } = this;
    const first = STATE_WORDS * i;
    return {
      status: STATUSES[words[first]],
      position: [words[first + 2], words[first + 3], words[first + 4]],
      velocity: [words[first + 5], words[first + 6], words[first + 7]],
      time: words[first + 1],
    };
  }

  set(i: number, status: Status, time: number, { position, velocity }: State): void {
    const { words } = this;
    const first = STATE_WORDS * i;
    words[first] = STATUSES.indexOf(status);
    words[first + 1] = time;
    for (let k = 0; k < 3; k++) {
      words[first + 2 + k] = position[k];
      words[first + 5 + k] = velocity[k];
    }
  }
}
