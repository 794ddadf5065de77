import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { gunzipSync, type Zlib } from 'node:zlib';
import { InputError, messageOf } from '../basics/errors.js';
import { DAMAGED_GZIP, isGzip, MOST_TEXT_BYTES } from '../input/readers/text.js';

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'a file stands in its place',
  EACCES: 'permission is denied',
  EPERM: 'it is not permitted, or another program holds the file',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than is allowed',
  EROFS: 'the file system is read-only',
};

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? '';
export const causeOf = (error: unknown): string => CAUSES[codeOf(error)] ?? messageOf(error);

/** A file could not be written. Whatever stood in its place is untouched. */
export class OutputError extends Error {
  override name = 'OutputError';
}

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${path} cannot be read: ${causeOf(error)}`);
  }
}

export function writing<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw error instanceof InputError || error instanceof OutputError
      ? error
      : new OutputError(`${path} cannot be written: ${causeOf(error)}`);
  }
}

export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    const Fault = ['ENOSPC', 'EDQUOT'].includes(codeOf(error)) ? OutputError : InputError;
    throw new Fault(`the folder ${folder} cannot be made: ${causeOf(error)}`);
  }
}

/** Standard input and other pipes can be read only once, so their bytes are kept. */
const piped = new Map<string, Uint8Array>();

/** The bytes of a user's file; `-` is standard input. */
export function readInput(path: string): Uint8Array {
  return reading(path, () => {
    const stats = path === '-' ? undefined : statSync(path);
    if (stats && stats.size > MOST_TEXT_BYTES)
      throw new InputError(`${path} is larger than the limit of ${MOST_TEXT_BYTES} bytes`);
    if (stats?.isFile() || stats?.isDirectory()) return readFileSync(path);
    const bytes = piped.get(path) ?? (path === '-' ? readStream(0) : withFile(path, 'r', readStream));
    piped.set(path, bytes);
    return bytes;
  });
}

/** Node's zlib is quicker than the readers' own, and tests the checksum. Whatever else it refuses is left for them to name. */
export function unzipped(bytes: Uint8Array, name: string): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  try {
    const read = gunzipSync(bytes, { maxOutputLength: MOST_TEXT_BYTES, info: true }) as unknown as {
      buffer: Buffer;
      engine: Zlib;
    };
    // It stops in silence at a zero between two parts.
    return read.engine.bytesWritten === bytes.length ? read.buffer : bytes;
  } catch (error) {
    if (codeOf(error) === 'Z_DATA_ERROR') throw new InputError(`${name}: ${DAMAGED_GZIP}`);
    return bytes;
  }
}

/** Stops just past the limit, so that an endless stream is refused. */
function readStream(descriptor: number): Uint8Array {
  const parts: Buffer[] = [];
  const buffer = Buffer.alloc(1 << 20);
  for (let size = 0, length = -1; length !== 0 && size <= MOST_TEXT_BYTES;) {
    try {
      length = readSync(descriptor, buffer);
      parts.push(Buffer.from(buffer.subarray(0, length)));
      size += length;
    } catch (error) {
      if (codeOf(error) === 'EOF') break;
      if (codeOf(error) !== 'EAGAIN') throw error;
      sleep(10);
    }
  }
  return Buffer.concat(parts);
}

export function readPart(path: string, offset: number, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  return bytes.subarray(
    0,
    reading(path, () => withFile(path, 'r', (descriptor) => readSync(descriptor, bytes, 0, length, offset))),
  );
}

export function withFile<T>(path: string, flags: string | number, use: (descriptor: number) => T): T {
  const descriptor = openSync(path, flags);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function writeFully(descriptor: number, bytes: Uint8Array, position: number | null = null): void {
  for (let done = 0; done < bytes.length;)
    done += writeSync(descriptor, bytes, done, bytes.length - done, position === null ? null : position + done);
}

/** On Windows, a virus scanner or an indexer may hold a file for a moment. */
const HELD_FILE_CODES = ['EPERM', 'EACCES', 'EBUSY'];
const RENAME_WAITS_MS = [10, 20, 40, 80, 160, 320, 640, 1280];

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

function renamePatiently(from: string, to: string): void {
  for (const wait of RENAME_WAITS_MS) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!HELD_FILE_CODES.includes(codeOf(error))) throw error;
      sleep(wait);
    }
  }
  renameSync(from, to);
}

/** Has `make` write a file under another name, and only then puts it in place. */
export function replaceFile(path: string, make: (temporary: string) => void): void {
  const temporary = join(dirname(path), `.${basename(path)}.partial`);
  writing(path, () => {
    try {
      make(temporary);
      withFile(temporary, 'r+', fsyncSync);
      renamePatiently(temporary, path);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

export function writeAtomically(path: string, parts: Iterable<Uint8Array>): void {
  replaceFile(path, (temporary) => {
    withFile(temporary, 'w', (descriptor) => {
      for (const part of parts) writeFully(descriptor, part);
    });
  });
}

/** Joins many small texts into few large writes. */
function* batched(pieces: Iterable<string>): Generator<Uint8Array> {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length < 1 << 20) continue;
    yield Buffer.from(text);
    text = '';
  }
  yield Buffer.from(text);
}

/** Returns the path. */
export function writeText(path: string, pieces: Iterable<string>): string {
  writeAtomically(path, batched(pieces));
  return path;
}
