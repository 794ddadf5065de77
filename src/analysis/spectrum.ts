// The spectrum of an evenly sampled series, and names for its main periods.
import FFT from 'fft.js';
import { TAU, YEAR_DAYS } from '../basics/constants.js';
import { meanOf, range } from '../basics/linear.js';

export interface Line {
  /** In the unit of the interval. */
  period: number;
  amplitude: number;
}

/** Zeros lengthen the series this many times, so that a peak is found to a small part of its width. */
const PADDING = 16;
const MOST_POINTS = 2 ** 22;
const MOST_PEAKS = 5;
/** Half a bin from its peak, a true line still has 85% of its height under Hann's window, and a side lobe has none. */
const LEAST_SHOULDER = 0.72;
const DEEP_DIP = 0.6;
/** Of the highest peak. */
const WEAKEST_PEAK = 0.03;

/** By least squares, in one interval. */
export function slopeOf(values: number[]): number {
  const middle = (values.length - 1) / 2;
  return (
    values.reduce((sum, value, k) => sum + (k - middle) * value, 0) / values.reduce((sum, _, k) => sum + (k - middle) ** 2, 0)
  );
}

/** Under Hann's window, with the trend taken out, from the period of half the span down to that of two samples. */
export function spectrumOf(values: number[], interval: number): Line[] {
  const count = values.length;
  const mean = meanOf(values);
  const slope = slopeOf(values);
  const size = 2 ** Math.ceil(Math.log2(Math.min(PADDING * count, MOST_POINTS)));
  const padded = new Float64Array(size);
  for (const [k, value] of values.entries())
    padded[k] = (value - mean - slope * (k - (count - 1) / 2)) * (1 - Math.cos((TAU * (k + 0.5)) / count));
  const transform = new Float64Array(2 * size);
  new FFT(size).realTransform(transform, padded);
  return range(size / 2)
    .slice(Math.ceil((2 * size) / count))
    .map((k) => ({ period: (interval * size) / k, amplitude: (2 * Math.hypot(transform[2 * k], transform[2 * k + 1])) / count }));
}

/** The highest first. */
export function peaksOf(lines: Line[]): Line[] {
  const isPeak = ({ amplitude }: Line, k: number): boolean =>
    k > 0 && amplitude > lines[k - 1].amplitude && amplitude >= (lines.at(k + 1)?.amplitude ?? Infinity);
  // The longest period is half the span, so its frequency is two of the spectrum's bins.
  const halfBin = Math.round(1 / (4 * (lines[0].period / lines[1].period - 1)));
  const isWide = ({ amplitude }: Line, k: number): boolean =>
    [Math.max(0, k - halfBin), Math.min(lines.length - 1, k + halfBin)].every(
      (beside) => lines[beside].amplitude > LEAST_SHOULDER * amplitude,
    );
  // Side lobes that overlap are wide, but only a ripple on a slope.
  const standsOut = ({ amplitude }: Line, k: number): boolean =>
    lines.slice(Math.max(0, k - 4 * halfBin), k).some((one) => one.amplitude < DEEP_DIP * amplitude) ||
    lines.every((one) => one.amplitude <= amplitude);
  const peaks = lines
    .filter((line, k) => isPeak(line, k) && isWide(line, k) && standsOut(line, k))
    .sort((a, b) => b.amplitude - a.amplitude);
  return peaks.filter(({ amplitude }) => amplitude > WEAKEST_PEAK * peaks[0].amplitude).slice(0, MOST_PEAKS);
}

/** In turns a year. */
const LUNAR_NODE = -1 / 18.6;
const SKY: [name: string, frequency: number][] = [
  ['year', 1],
  ['half-year', 2],
  ['month', YEAR_DAYS / 27.32],
  ['half-month', YEAR_DAYS / 13.66],
  ["Moon's node", LUNAR_NODE],
  ["Moon's perigee", 1 / 8.85],
  ['day', YEAR_DAYS + 1],
];

/** What a period in years is that of, if one of the usual angles has it. `perigee` and `node` are the orbit's own turns a year. */
export function causeOf(period: number, span: number, perigee: number, node: number): string | undefined {
  const own: typeof SKY = [
    ['Ω', node],
    ['ω', perigee],
    ['2ω', 2 * perigee],
    ['2Ω', 2 * node],
    ['2ω + Ω', 2 * perigee + node],
    ['2ω − Ω', 2 * perigee - node],
    ['ω + Ω', perigee + node],
    ['2ω + 2Ω', 2 * (perigee + node)],
    ["Ω − Moon's node", node - LUNAR_NODE],
    ['ω + Ω − Sun', perigee + node - 1],
  ];
  const within = (tolerance: number, angles: typeof SKY): string | undefined =>
    angles.find(([, frequency]) => Math.abs(Math.abs(frequency) - 1 / period) < tolerance)?.[0];
  // The orbit's own turning shifts the periods of the sky a little.
  const near = within(0.04 / period, SKY);
  return within(Math.max(0.15 / span, 0.002 / period), [...SKY, ...own]) ?? (near && `near the ${near}`);
}
