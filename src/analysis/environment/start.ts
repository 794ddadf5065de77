// The population at the epoch, from which every future starts.
import { DAY, YEAR, YEAR_DAYS } from '../../basics/constants.js';
import { InputError } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { calendarDay } from '../../basics/time.js';
import type { Submitter } from '../../engine/submitter.js';
import type { KnownProperties } from '../../input/objects/usual-properties.js';
import type { Member } from '../../input/objects/member.js';
import type { Plan } from '../../input/plan.js';
import { Batch } from '../../result/batch.js';
import type { Arrival } from './space-objects.js';
import type { StartingObject } from './evolution.js';

export interface StartingArrival extends Arrival {
  /** In TU from the epoch, if it is known. */
  launchTime?: number;
  described: StartingObject;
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

/** Brings the objects to the common epoch. A payload is active until `missionYears` after its launch. */
export async function startOf(plan: Plan, missionYears: number, submitter: Submitter): Promise<StartingArrival[]> {
  const { ensemble, clock } = plan;
  // The plan has filled in what was not given.
  const members = range(ensemble.count).map((i) => ensemble.member(i) as Member & KnownProperties);
  const places = Uint32Array.from(members.keys());
  const batch = new Batch({ plan: { ...plan, span: 0, sample: undefined }, places }, submitter, undefined);
  await batch.run([]).finally(() => batch.close());

  const launchDays = launchDaysOf(members, clock.epoch);
  const inOrbit = range(members.length).filter((i) => batch.starts.isOk(i));
  if (inOrbit.length === 0) throw new InputError('no object is in orbit at the epoch');
  return inOrbit.map((i, origin) => {
    const { id, name = '', kind, mass_kg, diameter_m, assumed } = members[i];
    const launchDay = launchDays[i];
    const launchTime = launchDay === undefined ? undefined : (launchDay - clock.epoch) * DAY;
    const end = kind === 'payload' && launchTime !== undefined ? launchTime + missionYears * YEAR : 0;
    const { position, velocity } = batch.starts.at(i);
    return {
      object: {
        id,
        kind,
        massKg: mass_kg,
        diameterM: diameter_m,
        surface: batch.surfaceAt(i),
        missionEnd: end > 0 ? end : undefined,
        origin,
      },
      state: { position, velocity },
      time: 0,
      launchTime,
      described: { id, name, kind, mass_kg, diameter_m, assumed: assumed.join(' ') },
    };
  });
}
