// Copies of whole records. They go by `set`, which keeps the bits of an i32 that looks like a NaN.
import type { Words } from './device.js';

export function isOneRun(slots: Uint32Array): boolean {
  for (let k = 1; k < slots.length; k++) if (slots[k] !== slots[0] + k) return false;
  return true;
}

/** Calls `copy` for each run of consecutive slots. */
function forEachRun(slots: Uint32Array, copy: (first: number, length: number) => void): void {
  let first = 0;
  for (let next = 1; next <= slots.length; next++) {
    if (next < slots.length && slots[next] === slots[next - 1] + 1) continue;
    copy(first, next - first);
    first = next;
  }
}

export function gatherRecords(source: Float32Array | Float64Array, slots: Uint32Array, recordWords: number): Words {
  const length = slots.length * recordWords;
  const gathered = source instanceof Float32Array ? new Float32Array(length) : new Float64Array(length);
  forEachRun(slots, (first, count) => {
    gathered.set(source.subarray(slots[first] * recordWords, (slots[first] + count) * recordWords), first * recordWords);
  });
  return gathered;
}

/** The same, but with no copy where the slots rise without a gap. */
export function viewOfRecords(source: Words, slots: Uint32Array, recordWords: number): Words {
  if (!isOneRun(slots)) return gatherRecords(source, slots, recordWords);
  return source.subarray(slots[0] * recordWords, (slots[0] + slots.length) * recordWords);
}

export function scatterRecords(
  source: Words,
  target: Float32Array | Float64Array,
  slots: Uint32Array,
  recordWords: number,
): void {
  forEachRun(slots, (first, count) => {
    target.set(source.subarray(first * recordWords, (first + count) * recordWords), slots[first] * recordWords);
  });
}

/** An i32 may look like a NaN, which a copy through an f32 would change. */
export const bitsOf = (words: Words): Int32Array | Float64Array =>
  words instanceof Float32Array ? new Int32Array(words.buffer, words.byteOffset, words.length) : words;
