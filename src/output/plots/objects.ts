import type { Result } from '../../analysis/result.js';
import { elementsIn } from '../../analysis/track.js';
import { EARTH_RADIUS_KM } from '../../basics/constants.js';
import { counted } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { ELEMENT_COLUMNS } from '../../basics/rows.js';
import { hasEnded, STATUSES } from '../../engine/status.js';
import { axisTitle, describe, fieldOf } from '../../result/fields.js';
import { type History, SAMPLED_INDICATORS, sampledIndicator, sampledState } from '../../result/result.js';
import { captionOf, spanText } from './caption.js';
import { extent } from './panel.js';
import { drawSheet, fitted, inRowsOf, type Mark, type Plot } from './sheet.js';
import { type MapStyle, type TimeAxis, timeAxisOf } from './style.js';
import { INK, PALETTE } from './svg.js';

/** More objects than this are a population. */
export const FEW_OBJECTS = PALETTE.length;
const MOST_POINTS = 4000;

/** Some thousands of samples, evenly spaced, with the last among them. */
function thinned(history: History): { years: number; words: Float64Array }[] {
  const stride = Math.ceil(history.years.length / MOST_POINTS);
  return history.years.flatMap((years, k, all) =>
    k % stride === 0 || k === all.length - 1 ? { years, words: history.read(k) } : [],
  );
}

const nameOf = ({ labels }: Result, i: number): string => [labels?.[i].id, labels?.[i].name].join(' ').trim();

/** The elements of a few objects against time, as SVG. */
export function drawElements(result: Result, history: History, style: MapStyle): string {
  const { axis, place } = timeAxisOf(result, style);
  const chosen = range(result.status.length).filter((i) => STATUSES[result.status[i]] !== 'invalid');
  const samples = thinned(history);
  const x = samples.map(({ years }) => place(years));
  const rows = samples.map(({ years, words }) =>
    chosen.map((i) => {
      const elements = elementsIn(result, years, sampledState(words, i), i);
      return elements.with(5, elements[0] * (1 - elements[1]) - EARTH_RADIUS_KM);
    }),
  );
  const isResonant = chosen.some((i) => result.labels?.[i].resonance !== undefined);
  const names = [...ELEMENT_COLUMNS.slice(0, 5), 'perigee_height_km', ...(isResonant ? ['resonant_angle_deg'] : [])];
  const plots = names.map((name, element): Plot => {
    const wrap = describe(name).unit === 'degree' ? 180 : Infinity;
    const marks = chosen.map((i, k) => ({
      x,
      y: rows.map((row) => row[k][element]),
      colour: PALETTE[k],
      name: nameOf(result, i),
      wrap,
    }));
    return { x: axis, y: { title: axisTitle(name) }, marks };
  });
  const title = `${result.scenario.output.elements === 'mean' ? 'Mean' : 'Osculating'} elements`;
  return drawSheet({ title, rows: inRowsOf(2, plots), width: 920, height: 175, caption: captionOf(result) }, style);
}

/** The sampled indicators of a few objects against time, as SVG. Undefined if the run has none. */
export function drawIndicators(result: Result, history: History, style: MapStyle): string | undefined {
  const { axis, place } = result.isModelSystem ? { axis: { title: 'time' }, place: Number } : timeAxisOf(result, style);
  const samples = thinned(history);
  const x = samples.map(({ years }) => place(years));
  const rows = SAMPLED_INDICATORS.flatMap((name): Plot[][] => {
    const valuesOf = (i: number): number[] => samples.map(({ words }) => sampledIndicator(words, i, name));
    const marks = Array.from(result.status, (_, i) => ({ x, y: valuesOf(i), colour: PALETTE[i], name: nameOf(result, i) }));
    return marks.some(({ y }) => Number.isFinite(y[0])) ? [[{ x: axis, y: { title: axisTitle(name) }, marks }]] : [];
  });
  return rows.length ? drawSheet({ title: 'Indicators', rows, height: 240, caption: captionOf(result) }, style) : undefined;
}

/** A population at its start and end, and how many stay in orbit, as SVG. */
export function drawPopulation(result: Result, style: MapStyle): string {
  const lasting = (name: string): Float64Array =>
    fieldOf(result, `final_${name}`).map((value, i) => (result.status[i] ? NaN : value));
  const [least, greatest] = extent([
    ...extent(result.columns.start_a_km),
    ...extent(lasting('a_km').map((a) => a || result.columns.start_a_km[0])),
  ]);
  const pair = (across: string, up: string): Plot[] => {
    const marks: Mark[] = [
      { x: result.columns[`start_${across}`], y: result.columns[`start_${up}`], colour: PALETTE[0], name: 'at the start' },
      { x: lasting(across), y: lasting(up), colour: PALETTE[1], name: 'at the end, those still in orbit' },
    ];
    const x = fitted({ title: axisTitle(across), log: across === 'a_km' && greatest > 4 * least }, [marks[0].x, marks[1].x]);
    const y = fitted({ title: axisTitle(up) }, [marks[0].y, marks[1].y]);
    return marks.map((mark) => ({ x, y, marks: [{ ...mark, style: 'dots' }] }));
  };
  const title = `${counted(result.status.length, 'object')} over ${spanText(result.years)}`;
  const rows = [pair('a_km', 'e'), pair('raan_deg', 'i_deg'), [survivors(result, timeAxisOf(result, style))]];
  return drawSheet({ title, rows, width: 920, height: 210, caption: captionOf(result) }, style);
}

function survivors({ status, columns, years }: Result, { axis, place }: TimeAxis): Plot {
  const ends = columns.end_years.filter((_, i) => hasEnded(status[i])).map((end) => end * Math.sign(years));
  ends.sort();
  const valid = status.filter((index) => STATUSES[index] !== 'invalid').length;
  const times = range(801).map((k) => (years * k) / 800);
  let gone = 0;
  const y = times.map((time) => {
    while (ends[gone] <= Math.abs(time)) gone++;
    return valid - gone;
  });
  return {
    x: axis,
    y: { title: 'objects in orbit', reaches: Math.max(0, valid - 4) },
    marks: [{ x: times.map(place), y, colour: INK }],
  };
}
