import { InputError } from '../../basics/errors.js';
import { parseInstant } from '../../basics/time.js';
import type { Member } from '../objects/member.js';
import { isMissing } from './text.js';

export type Dates = Pick<Member, 'launchDay' | 'decayDay'>;
type Cell = string | number | undefined;

/** Few runs need these dates, so one that cannot be read costs a warning, and not its record. */
export function datesOf(launch: Cell, decay: Cell, warn: (message: string) => void): Dates {
  const dates: Dates = {};
  for (const [key, cell = ''] of [
    ['launchDay', launch],
    ['decayDay', decay],
  ] as const) {
    try {
      if (!isMissing(String(cell))) dates[key] = parseInstant(String(cell));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`the date of ${key.replace('Day', '')} is not used: ${error.message}`);
    }
  }
  return dates;
}
