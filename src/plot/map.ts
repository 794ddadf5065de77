import { interpolateViridis } from 'd3-scale-chromatic';
import { encode } from 'fast-png';
import { range } from '../dynamics/linear.js';
import { InputError } from '../errors.js';
import { axisTitle, describe, fieldOf } from '../result/fields.js';
import type { Result } from '../result/result.js';
import type { MapAxis, MapGrid } from '../scenario/ensemble.js';
import { captionOf, spanText } from './caption.js';
import { extent, Panel, scaleOf, ticksOf, type Axis, type Box } from './panel.js';
import { element, figure, INK, line, text, uprightText } from './svg.js';

export interface MapStyle {
  /** By default the scenario's output.field, else MEGNO, else the greatest eccentricity. */
  field?: string;
  min?: number;
  max?: number;
}

/** By status: the colour of a cell that shows no value, and its meaning. None is in the colour scale. */
const ENDINGS: [string, string][] = [
  ['#d9d9d9', 'still in orbit'],
  ['#d55e00', 're-entered'],
  ['#f4a6d7', 'escaped'],
  ['#777777', 'invalid'],
];
const SHADES = 256;
const COLOURS = [...range(SHADES).map((i) => interpolateViridis(i / (SHADES - 1))), ...ENDINGS.map(([colour]) => colour)];
/** Regular orbits tend to 2, and chaotic ones grow without bound. */
const MEGNO_LIMITS: [number, number] = [0, 6];
const MOST_PIXELS = 2048;
const BOX: Box = { x: 92, y: 44, width: 560, height: 500 };

export function defaultField({ scenario, columns }: Result): string {
  return scenario.output.field ?? ('megno' in columns ? 'megno' : 'max_eccentricity');
}

/** A map as SVG. */
export function drawMap(result: Result, style: MapStyle = {}): string {
  const { grid, status } = result;
  if (!grid || result.part)
    throw new InputError(grid ? 'this is one shard of a map; merge the shards first' : 'this result is not a map');
  const field = style.field ?? defaultField(result);
  // A map of end times shows the cells that ended; any other shows those that did not.
  const isShown = (i: number): boolean => (field === 'end_years' ? status[i] === 1 || status[i] === 2 : status[i] === 0);
  const values = fieldOf(result, field).map((value, i) => (isShown(i) ? value : NaN));
  const found = extent(values);
  const usual = field === 'megno' ? MEGNO_LIMITS : found;
  const limits: [number, number] = [style.min ?? usual[0], style.max ?? usual[1]];
  if (!(limits[0] < limits[1]))
    throw new InputError(`the colour limits must rise, but min is ${limits[0]} and max is ${limits[1]}`);

  const shades = new Uint16Array(values.length).map((_, i) => {
    const share = Math.max(0, Math.min(1, (values[i] - limits[0]) / (limits[1] - limits[0])));
    return Number.isNaN(share) ? SHADES + status[i] : Math.round(share * (SHADES - 1));
  });
  const panel = new Panel(BOX, edgesOf(grid.x), edgesOf(grid.y));
  const { title } = describe(field);
  return figure(780, 604, {
    title: `${title[0].toUpperCase()}${title.slice(1)} over ${spanText(result.years)}`,
    body: [cellsImage(shades, grid), panel.frame(), colourBar({ title: axisTitle(field), domain: limits }, found)],
    legend: ENDINGS.filter((_, index) => shades.includes(SHADES + index)),
    caption: captionOf(result),
  });
}

function edgesOf({ key, values }: MapAxis): Axis {
  const half = values.length > 1 ? (values[1] - values[0]) / 2 : Math.max(1e-3 * Math.abs(values[0]), 1e-3);
  return { title: axisTitle(key), domain: [values[0] - half, values[values.length - 1] + half] };
}

function image(box: Box, width: number, height: number, shadeAt: (column: number, row: number) => number): string {
  const channels = COLOURS.map((colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)));
  const data = new Uint8Array(3 * width * height);
  for (let i = 0; i < width * height; i++) data.set(channels[shadeAt(i % width, Math.floor(i / width))], 3 * i);
  const png = btoa(Array.from(encode({ width, height, data, channels: 3 }), (byte) => String.fromCharCode(byte)).join(''));
  const crisp = { 'image-rendering': 'optimizeSpeed', preserveAspectRatio: 'none' };
  return element('image', { ...box, ...crisp, href: `data:image/png;base64,${png}` });
}

function cellsImage(shades: Uint16Array, { x, y }: MapGrid): string {
  const [columns, rows] = [x.values.length, y.values.length];
  const [width, height] = [Math.min(columns, MOST_PIXELS), Math.min(rows, MOST_PIXELS)];
  return image(
    BOX,
    width,
    height,
    (i, j) => shades[(rows - 1 - Math.floor((j * rows) / height)) * columns + Math.floor((i * columns) / width)],
  );
}

/** An arrow at either end says that values go beyond it. */
function colourBar(axis: Axis, [least, greatest]: [number, number]): string {
  const box = { x: BOX.x + BOX.width + 18, y: BOX.y + 12, width: 18, height: BOX.height - 24 };
  const [right, bottom] = [box.x + box.width, box.y + box.height];
  const scale = scaleOf(axis, [bottom, box.y]);
  const ticks = ticksOf(axis, 7);
  const arrow = (base: number, tip: number, fill: string): string =>
    element('path', { d: `M${box.x} ${base}l9 ${tip}l9 ${-tip}z`, fill, stroke: INK });
  return [
    image(box, 1, SHADES, (_, row) => SHADES - 1 - row),
    element('rect', { ...box, fill: 'none', stroke: INK }),
    greatest > axis.domain[1] ? arrow(box.y, -12, COLOURS[SHADES - 1]) : '',
    least < axis.domain[0] ? arrow(bottom, 12, COLOURS[0]) : '',
    ...ticks.map(
      ([value, label]) =>
        line(right, scale(value), right + 4, scale(value)) + text(right + 7, scale(value) + 4, label, { 'font-size': 12 }),
    ),
    uprightText(
      Math.min(772, right + 28 + 7.5 * Math.max(...ticks.map(([, label]) => label.length))),
      box.y + box.height / 2,
      axis.title,
    ),
  ].join('');
}
