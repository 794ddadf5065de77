import { DEGREE, DU_KM } from '../basics/constants.js';
import { inclinationOf, sizeAndShapeOf, stateFromKm } from '../basics/elements.js';
import { InputError, shown } from '../basics/errors.js';
import { range } from '../basics/linear.js';
import { ELEMENT_COLUMNS, elementRow, STATE_COLUMNS } from '../basics/rows.js';
import type { Checked } from '../basics/validation.js';
import { STATUSES } from '../engine/status.js';
import { REGION_COLUMNS } from '../models/indicators/tracking.js';
import type { Outcomes, Propagated } from './result.js';

/** The mean elements at the end. */
export const MEAN_COLUMNS = ELEMENT_COLUMNS.slice(0, 5).map((name) => `mean_${name}`);
/** As the method holds them at the common epoch. A map's are its axes and its orbit. */
export const START_COLUMNS = ELEMENT_COLUMNS.map((name) => `start_${name}`);

/** Those of a model system. */
export const PHASE_COLUMNS = ['q1', 'q2', 'q3', 'p1', 'p2', 'p3'];
/** What each named quantity is, and its unit as NetCDF writes it. */
const QUANTITIES = {
  megno: ['mean MEGNO', '1'],
  log_deviation: ["logarithm of the deviation's length", '1'],
  fli: ['fast Lyapunov indicator', '1'],
  sali: ['SALI', '1'],
  gali: ['GALI', '1'],
  lyapunov_per_year: ['largest Lyapunov exponent', 'year-1'],
  lyapunov_time_years: ['Lyapunov time', 'year'],
  lyapunov_exponent: ['largest Lyapunov exponent', '1'],
  lyapunov_time: ['Lyapunov time', '1'],
  energy_error: ['error of the extended energy', '1'],
  swing_amplitude_km: ['amplitude of the swing of a', 'km'],
  swing_period_years: ['period of the swing of a', 'year'],
  enters_leo_region_years: ['first entry into the LEO region', 'year'],
  enters_geo_region_years: ['first entry into the GEO region', 'year'],
  in_leo_region_years: ['time in the LEO region', 'year'],
  in_geo_region_years: ['time in the GEO region', 'year'],
  mass_kg: ['mass', 'kg'],
  area_m2: ['area', 'm2'],
  cd: ['drag coefficient', '1'],
  diameter_m: ['diameter', 'm'],
  delta_v_m_s: ['speed from the parent', 'm s-1'],
  e_cos_argp: ['e cos ω', '1'],
  e_sin_argp: ['e sin ω', '1'],
  i_cos_raan_deg: ['i cos Ω', 'degree'],
  i_sin_raan_deg: ['i sin Ω', 'degree'],
  years: ['time', 'year'],
  end_time: ['end time', '1'],
  end_years: ['end time', 'year'],
  lifetime_years: ['lifetime', 'year'],
  max_eccentricity: ['greatest eccentricity', '1'],
  eccentricity_growth: ['growth of eccentricity', '1'],
  min_perigee_height_km: ['least perigee height', 'km'],
  min_moon_distance_km: ["least distance from the Moon's centre", 'km'],
  unresolved_flyby: ['whether a flyby of the Moon was too close for the step', '1'],
  epoch: ['epoch', 'days since 2000-01-01 12:00:00'],
  reentered_share: ['share that re-enters', '1'],
  ended_share: ['share that ends in any way', '1'],
  epoch_days: ['end date, in days of TT from J2000', '1'],
  a_km: ['semi-major axis', 'km'],
  e: ['eccentricity', '1'],
  i_deg: ['inclination', 'degree'],
  raan_deg: ['ascending node', 'degree'],
  argp_deg: ['argument of perigee', 'degree'],
  mean_anomaly_deg: ['mean anomaly', 'degree'],
  true_anomaly_deg: ['true anomaly', 'degree'],
  resonant_angle_deg: ['resonant angle', 'degree'],
  height_km: ['height', 'km'],
  local_time_h: ['local time of the ascending node', 'h'],
  averaging_limit: ['limit of averaging that was passed, or 0', '1'],
  perigee_height_km: ['perigee height', 'km'],
  apogee_height_km: ['apogee height', 'km'],
  amr: ['area-to-mass ratio', 'm2 kg-1'],
  cr: ['radiation coefficient', '1'],
  ballistic_sigma: ['deviation of ln(ballistic coefficient)', '1'],
  ballistic_m2_kg: ['ballistic coefficient', 'm2 kg-1'],
  ...Object.fromEntries(
    STATE_COLUMNS.map((name, k) => [
      name,
      [`${k < 3 ? 'position' : 'velocity'} along GCRF ${'xyz'[k % 3]}`, k < 3 ? 'km' : 'km s-1'],
    ]),
  ),
};

