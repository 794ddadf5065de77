import { range } from '../../basics/linear.js';
import type { MapAxis } from '../../input/scenario/sources/ensemble.js';
import { axisTitle } from '../../result/fields.js';
import { type Axis, scaleOf } from './panel.js';

// Where the cells of a map lie in its picture. Each reaches halfway to its neighbours, on the scale of its axis.

/** Enough for the narrow cells of an uneven axis. */
const UNEVEN_PIXELS = 1200;
const MOST_PIXELS = 2048;

/** One more than there are cells, as values or as their logarithms. */
function scaledBoundsOf({ values, log }: MapAxis): number[] {
  const scaled = log ? values.map(Math.log) : values;
  const [first, last] = [scaled[0], scaled[scaled.length - 1]];
  if (scaled.length === 1) return [-1, 1].map((side) => first + side * Math.max(1e-3 * Math.abs(first), 1e-3));
  const inner = scaled.slice(1).map((value, k) => (scaled[k] + value) / 2);
  return [2 * first - inner[0], ...inner, 2 * last - inner[inner.length - 1]];
}

export function edgesOf(axis: MapAxis): Axis {
  const bounds = axis.log ? scaledBoundsOf(axis).map(Math.exp) : scaledBoundsOf(axis);
  return {
    title: axisTitle(axis.key),
    domain: [bounds[0], bounds[bounds.length - 1]],
    dates: axis.key === 'epoch',
    log: axis.log,
  };
}

/** The bounds of the cells, from 0 to 1. */
export const boundsOf = (axis: MapAxis): number[] =>
  scaledBoundsOf(axis).map((bound, _, all) => (bound - all[0]) / (all[all.length - 1] - all[0]));

/** Where each cell's own value lies, from 0 to 1. */
export function centresOf(axis: MapAxis): number[] {
  const scale = scaleOf(edgesOf(axis), [0, 1]);
  return axis.values.map((value) => scale(value));
}

/** The value at a place from 0 to 1. */
export const valueAlong = ({ domain: [first, last], log }: Axis, share: number): number =>
  log ? first * (last / first) ** share : first + (last - first) * share;

/** The cell that each pixel shows. Where the cells are even, each has one pixel. */
export function cellsOfPixels(axis: MapAxis): number[] {
  const bounds = boundsOf(axis);
  const count = axis.values.length;
  const isEven = bounds.every((bound, k) => Math.abs(bound * count - k) < 1e-3);
  const pixels = Math.min(MOST_PIXELS, isEven ? count : Math.max(UNEVEN_PIXELS, count));
  let cell = 0;
  return range(pixels).map((pixel) => {
    while (bounds[cell + 1] < (pixel + 0.5) / pixels) cell++;
    return cell;
  });
}
