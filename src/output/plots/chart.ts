import { refuseUnknown } from '../../basics/errors.js';
import type { Point } from './panel.js';
import { drawSheet, type Plot } from './sheet.js';
import { colourOf } from './svg.js';

export interface Series {
  name: string;
  points: Point[];
  /** A line unless told. */
  style?: 'line' | 'dots' | 'both';
}

export interface Chart {
  title: string;
  caption: string;
  x: { title: string; log?: boolean; dates?: boolean };
  y: { title: string; log?: boolean };
  series: Series[];
}

export const plotOf = ({ x, y, series }: Pick<Chart, 'x' | 'y' | 'series'>): Plot => ({
  x,
  y,
  marks: series.map(({ points, ...rest }, k) => ({
    ...rest,
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
    colour: colourOf(k),
  })),
});

/** Curves or dots on one pair of axes, as SVG. */
export function drawChart(chart: Chart): string {
  refuseUnknown('drawChart', chart, ['title', 'caption', 'x', 'y', 'series']);
  refuseUnknown('the x axis', chart.x, ['title', 'log', 'dates']);
  refuseUnknown('the y axis', chart.y, ['title', 'log']);
  return drawSheet({ title: chart.title, caption: chart.caption, rows: [[plotOf(chart)]] });
}
