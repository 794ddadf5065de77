import { at, InputError } from '../../basics/errors.js';
import type { Reading } from '../readers/entry.js';
import { decodeText } from '../readers/text.js';

/** What setting up a run needs from the world outside. */
export interface Inputs {
  /** The bytes of a file that the scenario names. */
  read(path: string): Uint8Array;
  /** A part of a file that may be too large to hold. It is shorter than asked at the file's end. */
  readPart(path: string, offset: number, length: number): Uint8Array;
  notice(message: string): void;
  warn(message: string): void;
  /** Whether the run draws its own future Sun, and so does not follow the mean cycle. */
  drawsSun?: boolean;
}

/** Gives a file's text to a reader. Whatever that says or throws has the path before it. */
export function readTextFile<T>(inputs: Inputs, path: string, read: (text: string, reading: Reading) => T, strict = false): T {
  const warn = (message: string): void => inputs.warn(`${path}: ${message}`);
  const notice = (message: string): void => inputs.notice(`${path}: ${message}`);
  const bytes = inputs.read(path);
  return at(path, () => read(decodeText(bytes, warn), { warn, notice, strict }));
}

function refuse(path: string): never {
  throw new InputError(`${path} cannot be read here`);
}

/** For scenarios that name no file. */
export const NO_FILES: Inputs = { read: refuse, readPart: refuse, notice: () => undefined, warn: () => undefined };
