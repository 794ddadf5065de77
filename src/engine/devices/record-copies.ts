// Copies of whole records. They go by `set`, which keeps the bits of an i32 that looks like a NaN.
import type { Words } from './device.js';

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
