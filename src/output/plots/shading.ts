import type { Result } from '../../analysis/result.js';
import { YEAR_DAYS } from '../../basics/constants.js';
import { InputError } from '../../basics/errors.js';
import { hasEnded, STATUSES } from '../../engine/status.js';
import { hasEpochAxis } from '../../input/scenario/sources/ensemble.js';
import { columnNamed } from '../../result/columns.js';
import { axisTitle, describe, fieldOf } from '../../result/fields.js';
import { coloursOf, ENDINGS, NO_VALUE, shadeOf } from './colour.js';
import { type Axis, extent } from './panel.js';
import { type MapStyle, type TimeAxis, timeAxisOf } from './style.js';

/** Regular orbits tend to 2, and chaotic ones grow without bound. */
const MEGNO_LIMITS: [number, number] = [0, 6];
/** SALI and GALI fall to zero in rounding. */
const LEAST_ALIGNMENT = 1e-16;

export function defaultField({ scenario, columns }: Pick<Result, 'scenario' | 'columns'>): string {
  return (
    scenario.output.field ??
    (scenario.indicators?.length || scenario.system
      ? 'megno' in columns
        ? 'megno'
        : Object.keys(columns)[0].replace('range_a_km', 'range_e')
      : 'max_eccentricity')
  );
}

/** What the cells of a map show. */
export interface Shading {
  /** Of the colour bar. */
  axis: Axis;
  /** In that axis's unit. NaN where a cell shows none. */
  values: Float64Array;
  /** The range of the values. */
  found: [number, number];
  /** Indices in `colours`. */
  shades: Uint16Array;
  colours: string[];
  /** The colours outside the scale that occur, with their meanings. */
  legend: [string, string][];
}

/** The few draws that last say nothing of a cell in which most end. */
function shownStatusOf({ status, columns }: Result, i: number): number {
  if (status[i] !== 0 || !('reentered_share' in columns)) return status[i];
  const { reentered_share: reentered, ended_share: ended = reentered } = columns as Partial<typeof columns> & {
    reentered_share: Float64Array;
  };
  return ended[i] > 0.5 ? STATUSES.indexOf(2 * reentered[i] >= ended[i] ? 'reentered' : 'escaped') : 0;
}

function shownValuesOf(result: Result, field: string, { place }: TimeAxis): Float64Array {
  const { ended } = columnNamed(field) ?? {};
  const hasDraws = result.scenario.cloud !== undefined;
  const isShown = (i: number): boolean => {
    if (ended === 'only') return hasEnded(result.status[i]) || (hasDraws && result.columns.reentered_share[i] > 0);
    return ended === 'too' || (ended === 'among draws' && hasDraws) || shownStatusOf(result, i) === 0;
  };
  return fieldOf(result, field).map((value, i) => (isShown(i) ? place(value) : NaN));
}

/** The unit in which a field is shown. Limits and contours are in it too. */
function unitOf(result: Result, field: string, { time_unit: chosen }: MapStyle): TimeAxis {
  const title = axisTitle(field);
  if (columnNamed(field)?.isLogarithmic)
    return { axis: { title: `log₁₀ ${title}` }, place: (value) => Math.log10(Math.max(value, LEAST_ALIGNMENT)) };
  // Stored limits are in years.
  const usual = Math.abs(result.years) < 1 && !result.scenario.output.limits ? 'days' : 'years';
  const unit = describe(field).unit === 'year' ? (chosen ?? usual) : 'years';
  if (unit === 'years') return { axis: { title }, place: (value) => value };
  if (unit === 'days') return { axis: { title: title.replace('(years)', '(days)') }, place: (years) => years * YEAR_DAYS };
  if (hasEpochAxis(result.grid) || !columnNamed(field)?.isEvent)
    throw new InputError(`${field} of this map cannot be shown as dates; use days or years`);
  return { ...timeAxisOf(result, { time_unit: unit }), axis: { title: `${describe(field).title} (date)`, dates: true } };
}

export function shadingOf(result: Result, style: MapStyle = {}): Shading {
  const { scenario } = result;
  const { field = defaultField(result), log = false } = style;
  const unit = unitOf(result, field, style);
  const values = shownValuesOf(result, field, unit);
  const found = extent(values, 0, log);
  if (log && (unit.axis.dates === true || !values.some((value) => value > 0)))
    throw new InputError(`${field} has no values above zero that a logarithmic scale could show`);
  const stored = field === defaultField(result) ? scenario.output.limits : undefined;
  const inUnit = describe(field).unit === 'year' ? stored?.map(unit.place) : stored;
  const usual = inUnit ?? (field === 'megno' ? MEGNO_LIMITS : found);
  const domain: [number, number] = [style.min ?? (log && usual[0] <= 0 ? found[0] : usual[0]), style.max ?? usual[1]];
  if (!(domain[0] < domain[1]))
    throw new InputError(`the colour limits must rise, but min is ${domain[0]} and max is ${domain[1]}`);
  if (log && domain[0] <= 0) throw new InputError(`min must be above zero on a logarithmic scale, not ${domain[0]}`);

  const scaled = (value: number): number => (log ? Math.log(Math.max(value, 0)) : value);
  const limits: [number, number] = [scaled(domain[0]), scaled(domain[1])];
  const shades = new Uint16Array(values.length).map((_, i) =>
    Number.isNaN(values[i]) ? NO_VALUE + shownStatusOf(result, i) : shadeOf(scaled(values[i]), limits),
  );
  const colours = coloursOf(style.colour_map);
  const { ended, isEvent } = columnNamed(field) ?? {};
  const lacking = ended === 'only' ? ENDINGS[0][1] : isEvent ? 'never' : 'no value';
  const legend = ENDINGS.flatMap(([, meaning], index): [string, string][] =>
    shades.includes(NO_VALUE + index)
      ? [
          [
            colours[NO_VALUE + index],
            index === 0 ? lacking : scenario.cloud && hasEnded(index) ? `most draws ${meaning}` : meaning,
          ],
        ]
      : [],
  );
  return { axis: { ...unit.axis, domain, log }, values, found: log ? extent(values) : found, shades, colours, legend };
}
