import { TAU } from '../../basics/constants.js';
import { leastSquares, meanOf, range } from '../../basics/linear.js';

/** A series of any length is kept in this many bins, which double in width when they are full. */
export const SWING_BINS = 256;

const widthFor = (values: number): number => 2 ** Math.max(0, Math.ceil(Math.log2(values / SWING_BINS)));

export function addToBins(bins: Float64Array, index: number, value: number): void {
  const width = widthFor(index + 1);
  if (width > widthFor(index)) bins.set(range(SWING_BINS).map((k) => (2 * k < SWING_BINS ? bins[2 * k] + bins[2 * k + 1] : 0)));
  bins[Math.floor(index / width)] += value;
}

/** The means of the bins that are full after `values` have been added. */
export function meansOfBins(bins: Float64Array, values: number): { means: number[]; width: number } {
  const width = widthFor(values);
  return { means: range(Math.floor(values / width)).map((k) => bins[k] / width), width };
}

/** In cycles over the whole series. Fewer would leave the period to guesswork. */
const FEWEST_CYCLES = 0.5;

/** The sine that fits evenly spaced values best, with its period in spacings. Undefined if they show none. */
export function fitSine(values: number[]): { amplitude: number; period: number } | undefined {
  if (values.length < 16) return undefined;
  const fit = (cycles: number): { cycles: number; amplitude: number; misfit: number } => {
    const rows = values.map((_, k) => [
      1,
      Math.cos((TAU * cycles * k) / values.length),
      Math.sin((TAU * cycles * k) / values.length),
    ]);
    const [mean, c, s] = leastSquares(rows, values);
    return {
      cycles,
      amplitude: Math.hypot(c, s),
      misfit: rows.reduce((sum, row, k) => sum + (values[k] - mean - c * row[1] - s * row[2]) ** 2, 0),
    };
  };
  const best = (candidates: number[]): ReturnType<typeof fit> =>
    candidates.map(fit).reduce((a, b) => (b.misfit < a.misfit ? b : a));
  let found = best(range(values.length / 2).map((k) => (k + 1) / 4));
  for (let width = 1 / 8; width > 1e-5; width /= 2) found = best([found.cycles - width, found.cycles, found.cycles + width]);
  const mean = meanOf(values);
  const explains = found.misfit < 0.5 * values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return found.cycles >= FEWEST_CYCLES && explains
    ? { amplitude: found.amplitude, period: values.length / found.cycles }
    : undefined;
}
