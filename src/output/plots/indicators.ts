import type { Result } from '../../analysis/result.js';
import { axisTitle } from '../../result/fields.js';
import { SAMPLED_INDICATORS, sampledIndicator, type History } from '../../result/result.js';
import { captionOf } from './caption.js';
import { chartPanel, legendOf, type Series } from './chart.js';
import { thinned } from './objects.js';
import { timeAxisOf, type MapStyle, type TimeAxis } from './style.js';
import { figure } from './svg.js';

const MOST_POINTS = 4000;

/** The sampled indicators of a few objects against time, as SVG. Undefined if the run has none. */
export function drawIndicators(result: Result, history: History, style: MapStyle): string | undefined {
  const time: TimeAxis =
    result.scenario.system === undefined ? timeAxisOf(result, style) : { axis: { title: 'time' }, place: (value) => value };
  const samples = thinned(history, MOST_POINTS);
  const panels = SAMPLED_INDICATORS.map((name) => ({
    name,
    series: Array.from(result.status, (_, i): Series => ({
      name: result.labels?.[i].id ?? '',
      points: samples.map(([years, words]) => [time.place(years), sampledIndicator(words, i, name)]),
    })),
  })).filter(({ series }) => series.some(({ points }) => Number.isFinite(points[0][1])));
  if (panels.length === 0) return undefined;
  const body = panels.map(({ name, series }, k) =>
    chartPanel({ x: 110, y: 48 + 300 * k, width: 640, height: 240 }, { x: time.axis, y: { title: axisTitle(name) }, series }),
  );
  return figure(
    780,
    50 + 300 * panels.length,
    {
      title: 'Indicators',
      body,
      legend: legendOf(panels[0].series),
      caption: captionOf(result),
    },
    style,
  );
}
