// Figures of a history that its user asks for by quantity.
import { valuesAlong } from '../../analysis/quantities.js';
import type { Result } from '../../analysis/result.js';
import { causeOf, peaksOf, slopeOf, spectrumOf, type Line } from '../../analysis/spectrum.js';
import { trackOf, type TrackPoint } from '../../analysis/track.js';
import { YEAR_DAYS } from '../../basics/constants.js';
import { InputError } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { axisTitle, describe } from '../../result/fields.js';
import { captionOf } from './caption.js';
import { tag } from './contours.js';
import { FEW_OBJECTS } from './objects.js';
import { extent, Panel } from './panel.js';
import { drawSheet, type Mark, type Plot } from './sheet.js';
import { refuseMapKeys, styleOf, type MapStyle } from './style.js';
import { colourOf, PALETTE, text } from './svg.js';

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
  const marks = tracks.map(({ name, points }, k): Mark => {
    const [x, y] = names.map((quantity) => valuesAlong(points, quantity, result.isModelSystem));
    return { x, y, colour: colourOf(k), style: 'dots', name: tracks.length > FEW_OBJECTS ? undefined : name };
  });
  const [x, y] = names.map((name) => ({ title: name === 'years' && result.isModelSystem ? 'time' : axisTitle(name) }));
  const title = `Section of ${describe(names[1]).title} against ${describe(names[0]).title}`;
  return drawSheet({ title, rows: [[{ x, y, marks }]], width: 650, height: 520, caption: captionFor(result, tracks) }, style);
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
  const [, highest] = extent(spectra.flat().map(({ amplitude }) => amplitude));
  const lowest = highest / 10 ** DECADES_SHOWN;
  const marks = spectra.map((lines, k): Mark => {
    const y = lines.map(({ amplitude }) => Math.max(amplitude, lowest));
    return { x: lines.map(({ period }) => period), y, colour: PALETTE[k], name: long[k].name };
  });

  const turning = (angle: string): number => slopeOf(valuesAlong(first, angle, false, true)) / (360 * first[1].years);
  const tagOf = ({ box, x, y }: Panel, { period, amplitude }: Line, k: number): string => {
    const cause = isSystem ? undefined : causeOf(period, interval * first.length, turning('argp_deg'), turning('raan_deg'));
    const label = `${k + 1}: ${isSystem ? +period.toPrecision(3) : periodText(period)}${cause ? ` (${cause})` : ''}`;
    return (
      text(box.x + 12, box.y + 20 + 16 * k, label, { 'font-size': 12 }) + tag(box, [x(period), y(amplitude) - 10], String(k + 1))
    );
  };
  const plot: Plot = {
    x: { title: isSystem ? 'period' : 'period (years)', log: true, margin: 0 },
    y: { title: `amplitude of ${axisTitle(name)}`, domain: [lowest, 30 * highest], log: true },
    marks,
    draw: (panel) =>
      peaksOf(spectra[0])
        .map((peak, k) => tagOf(panel, peak, k))
        .join(''),
  };
  const caption = `The numbered periods are those of ${firstName}. ${captionFor(result, long)}`;
  return drawSheet({ title: `Spectrum of ${describe(name).title}`, rows: [[plot]], caption }, style);
}
