import { refuseUnknown } from '../../basics/errors.js';
import { extent, Panel, type Box, type Point } from './panel.js';
import { figure, PALETTE } from './svg.js';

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

/** One panel of curves or dots, with axes that fit them. */
export function chartPanel(box: Box, { x, y, series }: Pick<Chart, 'x' | 'y' | 'series'>): string {
  const points = series.flatMap((one) => one.points);
  const [across, up] = [x, y].map((axis, k) => ({
    ...axis,
    domain: extent(
      points.map((point) => point[k]),
      0.04,
      axis.log,
    ),
  }));
  const panel = new Panel(box, across, up);
  const marks = series.map(({ points, style = 'line' }, k) => {
    const colour = PALETTE[k % PALETTE.length];
    return (
      (style === 'dots' ? '' : panel.curve(points, colour)) +
      (style === 'line' ? '' : panel.dots(points, colour, points.length > 200 ? 2 : 7))
    );
  });
  return marks.join('') + panel.frame();
}

export const legendOf = (series: Series[]): [string, string][] =>
  series.map(({ name }, k) => [PALETTE[k % PALETTE.length], name]);

/** Curves or dots on one pair of axes, as SVG. */
export function drawChart(chart: Chart): string {
  refuseUnknown('drawChart', chart, ['title', 'caption', 'x', 'y', 'series']);
  refuseUnknown('the x axis', chart.x, ['title', 'log', 'dates']);
  refuseUnknown('the y axis', chart.y, ['title', 'log']);
  const body = [chartPanel({ x: 100, y: 46, width: 650, height: 380 }, chart)];
  return figure(780, 486, { title: chart.title, body, legend: legendOf(chart.series), caption: chart.caption });
}
