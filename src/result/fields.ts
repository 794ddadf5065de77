import { InputError, shown } from '../basics/errors.js';
import { elementRow, STATE_COLUMNS } from '../basics/rows.js';
import type { Checked } from '../basics/validation.js';
import { REGION_COLUMNS } from '../models/indicators/tracking.js';
import { columnNamed, COLUMNS, PHASE_COLUMNS } from './columns.js';
import { OTHER_QUANTITIES, quantity, type Quantity } from './quantities.js';
import type { Outcomes } from './result.js';

/** The fields that a result may have. */
export type FieldName = keyof typeof COLUMNS | keyof typeof OTHER_QUANTITIES;

const PRINTED_UNITS: Partial<Record<string, string>> = {
  degree: 'deg',
  'days since 2000-01-01 12:00:00': 'UTC',
  'degree year-1': 'deg/year',
  m2: 'm²',
  year: 'years',
  'year-1': '1/year',
  'm s-1': 'm/s',
  'm2 kg-1': 'm²/kg',
  'km s-1': 'km/s',
};

/** A name that is not known is that of a user's parameter. */
export const describe = (name: string): Quantity =>
  columnNamed(name) ?? (Object.hasOwn(OTHER_QUANTITIES, name) ? OTHER_QUANTITIES[name as 'e'] : quantity(name));

export function axisTitle(name: string): string {
  const { title, unit, symbol } = describe(name);
  const named = [title, symbol].join(' ').trim();
  return unit === '1' ? named : `${named} (${PRINTED_UNITS[unit] ?? unit})`;
}

/** Like "i = 56°". */
export function valueText(name: string, value: number): string {
  const { title, unit, symbol = title } = describe(name);
  const ending = unit === '1' ? '' : unit === 'degree' ? '°' : `\u00a0${PRINTED_UNITS[unit] ?? unit}`;
  return `${symbol}\u00a0=\u00a0${value}${ending}`;
}

export function finalState({ columns, isModelSystem }: Outcomes, i: number): number[] {
  if (isModelSystem) return PHASE_COLUMNS.map((name) => columns[name][i]);
  // A million cells pass through here, and a name in a variable is slow to look up.
  return [columns.x_km[i], columns.y_km[i], columns.z_km[i], columns.vx_km_s[i], columns.vy_km_s[i], columns.vz_km_s[i]];
}

/** When each object's run ended. */
export const endTimes = ({ columns, isModelSystem }: Outcomes): Float64Array => columns[isModelSystem ? 'end_time' : 'end_years'];

const DERIVED = Object.entries(COLUMNS).flatMap(([name, column]) => (column.derive ? name : []));

/** The stored columns, and the fields that follow from an orbit's last state and its time. */
export const fieldNames = (columns: string[]): string[] =>
  STATE_COLUMNS.every((name) => columns.includes(name)) ? [...new Set([...columns, ...DERIVED])] : columns;

/** Those of object i, which are computed once however many fields read them. */
export function finalElementsOf(result: Outcomes, i: number): () => number[] {
  let row: number[] | undefined;
  return () => (row ??= elementRow(finalState(result, i)));
}

/** Of object i, whether it is stored or derived. */
export const fieldAt = (result: Outcomes, name: string, i: number): number =>
  name in result.columns ? result.columns[name][i] : (columnNamed(name)?.derive?.(result, i, finalElementsOf(result, i)) ?? NaN);

export function checkField(name: string, columns: string[]): void {
  if (fieldNames(columns).includes(name)) return;
  const hint = REGION_COLUMNS.includes(name) ? ' unless regions = true' : '';
  throw new InputError(`there is no field ${shown(name)}${hint}; this run has ${fieldNames(columns).join(', ')}`);
}

/** One number for each object or cell. */
export function fieldOf<Name extends string>(result: Outcomes, name: Checked<Name, FieldName>): Float64Array {
  checkField(name, Object.keys(result.columns));
  return fieldsOf(result, [name])[name];
}

export function fieldsOf(result: Outcomes, names: string[]): Record<string, Float64Array> {
  const { length } = result.status;
  const derived = names.filter((name) => !(name in result.columns));
  const fields = derived.map((name) => ({ name, derive: columnNamed(name)?.derive, values: new Float64Array(length) }));
  for (let i = 0; i < length && fields.length > 0; i++) {
    const finalElements = finalElementsOf(result, i);
    for (const { derive, values } of fields) values[i] = derive?.(result, i, finalElements) ?? NaN;
  }
  return { ...result.columns, ...Object.fromEntries(fields.map(({ name, values }) => [name, values])) };
}
