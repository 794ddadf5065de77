import {
  DAY,
  EARTH_RADIUS_KM,
  LOW_REGION,
  RING_INNER,
  RING_OUTER,
  RING_SINE,
  DU_KM,
  YEAR,
  YEAR_DAYS,
} from '../basics/constants.js';
import { elementsOf, sizeAndShapeOf, type State } from '../basics/elements.js';
import { elementRow, STATE_COLUMNS, stateRow } from '../basics/rows.js';
import { dot, norm, type Vector } from '../basics/vector.js';
import { Observation } from '../engine/observation.js';
import { STATUSES, type Sample } from '../engine/status.js';
import { amrOf, ballisticSigmaOf, hasArea, surfaceOf } from '../input/objects/surface.js';
import { timeUnitOf, type Plan } from '../input/plan.js';
import { hasMoonSurface, isAveraged, isInFlyby, type Surface } from '../models/forces/force-model.js';
import { meanMegno } from '../models/indicators/megno.js';
import { REGION_COLUMNS, type IndicatorName } from '../models/indicators/tracking.js';
import { averagingLimitOf } from '../models/integration/averaging.js';
import { isSecular } from '../models/integration/secular.js';
import { GREATEST_RESOLVED_STRIDE } from '../models/integration/step-rule.js';
import { asSeparable, enlarged, unitsOf } from '../models/systems/system.js';
import type { Batch, Samples } from './batch.js';
import { endTimes, MEAN_COLUMNS, PHASE_COLUMNS, START_COLUMNS } from './fields.js';
import { INDICATORS } from './indicators.js';
import { SAMPLE_WORDS, type Label } from './result.js';
import type { StateTable } from './state-table.js';
import { DRAWN_COLUMNS } from './statistic.js';

/** A model system's times are not years. */
const TIMELESS: Partial<Record<string, string>> = {
  lyapunov_per_year: 'lyapunov_exponent',
  lyapunov_time_years: 'lyapunov_time',
};

const columnsOfIndicator = (name: IndicatorName, { system }: Plan): string[] =>
  INDICATORS[name].columns.map((column) => (system && TIMELESS[column]) ?? column);

export function columnsOf(plan: Plan): string[] {
  const { ensemble, tracking, system } = plan;
  const indicators = plan.indicators.flatMap((name) => columnsOfIndicator(name, plan));
  if (system) return [...indicators, 'end_time', ...(asSeparable(system) ? [] : ['max_eccentricity']), ...PHASE_COLUMNS];
  const averages = isAveraged(plan.integrator);
  const common = [
    ...indicators,
    'end_years',
    'max_eccentricity',
    'eccentricity_growth',
    'min_perigee_height_km',
    ...(hasMoonSurface(plan.model) && !averages && plan.span > 0 ? ['min_moon_distance_km', 'unresolved_flyby'] : []),
    ...(tracking.regions ? REGION_COLUMNS : []),
    ...STATE_COLUMNS,
    ...(averages || plan.samplesMeanElements ? MEAN_COLUMNS : []),
    ...(averages ? ['averaging_limit'] : []),
    ...(ensemble.draws ? DRAWN_COLUMNS : []),
  ];
  return ensemble.grid
    ? common
    : [
        ...common,
        'lifetime_years',
        'epoch_days',
        ...START_COLUMNS,
        'amr',
        'cr',
        'ballistic_m2_kg',
        'mass_kg',
        ...(plan.model.atmosphere || ensemble.hasFittedSurfaces ? ['ballistic_sigma'] : []),
        ...plan.furtherKeys,
      ];
}

/** Fills a result's columns as its objects finish. */
export class Recorder {
  readonly status: Uint8Array;
  readonly columns: Record<string, Float64Array>;
  readonly labels?: Label[];
  private readonly stateColumns: Float64Array[];
  private readonly indicators: { name: IndicatorName; columns: Float64Array[] }[];
  /** The Earth's, at the batch's epoch. */
  private pole: Vector = [0, 0, 1];

  constructor(
    private readonly plan: Plan,
    private readonly places: Uint32Array,
  ) {
    this.status = new Uint8Array(places.length);
    this.columns = Object.fromEntries(columnsOf(plan).map((name) => [name, new Float64Array(places.length).fill(NaN)]));
    const named = (names: string[]): Float64Array[] => names.map((name) => this.columns[name]);
    this.stateColumns = named(plan.system ? PHASE_COLUMNS : STATE_COLUMNS);
    this.indicators = plan.indicators.map((name) => ({ name, columns: named(columnsOfIndicator(name, plan)) }));
    if (!plan.ensemble.grid) this.labels = [];
  }

