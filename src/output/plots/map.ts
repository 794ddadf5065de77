import type { Result } from '../../analysis/result.js';
import { counted, InputError } from '../../basics/errors.js';
import type { MapGrid } from '../../input/scenario/sources/ensemble.js';
import { parseFigureSize } from '../../input/scenario/style-schema.js';
import type { Statistic } from '../../input/statistics.js';
import { columnNamed } from '../../result/columns.js';
import { describe } from '../../result/fields.js';
import { captionOf, spanText } from './caption.js';
import { cellsOfPixels, edgesOf } from './cells.js';
import { colourBar, image } from './colour.js';
import { contoursOf } from './contours.js';
import { type Box, Panel } from './panel.js';
import { curvesCaption, resonanceCurves } from './resonance-curves.js';
import { defaultField, type Shading, shadingOf } from './shading.js';
import { type MapStyle, styleOf } from './style.js';
import { figure, footerOf, type Parts } from './svg.js';

const USUAL_PAGE = { width: 780, height: 604 };
const MARGINS = { left: 92, top: 44, right: 128, bottom: 60 };
/** A smaller figure is laid out at this size and scaled down, so that its text leaves room for the map. */
const LEAST_LAYOUT = { width: 520, height: 440 };
const DATE_ROOM = 24;

const STATISTIC_WORDS: Record<Statistic, string> = { mean: 'mean', median: 'median', min: 'least', max: 'greatest' };

export function titleOf({ scenario, years }: Pick<Result, 'scenario' | 'years'>, field: string): string {
  const { title } = describe(field);
  const span = scenario.system === undefined ? spanText(years) : `a time of ${years}`;
  const statistic = columnNamed(field)?.draws === 'mean' ? '' : `${STATISTIC_WORDS[scenario.output.statistic ?? 'mean']} of `;
  const draws = scenario.cloud ? `: ${statistic}${counted(scenario.cloud.count, 'draw')}` : '';
  return `${title[0].toUpperCase()}${title.slice(1)} over ${span}${draws}`;
}

function pageOf(parts: Pick<Parts, 'legend' | 'caption'>, style: MapStyle): { width: number; height: number } {
  if (style.size === undefined) return USUAL_PAGE;
  const [width, height] = parseFigureSize(style.size);
  const stretch = Math.max(1, LEAST_LAYOUT.width / width, LEAST_LAYOUT.height / height);
  const left = stretch * height - footerOf(stretch * width, 0, parts, style).height;
  return { width: stretch * width, height: Math.max(left, LEAST_LAYOUT.height / 2) };
}

/** A map as SVG. */
export function drawMap(result: Result, given: MapStyle = {}): string {
  const { grid } = result;
  if (!grid || result.part)
    throw new InputError(grid ? 'this is one shard of a map; merge the shards first' : 'this result is not a map');
  const style = styleOf(result.scenario, given);
  const shading = shadingOf(result, style);
  const footer = { legend: shading.legend, caption: [captionOf(result), ...curvesCaption(style.curves)].join(' ') };
  const { width, height } = pageOf(footer, style);
  const left = MARGINS.left + (grid.y.key === 'epoch' ? DATE_ROOM : 0);
  const box = { x: left, y: MARGINS.top, width: width - left - MARGINS.right, height: height - MARGINS.top - MARGINS.bottom };
  const panel = new Panel(box, edgesOf(grid.x), edgesOf(grid.y));
  const body = [
    cellsImage(box, shading, grid),
    resonanceCurves(box, grid, result.scenario.orbit ?? {}, style.curves),
    style.contours ? contoursOf(box, shading, grid, style.contours) : '',
    panel.frame(),
    colourBar(box, shading.axis, shading.found, shading.colours),
  ];
  return figure(width, height, { title: titleOf(result, style.field ?? defaultField(result)), body, ...footer }, style);
}

function cellsImage(box: Box, { shades, colours }: Shading, { x, y }: MapGrid): string {
  const [columns, rows] = [cellsOfPixels(x), cellsOfPixels(y).reverse()];
  return image(box, columns.length, rows.length, (i, j) => shades[rows[j] * x.values.length + columns[i]], colours);
}
