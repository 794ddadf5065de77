// Figures of a history that its user asks for by quantity.
import { SYNODIC_QUANTITIES, synodicPositionsIn, valuesAlong } from '../../analysis/quantities.js';
import type { Result } from '../../analysis/result.js';
import { causeOf, type Line, peaksOf, slopeOf, spectrumOf } from '../../analysis/spectrum.js';
import { trackOf, type TrackPoint } from '../../analysis/track.js';
import { DU_KM, MOON_DISTANCE, YEAR_DAYS } from '../../basics/constants.js';
import { InputError } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { cellId } from '../../input/scenario/sources/grid.js';
import { axisTitle, describe } from '../../result/fields.js';
import { captionOf, spanText } from './caption.js';
import { tag } from './contours.js';
import { FEW_OBJECTS } from './objects.js';
import { extent, Panel } from './panel.js';
import { drawSheet, type FittedAxis, type Mark, type Plot } from './sheet.js';
import { type MapStyle, refuseMapKeys, styleOf } from './style.js';
import { colourOf, INK, PALETTE, text } from './svg.js';

const MOST_OBJECTS = 200;
const FEWEST_SPECTRAL_SAMPLES = 16;
const DECADES_SHOWN = 4;

interface Track {
  name: string;
  place: number;
  points: TrackPoint[];
}

/** The section of `x` and `y`, and the spectrum of `spectrum`, as SVG by name. */
export function drawFromHistory(result: Result, given: MapStyle): Record<string, string> {
  refuseMapKeys(given, 'is drawn from its history');
  const { x, y, spectrum, ...style } = styleOf(result.scenario, given);
  const tracks = range(Math.min(result.status.length, MOST_OBJECTS))
    // The last sample is at the end of the run, out of step with the others.
    .map((i) => ({
      place: i,
      name: result.labels?.[i].id ?? cellId(i),
      points: trackOf(result, i).filter(({ years }) => years !== result.years),
    }))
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
  const synodicOf = synodicPositionsIn(result);
  const marks = tracks.map(({ name, points, place }, k): Mark => {
    const [x, y] = names.map((quantity) =>
      SYNODIC_QUANTITIES.includes(quantity) && !result.isModelSystem
        ? points.map((point) => synodicOf(point, place)[SYNODIC_QUANTITIES.indexOf(quantity)])
        : valuesAlong(points, quantity, result.isModelSystem),
    );
    return { x, y, colour: colourOf(k), style: 'dots', name: tracks.length > FEW_OBJECTS ? undefined : name };
  });
  const [x, y] = names.map((name) => ({ title: name === 'years' && result.isModelSystem ? 'time' : axisTitle(name) }));
  if (names.join() === 'x_synodic_km,y_synodic_km') return drawSynodicPlane(result, marks, captionFor(result, tracks), style);
  const title = `Section of ${describe(names[1]).title} against ${describe(names[0]).title}`;
  return drawSheet({ title, rows: [[{ x, y, marks }]], width: 650, height: 520, caption: captionFor(result, tracks) }, style);
}

function drawSynodicPlane(result: Result, marks: Mark[], caption: string, style: MapStyle): string {
  const moonKm = MOON_DISTANCE * DU_KM;
  const reach =
    1.05 * Math.max(moonKm, ...marks.flatMap(({ x, y }) => [...extent(x as number[]), ...extent(y as number[])].map(Math.abs)));
  const [x, y] = SYNODIC_QUANTITIES.map((name): FittedAxis => ({ title: axisTitle(name), domain: [-reach, reach] }));
  const bodies: Mark = {
    x: [0, moonKm],
    y: [0, 0],
    colour: INK,
    style: 'dots',
    name: 'the Earth, and the Moon at its mean distance',
  };
  const title = `In the frame that turns with the Moon, over ${spanText(result.years)}`;
  return drawSheet({ title, rows: [[{ x, y, marks: [...marks, bodies] }]], width: 650, height: 520, caption }, style);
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
