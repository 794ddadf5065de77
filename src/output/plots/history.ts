// Figures of a history that its user asks for by quantity.
import { valuesAlong } from '../../analysis/quantities.js';
import type { Result } from '../../analysis/result.js';
import { causeOf, peaksOf, slopeOf, spectrumOf } from '../../analysis/spectrum.js';
import { trackOf, type TrackPoint } from '../../analysis/track.js';
import { YEAR_DAYS } from '../../basics/constants.js';
import { InputError } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { axisTitle, describe } from '../../result/fields.js';
import { captionOf } from './caption.js';
import { chartPanel, legendOf, type Series } from './chart.js';
import { tag } from './contours.js';
import { FEW_OBJECTS } from './objects.js';
import { extent, Panel, type Point } from './panel.js';
import { refuseMapKeys, styleOf, type MapStyle } from './style.js';
import { figure, PALETTE, text } from './svg.js';

const MOST_OBJECTS = 200;
const FEWEST_SPECTRAL_SAMPLES = 16;
const DECADES_SHOWN = 4;

interface Track {
  name: string;
  points: TrackPoint[];
}

/** The section of `x` and `y`, and the spectrum of `spectrum`, as SVG by name. */
export function drawFromHistory(result: Result, given: MapStyle): Record<string, string> {
  if (result.grid) throw new InputError('--x, --y and --spectrum are for a history, and a map keeps none');
  refuseMapKeys(given, 'is a list of objects');
  const { x, y, spectrum, ...style } = styleOf(result.scenario, given);
  const tracks = range(Math.min(result.status.length, MOST_OBJECTS))
    // The last sample is at the end of the run, out of step with the others.
    .map((i) => ({ name: result.labels?.[i].id ?? '', points: trackOf(result, i).filter(({ years }) => years !== result.years) }))
    .filter(({ points }) => points.length > 0);
  return {
    ...((x ?? y) !== undefined && { section: drawSection(result, tracks, [x ?? 'years', y ?? 'years'], style) }),
    ...(spectrum !== undefined && { spectrum: drawSpectrum(result, tracks.slice(0, FEW_OBJECTS), spectrum, style) }),
  };
}

function captionFor(result: Result, { length }: Track[]): string {
  const count = result.status.length;
  const sampled = result.scenario.output.sample ? `Sampled every ${result.scenario.output.sample}. ` : '';
  return `${length < count ? `It shows ${length} of the ${count} objects. ` : ''}${sampled}${captionOf(result)}`;
}

function drawSection(result: Result, tracks: Track[], names: string[], style: MapStyle): string {
  const series = tracks.map(({ name, points }): Series => {
    const [xs, ys] = names.map((quantity) => valuesAlong(points, quantity, result.isModelSystem));
    return { name, style: 'dots', points: xs.map((value, k) => [value, ys[k]]) };
  });
  const [x, y] = names.map((name) => ({ title: name === 'years' && result.isModelSystem ? 'time' : axisTitle(name) }));
  const body = [chartPanel({ x: 100, y: 46, width: 520, height: 520 }, { x, y, series })];
  const legend = series.length <= FEW_OBJECTS ? legendOf(series) : [];
  const title = `Section of ${describe(names[1]).title} against ${describe(names[0]).title}`;
  return figure(660, 626, { title, body, legend, caption: captionFor(result, tracks) }, style);
}

const periodText = (years: number): string =>
  years < 0.9 ? `${+(years * YEAR_DAYS).toPrecision(3)} d` : `${+years.toPrecision(3)} y`;

function drawSpectrum(result: Result, tracks: Track[], name: string, style: MapStyle): string {
  const isSystem = result.isModelSystem;
  const long = tracks.filter(({ points }) => points.length >= FEWEST_SPECTRAL_SAMPLES);
  if (long.length === 0) throw new InputError(`a spectrum needs ${FEWEST_SPECTRAL_SAMPLES} samples or more; shorten --sample`);
  const [{ points: first, name: firstName }] = long;
  const interval = Math.abs(first[1].years - first[0].years);
  const spectra = long.map(({ points }) => spectrumOf(valuesAlong(points, name, isSystem, true), interval));
  const all = spectra.flat();
  const [, highest] = extent(all.map(({ amplitude }) => amplitude));
  const lowest = highest / 10 ** DECADES_SHOWN;
  const box = { x: 100, y: 46, width: 650, height: 380 };
  const periods = extent(
    all.map(({ period }) => period),
    0,
    true,
  );
  const panel = new Panel(
    box,
    { title: isSystem ? 'period' : 'period (years)', domain: periods, log: true },
    { title: `amplitude of ${axisTitle(name)}`, domain: [lowest, 30 * highest], log: true },
  );
  const curves = spectra.map((lines, k) =>
    panel.curve(
      lines.map(({ period, amplitude }): Point => [period, Math.max(amplitude, lowest)]),
      PALETTE[k],
    ),
  );
  const turning = (angle: string): number => slopeOf(valuesAlong(first, angle, false, true)) / (360 * first[1].years);
  const tags = peaksOf(spectra[0]).map(({ period, amplitude }, k) => {
    const cause = isSystem ? undefined : causeOf(period, interval * first.length, turning('argp_deg'), turning('raan_deg'));
    const label = isSystem ? String(+period.toPrecision(3)) : periodText(period);
    const listed = text(box.x + 12, box.y + 20 + 16 * k, `${k + 1}: ${label}${cause ? ` (${cause})` : ''}`, { 'font-size': 12 });
    return listed + tag(box, [panel.x(period), panel.y(amplitude) - 10], String(k + 1));
  });
  const parts = {
    title: `Spectrum of ${describe(name).title}`,
    body: [...curves, panel.frame(), ...tags],
    legend: legendOf(long.map(({ name }) => ({ name, points: [] }))),
    caption: `The numbered periods are those of ${firstName}. ${captionFor(result, long)}`,
  };
  return figure(780, 486, parts, style);
}
