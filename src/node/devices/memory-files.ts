// Records pass between the command and its driver through files in memory. The pipe would copy each of them five times.

import { openSync, readSync, rmSync, writeSync } from 'node:fs';
import type { Words } from '../../engine/devices/device.js';

/** Each job that is under way needs one. The driver's descriptors for them follow that of its pipe. */
const FILE_COUNT = 4;
export const FIRST_DESCRIPTOR = 4;
const LEAST_WORDS = 2 ** 12;

/** What a message says in place of the words that it has left in a file. */
export interface Filed {
  file?: number;
  filedWords?: number;
}

/** They have no names, so they end with the two processes. Only Linux has any. */
export function openMemoryFiles(): number[] {
  const descriptors: number[] = [];
  try {
    while (descriptors.length < FILE_COUNT) {
      const path = `/dev/shm/penumbra-${process.pid}-${Math.random()}`;
      descriptors.push(openSync(path, 'wx+', 0o600));
      rmSync(path);
    }
  } catch {
    // The pipe serves in their place.
  }
  return descriptors;
}

/** False if the words must go through the pipe, as they do in a container whose shared memory is full. */
export function writeWords(descriptor: number | undefined, words: Words): boolean {
  try {
    return (
      descriptor !== undefined &&
      words.length >= LEAST_WORDS &&
      writeSync(descriptor, words, 0, words.byteLength, 0) === words.byteLength
    );
  } catch {
    return false;
  }
}

export function readWords(descriptor: number, words: Words): Words {
  readSync(descriptor, words, 0, words.byteLength, 0);
  return words;
}
