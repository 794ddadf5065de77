// The faults of an environment that can be found before any work.
import { DAY, YEAR, YEAR_DAYS } from '../../basics/constants.js';
import { parseDuration } from '../../basics/duration.js';
import { counted, InputError, shown } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { formatDate, parseInstant } from '../../basics/time.js';
import { canonicalId } from '../../input/readers/tle.js';
import type { EnvironmentKeys } from '../../input/scenario/environment-schema.js';
import { matcherOf, type Named } from '../../input/scenario/groups.js';
import type { ScenarioPlan } from '../../input/scenario/scenario-plan.js';
import { SERIES_NAMES } from './evolution.js';
import { deploymentsOf } from './launches.js';
import { sampleYearsOf } from './setting.js';

/** The numbers that all futures together may hold. */
const MOST_NUMBERS = 1e8;
const MOST_DATED_LAUNCHES = 2_000_000;

export function checkEnvironment(plan: ScenarioPlan, keys: EnvironmentKeys, warn?: (message: string) => void): void {
  const step = parseDuration(keys.step);
  if (!(plan.years > 0)) throw new InputError(`futures need a span into the future, not ${plan.years} years`);
  if (step < DAY || step > YEAR) throw new InputError(`environment.step must be from 1 d to 1 y, not ${shown(keys.step)}`);
  if (keys.launches.growth_per_year !== undefined && keys.launches.repeat_years === undefined)
    throw new InputError('environment.launches.growth_per_year needs repeat_years, whose launches it makes grow');
  if (keys.removals_from_year !== undefined && keys.removals_per_year === 0)
    throw new InputError('environment.removals_from_year needs removals_per_year');
  checkSize(plan, keys);
  for (const { line, launch_date: date } of plan.datedLaunches ?? [])
    checkDate(`${String(keys.launches.table)}: line ${line}: launch_date`, date, plan);
  const members = range(plan.ensemble.count).map((i) => plan.ensemble.member(i));
  const names = new Set<string>();
  let late = 0;
  for (const { name, count, start_years } of deploymentsOf(plan, keys)) {
    if (keys.groups) names.add(name);
    if (start_years >= plan.years) late += count;
  }
  if (late) warn?.(`environment.launches: ${counted(late, 'object')} would go up after the end of the run, and so never do`);
  checkGroups(keys, [...members, ...Array.from(names, (name) => ({ id: name, name }))], warn);
  checkEvents(plan, keys, new Set(members.map(({ id }) => canonicalId(id))), warn);
}

function checkSize(plan: ScenarioPlan, { launches, max_objects: most, runs, height_bins: bins }: EnvironmentKeys): void {
  const { count } = plan.ensemble;
  const objects = launches.constellations.reduce((sum, constellation) => sum + constellation.count, count);
  if (objects > most) throw new InputError(`${objects} objects are more than environment.max_objects = ${most}`);
  const dated = (plan.datedLaunches ?? []).reduce((sum, row) => sum + row.count, 0);
  if (dated > MOST_DATED_LAUNCHES)
    throw new InputError(`${String(launches.table)}: its ${dated} objects are more than the limit of ${MOST_DATED_LAUNCHES}`);
  const samples = sampleYearsOf(plan).length;
  if (runs * (2 * count + samples * (bins + SERIES_NAMES.length)) > MOST_NUMBERS)
    throw new InputError(
      `environment.runs = ${runs}, with ${count} objects and ${samples} samples, would hold more than the limit of ${MOST_NUMBERS} numbers`,
    );
}

/** A date on the day of the epoch counts as the epoch. */
function checkDate(subject: string, date: string, { clock }: ScenarioPlan): void {
  if (parseInstant(date) <= clock.epoch - 1)
    throw new InputError(`${subject} ${shown(date)} is before the epoch, ${formatDate(clock.epoch)}`);
}

function checkGroups({ groups = [] }: EnvironmentKeys, named: Named[], warn?: (message: string) => void): void {
  let left = named;
  for (const [k, group] of groups.entries()) {
    const matches = matcherOf(group);
    const subject = `environment.groups[${k}], of ${shown([...(group.names ?? []), ...(group.ids ?? [])])},`;
    if (!named.some(matches))
      throw new InputError(`${subject} matches no object; a name must match whole, and * stands for any text`);
    if (!left.some(matches)) warn?.(`${subject} has no effect, since earlier groups take all its objects`);
    left = left.filter((object) => !matches(object));
  }
}

function checkEvents(
  plan: ScenarioPlan,
  { events = [] }: EnvironmentKeys,
  ids: Set<string>,
  warn?: (message: string) => void,
): void {
  for (const [k, { id, date, kind, projectile_mass_kg: projectile, impact_speed_km_s: speed }] of events.entries()) {
    const subject = `environment.events[${k}]`;
    if (!ids.has(canonicalId(id))) throw new InputError(`${subject}.id: no object has the id ${shown(id)}`);
    checkDate(`${subject}.date`, date, plan);
    if (kind === 'collision' && (projectile === undefined || speed === undefined))
      throw new InputError(`${subject}: a collision needs projectile_mass_kg and impact_speed_km_s`);
    if (kind === 'explosion' && (projectile ?? speed) !== undefined)
      throw new InputError(`${subject}: an explosion has no use for projectile_mass_kg or impact_speed_km_s`);
    if (parseInstant(date) >= plan.clock.epoch + plan.years * YEAR_DAYS)
      warn?.(`${subject}.date ${shown(date)} is after the end of the run`);
  }
}
