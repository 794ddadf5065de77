/**
 * A histogram whose bins are 2^exponent wide: the finest for which few enough are occupied.
 * So it comes out the same however the values were split into shards.
 */
export interface Sketch {
  /**
   * On the logarithmic scale a bin's width is a share of its value, at most 2^exponent, so that a long tail cannot
   * coarsen the bulk (Masson, Rim and Lee 2019). Format 1 stored sketches on a linear scale, with no such key.
   */
  scale?: 'logarithmic';
  exponent: number;
  /** Rising. Bin b starts at b 2^exponent on the scale. */
  bins: number[];
  counts: number[];
}

const MOST_BINS = 2000;
const FINEST_EXPONENT = -40;
/** Below 2^this, the scale is linear. */
const LEAST_POWER = -20;

/** Rises by 1 for each factor of two, and is linear in between. It is exact, so all machines agree on it. */
function toScale(value: number): number {
  const size = Math.abs(value) / 2 ** LEAST_POWER;
  if (size < 1) return Math.sign(value) * size;
  const guess = Math.floor(Math.log2(size));
  const power = 2 ** guess > size ? guess - 1 : guess;
  return Math.sign(value) * (power + size / 2 ** power);
}

function fromScale(level: number): number {
  const power = Math.max(0, Math.floor(Math.abs(level)) - 1);
  return Math.sign(level) * (Math.abs(level) - power) * 2 ** (power + LEAST_POWER);
}

/** From rising levels. Undefined if they take too many bins. */
function binned(levels: ArrayLike<number>, weights: number[] | undefined, exponent: number): Sketch | undefined {
  const sketch: Sketch = { scale: 'logarithmic', exponent, bins: [], counts: [] };
  const width = 2 ** exponent;
  for (let i = 0, last = -1; i < levels.length; i++) {
    // Adding 0 turns -0 into 0, which is what JSON would store.
    const bin = Math.floor(levels[i] / width) + 0;
    if (last < 0 || bin !== sketch.bins[last]) {
      if (++last === MOST_BINS) return undefined;
      sketch.bins.push(bin);
      sketch.counts.push(0);
    }
    sketch.counts[last] += weights?.[i] ?? 1;
  }
  return sketch;
}

function finest(levels: ArrayLike<number>, weights: number[] | undefined, leastExponent: number): Sketch {
  for (let exponent = leastExponent; ; exponent++) {
    const sketch = binned(levels, weights, exponent);
    if (sketch) return sketch;
  }
}

export const sketchOf = (values: Float64Array): Sketch =>
  finest(values.filter(Number.isFinite).map(toScale).sort(), undefined, FINEST_EXPONENT);

/** A level within each bin. */
const levelsOf = ({ scale, exponent, bins }: Sketch): number[] =>
  bins.map((bin) => (scale ? bin * 2 ** exponent : toScale((bin + 0.5) * 2 ** exponent)));

export function mergeSketches(first: Sketch, second: Sketch): Sketch {
  const entries = [first, second]
    .flatMap((sketch) => levelsOf(sketch).map((level, k) => ({ level, count: sketch.counts[k] })))
    .sort((a, b) => a.level - b.level);
  const exponents = [first, second].map(({ scale, exponent }) => (scale ? exponent : FINEST_EXPONENT));
  return finest(
    entries.map(({ level }) => level),
    entries.map(({ count }) => count),
    Math.max(...exponents),
  );
}

export const countOf = ({ counts }: Sketch): number => counts.reduce((sum, count) => sum + count, 0);

/** It lies in the same bin as the true percentile by the nearest rank. Null if the sketch is empty. */
export function percentileOf(sketch: Sketch, percent: number): number | null {
  let rank = (countOf(sketch) * percent) / 100;
  for (const [k, count] of sketch.counts.entries()) {
    if (rank <= count) {
      const level = (sketch.bins[k] + rank / count) * 2 ** sketch.exponent;
      return sketch.scale ? fromScale(level) : level;
    }
    rank -= count;
  }
  return null;
}
