/** What setting up a run needs from the world outside. */
export interface Inputs {
  /** The bytes of a file that the scenario names. */
  read(path: string): Uint8Array;
  /** A part of a file that may be too large to hold. It is shorter than asked at the file's end. */
  readPart(path: string, offset: number, length: number): Uint8Array;
  notice(message: string): void;
  warn(message: string): void;
}
