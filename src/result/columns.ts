// Every column that a result may have, in the order of its files.

import { DAY, DEGREE, DU_KM, EARTH_RADIUS_KM, YEAR } from '../basics/constants.js';
import { inclinationOf, sizeAndShapeOf, stateFromKm } from '../basics/elements.js';
import { ELEMENT_COLUMNS, elementRow, STATE_COLUMNS } from '../basics/rows.js';
import { Observation } from '../engine/observation.js';
import { STATUSES, type Status } from '../engine/status.js';
import { amrOf, ballisticSigmaOf, surfaceOf } from '../input/objects/surface.js';
import { timeUnitOf, type Plan } from '../input/plan.js';
import { hasMoonSurface } from '../models/forces/force-model.js';
import { saliOf } from '../models/indicators/alignment.js';
import { meanMegno } from '../models/indicators/megno.js';
import type { IndicatorName } from '../models/indicators/tracking.js';
import { asSeparable } from '../models/systems/system.js';
import { FinishedOrbit } from './finished-orbit.js';
import { ELEMENT_QUANTITIES, quantity, type Quantity } from './quantities.js';
import type { Outcomes } from './result.js';

export interface Column extends Quantity {
  /** Whether a run stores it. */
  isIn(plan: Plan): boolean;
  /** From a valid orbit at the end of a run. */
  read?(orbit: FinishedOrbit): number | undefined;
  /** From the other columns of a result about the Earth, which then has it without storing it. */
  derive?(result: Outcomes, i: number): number;
  indicator?: IndicatorName;
  /** By default only an orbit that lasts has a value to show. The others have one `too`, or `only` they do, or they count `among draws`. */
  ended?: 'too' | 'only' | 'among draws';
  /** How the draws of a cell are reduced, if not by output.statistic. One that is `waiting` has no value yet, and counts as the latest. */
  draws?: 'mean' | 'max' | 'waiting' | 'never';
  /** Whether it is the time of an event, which can be shown as a date. */
  isEvent?: boolean;
  /** Whether it is shown by its logarithm. */
  isLogarithmic?: boolean;
  /** Whether --json and objects.csv have a fixed place for it. */
  isPlaced?: boolean;
}

/** Shear alone makes MEGNO 2. The regular orbits of test/reference reach 2.3, and its chaotic ones start at 3.7. */
const MEGNO_BEYOND_SHEAR = 3;

const ofEarth = ({ system }: Plan): boolean => !system;
const ofSystem = ({ system }: Plan): boolean => system !== undefined;
const ofList = ({ system, ensemble }: Plan): boolean => !system && !ensemble.grid;
const ofDraws = ({ ensemble }: Plan): boolean => ensemble.draws !== undefined;
const ofFits = (plan: Plan): boolean => ofList(plan) && (plan.model.atmosphere !== undefined || plan.ensemble.hasFittedSurfaces);
const ofFlybys = (plan: Plan): boolean =>
  ofEarth(plan) && hasMoonSurface(plan.model) && !plan.integrator.method.holdsMeanElements && plan.span > 0;

const column = (title: string, unit: string, isIn: Column['isIn'], read: Column['read'], rest?: Partial<Column>): Column => ({
  title,
  unit,
  isIn,
  read,
  ...rest,
});

/** A column of an indicator, which only an orbit that lasts has. */
function ofIndicator(
  indicator: IndicatorName,
  named: Quantity,
  read: (orbit: Observation, plan: Plan) => number,
  rest: Partial<Column> = {},
): Column {
  return {
    ...named,
    ...rest,
    indicator,
    isIn: (plan) => plan.indicators.includes(indicator) && (rest.isIn?.(plan) ?? true),
    read: ({ observed, plan }) => (observed?.status === 'ok' ? read(observed, plan) : NaN),
  };
}

const exponentOf = ({ growth }: Observation, plan: Plan): number => (growth[0] * timeUnitOf(plan)) / plan.span;
const lyapunovTimeOf = (orbit: Observation, plan: Plan): number =>
  exponentOf(orbit, plan) > 0 && meanMegno(orbit.growth, plan.span) > MEGNO_BEYOND_SHEAR ? 1 / exponentOf(orbit, plan) : NaN;

const ofRegion = (title: string, region: number, part: 'entered' | 'inside'): Column =>
  column(
    title,
    'year',
    ({ tracking }) => tracking.regions,
    (orbit) => orbit.visit(region)[part],
    { ended: 'too', ...(part === 'entered' && { draws: 'waiting', isEvent: true }) },
  );

/** A column for each of some names. */
const each = <Name extends string>(names: readonly Name[], make: (k: number) => Column): Record<Name, Column> =>
  Object.fromEntries(names.map((name, k) => [name, make(k)])) as Record<Name, Column>;

