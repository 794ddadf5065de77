import { colourBar, coloursOf, ENDINGS, image, NO_VALUE, shadeOf } from './colour.js';
import { extent, Panel, type Axis } from './panel.js';
import type { Plot } from './sheet.js';
import type { MapStyle } from './style.js';

const DECADES = 3;
export const EMPTY: [string, string] = [ENDINGS[0][0], 'empty'];

/** Densities per km³, by sample and then by bin, on a logarithmic colour scale with its bar. */
export function densityPlot(densities: number[][], time: Axis, title: string, edges: number[], style: MapStyle): Plot {
  const logs = densities.map((profile) => profile.map(Math.log10));
  const found = extent(logs.flat());
  const domain: [number, number] = [Math.max(found[0], found[1] - DECADES), found[1]];
  const bins = logs[0].length;
  const shadeAt = (column: number, row: number): number => {
    const value = logs[column][bins - 1 - row];
    return Number.isFinite(value) ? shadeOf(value, domain) : NO_VALUE;
  };
  const colours = coloursOf(style.colour_map);
  const draw = ({ box }: Panel): string =>
    image(box, logs.length, bins, shadeAt, colours) +
    colourBar(box, { title: 'log₁₀ of objects per km³', domain }, found, colours);
  return { x: time, y: { title, domain: extent(edges) }, marks: [], draw, hasBar: true };
}
