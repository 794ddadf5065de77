import { type Decay, drawnIn, type LifetimeForecast } from '../../analysis/lifetime/forecast.js';
import { counted } from '../../basics/errors.js';
import { methodNamed } from '../../models/methods/table.js';
import { spanText } from './caption.js';
import { drawChart } from './chart.js';
import { extent, type Point } from './panel.js';
import { drawSheet, type Plot } from './sheet.js';
import { PALETTE } from './svg.js';

const SHADES: Record<Decay['percentile'], [colour: string, meaning: string]> = {
  p5: [PALETTE[4], 'an early draw (5%)'],
  p50: [PALETTE[0], 'the median draw'],
  p95: [PALETTE[2], 'a late draw (95%)'],
};

function captionFor(forecast: LifetimeForecast): string {
  const { draws, method } = forecast;
  const kind = methodNamed(method).holdsMeanElements ? 'mean' : 'osculating';
  return `${draws} draws of ${drawnIn(forecast)}. Heights are of ${kind} elements, above the equator's radius. Penumbra, ${method}.`;
}

/** The perigees and the apogees of a forecast's decays. Undefined if it has none. */
export function decayPlot({ lifetimes, decays }: LifetimeForecast): Plot | undefined {
  const marks = decays
    .filter(({ days }) => days.length)
    .flatMap(({ id, percentile, days, perigees, apogees }, k) => {
      const [colour, name] = lifetimes.length === 1 ? SHADES[percentile] : [PALETTE[k], id];
      return [perigees, apogees].map((y) => ({ x: days, y, colour, name }));
    });
  const [least, greatest] = extent(marks.flatMap(({ y }) => y));
  const y = { title: 'perigee and apogee height (km)', log: greatest > 20 * least };
  return marks.length ? { x: { title: 'date', dates: true, margin: 0.02 }, y, marks } : undefined;
}

/** The decay of a few objects against the calendar, or the lifetimes of many against their height, as SVG. */
export function drawLifetimes(forecast: LifetimeForecast): string {
  const plot = decayPlot(forecast);
  const median = forecast.lifetimes[0].dates.p50?.slice(0, 10);
  const verdict = median ? `Re-entry about ${median}` : `Still in orbit after ${spanText(forecast.years)}`;
  const title = forecast.lifetimes.length === 1 ? verdict : 'The median decay of each object';
  if (plot) return drawSheet({ title, rows: [[plot]], caption: captionFor(forecast) });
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