type ElementName = keyof typeof ELEMENT_QUANTITIES;
const elementsAs = <When extends string>(when: When): `${When}_${ElementName}`[] =>
  ELEMENT_COLUMNS.map((name) => `${when}_${name as ElementName}` as const);
function element(k: number, adjective: string, rest: Omit<Column, keyof Quantity>): Column {
  const { title, unit } = Object.values(ELEMENT_QUANTITIES)[k];
  return { title: `${adjective} ${title}`, unit, ...rest };
}

/** The mean elements at the end. */
export const MEAN_COLUMNS = elementsAs('mean').slice(0, 5);
/** As the method holds them at the common epoch. A map's are its axes and its orbit. */
export const START_COLUMNS = elementsAs('start');
export const FINAL_FIELDS = elementsAs('final');
/** Those of a model system. */
export const PHASE_COLUMNS = ['q1', 'q2', 'q3', 'p1', 'p2', 'p3'] as const;

const shareOf = (title: string, counts: (status: Status) => boolean): Column =>
  column(title, '1', ofDraws, ({ end }) => Number(counts(end.status)), { draws: 'mean', ended: 'too' });
const EXTREME = { ended: 'among draws', isPlaced: true } as const;
const FLAG = { ended: 'among draws', draws: 'max' } as const;

