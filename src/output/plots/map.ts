import type { Result } from '../../analysis/result.js';
import { InputError } from '../../basics/errors.js';
import { hasEnded } from '../../engine/status.js';
import type { MapAxis, MapGrid } from '../../input/scenario/sources/ensemble.js';
import { REGION_COLUMNS } from '../../models/indicators/tracking.js';
import { axisTitle, describe, fieldOf } from '../../result/fields.js';
import { captionOf, spanText } from './caption.js';
import { colourBar, ENDINGS, image, NO_VALUE, shadeOf } from './colour.js';
import { extent, Panel, type Axis, type Box } from './panel.js';
import { figure } from './svg.js';

export interface MapStyle {
  /** By default the scenario's output.field, else MEGNO or the first indicator, else the greatest eccentricity. */
  field?: string;
  min?: number;
  max?: number;
}

/** Regular orbits tend to 2, and chaotic ones grow without bound. */
const MEGNO_LIMITS: [number, number] = [0, 6];
const MOST_PIXELS = 2048;
const BOX: Box = { x: 92, y: 44, width: 560, height: 500 };

export function defaultField({ scenario, columns }: Pick<Result, 'scenario' | 'columns'>): string {
  return (
    scenario.output.field ??
    (scenario.indicators?.length || scenario.system
      ? 'megno' in columns
        ? 'megno'
        : Object.keys(columns)[0]
      : 'max_eccentricity')
  );
}

/** What the cells of a map show. */
export interface Shading {
  /** Of the colour bar. */
  axis: Axis;
  /** The range of the values. */
  found: [number, number];
  /** Indices in COLOURS. */
  shades: Uint16Array;
  /** The colours outside the scale that occur, with their meanings. */
  legend: [string, string][];
}

export function shadingOf(result: Result, style: MapStyle = {}): Shading {
  const { status, scenario } = result;
  const field = style.field ?? defaultField(result);
  // End times are shown for the cells that ended, visits for all, and anything else for those that did not end.
  const isEnd = field.startsWith('end_') || field === 'lifetime_years';
  const isShown = (i: number): boolean => (isEnd ? hasEnded(status[i]) : status[i] === 0 || REGION_COLUMNS.includes(field));
  const isLog = field === 'sali' || field === 'gali';
  const values = fieldOf(result, field).map((value, i) =>
    !isShown(i) ? NaN : isLog ? Math.log10(Math.max(value, 1e-16)) : value,
  );
  const found = extent(values);
  const usual =
    (field === defaultField(result) ? scenario.output.limits : undefined) ?? (field === 'megno' ? MEGNO_LIMITS : found);
  const domain: [number, number] = [style.min ?? usual[0], style.max ?? usual[1]];
  if (!(domain[0] < domain[1]))
    throw new InputError(`the colour limits must rise, but min is ${domain[0]} and max is ${domain[1]}`);

  const shades = new Uint16Array(values.length).map((_, i) =>
    Number.isNaN(values[i]) ? NO_VALUE + status[i] : shadeOf(values[i], domain),
  );
  const meanings = ENDINGS.with(0, [ENDINGS[0][0], isEnd ? ENDINGS[0][1] : field.startsWith('enters') ? 'never' : 'no value']);
  const legend = meanings.filter((_, index) => shades.includes(NO_VALUE + index));
  return { axis: { title: `${isLog ? 'log₁₀ ' : ''}${axisTitle(field)}`, domain }, found, shades, legend };
}

/** A map as SVG. */
export function drawMap(result: Result, style: MapStyle = {}): string {
  const { grid } = result;
  if (!grid || result.part)
    throw new InputError(grid ? 'this is one shard of a map; merge the shards first' : 'this result is not a map');
  const { axis, found, shades, legend } = shadingOf(result, style);
  const { title } = describe(style.field ?? defaultField(result));
  const span = result.scenario.system === undefined ? spanText(result.years) : `a time of ${result.years}`;
  return figure(780, 604, {
    title: `${title[0].toUpperCase()}${title.slice(1)} over ${span}`,
    body: [cellsImage(shades, grid), new Panel(BOX, edgesOf(grid.x), edgesOf(grid.y)).frame(), colourBar(BOX, axis, found)],
    legend,
    caption: captionOf(result),
  });
}

export function edgesOf({ key, values }: MapAxis): Axis {
  const half = values.length > 1 ? (values[1] - values[0]) / 2 : Math.max(1e-3 * Math.abs(values[0]), 1e-3);
  return { title: axisTitle(key), domain: [values[0] - half, values[values.length - 1] + half] };
}

function cellsImage(shades: Uint16Array, { x, y }: MapGrid): string {
  const columns = x.values.length;
  const rows = y.values.length;
  const width = Math.min(columns, MOST_PIXELS);
  const height = Math.min(rows, MOST_PIXELS);
  return image(
    BOX,
    width,
    height,
    (i, j) => shades[(rows - 1 - Math.floor((j * rows) / height)) * columns + Math.floor((i * columns) / width)],
  );
}
