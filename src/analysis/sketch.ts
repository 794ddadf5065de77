/**
 * A histogram whose bins are 2^exponent wide: the finest for which few enough are occupied.
 * So it comes out the same however the values were split into tiles and shards.
 */
export interface Sketch {
  exponent: number;
  /** Rising. Bin b starts at b 2^exponent. */
  bins: number[];
  counts: number[];
}

const MOST_BINS = 400;
const [FINEST, COARSEST] = [-30, 60];

/** From rising values. Undefined if they take too many bins. */
function binned(values: ArrayLike<number>, weights: number[] | undefined, exponent: number): Sketch | undefined {
  const sketch: Sketch = { exponent, bins: [], counts: [] };
  const width = 2 ** exponent;
  for (let i = 0, last = -1; i < values.length; i++) {
    const bin = Math.floor(values[i] / width);
    if (last < 0 || bin !== sketch.bins[last]) {
      if (++last === MOST_BINS) return undefined;
      sketch.bins.push(bin);
      sketch.counts.push(0);
    }
    sketch.counts[last] += weights?.[i] ?? 1;
  }
  return sketch;
}

function finest(values: ArrayLike<number>, weights: number[] | undefined, from: number): Sketch {
  for (let exponent = from; exponent < COARSEST; exponent++) {
    const sketch = binned(values, weights, exponent);
    if (sketch) return sketch;
  }
  throw new RangeError('these values are too far apart to be binned');
}

export const sketchOf = (values: Float64Array): Sketch => finest(values.filter(Number.isFinite).sort(), undefined, FINEST);

export function mergeSketches(a: Sketch, b: Sketch): Sketch {
  const entries = [a, b]
    .flatMap(({ exponent, bins, counts }) => bins.map((bin, k) => [bin * 2 ** exponent, counts[k]]))
    .sort(([x], [y]) => x - y);
  return finest(
    entries.map(([value]) => value),
    entries.map(([, count]) => count),
    Math.max(a.exponent, b.exponent),
  );
}

export const countOf = ({ counts }: Sketch): number => counts.reduce((sum, count) => sum + count, 0);

/** Null if the sketch is empty. */
export function percentileOf(sketch: Sketch, percent: number): number | null {
  let rank = (countOf(sketch) * percent) / 100;
  for (const [k, count] of sketch.counts.entries()) {
    if (rank <= count) return (sketch.bins[k] + rank / count) * 2 ** sketch.exponent;
    rank -= count;
  }
  return null;
}
