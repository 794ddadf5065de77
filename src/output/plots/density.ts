import { colourBar, coloursOf, image, NO_VALUE, shadeOf } from './colour.js';
import { extent, Panel, type Axis, type Box } from './panel.js';
import type { MapStyle } from './style.js';

const DECADES = 3;

/** Densities per km³, by sample and then by bin, on a logarithmic colour scale with its bar. */
export function densityPanel(box: Box, densities: number[][], time: Axis, up: Axis, style: MapStyle): string[] {
  const logs = densities.map((profile) => profile.map(Math.log10));
  const found = extent(logs.flat());
  const domain: [number, number] = [Math.max(found[0], found[1] - DECADES), found[1]];
  const bins = logs[0].length;
  const shadeAt = (column: number, row: number): number => {
    const value = logs[column][bins - 1 - row];
    return Number.isFinite(value) ? shadeOf(value, domain) : NO_VALUE;
  };
  const colours = coloursOf(style.colour_map);
  const bar = colourBar(box, { title: 'log₁₀ of objects per km³', domain }, found, colours);
  return [image(box, logs.length, bins, shadeAt, colours), new Panel(box, time, up).frame(), bar];
}
