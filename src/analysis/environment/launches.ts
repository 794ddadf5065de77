// What is launched, and when.
import { DEGREE, TAU, YEAR } from '../../basics/constants.js';
import { elementsOf, stateOf } from '../../basics/elements.js';
import { InputError } from '../../basics/errors.js';
import { withUsualProperties } from '../../input/objects/usual-properties.js';
import { surfaceOf } from '../../input/objects/surface.js';
import type { Constellation, EnvironmentKeys } from '../../input/scenario/environment-schema.js';
import { orbitInShell } from '../../input/scenario/sources/shells.js';
import type { Arrival, SpaceObject } from './space-objects.js';
import type { StartingArrival } from './start.js';

/** One object's launches, at a fixed period. */
export interface Schedule {
  first: number;
  period: number;
  /** None is at this time or later. */
  end: number;
  object: SpaceObject;
  orbitAt(time: number, random: () => number): Arrival['state'];
}

/** Low orbits between these inclinations are taken to be sun-synchronous. */
const SUN_SYNCHRONOUS = { least: 96 * DEGREE, greatest: 103 * DEGREE };

/** The same size, shape and tilt. A sun-synchronous orbit keeps its local time, and others get any node. */
function repeated({ object, state, launchTime = 0 }: StartingArrival, period: number): Schedule {
  const elements = elementsOf(state);
  const followsSun = elements.i > SUN_SYNCHRONOUS.least && elements.i < SUN_SYNCHRONOUS.greatest;
  return {
    first: Math.min(launchTime, 0) + period,
    period,
    end: Infinity,
    object: { ...object, origin: undefined },
    orbitAt(time, random) {
      const node = followsSun ? elements.node + (TAU * time) / YEAR : TAU * random();
      return stateOf({ ...elements, node, meanAnomaly: TAU * random() });
    },
  };
}

/** Its satellites go up evenly during the deployment, and each is replaced when its mission is due to end. */
function schedulesOfConstellation(constellation: Constellation, index: number, missionYears: number): Schedule[] {
  const { name = `constellation-${index + 1}`, count, start_years, deployment_years, end_years = Infinity } = constellation;
  const keys = withUsualProperties({ ...constellation, kind: 'payload' as const }, 0);
  const object = { kind: keys.kind, massKg: keys.mass_kg, diameterM: keys.diameter_m, surface: surfaceOf(keys) };
  return Array.from({ length: count }, (_, k) => ({
    first: YEAR * (start_years + (deployment_years * k) / count),
    period: YEAR * missionYears,
    end: YEAR * end_years,
    object: { ...object, id: `${name}-${k + 1}` },
    orbitAt: (_time, random) => stateOf(orbitInShell(constellation, random)),
  }));
}

export function schedulesOf({ launches, mission_years }: EnvironmentKeys, start: StartingArrival[]): Schedule[] {
  const constellations = launches.constellations.flatMap((one, index) => schedulesOfConstellation(one, index, mission_years));
  if (launches.repeat_years === undefined) return constellations;
  const period = launches.repeat_years * YEAR;
  const recent = start.filter(({ object, launchTime = -Infinity }) => object.kind !== 'debris' && launchTime > -period);
  if (recent.length === 0)
    throw new InputError(
      `environment.launches.repeat_years = ${launches.repeat_years} finds no payload or rocket body that was launched in that time; ` +
        'launch dates come from international designators, or from a SATCAT in --properties',
    );
  return [...recent.map((arrival) => repeated(arrival, period)), ...constellations];
}

/** Those from one time until before another. */
export function* launchesBetween(schedules: Schedule[], from: number, to: number, random: () => number): Generator<Arrival> {
  for (const schedule of schedules) {
    const { first, period, end, object } = schedule;
    const roundAt = (time: number): number => Math.max(0, Math.ceil((time - first) / period));
    for (let round = roundAt(from); round < roundAt(Math.min(to, end)); round++) {
      const time = Math.max(from, first + round * period);
      yield { object: { ...object, id: `${object.id}-launch-${round + 1}` }, state: schedule.orbitAt(time, random), time };
    }
  }
}