  /** Records each object of a batch in its row. `others` has their ends in the other kind of elements. */
  recordBatch(batch: Batch, samples: Samples, others?: StateTable, rows?: Uint32Array): void {
    const { model, clock } = batch.plan;
    this.pole = model.ephemeris.equator?.(clock.epoch)[2] ?? this.pole;
    for (let i = 0; i < batch.places.length; i++) {
      const row = rows?.[i] ?? i;
      const start = batch.starts.at(i);
      const end = samples(i);
      this.record(row, start, end);
      if (end.status !== 'invalid' && !asSeparable(this.plan.system))
        this.recordExtremes(row, start, end, (seen) => batch.dayOf(i, seen));
      if (others) this.recordMean(row, start, end, others.at(i), batch.surfaceAt(i));
    }
  }

  private record(i: number, start: Sample, end: Sample | Observation): void {
    const { plan, columns } = this;
    this.status[i] = STATUSES.indexOf(end.status);
    endTimes(this)[i] =
      end.status === 'ok' ? plan.years : plan.convertsOnly || end.status === 'invalid' ? 0 : end.time / timeUnitOf(plan) + 0;
    if (this.labels) this.labels[i] = this.describe(i, start, end);
    if (end.status === 'invalid') return;
    const observed = end instanceof Observation ? end : undefined;
    if (observed?.status === 'ok') this.recordIndicators(i, observed);
    const row = rowOf(plan, end);
    for (let k = 0; k < row.length; k++) this.stateColumns[k][i] = row[k];
    if (plan.system) return;

    if (observed && 'unresolved_flyby' in columns) {
      const { leastRange, greatestStride } = observed.flyby;
      columns.min_moon_distance_km[i] = leastRange * DU_KM;
      columns.unresolved_flyby[i] = Number(greatestStride > GREATEST_RESOLVED_STRIDE && end.status !== 'moon_impact');
    }
    if (plan.tracking.regions) this.recordVisits(i, start, observed);
  }

  /** As in shaders/orbit/extremes.wgsl, an orbit that is in a flyby or on its way out counts with its radius for a perigee. */
  private recordExtremes(i: number, start: Sample, end: Sample | Observation, dayOf: (seen: Sample) => number): void {
    const { plan, columns } = this;
    const observed = end instanceof Observation ? end : undefined;
    let greatest = observed?.greatestEccentricity ?? 0;
    let least = observed?.leastPerigee ?? Infinity;
    for (const seen of [start, end]) {
      const { a, e } = sizeAndShapeOf(seen);
      const isPassing = !isAveraged(plan.integrator) && isInFlyby(plan.model, seen.position, dayOf(seen));
      if (!isPassing) greatest = Math.max(greatest, e);
      least = Math.min(least, isPassing || seen.status === 'escaped' ? norm(seen.position) : a * (1 - e));
    }
    columns.max_eccentricity[i] = greatest;
    if (plan.system) return;
    columns.eccentricity_growth[i] = Math.max(0, columns.max_eccentricity[i] - sizeAndShapeOf(start).e);
    columns.min_perigee_height_km[i] = least * DU_KM - EARTH_RADIUS_KM;
  }

  /** `start` and `end` are as the method holds them, and `other` is the end in the other kind of elements. */
  private recordMean(i: number, start: Sample, end: Sample, other: Sample, surface: Surface): void {
    const { plan, columns } = this;
    const averages = isAveraged(plan.integrator);
    if (end.status === 'ok') {
      const elements = elementRow(stateRow(averages ? end : other));
      for (const [k, name] of MEAN_COLUMNS.entries()) columns[name][i] = elements[k];
    }
    if (!averages || end.status === 'invalid') return;
    for (const [k, value] of stateRow(other).entries()) this.stateColumns[k][i] = value;
    const orbit = {
      start: elementsOf(start),
      end: elementsOf(end),
      greatestEccentricity: columns.max_eccentricity[i],
      lifetime: end.status === 'reentered' && start.status === 'ok' ? Math.abs(end.time) : Infinity,
      surface,
    };
    columns.averaging_limit[i] = averagingLimitOf(orbit, plan.model, isSecular(plan.integrator));
  }

