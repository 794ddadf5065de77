import { DAY, EARTH_RADIUS_KM, UD_KM, YEAR } from '../astro/constants.js';
import { elementsOf } from '../astro/elements.js';
import type { Observation } from '../engine/flight.js';
import { STATUSES, type Sighting } from '../engine/readout.js';
import { meanMegno } from '../indicators/megno.js';
import { surfaceOf } from '../scenario/member.js';
import { planYears, type Plan } from '../scenario/plan.js';
import { elementRow, STATE_COLUMNS, stateRow } from './fields.js';
import { SAMPLE_WORDS, type Label } from './result.js';

const START_COLUMNS = ['start_a_km', 'start_e', 'start_i_deg', 'start_raan_deg'];

export function columnsOf({ ensemble, scenario }: Plan): string[] {
  const common = [
    ...(scenario.indicators ?? []),
    'end_years',
    'max_eccentricity',
    'eccentricity_growth',
    'min_perigee_height_km',
    ...STATE_COLUMNS,
  ];
  return ensemble.grid ? common : [...common, 'epoch_days', ...START_COLUMNS, 'amr', 'cr', 'ballistic_m2_kg'];
}

/** Fills a result's columns as its objects finish. */
export class Recorder {
  readonly status: Uint8Array;
  readonly columns: Record<string, Float64Array>;
  readonly labels?: Label[];

  constructor(
    private readonly plan: Plan,
    private readonly places: Uint32Array,
  ) {
    this.status = new Uint8Array(places.length);
    this.columns = Object.fromEntries(columnsOf(plan).map((name) => [name, new Float64Array(places.length).fill(NaN)]));
    if (!plan.ensemble.grid) this.labels = [];
  }

  record(i: number, start: Sighting, end: Sighting | Observation): void {
    const { plan, columns } = this;
    this.status[i] = STATUSES.indexOf(end.status);
    columns.end_years[i] =
      end.status === 'ok' ? planYears(plan) : plan.convertsOnly || end.status === 'invalid' ? 0 : end.time / YEAR + 0;
    if (this.labels) this.labels[i] = this.describe(i, start, end);
    if (end.status === 'invalid') return;

    for (const [k, value] of stateRow(end).entries()) columns[STATE_COLUMNS[k]][i] = value;
    const [first, last] = [elementsOf(start), elementsOf(end)];
    const flown = 'growth' in end ? end : undefined;
    columns.max_eccentricity[i] = Math.max(first.e, last.e, flown?.greatestEccentricity ?? 0);
    columns.eccentricity_growth[i] = columns.max_eccentricity[i] - first.e;
    const perigee = Math.min(first.a * (1 - first.e), last.a * (1 - last.e), flown?.leastPerigee ?? Infinity);
    columns.min_perigee_height_km[i] = perigee * UD_KM - EARTH_RADIUS_KM;
    if (flown && end.status === 'ok' && 'megno' in columns) columns.megno[i] = meanMegno(flown.growth, plan.span);
  }

  private describe(i: number, start: Sighting, end: Sighting): Label {
    const { plan, columns } = this;
    const member = plan.ensemble.member(this.places[i]);
    const { id, name, designator } = member;
    if (end.status === 'invalid') return { id, name, designator, problem: member.problem ?? 'its state stopped being finite' };
    columns.epoch_days[i] = plan.clock.epoch + end.time / DAY;
    const elements = elementRow(stateRow(start));
    for (const [k, column] of START_COLUMNS.entries()) if (start.status === 'ok') columns[column][i] = elements[k];
    [columns.amr[i], columns.cr[i], columns.ballistic_m2_kg[i]] = [member.amr ?? 0, member.cr ?? 1, surfaceOf(member).ballistic];
    return { id, name, designator };
  }
}

/** One sample of a History. An object that has ended has no state. */
export function sampleOf(sightings: Sighting[]): Float64Array {
  const words = new Float64Array(SAMPLE_WORDS * sightings.length).fill(NaN);
  for (const [i, sighting] of sightings.entries()) {
    words[SAMPLE_WORDS * i] = STATUSES.indexOf(sighting.status);
    if (sighting.status === 'ok') words.set(stateRow(sighting), SAMPLE_WORDS * i + 1);
  }
  return words;
}
