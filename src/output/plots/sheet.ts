// A figure as rows of plots. The sheet places them, fits their axes to their marks, and gathers the legend.

import { range } from '../../basics/linear.js';
import { extent, Panel, type Axis, type Box, type Point } from './panel.js';
import { element, figure, type PageStyle, type Parts } from './svg.js';

export interface Mark {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  colour: string;
  /** Its meaning in the legend. */
  name?: string;
  /** A line unless told. */
  style?: 'line' | 'dots' | 'both';
  /** With this it is the band from these values up to y. */
  from?: ArrayLike<number>;
  opacity?: number;
  /** A line breaks at a jump larger than this, as where an angle wraps. */
  wrap?: number;
}

/** Without a domain, it holds all marks, and the value `reaches`. */
export type FittedAxis = Omit<Axis, 'domain'> & { domain?: [number, number]; margin?: number; reaches?: number };

export interface Plot {
  x: FittedAxis;
  y: FittedAxis;
  marks: Mark[];
  /** For what is no mark, such as an image or labels. */
  draw?: (panel: Panel) => string;
  /** Whether it needs room for a colour bar. */
  hasBar?: boolean;
}

export interface Sheet extends Omit<Parts, 'body'> {
  /** The plots of a row share its width. */
  rows: Plot[][];
  width?: number;
  /** Of each plot. */
  height?: number;
}

const GAPS = { left: 100, between: 110, right: 30, top: 48, below: 60, bar: 110 };

export const inRowsOf = <T>(count: number, all: T[]): T[][] =>
  range(Math.ceil(all.length / count)).map((row) => all.slice(count * row, count * (row + 1)));

/** One at a time, so that a million dots are never held as pairs. */
function* pointsOf({ x, y }: Mark): Generator<Point> {
  for (let i = 0; i < x.length; i++) yield [x[i], y[i]];
}

export function fitted({ margin = 0.04, reaches, ...axis }: FittedAxis, lists: ArrayLike<number>[]): Axis {
  const ends = lists.map((list) =>
    Float64Array.from(list).filter((value) => Number.isFinite(axis.log ? Math.log(value) : value)),
  );
  const domain = extent(
    [reaches ?? NaN, ...ends.filter(({ length }) => length).flatMap((list) => extent(list))],
    margin,
    axis.log,
  );
  return { domain: reaches === 0 && ends.every((list) => list.every((value) => value >= 0)) ? [0, domain[1]] : domain, ...axis };
}

function drawMark(panel: Panel, mark: Mark): string {
  const { x, y, from, colour, style = 'line', opacity = 1, wrap } = mark;
  if (from) return element('g', { opacity }, panel.band(Array.from(x), Array.from(from), Array.from(y), colour));
  const size = x.length > 2000 ? 1.6 : x.length > 50 ? 3 : 7;
  return (
    (style === 'dots' ? '' : panel.curve([...pointsOf(mark)], colour, wrap)) +
    (style === 'line' ? '' : panel.dots(pointsOf(mark), colour, size))
  );
}

export function drawPlot({ x, y, marks, draw }: Plot, box: Box): string {
  const across = fitted(
    x,
    marks.map((mark) => mark.x),
  );
  const panel = new Panel(
    box,
    across,
    fitted(
      y,
      marks.flatMap((mark) => [mark.y, mark.from ?? []]),
    ),
  );
  return [...marks.map((mark) => drawMark(panel, mark)), draw?.(panel), panel.frame()].join('');
}

export function legendOf(plots: Plot[]): [colour: string, meaning: string][] {
  const named = plots.flatMap(({ marks }) => marks).flatMap(({ colour, name }) => (name === undefined ? [] : { colour, name }));
  return [...new Map(named.map(({ colour, name }): [string, [string, string]] => [colour + name, [colour, name]])).values()];
}

/** As SVG. */
export function drawSheet({ rows, width = 780, height = 380, legend = [], ...words }: Sheet, style?: PageStyle): string {
  const body = rows.flatMap((row, down) =>
    row.map((plot, along) => {
      const pitch = (width - GAPS.left - GAPS.right + GAPS.between) / row.length;
      const box = { x: GAPS.left + pitch * along, y: GAPS.top + (height + GAPS.below) * down, height };
      return drawPlot(plot, { ...box, width: pitch - GAPS.between - (plot.hasBar ? GAPS.bar : 0) });
    }),
  );
  return figure(
    width,
    GAPS.top + (height + GAPS.below) * rows.length,
    { ...words, body, legend: [...legendOf(rows.flat()), ...legend] },
    style,
  );
}