  private recordIndicators(i: number, orbit: Observation): void {
    const { plan } = this;
    const setting = { time: plan.span, timeUnit: timeUnitOf(plan), galiOrder: plan.galiOrder };
    for (const { name, columns } of this.indicators) {
      const values = INDICATORS[name].read(orbit, setting);
      for (let k = 0; k < columns.length; k++) columns[k][i] = values[k];
    }
  }

  private recordVisits(i: number, start: Sample, observed: Observation | undefined): void {
    const { clock } = this.plan;
    const radius = norm(start.position);
    const inBand = radius >= RING_INNER && radius <= RING_OUTER;
    const startsInside = [radius < LOW_REGION, inBand && Math.abs(dot(this.pole, start.position)) <= RING_SINE * radius];
    const lasted = Math.abs(observed?.time ?? 0);
    for (let region = 0; region < 2; region++) {
      const { entered, inside } = observed?.visit(region) ?? { entered: Infinity, inside: 0 };
      // The last step may have run a little past the end.
      const isDown = region === 0 && observed?.status === 'reentered';
      const first = startsInside[region] ? 0 : entered <= lasted || isDown ? Math.max(Math.min(entered, lasted), 0) : NaN;
      this.columns[REGION_COLUMNS[region]][i] = (clock.direction * first) / YEAR + 0;
      this.columns[REGION_COLUMNS[region + 2]][i] = first >= 0 ? Math.max(0, Math.min(inside, lasted)) / YEAR : 0;
    }
  }

  private describe(i: number, start: Sample, end: Sample): Label {
    const { plan, columns } = this;
    const member = plan.ensemble.member(this.places[i]);
    const { id, name, designator } = member;
    if (end.status === 'invalid') return { id, name, designator, problem: member.problem ?? 'its state stopped being finite' };
    if (plan.system) return { id };
    for (const key of ['mass_kg', 'diameter_m', 'delta_v_m_s'] as const) if (key in columns) columns[key][i] = member[key] ?? NaN;
    columns.epoch_days[i] = plan.clock.epoch + end.time / DAY;
    const lived = end.time / YEAR - ((member.epoch ?? plan.clock.epoch) - plan.clock.epoch) / YEAR_DAYS;
    // A fall that is met on the way into the past is no lifetime.
    if (end.status === 'reentered' && (lived > -1e-9 || start.status === 'reentered'))
      columns.lifetime_years[i] = Math.max(lived, 0);
    const elements = elementRow(stateRow(start));
    for (const [k, column] of START_COLUMNS.entries()) if (start.status === 'ok') columns[column][i] = elements[k];
    columns.amr[i] = amrOf(member);
    if ('ballistic_sigma' in columns) columns.ballistic_sigma[i] = ballisticSigmaOf(member);
    columns.cr[i] = member.cr ?? 1;
    columns.ballistic_m2_kg[i] = surfaceOf(member).ballistic;
    return {
      id,
      name,
      designator,
      ballistic_source: member.ballistic_source ?? (hasArea(member) ? 'given' : undefined),
      ...(member.manoeuvres && { manoeuvres: member.manoeuvres }),
      ...(member.resonance && { resonance: member.resonance }),
    };
  }
}

function rowOf({ system }: Plan, state: State): number[] {
  if (!system) return stateRow(state);
  const { position, velocity } = enlarged(state, 1 / unitsOf(system).length);
  return [...position, ...velocity];
}

/** One sample of a History. An object that has ended has no state. */
export function historyRowOf(plan: Plan, samples: (i: number) => Sample, count: number): Float64Array {
  const words = new Float64Array(SAMPLE_WORDS * count).fill(NaN);
  const { vectors, energy } = plan.tracking;
  for (let i = 0; i < count; i++) {
    const seen = samples(i);
    words[SAMPLE_WORDS * i] = STATUSES.indexOf(seen.status);
    if (seen.status !== 'ok') continue;
    words.set(rowOf(plan, seen), SAMPLE_WORDS * i + 1);
    const observed = seen instanceof Observation ? seen : undefined;
    if (vectors)
      words.set(
        observed ? [meanMegno(observed.growth, Math.abs(observed.time)), observed.growth[0]] : [0, 0],
        SAMPLE_WORDS * i + 7,
      );
    if (energy) words[SAMPLE_WORDS * i + 9] = observed?.energyError ?? 0;
  }
  return words;
}
