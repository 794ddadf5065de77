import { contours } from 'd3-contour';
import type { MapGrid } from '../../input/scenario/sources/ensemble.js';
import { centresOf } from './cells.js';
import { type Box, extent, type Point, ticksOf } from './panel.js';
import type { Shading } from './shading.js';
import { element, INK, text } from './svg.js';

/** A line of fewer points gets no label. */
const FEWEST_LABELLED = 8;

/**
 * Where values that fill a box, row by row from its foot, cross a level. The places of their columns and rows are from 0 to 1.
 * The lines end at the edge, and at missing values.
 */
export function levelLines(box: Box, values: number[] | Float64Array, [across, up]: number[][], level: number): Point[][] {
  const columns = across.length;
  const rows = values.length / columns;
  const isKnown = (column: number, row: number): boolean =>
    column >= 0 && column < columns && row >= 0 && row < rows && !Number.isNaN(values[row * columns + column]);
  // d3 puts the value of a cell at its middle, and each point of a line between two cells.
  const liesBetweenKnown = ([x, y]: number[]): boolean =>
    [Math.floor, Math.ceil].every((rounded) => isKnown(rounded(x - 0.5), rounded(y - 0.5)));
  // Any number will do for a missing value, if it keeps the line off the middle of the cell beside it.
  const [least, greatest] = extent([...extent(values), level]);
  const filled = Array.from(values, (value) => (Number.isNaN(value) ? 2 * least - greatest : value));
  const { coordinates } = contours().size([columns, rows]).contour(filled, level);
  const lines: Point[][] = [];
  for (const ring of coordinates.flat()) {
    lines.push([]);
    for (const point of ring) {
      if (!liesBetweenKnown(point)) lines.push([]);
      else
        lines[lines.length - 1].push([
          box.x + box.width * between(across, point[0] - 0.5),
          box.y + box.height * (1 - between(up, point[1] - 0.5)),
        ]);
    }
  }
  return lines.filter(({ length }) => length > 1);
}

const between = (places: number[], index: number): number =>
  places[Math.floor(index)] + (index % 1) * (places[Math.ceil(index)] - places[Math.floor(index)]);

export function strokes(lines: Point[][], attributes: Record<string, string | number>): string {
  const d = lines.map((points) => `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`).join('');
  return d ? element('path', { d, fill: 'none', 'stroke-linejoin': 'round', ...attributes }) : '';
}

/** Text on a white patch, kept inside the box. */
export function tag(box: Box, [x, y]: Point, label: string): string {
  const width = 6.6 * label.length + 4;
  const left = Math.max(box.x + 1, Math.min(x - width / 2, box.x + box.width - width - 1));
  const top = Math.max(box.y + 1, Math.min(y - 7, box.y + box.height - 15));
  const patch = element('rect', { x: left, y: top, width, height: 14, fill: 'white', opacity: 0.85 });
  return patch + text(left + width / 2, top + 11, label, { 'font-size': 11, 'text-anchor': 'middle' });
}

/** `wanted` is about how many levels to draw, or the levels themselves. */
export function contoursOf(box: Box, { values, axis }: Shading, { x, y }: MapGrid, wanted: number | number[]): string {
  const levels = Array.isArray(wanted) ? wanted.map((level) => [level, String(level)] as const) : ticksOf(axis, wanted);
  const drawn = levels.map(([level, label]) => ({ label, lines: levelLines(box, values, [x, y].map(centresOf), level) }));
  const all = drawn.flatMap(({ lines }) => lines);
  const tags = drawn.map(({ label, lines }) => {
    const longest = lines.reduce((best, line) => (line.length > best.length ? line : best), []);
    return longest.length < FEWEST_LABELLED ? '' : tag(box, longest[longest.length >> 1], label);
  });
  return (
    strokes(all, { stroke: 'white', 'stroke-width': 2.2, opacity: 0.6 }) +
    strokes(all, { stroke: INK, 'stroke-width': 0.8 }) +
    tags.join('')
  );
}
