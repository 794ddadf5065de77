import { YEAR, YEAR_DAYS } from '../../basics/constants.js';
import { counted, InputError, shown } from '../../basics/errors.js';
import { formatInstant, formatUtc, parseInstant } from '../../basics/time.js';
import type { Plan } from '../plan.js';
import type { Inputs } from './inputs.js';
import { LIMITS, type Scenario } from './schema.js';
import { type Ensemble, hasEpochAxis } from './sources/ensemble.js';

const MAP_YEARS = 30;
const DISPOSAL_YEARS = 100;

interface Timing extends Pick<Plan, 'clock' | 'span' | 'years' | 'convertsOnly'> {
  /** The first and the last day for which the forces are needed. */
  days?: [number, number];
}

function epochOf({ epoch: given, until, years }: Scenario, { grid, epochs, strays }: Ensemble, inputs: Inputs): number {
  if (hasEpochAxis(grid)) {
    if (until !== undefined)
      throw new InputError('until cannot go with an axis of the epoch, on which each cell runs for the same years');
    if (given !== undefined) inputs.notice('The grid gives each cell its epoch, so the key epoch is not used.');
    return epochs?.[0] ?? 0;
  }
  if (given !== undefined) return parseInstant(given);
  const epoch = epochs?.[1] ?? 0;
  if (!epochs) inputs.notice(`No epoch is given, so the run starts at ${formatInstant(epoch)}.`);
  if (strays && (until ?? years))
    inputs.notice(
      `The run starts at the latest epoch in the input, which ${counted(strays.count, 'stray record')} put ${(epoch - strays.usualEpoch).toFixed(1)} days after the rest. ` +
        `To start with the rest, add --set epoch=${formatUtc(strays.usualEpoch).slice(0, 16)}`,
    );
  return epoch;
}

/** When a run starts, and how long it lasts. */
export function timingOf(given: Scenario, ensemble: Ensemble, inputs: Inputs): Timing {
  const { until, disposal } = given;
  const { grid, epochs = [] } = ensemble;
  if (given.years !== undefined && until !== undefined) throw new InputError('years and until both set the span; give one');
  const epoch = epochOf(given, ensemble, inputs);
  const years =
    until === undefined
      ? (given.years ?? (grid ? MAP_YEARS : disposal ? DISPOSAL_YEARS : 0))
      : (parseInstant(until) - epoch) / YEAR_DAYS;
  if (years === 0 && (given.years ?? until) === undefined)
    inputs.notice('No span is given (--years), so objects are only converted.');
  if (disposal && years <= 0) throw new InputError(`disposal needs a span into the future, not ${years} years`);

  checkMission(given, epoch);
  const starts = [epoch, ...epochs];
  const ends = (hasEpochAxis(grid) ? starts : [epoch]).map((day) => day + years * YEAR_DAYS);
  const [first, last] = [Math.min(...starts, ...ends), Math.max(...starts, ...ends)];
  if (last - first > LIMITS.years * YEAR_DAYS + 1 || Math.max(-first, last) > 4 * LIMITS.years * YEAR_DAYS)
    throw new InputError(
      `epoch, until and the objects' epochs must lie within ${LIMITS.years} years of each other, and ${4 * LIMITS.years} of today`,
    );

  const span = Math.abs(years) * YEAR;
  const convertsOnly = years === 0 && (given.epoch ?? until) === undefined && !hasEpochAxis(grid);
  return {
    clock: { epoch, direction: years < 0 ? -1 : 1 },
    span,
    years: until === undefined ? years : (Math.sign(years) * span) / YEAR,
    convertsOnly,
    days: convertsOnly ? undefined : [first, last],
  };
}

export function checkMission({ disposal, cloud, changes = [] }: Scenario, epoch: number): void {
  const end = disposal?.end_of_mission;
  if (cloud?.spread.epoch && (end ?? changes.find(({ date }) => date)))
    throw new InputError(
      `cloud.spread.epoch cannot go with ${end ? 'end_of_mission; give mission_years' : 'the date of a change; give days'}`,
    );
  if (end === undefined) return;
  if (disposal?.mission_years !== undefined)
    throw new InputError('disposal: mission_years and end_of_mission both end the mission; give one');
  if (parseInstant(end) < epoch) throw new InputError(`disposal.end_of_mission ${shown(end)} is before the epoch`);
}
