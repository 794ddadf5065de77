import { scaleLinear, scaleLog, scaleUtc } from 'd3-scale';
import { dateOfUtcDay, utcDayOfDate } from '../../basics/time.js';
import { element, INK, line, text, uprightText } from './svg.js';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Axis {
  title: string;
  domain: [number, number];
  log?: boolean;
  /** Whether its values are days of UTC from J2000, and are shown as dates. */
  dates?: boolean;
}

export type Point = [x: number, y: number];
/** Our own type, so that users of ours need none of d3's. */
interface Scale {
  (value: number): number;
  ticks(count: number): number[];
}

/** The range of the finite values, widened by a share of itself, and never empty. */
export function extent(values: Iterable<number>, margin = 0, log = false): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (const raw of values) {
    const value = log ? Math.log10(raw) : raw;
    if (!Number.isFinite(value)) continue;
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }
  if (least > greatest) [least, greatest] = [0, 1];
  const flat = greatest - least <= 1e-9 * Math.abs(greatest);
  const pad = flat ? Math.max(1e-3 * Math.abs(greatest), 1e-6) : margin * (greatest - least);
  return log ? [10 ** (least - pad), 10 ** (greatest + pad)] : [least - pad, greatest + pad];
}

export const scaleOf = ({ domain, log }: Axis, range: [number, number]): Scale =>
  log ? scaleLog(domain, range) : scaleLinear(domain, range);

/** Each label leaves out the parts of the date that are the first of their kind in all. */
function dateTicksOf({ domain }: Axis, count: number): [value: number, label: string][] {
  const dates = scaleUtc(
    domain.map((day) => dateOfUtcDay(day)),
    [0, 1],
  )
    .ticks(count)
    // D3 has no interval between a week and a month, and may give twice as many as it is asked for.
    .filter((_, k, all) => all.length <= 1.3 * count || k % 2 === 0)
    .map((date) => date.toISOString());
  const endings = [/-01-01T00:00:00.000Z$/, /-01T00:00:00.000Z$/, /T00:00:00.000Z$/, /:00.000Z$/];
  const ending = endings.find((pattern) => dates.every((date) => pattern.test(date))) ?? /\.\d+Z$/;
  return dates.map((date) => [utcDayOfDate(new Date(date)), date.replace(ending, '').replace(/^.{5}(.{5})T/, '$1 ')]);
}

export function ticksOf(axis: Axis, count: number): [value: number, label: string][] {
  if (axis.dates) return dateTicksOf(axis, 0.85 * count);
  const decades = axis.log ? Math.abs(Math.log10(axis.domain[1] / axis.domain[0])) : 0;
  const values = scaleOf({ ...axis, log: decades > 0.7 }, [0, 1]).ticks(count);
  const leading = decades > 2.5 ? /^1e/ : decades > 0.7 ? /^[125]e/ : /./;
  const written = (value: number): string =>
    value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e7) ? value.toExponential() : String(value);
  return values
    .map((value) => Number(value.toPrecision(12)))
    .filter((value) => leading.test(value.toExponential()))
    .map((value) => [value, written(value).replace(/^-/, '−')]);
}

/** A pair of axes, and marks placed on them. */
export class Panel {
  readonly x: Scale;
  readonly y: Scale;

  constructor(
    readonly box: Box,
    private readonly across: Axis,
    private readonly up: Axis,
  ) {
    this.x = scaleOf(across, [box.x, box.x + box.width]);
    this.y = scaleOf(up, [box.y + box.height, box.y]);
  }

  frame(): string {
    const { x, y, width, height } = this.box;
    const bottom = y + height;
    const upTicks = ticksOf(this.up, height / 65 + 1);
    const labelWidth = 7.5 * Math.max(...upTicks.map(([, label]) => label.length), 1);
    return [
      element('rect', { ...this.box, fill: 'none', stroke: INK }),
      ...ticksOf(this.across, width / 85).map(
        ([value, label]) =>
          line(this.x(value), bottom, this.x(value), bottom + 5) +
          text(this.x(value), bottom + 19, label, { 'text-anchor': 'middle', 'font-size': 12 }),
      ),
      ...upTicks.map(
        ([value, label]) =>
          line(x - 5, this.y(value), x, this.y(value)) +
          text(x - 8, this.y(value) + 4, label, { 'text-anchor': 'end', 'font-size': 12 }),
      ),
      text(x + width / 2, bottom + 40, this.across.title, { 'text-anchor': 'middle' }),
      uprightText(x - labelWidth - 20, y + height / 2, this.up.title),
    ].join('');
  }

  /** The line breaks at a missing value, and at a jump larger than `wrap`, as where an angle wraps. */
  curve(points: Point[], stroke: string, wrap = Infinity): string {
    let previous = NaN;
    const path = points.map(([x, y]) => {
      const joined = Math.abs(y - previous) < wrap;
      previous = y;
      return Number.isFinite(this.y(y))
        ? `${joined ? 'L' : 'M'}${this.x(x).toFixed(1)} ${this.y(y).toFixed(1)}${joined ? '' : 'h0'}`
        : '';
    });
    return element('path', {
      d: path.join(''),
      fill: 'none',
      stroke,
      'stroke-width': 1.2,
      'stroke-linecap': 'round',
      'stroke-linejoin': 'round',
    });
  }

  /** The area between two curves, where both exist. */
  band(xs: number[], lower: number[], upper: number[], fill: string): string {
    const edge = (ys: number[]): string[] =>
      xs.flatMap((x, k) => (Number.isFinite(lower[k] + upper[k]) ? [`${this.x(x).toFixed(1)},${this.y(ys[k]).toFixed(1)}`] : []));
    return element('polygon', { points: [...edge(lower), ...edge(upper).reverse()].join(' '), fill });
  }

  /** Dots that fall on one spot are drawn once, so a million take no more room than the panel has. */
  dots(points: Iterable<Point>, stroke: string, size: number): string {
    const spots = new Set<string>();
    for (const [x, y] of points)
      if (Number.isFinite(this.x(x) + this.y(y))) spots.add(`M${Math.round(this.x(x))} ${Math.round(this.y(y))}h0`);
    return element('path', { d: [...spots].join(''), stroke, 'stroke-width': size, 'stroke-linecap': 'round' });
  }
}
