import { DAY, YEAR } from '../../basics/constants.js';
import { parseDuration } from '../../basics/duration.js';
import { InputError, shown } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import type { DeviceInfo } from '../../engine/devices/device.js';
import type { Submitter } from '../../engine/submitter.js';
import { sampleTimes, type Plan } from '../../input/plan.js';
import type { EnvironmentKeys } from '../../input/scenario/environment-schema.js';
import { DisposalPlanner } from '../../models/atmosphere/disposal-perigee.js';
import { SERIES_NAMES } from './evolution.js';
import type { Setting } from './future.js';
import { schedulesOf } from './launches.js';
import { startOf } from './start.js';

/** The numbers that all futures together may hold. */
const MOST_NUMBERS = 1e8;
const MOST_OBJECTS_AT_ONCE = 200_000;
/** A constellation is launched anew after each mission. */
const SHORTEST_MISSION_YEARS = 0.5;

/** A year apart, unless the scenario says otherwise. The last is the span as it was given. */
function sampleYearsOf(plan: Plan): number[] {
  const times = sampleTimes({ ...plan, sample: plan.sample ?? YEAR });
  return [...times.slice(0, -1).map((time) => +(time / YEAR).toPrecision(12)), plan.years];
}

export function checkEnvironment(plan: Plan, keys: EnvironmentKeys): void {
  const { count } = plan.ensemble;
  const step = parseDuration(keys.step);
  const { constellations } = keys.launches;
  if (!(plan.years > 0)) throw new InputError(`futures need a span into the future, not ${plan.years} years`);
  if (step < DAY || step > YEAR) throw new InputError(`environment.step must be from 1 d to 1 y, not ${shown(keys.step)}`);
  const objects = constellations.reduce((sum, constellation) => sum + constellation.count, count);
  if (objects > keys.max_objects)
    throw new InputError(`${objects} objects are more than environment.max_objects = ${keys.max_objects}`);
  if (constellations.length && keys.mission_years < SHORTEST_MISSION_YEARS)
    throw new InputError(
      `environment.mission_years must be at least ${SHORTEST_MISSION_YEARS} beside constellations, not ${keys.mission_years}`,
    );
  const samples = sampleYearsOf(plan).length;
  if (keys.runs * (2 * count + samples * (keys.height_bins + SERIES_NAMES.length)) > MOST_NUMBERS)
    throw new InputError(
      `environment.runs = ${keys.runs}, with ${count} objects and ${samples} samples, would hold more than the limit of ${MOST_NUMBERS} numbers`,
    );
}

export async function settingOf(plan: Plan, keys: EnvironmentKeys, submitter: Submitter): Promise<Setting> {
  const start = await startOf(plan, keys.mission_years, submitter);
  const { atmosphere } = plan.model;
  const [lowest, highest] = keys.heights_km;
  return {
    plan: { ...plan, sharedTables: new Map() },
    keys,
    start,
    schedules: schedulesOf(keys, start),
    disposal: { ...keys, planner: atmosphere && new DisposalPlanner(atmosphere, plan.clock.epoch) },
    years: sampleYearsOf(plan),
    step: parseDuration(keys.step),
    heightEdgesKm: range(keys.height_bins + 1).map((k) => lowest + ((highest - lowest) * k) / keys.height_bins),
  };
}

/** While the host draws the events of one future, the device carries another. Large ones run alone, to save memory. */
export const futuresAtOnce = ({ start }: Setting, { hardware }: DeviceInfo): number =>
  Math.max(1, Math.min(hardware ? 4 : 2, Math.floor(MOST_OBJECTS_AT_ONCE / start.length)));