type Element = 'a_km' | 'e' | 'i_deg' | 'raan_deg' | 'argp_deg' | 'mean_anomaly_deg';
type Coordinate = `${'x' | 'y' | 'z'}_km` | `v${'x' | 'y' | 'z'}_km_s` | `${'q' | 'p'}${1 | 2 | 3}`;
/** The fields that a result may have. */
export type FieldName = keyof typeof QUANTITIES | `${'start' | 'final' | 'mean'}_${Element}` | Coordinate;

const SYMBOLS: Partial<Record<string, string>> = {
  a_km: 'a',
  e: 'e',
  i_deg: 'i',
  raan_deg: 'Ω',
  argp_deg: 'ω',
  mean_anomaly_deg: 'M',
  true_anomaly_deg: 'f',
  resonant_angle_deg: 'σ',
  amr: 'A/m',
};

const PRINTED_UNITS: Partial<Record<string, string>> = {
  degree: 'deg',
  'days since 2000-01-01 12:00:00': 'UTC',
  m2: 'm²',
  year: 'years',
  'year-1': '1/year',
  'm s-1': 'm/s',
  'm2 kg-1': 'm²/kg',
  'km s-1': 'km/s',
};

export function describe(name: string): { title: string; unit: string } {
  const [, when = '', plain] = /^(?:(final|start|mean(?!_anomaly))_)?(.*)$/s.exec(name) as (string | undefined)[];
  const [title, unit] = (QUANTITIES as Partial<Record<string, string[]>>)[plain ?? name] ?? [name, '1'];
  return { title: `${when === 'start' ? 'initial' : when} ${title}`.trim(), unit };
}

export function axisTitle(name: string): string {
  const { title, unit } = describe(name);
  const named = [title, SYMBOLS[name]].join(' ').trim();
  return unit === '1' ? named : `${named} (${PRINTED_UNITS[unit] ?? unit})`;
}

/** Like "i = 56°". */
export function valueText(name: string, value: number): string {
  const { title, unit } = describe(name);
  const ending = unit === '1' ? '' : unit === 'degree' ? '°' : `\u00a0${PRINTED_UNITS[unit] ?? unit}`;
  return `${SYMBOLS[name] ?? title}\u00a0=\u00a0${value}${ending}`;
}

export const isModelSystem = ({ columns }: Pick<Propagated, 'columns'>): boolean => 'q1' in columns;

export const finalState = (result: Pick<Propagated, 'columns'>, i: number): number[] =>
  (isModelSystem(result) ? PHASE_COLUMNS : STATE_COLUMNS).map((name) => result.columns[name][i]);

/** When each object's run ended. */
export const endTimes = ({ columns }: Pick<Propagated, 'columns'>): Float64Array =>
  columns['end_time' in columns ? 'end_time' : 'end_years'];

/** Fields that are computed from the final state when asked for. */
export const FINAL_FIELDS = ELEMENT_COLUMNS.map((name) => `final_${name}`);

export const fieldNames = (columns: string[]): string[] =>
  columns.includes('q1') ? columns : [...new Set([...columns, 'lifetime_years', ...FINAL_FIELDS])];

/** From object i's own epoch to its re-entry; NaN if it did not re-enter. A cell's own epoch is the run's. */
export function lifetimeOf({ status, columns }: Outcomes, i: number): number {
  if ('lifetime_years' in columns) return columns.lifetime_years[i];
  return STATUSES[status[i]] === 'reentered' && columns.end_years[i] >= 0 ? columns.end_years[i] : NaN;
}

export function checkField(name: string, columns: string[]): void {
  if (fieldNames(columns).includes(name)) return;
  const hint = REGION_COLUMNS.includes(name) ? ' unless regions = true' : '';
  throw new InputError(`there is no field ${shown(name)}${hint}; this run has ${fieldNames(columns).join(', ')}`);
}

/** One number for each object or cell. */
export function fieldOf<Name extends string>(result: Propagated, name: Checked<Name, FieldName>): Float64Array {
  checkField(name, Object.keys(result.columns));
  if (name === 'lifetime_years') return Float64Array.from(result.status, (_, i) => lifetimeOf(result, i));
  const element = FINAL_FIELDS.indexOf(name);
  if (name in result.columns) return result.columns[name];
  if (element < 3) return finalSizesAndTilts(result)[element];
  return Float64Array.from(result.status, (_, i) => elementRow(finalState(result, i))[element]);
}

/** The first three of FINAL_FIELDS, in bulk. */
export function finalSizesAndTilts({ status, columns }: Outcomes): Float64Array[] {
  const [x, y, z, u, v, w] = STATE_COLUMNS.map((name) => columns[name]);
  const [axes, eccentricities, inclinations] = range(3).map(() => new Float64Array(status.length));
  for (let i = 0; i < status.length; i++) {
    const state = stateFromKm([x[i], y[i], z[i]], [u[i], v[i], w[i]]);
    const { a, e } = sizeAndShapeOf(state);
    axes[i] = a * DU_KM;
    eccentricities[i] = e;
    inclinations[i] = inclinationOf(state) / DEGREE;
  }
  return [axes, eccentricities, inclinations];
}
