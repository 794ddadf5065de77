import { type Decay, drawnIn, type LifetimeForecast } from '../../analysis/lifetime/forecast.js';
import { counted } from '../../basics/errors.js';
import { spanText } from './caption.js';
import { drawChart } from './chart.js';
import { extent, Panel, type Box, type Point } from './panel.js';
import { figure, PALETTE, type Parts } from './svg.js';

const BOX: Box = { x: 100, y: 46, width: 650, height: 380 };

const SHADES: Record<Decay['percentile'], [colour: string, meaning: string]> = {
  p5: [PALETTE[4], 'an early draw (5%)'],
  p50: [PALETTE[0], 'the median draw'],
  p95: [PALETTE[2], 'a late draw (95%)'],
};

const captionFor = (forecast: LifetimeForecast): string =>
  `${forecast.draws} draws of ${drawnIn(forecast)}. Heights are of mean elements, above the equator's radius. Penumbra, averaged.`;

/** The curves of a forecast in a box. Undefined if it has none. */
export function decayPlot(forecast: LifetimeForecast, box: Box): Required<Pick<Parts, 'body' | 'legend'>> | undefined {
  const { lifetimes } = forecast;
  const decays = forecast.decays.filter(({ days }) => days.length);
  if (decays.length === 0) return undefined;
  const heights = decays.flatMap(({ perigees, apogees }) => [...extent(perigees), ...extent(apogees)]);
  const log = Math.max(...heights) > 20 * Math.min(...heights);
  const panel = new Panel(
    box,
    {
      title: 'date',
      domain: extent(
        decays.flatMap(({ days }) => extent(days)),
        0.02,
      ),
      dates: true,
    },
    { title: 'perigee and apogee height (km)', domain: extent(heights, 0.04, log), log },
  );
  const legend = decays.map(({ id, percentile }, k): [string, string] =>
    lifetimes.length === 1 ? SHADES[percentile] : [PALETTE[k], id],
  );
  const curves = decays.flatMap(({ days, perigees, apogees }, k) =>
    [perigees, apogees].map((values) =>
      panel.curve(
        days.map((day, j) => [day, values[j]]),
        legend[k][0],
      ),
    ),
  );
  return { body: [...curves, panel.frame()], legend };
}

/** The decay of a few objects against the calendar, or the lifetimes of many against their height, as SVG. */
export function drawLifetimes(forecast: LifetimeForecast): string {
  const plot = decayPlot(forecast, BOX);
  const median = forecast.lifetimes[0].dates.p50?.slice(0, 10);
  const verdict = median ? `Re-entry about ${median}` : `Still in orbit after ${spanText(forecast.years)}`;
  const title = forecast.lifetimes.length === 1 ? verdict : 'The median decay of each object';
  if (plot) return figure(780, 486, { ...plot, title, caption: captionFor(forecast) });
  const points = forecast.lifetimes.map(({ perigee_height_km: height, years }): Point => [height ?? NaN, years.p50 ?? NaN]);
  return drawChart({
    title: `The lifetimes of ${counted(points.length, 'object')}`,
    caption: captionFor(forecast),
    x: { title: 'perigee height (km)' },
    y: { title: 'median lifetime (years)', log: true },
    series: [
      { name: `re-enters within ${spanText(forecast.years)}`, points: points.filter(([x, y]) => x > 0 && y > 0), style: 'dots' },
    ],
  });
}
