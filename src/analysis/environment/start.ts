// The population at the epoch, from which every future starts.
import { DAY, YEAR, YEAR_DAYS } from '../../basics/constants.js';
import { InputError } from '../../basics/errors.js';
import { ascending, range } from '../../basics/linear.js';
import { calendarDay } from '../../basics/time.js';
import type { Submitter } from '../../engine/submitter.js';
import type { Member } from '../../input/objects/member.js';
import type { KnownProperties } from '../../input/objects/usual-properties.js';
import type { Plan } from '../../input/plan.js';
import { canonicalId } from '../../input/readers/tle.js';
import type { EnvironmentKeys } from '../../input/scenario/environment-schema.js';
import { Batch } from '../../result/batch.js';
import type { StartingObject } from './evolution.js';
import type { Deployment } from './launches.js';
import { type Described, rulebookOf, type Rules } from './rules.js';
import type { Arrival } from './space-objects.js';

export interface StartingArrival extends Arrival {
  described: Omit<StartingObject, 'fragment_years'>;
}

/** The year and the number of a launch, from a designator like 1998-067A or 98067A. */
function launchOf({ designator = '' }: Member): { year: number; number: number } | undefined {
  const [, digits, number] = /^(\d{4}(?=-)|\d\d)-?(\d{3})[A-Z]/.exec(designator) ?? [];
  if (!digits) return undefined;
  const year = Number(digits);
  return { year: year > 99 ? year : year + (year < 57 ? 2000 : 1900), number: Number(number) };
}

/** Without a date, a year's launches are taken to be evenly spaced, up to the epoch at most. */
function launchDaysOf(members: Member[], epoch: number): (number | undefined)[] {
  const launches = members.map(launchOf);
  const lastNumbers = new Map<number, number>();
  for (const launch of launches)
    if (launch) lastNumbers.set(launch.year, Math.max(launch.number, lastNumbers.get(launch.year) ?? 1));
  return members.map(({ launchDay, ageYears }, i) => {
    const launch = launches[i];
    if (ageYears !== undefined) return epoch - ageYears * YEAR_DAYS;
    if (launchDay !== undefined || !launch) return launchDay;
    const first = calendarDay(launch.year, 1, 1);
    return first + (Math.min(YEAR_DAYS, epoch - first) * (launch.number - 0.5)) / (lastNumbers.get(launch.year) ?? 1);
  });
}

/** Brings the objects to the common epoch. `toCome` are the constellations and the table of launches. */
export async function startOf(
  plan: Plan,
  keys: EnvironmentKeys,
  toCome: Iterable<Deployment>,
  submitter: Submitter,
): Promise<{ start: StartingArrival[]; rulesOf: (object: Described) => Rules }> {
  const { ensemble, clock } = plan;
  // The plan has filled in what was not given.
  const members = range(ensemble.count).map((i) => ensemble.member(i) as Member & KnownProperties);
  const places = ascending(members.length);
  const batch = new Batch({ plan: { ...plan, span: 0, sample: undefined }, places }, submitter);
  await batch.run([]).finally(() => batch.close());

  const launchTimes = launchDaysOf(members, clock.epoch).map((day) =>
    day === undefined ? undefined : (day - clock.epoch) * DAY,
  );
  const inOrbit = range(members.length).filter((i) => batch.starts.isOk(i));
  if (inOrbit.length === 0) throw new InputError('no object is in orbit at the epoch');
  const young = inOrbit.filter(
    (i) => members[i].kind === 'payload' && (launchTimes[i] ?? -Infinity) > -keys.mission_years * YEAR,
  );
  const rulesOf = rulebookOf(
    keys,
    young.map((i) => ({ ...members[i], count: 1 })),
    toCome,
  );
  const start = inOrbit.map((i, origin): StartingArrival => {
    const { id, name = '', kind, diameter_m, assumed } = members[i];
    const mass_kg = keys.events?.find((event) => canonicalId(event.id) === canonicalId(id))?.mass_kg ?? members[i].mass_kg;
    const rules = rulesOf(members[i]);
    const launchTime = launchTimes[i];
    const end = rules.mission === Infinity ? Infinity : (launchTime ?? -Infinity) + rules.mission;
    const missionEnd = kind === 'payload' && end > 0 ? end : undefined;
    const status = kind === 'debris' ? kind : rules.isExempt ? 'exempt' : missionEnd ? 'active' : 'derelict';
    const { position, velocity } = batch.starts.at(i);
    return {
      object: {
        id,
        kind,
        massKg: mass_kg,
        diameterM: diameter_m,
        surface: batch.surfaceAt(i),
        rules,
        launchTime,
        missionEnd,
        origin,
      },
      state: { position, velocity },
      time: 0,
      described: { id, name, kind, mass_kg, diameter_m, assumed: assumed.join(' '), status },
    };
  });
  return { start, rulesOf };
}
