// Every column that a result may have, in the order of its files.

import { DU_KM, EARTH_RADIUS_KM, YEAR } from '../basics/constants.js';
import { ELEMENT_COLUMNS, STATE_COLUMNS } from '../basics/rows.js';
import { Observation } from '../engine/observation.js';
import { STATUSES } from '../engine/status.js';
import { amrOf, ballisticSigmaOf, surfaceOf } from '../input/objects/surface.js';
import { type Plan, timeUnitOf } from '../input/plan.js';
import { hasMoonSurface } from '../models/forces/force-model.js';
import { saliOf } from '../models/indicators/alignment.js';
import { type Frequencies, frequenciesOf } from '../models/indicators/frequencies.js';
import { meanMegno } from '../models/indicators/megno.js';
import type { IndicatorName } from '../models/indicators/tracking.js';
import { asSeparable } from '../models/systems/system.js';
import { FinishedOrbit } from './finished-orbit.js';
import { ELEMENT_QUANTITIES, OTHER_QUANTITIES, type Quantity } from './quantities.js';
import type { Outcomes } from './result.js';

export interface Column extends Quantity {
  /** Whether a run stores it. */
  isIn(plan: Plan): boolean;
  /** From a valid orbit at the end of a run. */
  read?: (orbit: FinishedOrbit) => number | undefined;
  /** From the other columns of a result about the Earth, which then has it without storing it. */
  derive?: (result: Outcomes, i: number, finalElements: () => number[]) => number;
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
const ofOrbits = ({ system }: Plan): boolean => !asSeparable(system);
const ofList = ({ system, ensemble }: Plan): boolean => !system && !ensemble.grid;
const ofOtherFrame = ({ frame = 'gcrf' }: Plan): boolean => frame !== 'gcrf';
const ofDisposal = ({ study, tracking }: Plan): boolean => study.disposal !== undefined && tracking.regions;
const ofDraws = ({ ensemble }: Plan): boolean => ensemble.draws !== undefined;
const ofFits = (plan: Plan): boolean => ofList(plan) && (plan.model.atmosphere !== undefined || plan.ensemble.hasFittedSurfaces);
const ofFlybys = (plan: Plan): boolean =>
  ofEarth(plan) && hasMoonSurface(plan.model) && !plan.integrator.method.holdsMeanElements && plan.span > 0;

const ofRegions = ({ tracking }: Plan): boolean => tracking.regions;
const ofMeanMethod = ({ integrator }: Plan): boolean => integrator.method.holdsMeanElements;
const ofMeanElements = (plan: Plan): boolean => ofMeanMethod(plan) || plan.samplesMeanElements === true;
const ofKey = (key: Plan['furtherKeys'][number]) => (plan: Plan) => plan.furtherKeys.includes(key);

type Traits = Omit<Column, 'title' | 'unit' | 'read'>;
const column = (title: string, unit: string, traits: Traits, read?: Column['read']): Column => ({ title, unit, ...traits, read });

/** A column of an indicator, which only an orbit that lasts has. */
const indicator = (
  name: IndicatorName,
  title: string,
  unit: string,
  read: (orbit: Observation, plan: Plan) => number,
  traits?: Partial<Traits>,
): Column => ({
  ...column(title, unit, {
    ...traits,
    indicator: name,
    isIn: (plan) => plan.indicators.includes(name) && (traits?.isIn?.(plan) ?? true),
  }),
  read: ({ observed, plan }) => (observed?.status === 'ok' ? read(observed, plan) : NaN),
});

const LISTED = { isIn: ofList, isPlaced: true };
const END = { isIn: ofEarth, ended: 'only', isEvent: true, isPlaced: true } as const;
const EXTREME = { isIn: ofEarth, ended: 'among draws', isPlaced: true } as const;
const FLYBY = { isIn: ofFlybys, ended: 'among draws' } as const;
const ENTRY = { isIn: ofRegions, ended: 'too', draws: 'waiting', isEvent: true } as const;
const STAY = { isIn: ofRegions, ended: 'too' } as const;
const SHARE = { isIn: ofDraws, ended: 'too', draws: 'mean' } as const;
/** No mean of positions, or of angles that wrap, is an orbit's. */
const STATE = { isIn: ofEarth, draws: 'never', isPlaced: true } as const;

const exponentOf = ({ growth }: Observation, plan: Plan): number => (growth[0] * timeUnitOf(plan)) / plan.span;
const lyapunovTimeOf = (orbit: Observation, plan: Plan): number =>
  exponentOf(orbit, plan) > 0 && meanMegno(orbit.growth, plan.span) > MEGNO_BEYOND_SHEAR ? 1 / exponentOf(orbit, plan) : NaN;

/** A column for each of some names. */
const each = <Name extends string>(names: readonly Name[], make: (k: number) => Column): Record<Name, Column> =>
  Object.fromEntries(names.map((name, k) => [name, make(k)])) as Record<Name, Column>;

const ELEMENTS = Object.values(ELEMENT_QUANTITIES);
const element = (adjective: string, k: number, traits: Traits, read?: Column['read']): Column =>
  column(`${adjective} ${ELEMENTS[k].title}`, ELEMENTS[k].unit, traits, read);
const elementsAs = <When extends string>(when: When): `${When}_${keyof typeof ELEMENT_QUANTITIES}`[] =>
  ELEMENT_COLUMNS.map((name) => `${when}_${name as 'e'}` as const);

/** The mean elements at the end. */
export const MEAN_COLUMNS = elementsAs('mean').slice(0, 5);
/** As the method holds them at the common epoch. A map's are its axes and its orbit. */
export const START_COLUMNS = elementsAs('start');
export const FINAL_FIELDS = elementsAs('final');
/** Those of a model system. */
export const PHASE_COLUMNS = ['q1', 'q2', 'q3', 'p1', 'p2', 'p3'] as const;

const RANGED = ['a_km', 'e', 'i_deg', 'resonant_angle_deg'] as const;

/** A column of `ranges` for each of those. */
const ranged = <Prefix extends string>(
  prefix: Prefix,
  words: string,
  read: (least: number, greatest: number) => number,
): Record<`${Prefix}_${(typeof RANGED)[number]}`, Column> =>
  each(
    RANGED.map((name) => `${prefix}_${name}` as const),
    (k) => ({
      ...column(`${words} ${OTHER_QUANTITIES[RANGED[k]].title}`, OTHER_QUANTITIES[RANGED[k]].unit, {
        isIn: ({ indicators }) => indicators.includes('ranges'),
        indicator: 'ranges',
        ended: 'among draws',
      }),
      read: ({ ranges }) => read(ranges.least[k], ranges.greatest[k]),
    }),
  );

const frequency = (title: string, unit: string, name: keyof Frequencies, traits?: Partial<Traits>): Column =>
  indicator('frequencies', title, unit, (orbit, plan) => frequenciesOf(orbit.turning, plan)[name], traits);

export const COLUMNS = {
  megno: indicator('megno', 'mean MEGNO', '1', ({ growth }, { span }) => meanMegno(growth, span), { isPlaced: true }),
  fli: indicator('fli', 'fast Lyapunov indicator', '1', ({ growth }) => growth[3]),
  lyapunov_per_year: indicator('lyapunov', 'largest Lyapunov exponent', 'year-1', exponentOf, { isIn: ofEarth }),
  lyapunov_time_years: indicator('lyapunov', 'Lyapunov time', 'year', lyapunovTimeOf, { isIn: ofEarth, draws: 'waiting' }),
  lyapunov_exponent: indicator('lyapunov', 'largest Lyapunov exponent', '1', exponentOf, { isIn: ofSystem }),
  lyapunov_time: indicator('lyapunov', 'Lyapunov time', '1', lyapunovTimeOf, { isIn: ofSystem }),
  sali: indicator('sali', 'SALI', '1', (orbit) => saliOf(orbit.volume(2)), { isLogarithmic: true }),
  gali: indicator('gali', 'GALI', '1', (orbit, { galiOrder }) => orbit.volume(galiOrder), { isLogarithmic: true }),
  energy_error: indicator('energy', 'error of the extended energy', '1', (orbit) => orbit.energyError),
  swing_amplitude_km: indicator('swing', 'amplitude of the swing of a', 'km', ({ swing }) => swing.amplitude * DU_KM),
  swing_period_years: indicator('swing', 'period of the swing of a', 'year', ({ swing }) => swing.period / YEAR),

  ...ranged('range', 'range of the', (least, greatest) => greatest - least),
  ...ranged('min', 'least', (least) => least),
  ...ranged('max', 'greatest', (_, greatest) => greatest),
  frequency_drift: frequency('relative drift of the frequencies', '1', 'drift', { isLogarithmic: true }),
  node_rate_deg_year: frequency('mean rate of the node', 'degree year-1', 'node'),
  perigee_rate_deg_year: frequency('mean rate of the argument of perigee', 'degree year-1', 'perigee'),

  end_years: column('end time', 'year', END, (orbit) => orbit.endTime),
  end_time: column('end time', '1', { ...END, isIn: ofSystem }, (orbit) => orbit.endTime),
  max_eccentricity: column('greatest eccentricity', '1', { ...EXTREME, isIn: ofOrbits }, ({ extremes }) => extremes[0]),
  eccentricity_growth: column('growth of eccentricity', '1', EXTREME, ({ extremes }) => extremes[1]),
  min_perigee_height_km: column('least perigee height', 'km', EXTREME, ({ extremes }) => extremes[2] * DU_KM - EARTH_RADIUS_KM),
  max_apogee_height_km: column(
    'greatest apogee height',
    'km',
    { ...EXTREME, isIn: ofDisposal, isPlaced: false },
    ({ observed }) => observed?.greatestApogeeKm,
  ),
  min_moon_distance_km: column("least distance from the Moon's centre", 'km', FLYBY, ({ observed }) => observed?.leastMoonKm),
  unresolved_flyby: {
    ...column('whether a flyby of the Moon was too close for the step', '1', { ...FLYBY, draws: 'max' }),
    read: ({ observed }: FinishedOrbit) => observed && Number(observed.hasUnresolvedFlyby),
  },
  enters_leo_region_years: column('first entry into the LEO region', 'year', ENTRY, (orbit) => orbit.visit(0).entered),
  enters_geo_region_years: column('first entry into the GEO region', 'year', ENTRY, (orbit) => orbit.visit(1).entered),
  in_leo_region_years: column('time in the LEO region', 'year', STAY, (orbit) => orbit.visit(0).inside),
  in_geo_region_years: column('time in the GEO region', 'year', STAY, (orbit) => orbit.visit(1).inside),

  ...each(STATE_COLUMNS.slice(0, 3), (k) => column(`position along GCRF ${'xyz'[k]}`, 'km', STATE, ({ state }) => state[k])),
  ...each(STATE_COLUMNS.slice(3), (k) => column(`velocity along GCRF ${'xyz'[k]}`, 'km s-1', STATE, ({ state }) => state[3 + k])),
  ...each(PHASE_COLUMNS, (k) => column(PHASE_COLUMNS[k], '1', { isIn: ofSystem }, ({ state }) => state[k])),
  ...each(MEAN_COLUMNS, (k) =>
    element('mean', k, { isIn: ofMeanElements, draws: k < 3 ? undefined : 'never' }, ({ mean }) => mean?.[k]),
  ),
  averaging_limit: {
    ...column('limit of averaging that was passed, or 0', '1', { isIn: ofMeanMethod, ended: 'among draws', draws: 'max' }),
    read: (orbit: FinishedOrbit) => orbit.averagingLimit,
  },

  reentered_share: column('share that re-enters', '1', SHARE, ({ end }) => Number(end.status === 'reentered')),
  ended_share: column('share that ends in any way', '1', SHARE, ({ end }) => Number(end.status !== 'ok')),
  lifetime_years: {
    ...column('lifetime', 'year', { ...END, isIn: (plan) => ofList(plan) || ofDraws(plan), draws: 'waiting' }),
    read: (orbit: FinishedOrbit) => (ofList(orbit.plan) ? orbit.lifetime : undefined),
    // A cell's own epoch is the run's.
    derive: ({ status, columns: { end_years: ends } }: Outcomes, i: number) =>
      STATUSES[status[i]] === 'reentered' && ends[i] >= 0 ? ends[i] : NaN,
  },
  ...each(FINAL_FIELDS, (k) => ({
    ...element('final', k, {
      isIn: (plan) => ofOtherFrame(plan) || (k < 3 && ofDraws(plan)),
      draws: k < 3 ? undefined : 'never',
    }),
    read: (orbit) => orbit.finalElements[k],
    derive: (_, __, finalElements) => finalElements()[k],
    isPlaced: true,
  })),
  epoch_days: column('end date, in days of TT from J2000', '1', LISTED, (orbit) => orbit.endDay),
  ...each(START_COLUMNS, (k) => element('initial', k, LISTED, ({ firstElements }) => firstElements?.[k])),
  amr: column('area-to-mass ratio', 'm2 kg-1', { ...LISTED, symbol: 'A/m' }, ({ member }) => amrOf(member)),
  cr: column('radiation coefficient', '1', LISTED, ({ member }) => member.cr ?? 1),
  ballistic_m2_kg: column('ballistic coefficient', 'm2 kg-1', LISTED, ({ member }) => surfaceOf(member).ballistic),
  mass_kg: column('mass', 'kg', { isIn: ofList }, ({ member }) => member.mass_kg),
  ballistic_sigma: column('deviation of ln(ballistic coefficient)', '1', { isIn: ofFits }, ({ member }) =>
    ballisticSigmaOf(member),
  ),
  diameter_m: column('diameter', 'm', { isIn: ofKey('diameter_m') }, ({ member }) => member.diameter_m),
  delta_v_m_s: column('speed from the parent', 'm s-1', { isIn: ofKey('delta_v_m_s') }, ({ member }) => member.delta_v_m_s),
};

export const columnNamed = (name: string): Column | undefined =>
  Object.hasOwn(COLUMNS, name) ? COLUMNS[name as keyof typeof COLUMNS] : undefined;

/** The indicators come first, in the order in which they were asked for. */
export function columnsOf(plan: Plan): string[] {
  const rankOf = ({ indicator }: Column): number => (indicator ? plan.indicators.indexOf(indicator) : plan.indicators.length);
  const stored = Object.entries(COLUMNS).filter(([, one]) => one.isIn(plan));
  return stored.sort(([, one], [, other]) => rankOf(one) - rankOf(other)).map(([name]) => name);
}
