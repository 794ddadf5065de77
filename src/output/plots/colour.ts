import {
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
} from 'd3-scale-chromatic';
import { encode } from 'fast-png';
import { strFromU8 } from 'fflate';
import { range } from '../../basics/linear.js';
import type { COLOUR_MAPS } from '../../input/scenario/style-schema.js';
import { scaleOf, ticksOf, type Axis, type Box } from './panel.js';
import { element, INK, line, PALETTE, text, uprightText } from './svg.js';

/** By status: the colour of a cell that shows no value, and its meaning. None is in the colour scale. */
export const ENDINGS: [string, string][] = [
  ['#d9d9d9', 'still in orbit'],
  ['#d55e00', 're-entered'],
  ['#f4a6d7', 'escaped'],
  ['#777777', 'invalid'],
  ['#8c510a', 'hit the Moon'],
];
const SHADES = 256;
/** Each scale, and a colour for re-entry that it does not have. */
const SCALES: Record<(typeof COLOUR_MAPS)[number], [(share: number) => string, string]> = {
  viridis: [interpolateViridis, ENDINGS[1][0]],
  cividis: [interpolateCividis, ENDINGS[1][0]],
  magma: [interpolateMagma, PALETTE[5]],
  inferno: [interpolateInferno, PALETTE[5]],
  plasma: [interpolatePlasma, PALETTE[2]],
  turbo: [interpolateTurbo, '#ffffff'],
  grey: [(share) => interpolateGreys(1 - share), ENDINGS[1][0]],
  'blue-red': [(share) => interpolateRdBu(1 - share), PALETTE[2]],
};

const inHex = (colour: string): string =>
  colour.startsWith('#')
    ? colour
    : `#${(colour.match(/\d+/g) ?? []).map((part) => Number(part).toString(16).padStart(2, '0')).join('')}`;

/** The shades of a scale, and then the colours of ENDINGS. */
export function coloursOf(name: keyof typeof SCALES = 'viridis'): string[] {
  const [scale, reentry] = SCALES[name];
  return [...range(SHADES).map((i) => inHex(scale(i / (SHADES - 1)))), ...ENDINGS.map(([colour]) => colour).with(1, reentry)];
}

export const COLOURS = coloursOf();
/** The shade of a cell that has none of the scale's. Its status is added to it. */
export const NO_VALUE = SHADES;

export const shadeOf = (value: number, [least, greatest]: [number, number]): number =>
  Math.round((SHADES - 1) * Math.max(0, Math.min(1, (value - least) / (greatest - least))));

export function image(
  box: Box,
  width: number,
  height: number,
  shadeAt: (column: number, row: number) => number,
  colours = COLOURS,
): string {
  const palette = colours.map((colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)));
  const data = new Uint8Array(3 * width * height);
  for (let row = 0, next = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const colour = palette[shadeAt(column, row)];
      for (let channel = 0; channel < 3; channel++) data[next++] = colour[channel];
    }
  }
  const png = btoa(strFromU8(encode({ width, height, data, channels: 3 }, { zlib: { level: 1 } }), true));
  const crisp = { 'image-rendering': 'optimizeSpeed', preserveAspectRatio: 'none' };
  // Browsers keep cells sharp only by this rule, which other renderers pass over.
  const rule = element('style', {}, '@supports (image-rendering: pixelated) { image { image-rendering: pixelated } }');
  return rule + element('image', { ...box, ...crisp, href: `data:image/png;base64,${png}` });
}

/** An arrow at either end says that values go beyond it. */
export function colourBar(beside: Box, axis: Axis, [least, greatest]: [number, number], colours = COLOURS): string {
  const box = { x: beside.x + beside.width + 18, y: beside.y + 12, width: 18, height: beside.height - 24 };
  const right = box.x + box.width;
  const bottom = box.y + box.height;
  const scale = scaleOf(axis, [bottom, box.y]);
  const ticks = ticksOf(axis, beside.height / 70 + 1);
  // A limit that came through a logarithm is rounded.
  const slack = axis.domain.map((limit) => 1e-12 * Math.abs(limit));
  const arrow = (base: number, tip: number, fill: string): string =>
    element('path', { d: `M${box.x} ${base}l9 ${tip}l9 ${-tip}z`, fill, stroke: INK });
  return [
    image(box, 1, SHADES, (_, row) => SHADES - 1 - row, colours),
    element('rect', { ...box, fill: 'none', stroke: INK }),
    greatest > axis.domain[1] + slack[1] ? arrow(box.y, -12, colours[SHADES - 1]) : '',
    least < axis.domain[0] - slack[0] ? arrow(bottom, 12, colours[0]) : '',
    ...ticks.map(
      ([value, label]) =>
        line(right, scale(value), right + 4, scale(value)) + text(right + 7, scale(value) + 4, label, { 'font-size': 12 }),
    ),
    uprightText(
      Math.min(right + 100, right + 28 + 7.5 * Math.max(...ticks.map(([, label]) => label.length))),
      box.y + box.height / 2,
      axis.title,
    ),
  ].join('');
}