export const COLUMNS = {
  megno: ofIndicator('megno', quantity('mean MEGNO'), ({ growth }, { span }) => meanMegno(growth, span), { isPlaced: true }),
  fli: ofIndicator('fli', quantity('fast Lyapunov indicator'), ({ growth }) => growth[3]),
  lyapunov_per_year: ofIndicator('lyapunov', quantity('largest Lyapunov exponent', 'year-1'), exponentOf, { isIn: ofEarth }),
  lyapunov_time_years: ofIndicator('lyapunov', quantity('Lyapunov time', 'year'), lyapunovTimeOf, {
    isIn: ofEarth,
    draws: 'waiting',
  }),
  lyapunov_exponent: ofIndicator('lyapunov', quantity('largest Lyapunov exponent'), exponentOf, { isIn: ofSystem }),
  lyapunov_time: ofIndicator('lyapunov', quantity('Lyapunov time'), lyapunovTimeOf, { isIn: ofSystem }),
  sali: ofIndicator('sali', quantity('SALI'), (orbit) => saliOf(orbit.volume(2)), { isLogarithmic: true }),
  gali: ofIndicator('gali', quantity('GALI'), (orbit, { galiOrder }) => orbit.volume(galiOrder), { isLogarithmic: true }),
  energy_error: ofIndicator('energy', quantity('error of the extended energy'), ({ energyError }) => energyError),
  swing_amplitude_km: ofIndicator('swing', quantity('amplitude of the swing of a', 'km'), ({ swing }) => swing.amplitude * DU_KM),
  swing_period_years: ofIndicator('swing', quantity('period of the swing of a', 'year'), ({ swing }) => swing.period / YEAR),

  end_years: column('end time', 'year', ofEarth, ({ endTime }) => endTime, { ended: 'only', isEvent: true, isPlaced: true }),
  end_time: column('end time', '1', ofSystem, ({ endTime }) => endTime, { ended: 'only', isPlaced: true }),
  max_eccentricity: column(
    'greatest eccentricity',
    '1',
    ({ system }) => !asSeparable(system),
    ({ extremes }) => extremes[0],
    EXTREME,
  ),
  eccentricity_growth: column('growth of eccentricity', '1', ofEarth, ({ extremes }) => extremes[1], EXTREME),
  min_perigee_height_km: column(
    'least perigee height',
    'km',
    ofEarth,
    ({ extremes }) => extremes[2] * DU_KM - EARTH_RADIUS_KM,
    EXTREME,
  ),
  min_moon_distance_km: column(
    "least distance from the Moon's centre",
    'km',
    ofFlybys,
    ({ observed }) => observed && observed.leastMoonRange * DU_KM,
    { ended: 'among draws' },
  ),
  unresolved_flyby: column(
    'whether a flyby of the Moon was too close for the step',
    '1',
    ofFlybys,
    ({ observed }) => observed && Number(observed.hasUnresolvedFlyby),
    FLAG,
  ),
  enters_leo_region_years: ofRegion('first entry into the LEO region', 0, 'entered'),
  enters_geo_region_years: ofRegion('first entry into the GEO region', 1, 'entered'),
  in_leo_region_years: ofRegion('time in the LEO region', 0, 'inside'),
  in_geo_region_years: ofRegion('time in the GEO region', 1, 'inside'),

  // No mean of positions, or of angles that wrap, is an orbit's.
  ...each(STATE_COLUMNS, (k) =>
    column(
      `${k < 3 ? 'position' : 'velocity'} along GCRF ${'xyz'[k % 3]}`,
      k < 3 ? 'km' : 'km s-1',
      ofEarth,
      ({ state }) => state[k],
      { draws: 'never', isPlaced: true },
    ),
  ),
  ...each(PHASE_COLUMNS, (k) => column(PHASE_COLUMNS[k], '1', ofSystem, ({ state }) => state[k])),
  ...each(MEAN_COLUMNS, (k) =>
    element(k, 'mean', {
      isIn: ({ integrator, samplesMeanElements = false }) => integrator.method.holdsMeanElements || samplesMeanElements,
      read: ({ mean }) => mean?.[k],
      draws: k < 3 ? undefined : 'never',
    }),
  ),
  averaging_limit: column(
    'limit of averaging that was passed, or 0',
    '1',
    ({ integrator }) => integrator.method.holdsMeanElements,
    ({ averagingLimit }) => averagingLimit,
    FLAG,
  ),

  reentered_share: shareOf('share that re-enters', (status) => status === 'reentered'),
  ended_share: shareOf('share that ends in any way', (status) => status !== 'ok'),
  lifetime_years: column(
    'lifetime',
    'year',
    (plan) => ofList(plan) || ofDraws(plan),
    (orbit) => (orbit.plan.ensemble.grid ? undefined : orbit.lifetime),
    {
      // A cell's own epoch is the run's.
      derive: ({ status, columns }, i) =>
        STATUSES[status[i]] === 'reentered' && columns.end_years[i] >= 0 ? columns.end_years[i] : NaN,
      ended: 'only',
      draws: 'waiting',
      isEvent: true,
      isPlaced: true,
    },
  ),
  ...each(FINAL_FIELDS, (k) =>
    element(k, 'final', {
      isIn: (plan) => k < 3 && ofDraws(plan),
      derive: (result, i) => finalElementOf(result, i, k),
      isPlaced: true,
    }),
  ),

  epoch_days: column('end date, in days of TT from J2000', '1', ofList, ({ plan, end }) => plan.clock.epoch + end.time / DAY, {
    isPlaced: true,
  }),
  ...each(START_COLUMNS, (k) =>
    element(k, 'initial', { isIn: ofList, read: ({ firstElements }) => firstElements?.[k], isPlaced: true }),
  ),
  amr: column('area-to-mass ratio', 'm2 kg-1', ofList, ({ member }) => amrOf(member), { symbol: 'A/m', isPlaced: true }),
  cr: column('radiation coefficient', '1', ofList, ({ member }) => member.cr ?? 1, { isPlaced: true }),
  ballistic_m2_kg: column('ballistic coefficient', 'm2 kg-1', ofList, ({ member }) => surfaceOf(member).ballistic, {
    isPlaced: true,
  }),
  mass_kg: column('mass', 'kg', ofList, ({ member }) => member.mass_kg),
  ballistic_sigma: column('deviation of ln(ballistic coefficient)', '1', ofFits, ({ member }) => ballisticSigmaOf(member)),
  diameter_m: column(
    'diameter',
    'm',
    ({ furtherKeys }) => furtherKeys.includes('diameter_m'),
    ({ member }) => member.diameter_m,
  ),
  delta_v_m_s: column(
    'speed from the parent',
    'm s-1',
    ({ furtherKeys }) => furtherKeys.includes('delta_v_m_s'),
    ({ member }) => member.delta_v_m_s,
  ),
};

/** The sizes and the tilt alone cost a fraction of all the elements. */
function finalElementOf({ columns }: Outcomes, i: number, k: number): number {
  const row = STATE_COLUMNS.map((name) => columns[name][i]);
  if (k > 2) return elementRow(row)[k];
  const state = stateFromKm([row[0], row[1], row[2]], [row[3], row[4], row[5]]);
  return k === 2 ? inclinationOf(state) / DEGREE : k === 1 ? sizeAndShapeOf(state).e : sizeAndShapeOf(state).a * DU_KM;
}

export const columnNamed = (name: string): Column | undefined =>
  Object.hasOwn(COLUMNS, name) ? COLUMNS[name as keyof typeof COLUMNS] : undefined;

/** The indicators come first, in the order in which they were asked for. */
export function columnsOf(plan: Plan): string[] {
  const rankOf = ({ indicator }: Column): number => (indicator ? plan.indicators.indexOf(indicator) : plan.indicators.length);
  const stored = Object.entries(COLUMNS).filter(([, one]) => one.isIn(plan));
  return stored.sort(([, one], [, other]) => rankOf(one) - rankOf(other)).map(([name]) => name);
}
