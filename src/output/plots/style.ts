import { YEAR_DAYS } from '../../basics/constants.js';
import { InputError } from '../../basics/errors.js';
import { toUtcDay } from '../../basics/time.js';
import { validated } from '../../basics/validation.js';
import type { Scenario } from '../../input/scenario/schema.js';
import { STYLE_KEYS, StyleSchema, type StyleKeys } from '../../input/scenario/style-schema.js';
import type { FittedAxis } from './sheet.js';

/** How figures look. What is left out comes from the scenario's [output]. */
export interface MapStyle extends StyleKeys {
  /** By default the scenario's output.field, else MEGNO or the first indicator, else the greatest eccentricity. */
  field?: string;
  /** Two quantities of a history to draw against each other. One that is left out is the time. */
  x?: string;
  y?: string;
  /** A quantity of a history whose spectrum to draw. */
  spectrum?: string;
}

/** These say how a field is shown, so the scenario's do not carry over to another field. */
export const OF_ONE_FIELD = ['title', 'min', 'max', 'log', 'contours'];

const MAP_KEYS = ['field', 'min', 'max', 'log', 'contours', 'curves'] as const;

/** `what` says what the result is instead. */
export function refuseMapKeys(given: MapStyle, what: string): void {
  if (MAP_KEYS.some((key) => given[key] !== undefined))
    throw new InputError(`a field, colour limits, a logarithmic scale and contours are for maps, and this result ${what}`);
}

export function checkedStyle({ field, x, y, spectrum, ...keys }: MapStyle): MapStyle {
  return { ...validated(StyleSchema, keys), field, x, y, spectrum };
}

export function styleOf({ output }: Pick<Scenario, 'output'>, given: MapStyle): MapStyle {
  const showsAnother = given.field !== undefined && given.field !== output.field;
  const stored = Object.entries(output).filter(([key]) => key in STYLE_KEYS && !(showsAnother && OF_ONE_FIELD.includes(key)));
  const chosen = Object.entries(checkedStyle(given)).filter(([, value]) => value !== undefined);
  return Object.fromEntries([...stored, ...chosen]);
}

/** An axis of time, and where it puts a time in years from the epoch. */
export interface TimeAxis {
  axis: FittedAxis;
  place: (years: number) => number;
}

/** A span under a year is shown in days. */
export function timeAxisOf({ epoch, years }: { epoch: number; years: number }, { time_unit: chosen }: MapStyle): TimeAxis {
  const unit = chosen ?? (Math.abs(years) < 1 ? 'days' : 'years');
  if (unit === 'dates')
    return { axis: { title: 'date', dates: true, margin: 0 }, place: (time) => toUtcDay(epoch + time * YEAR_DAYS) };
  return {
    axis: { title: `time from the epoch (${unit})`, margin: 0 },
    place: (time) => (unit === 'days' ? time * YEAR_DAYS : time),
  };
}
