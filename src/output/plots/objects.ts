import type { Result } from '../../analysis/result.js';
import { resonantAnglesAt } from '../../analysis/track.js';
import { EARTH_RADIUS_KM } from '../../basics/constants.js';
import { counted } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { ELEMENT_COLUMNS, elementRow } from '../../basics/rows.js';
import { hasEnded } from '../../engine/status.js';
import { axisTitle, fieldOf } from '../../result/fields.js';
import { sampledState, type History } from '../../result/result.js';
import { captionOf, spanText } from './caption.js';
import { extent, Panel, type Axis, type Box, type Point } from './panel.js';
import { timeAxisOf, type MapStyle, type TimeAxis } from './style.js';
import { figure, PALETTE } from './svg.js';

/** More objects than this are a population. */
export const FEW_OBJECTS = PALETTE.length;
const MOST_POINTS = 4000;

/** About `most` samples, evenly spaced, with the last among them. */
export function thinned(history: History, most: number): [years: number, words: Float64Array][] {
  const stride = Math.ceil(history.years.length / most);
  return history.years.flatMap((years, k, all) =>
    k % stride === 0 || k === all.length - 1 ? [[years, history.read(k)] as [number, Float64Array]] : [],
  );
}

/** The elements of the first few valid objects against time, as SVG. */
export function drawElements(result: Result, history: History, style: MapStyle): string {
  const { axis, place } = timeAxisOf(result, style);
  const chosen = range(result.status.length)
    .filter((i) => result.status[i] !== 3)
    .slice(0, FEW_OBJECTS);
  const samples = thinned(history, MOST_POINTS);
  const rows = samples.map(([years, words]) => {
    const resonantAngleAt = resonantAnglesAt(result, years);
    return chosen.map((i) => {
      const elements = elementRow(sampledState(words, i));
      const [a, e] = elements;
      return [...elements.slice(0, 5), a * (1 - e) - EARTH_RADIUS_KM, resonantAngleAt(elements, i)];
    });
  });
  const time: Axis = { ...axis, domain: extent(history.years.map(place)) };
  const isResonant = chosen.some((i) => result.labels?.[i].resonance !== undefined);
  const names = [...ELEMENT_COLUMNS.slice(0, 5), 'perigee_height_km', ...(isResonant ? ['resonant_angle_deg'] : [])];
  const body = names.flatMap((name, element) => {
    const box = { x: 100 + 450 * (element % 2), y: 48 + 235 * Math.floor(element / 2), width: 340, height: 175 };
    const panel = new Panel(box, time, {
      title: axisTitle(name),
      domain: extent(
        rows.flatMap((row) => row.map((values) => values[element])),
        0.05,
      ),
    });
    const curves = chosen.map((_, k) => samples.map(([years], j): Point => [place(years), rows[j][k][element]]));
    return [panel.frame(), ...curves.map((points, k) => panel.curve(points, PALETTE[k], name.endsWith('_deg') ? 180 : Infinity))];
  });
  const legend = chosen.map((i, k): [string, string] => [
    PALETTE[k],
    [result.labels?.[i].id, result.labels?.[i].name].join(' ').trim(),
  ]);
  return figure(
    920,
    51 + 235 * Math.ceil(names.length / 2),
    {
      title: `${result.scenario.output.elements === 'mean' ? 'Mean' : 'Osculating'} elements`,
      body,
      legend,
      caption: captionOf(result),
    },
    style,
  );
}

export function* paired(xs: Float64Array, ys: Float64Array): Generator<Point> {
  for (const [i, x] of xs.entries()) yield [x, ys[i]];
}

/** A population at its start and end, and how many stay in orbit, as SVG. */
export function drawPopulation(result: Result, style: MapStyle): string {
  const field = (name: string): Float64Array =>
    fieldOf(result, name).map((value, i) => (name.startsWith('final') && result.status[i] ? NaN : value));
  const size = result.status.length > 2000 ? 1.6 : 3.5;
  const pair = (across: string, up: string, y: number): string[] => {
    const clouds = ['start', 'final'].map((when) => [field(`${when}_${across}`), field(`${when}_${up}`)]);
    const axisOf = (name: string, k: number): Axis => {
      const values = clouds.flatMap((cloud) => extent(cloud[k].some(Number.isFinite) ? cloud[k] : clouds[0][k]));
      const [least, greatest] = extent(values);
      const log = name === 'a_km' && greatest > 4 * least;
      return { title: axisTitle(name), domain: extent(values, 0.04, log), log };
    };
    const axes = [axisOf(across, 0), axisOf(up, 1)];
    return clouds.flatMap(([xs, ys], k) => {
      const panel = new Panel({ x: 90 + 450 * k, y, width: 355, height: 230 }, axes[0], axes[1]);
      return [panel.dots(paired(xs, ys), PALETTE[k], size), panel.frame()];
    });
  };
  return figure(
    920,
    850,
    {
      title: `${counted(result.status.length, 'object')} over ${spanText(result.years)}`,
      body: [
        ...pair('a_km', 'e', 48),
        ...pair('raan_deg', 'i_deg', 342),
        survivors(result, { x: 90, y: 636, width: 805, height: 150 }, timeAxisOf(result, style)),
      ],
      legend: [
        [PALETTE[0], 'at the start'],
        [PALETTE[1], 'at the end, those still in orbit'],
      ],
      caption: captionOf(result),
    },
    style,
  );
}

function survivors({ status, columns, years }: Result, box: Box, { axis, place }: TimeAxis): string {
  const ends = columns.end_years
    .filter((_, i) => hasEnded(status[i]))
    .map((end) => end * Math.sign(years))
    .sort();
  const valid = status.filter((index) => index !== 3).length;
  let gone = 0;
  const points = range(801).map((k): Point => {
    while (ends[gone] <= (Math.abs(years) * k) / 800) gone++;
    return [place((years * k) / 800), valid - gone];
  });
  const [least, greatest] = extent([valid, valid - ends.length, valid - 4], 0.06);
  const panel = new Panel(
    box,
    { ...axis, domain: extent([0, years].map(place)) },
    { title: 'objects in orbit', domain: [Math.max(least, -0.2), greatest] },
  );
  return panel.frame() + panel.curve(points, PALETTE[6]);
}
