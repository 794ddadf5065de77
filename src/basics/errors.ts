import { closest, distance } from 'fastest-levenshtein';
import { thousands } from './wording.js';

/** A fault in what the user gave: a scenario, a file or a flag. The command line exits with 2. */
export class InputError extends Error {
  override name = 'InputError';
}

/** WGSL that does not compile. Only that of a user's own system can be at fault, and no second try mends it. */
export class ShaderError extends InputError {}

/** A back end could not be opened, or was lost and could not be reopened. */
export class DeviceError extends Error {
  override name = 'DeviceError';
}

/** A driver refuses a kernel that is sound WGSL. Another back end may take it. */
export class PipelineError extends DeviceError {}

/** No such back end is to be had here, so no work was begun. */
export class UnavailableError extends DeviceError {}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** A value as it should stand in a message: quoted, on one line, and short. */
export function shown(value: unknown): string {
  const text =
    typeof value === 'number' || typeof value === 'bigint' || value === undefined ? String(value) : JSON.stringify(value);
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

/** Runs `action`, and puts `place` before the message of any InputError that it throws. */
export function at<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

/** The known word that a misspelt one most likely meant. */
export function nearestWord(word: string, known: readonly string[]): string | undefined {
  const lower = word.toLowerCase().slice(0, 60);
  const best = closest(lower, known);
  return distance(lower, best) <= Math.min(3, Math.floor(best.length / 3))
    ? best
    : known.find((name) => name.startsWith(`${lower}_`));
}

export const counted = (count: number, noun: string): string =>
  `${count < 1000 ? count : thousands(+count.toFixed(3))} ${noun}${count === 1 ? '' : 's'}`;

/** A misspelt option, or a key of the scenario given as one, would otherwise leave a default in its place. */
export function refuseUnknown<Options extends object>(
  owner: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  const names: readonly string[] = known;
  const unknown = Object.entries(options).find(([name, value]) => value !== undefined && !names.includes(name))?.[0];
  if (unknown === undefined) return;
  throw new InputError(`${owner} has no option ${shown(unknown)}; its options are ${names.join(', ')}`);
}
