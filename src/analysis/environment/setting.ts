import { DAY, YEAR } from '../../basics/constants.js';
import { parseDuration } from '../../basics/duration.js';
import { sizeAndShapeOf } from '../../basics/elements.js';
import { counted } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { calendarDay, parseInstant } from '../../basics/time.js';
import type { DeviceInfo } from '../../engine/devices/device.js';
import type { Submitter } from '../../engine/submitter.js';
import { sampleTimes, type Plan } from '../../input/plan.js';
import type { EnvironmentKeys, NamedBreakup } from '../../input/scenario/environment-schema.js';
import type { ScenarioPlan } from '../../input/scenario/scenario-plan.js';
import { DisposalPlanner, LONGEST_FRAGMENT_YEARS } from '../../models/atmosphere/disposal-perigee.js';
import type { StartingObject } from './evolution.js';
import { deploymentsOf, schedulesOf, type Schedules } from './launches.js';
import type { Arrival } from './space-objects.js';
import { startOf } from './start.js';

const MOST_OBJECTS_AT_ONCE = 200_000;

/** What all futures share. Times are in TU from the epoch. */
export interface Setting {
  plan: Plan;
  keys: EnvironmentKeys;
  start: Arrival[];
  described: StartingObject[];
  schedules: Schedules;
  events: (NamedBreakup & { time: number })[];
  removalsFrom: number;
  /** A run with no air has none. */
  planner?: DisposalPlanner;
  /** Of the samples. */
  years: number[];
  /** The longest. */
  step: number;
  heightEdgesKm: number[];
}

/** A year apart, unless the scenario says otherwise. The last is the span as it was given. */
export function sampleYearsOf(plan: Plan): number[] {
  const times = sampleTimes({ ...plan, sample: plan.sample ?? YEAR });
  return [...times.slice(0, -1).map((time) => +(time / YEAR).toPrecision(12)), plan.years];
}

export const fragmentYearsAt = (axis: number, planner: DisposalPlanner | undefined): number =>
  planner?.fragmentYearsAt(axis) ?? LONGEST_FRAGMENT_YEARS;

export async function settingOf(plan: ScenarioPlan, keys: EnvironmentKeys, submitter: Submitter): Promise<Setting> {
  const { start, rulesOf } = await startOf(plan, keys, deploymentsOf(plan, keys), submitter);
  const { model, clock } = plan;
  const planner = model.atmosphere && new DisposalPlanner(model.atmosphere, clock.epoch);
  const timeOf = (day: number): number => Math.max(0, (day - clock.epoch) * DAY);
  const [lowest, highest] = keys.heights_km;
  const year = keys.removals_from_year;
  return {
    plan: { ...plan, sharedTables: new Map() },
    keys,
    start,
    described: start.map(({ described, state }) => ({
      ...described,
      fragment_years: fragmentYearsAt(sizeAndShapeOf(state).a, planner),
    })),
    schedules: schedulesOf(plan, keys, start, rulesOf),
    events: (keys.events ?? []).map((event) => ({ ...event, time: timeOf(parseInstant(event.date)) })),
    removalsFrom: year === undefined ? 0 : timeOf(calendarDay(Math.floor(year), 1, 1) + ((year % 1) * YEAR) / DAY),
    planner,
    years: sampleYearsOf(plan),
    step: parseDuration(keys.step),
    heightEdgesKm: range(keys.height_bins + 1).map((k) => lowest + ((highest - lowest) * k) / keys.height_bins),
  };
}

/** While the host draws the events of one future, the device carries another. Large ones run alone, to save memory. */
export const futuresAtOnce = ({ start }: Setting, { hardware }: DeviceInfo): number =>
  Math.max(1, Math.min(hardware ? 4 : 2, Math.floor(MOST_OBJECTS_AT_ONCE / start.length)));

/** Says how many objects each rate of explosions passes over. */
export const unknownAgeWarningsOf = ({ keys, start }: Setting): string[] =>
  (keys.explosion_rates ?? []).flatMap(({ kind, age_years: ages }, k) => {
    const skipped = ages ? start.filter(({ object }) => object.kind === kind && object.launchTime === undefined).length : 0;
    return skipped
      ? `environment.explosion_rates[${k}] has age_years, and so skips ${counted(skipped, 'object')} of unknown age; give their launch_date, or age_years in a shell`
      : [];
  });
