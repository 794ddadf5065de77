import type { State } from '../basics/elements.js';

export const STATUSES = ['ok', 'reentered', 'escaped', 'invalid', 'moon_impact'] as const;
export type Status = (typeof STATUSES)[number];

/** An orbit at the time asked for, or when it ended if that was sooner. */
export interface Sample extends State {
  status: Status;
  time: number;
}

/** An orbit whose numbers are not finite is invalid. */
export function sampleOf(status: Status, { position, velocity }: State, time: number): Sample {
  const sound = Number.isFinite(position[0] + position[1] + position[2] + velocity[0] + velocity[1] + velocity[2] + time);
  return { status: sound ? status : 'invalid', position, velocity, time };
}

/** Whether the status at an index is that of an orbit which was in flight, and has ended. */
export const hasEnded = (index: number): boolean => STATUSES[index] !== 'ok' && STATUSES[index] !== 'invalid';
