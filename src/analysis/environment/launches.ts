// What is launched, and when.
import { DAY, DEGREE, TAU, YEAR } from '../../basics/constants.js';
import { elementsOf, stateOf } from '../../basics/elements.js';
import { InputError } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { parseInstant } from '../../basics/time.js';
import type { Clock } from '../../engine/ephemeris-table.js';
import type { Kind } from '../../input/objects/object-schema.js';
import { surfaceOf } from '../../input/objects/surface.js';
import { withUsualProperties } from '../../input/objects/usual-properties.js';
import type { DatedLaunch } from '../../input/readers/launch-table.js';
import type { Constellation, EnvironmentKeys } from '../../input/scenario/environment-schema.js';
import { groupFinder, withGroupBody } from '../../input/scenario/groups.js';
import type { ScenarioPlan } from '../../input/scenario/scenario-plan.js';
import { orbitInShell } from '../../input/scenario/sources/shells.js';
import type { Described, Rules } from './rules.js';
import type { Arrival, SpaceObject } from './space-objects.js';

/** One object's launches, at a fixed period. */
export interface Schedule {
  first: number;
  period: number;
  /** None is at this time or later. */
  end: number;
  /** By what share the number that goes up each time grows in a year. */
  growth?: number;
  object: SpaceObject;
  orbitAt(time: number, random: () => number): Arrival['state'];
}

/** Alike objects that go up evenly during a deployment. A constellation's are replaced when their mission is due to end. */
export interface Deployment extends Constellation {
  name: string;
  kind: Kind;
  isReplaced: boolean;
}

function deploymentOf(row: DatedLaunch, { epoch }: Clock): Deployment {
  const start_years = Math.max(0, ((parseInstant(row.launch_date) - epoch) * DAY) / YEAR);
  return { name: `line-${row.line}`, ...row, start_years, deployment_years: 0, isReplaced: false };
}

/** They are made as they are asked for, since a table may have millions. */
export function* deploymentsOf(
  { datedLaunches = [], clock }: ScenarioPlan,
  { launches }: EnvironmentKeys,
): Generator<Deployment> {
  for (const [k, one] of launches.constellations.entries())
    yield { name: `constellation-${k + 1}`, ...one, kind: 'payload', isReplaced: true };
  for (const row of datedLaunches) yield deploymentOf(row, clock);
}

/** Low orbits between these inclinations are taken to be sun-synchronous. */
const SUN_SYNCHRONOUS = { least: 96 * DEGREE, greatest: 103 * DEGREE };
const SHORTEST_REPLACEMENT_YEARS = 0.5;
/** Its multiples spread evenly between whole numbers. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The same size, shape and tilt. A sun-synchronous orbit keeps its local time, and others get any node. */
function repeated({ object, state }: Arrival, period: number, growth = 0): Schedule {
  const elements = elementsOf(state);
  const followsSun = elements.i > SUN_SYNCHRONOUS.least && elements.i < SUN_SYNCHRONOUS.greatest;
  return {
    first: Math.min(object.launchTime ?? 0, 0) + period,
    period,
    end: Infinity,
    growth,
    object: { ...object, origin: undefined },
    orbitAt(time, random) {
      const node = followsSun ? elements.node + (TAU * time) / YEAR : TAU * random();
      return stateOf({ ...elements, node, meanAnomaly: TAU * random() });
    },
  };
}

export const launchedWithin = (start: Arrival[], period: number): Arrival[] =>
  start.filter(
    ({ object: { kind, launchTime = -Infinity, rules } }) =>
      kind !== 'debris' && launchTime > -period && rules?.mission !== Infinity,
  );

/** Gives the schedules that may launch from one time until before another. */
export type Schedules = (from: number, to: number) => Iterable<Schedule>;

export function schedulesOf(
  plan: ScenarioPlan,
  keys: EnvironmentKeys,
  start: Arrival[],
  rulesOf: (object: Described) => Rules,
): Schedules {
  const groupOf = groupFinder(keys.groups);
  /** `before` counts the objects that earlier deployments have given the same name. */
  function schedulesFor(deployment: Deployment, before: number): Schedule[] {
    const { name, count, start_years, deployment_years, end_years = Infinity, isReplaced } = deployment;
    const body = withUsualProperties(withGroupBody({ ...deployment, id: name }, groupOf({ id: name, name })), 0);
    const object = {
      kind: body.kind,
      massKg: body.mass_kg,
      diameterM: body.diameter_m,
      surface: surfaceOf(body),
      rules: rulesOf(body),
    };
    if (isReplaced && object.rules.mission < SHORTEST_REPLACEMENT_YEARS * YEAR)
      throw new InputError(
        `the mission of the constellation ${name} must last at least ${SHORTEST_REPLACEMENT_YEARS} years, not ${object.rules.mission / YEAR}; see mission_years`,
      );
    return range(count).map((k): Schedule => ({
      first: YEAR * (start_years + (deployment_years * k) / count),
      period: isReplaced ? Math.min(object.rules.mission, Number.MAX_SAFE_INTEGER) : Number.MAX_SAFE_INTEGER,
      end: YEAR * end_years,
      object: { ...object, id: `${name}-${before + k + 1}` },
      orbitAt: (_time, random) => stateOf(orbitInShell(deployment, random)),
    }));
  }

  const standing = repeatedOf(keys, start);
  const numbers = new Map<string, number>();
  const times: number[] = [];
  const befores: number[] = [];
  for (const deployment of deploymentsOf(plan, keys)) {
    const before = numbers.get(deployment.name) ?? 0;
    numbers.set(deployment.name, before + deployment.count);
    if (deployment.isReplaced) for (const schedule of schedulesFor(deployment, before)) standing.push(schedule);
    else befores[times.push(YEAR * deployment.start_years) - 1] = before;
  }
  numbers.clear();
  return function* (from, to) {
    yield* standing;
    for (const [k, row] of (plan.datedLaunches ?? []).entries())
      if (times[k] >= from && times[k] < to) yield* schedulesFor(deploymentOf(row, plan.clock), befores[k]);
  };
}

function repeatedOf(
  { launches: { repeat_years: years, growth_per_year: growth } }: EnvironmentKeys,
  start: Arrival[],
): Schedule[] {
  if (years === undefined) return [];
  const recent = launchedWithin(start, years * YEAR);
  if (recent.length === 0)
    throw new InputError(
      `environment.launches.repeat_years = ${years} finds no payload or rocket body that was launched in that time; ` +
        'launch dates come from international designators, or from a SATCAT in --properties',
    );
  return recent.map((arrival) => repeated(arrival, years * YEAR, growth));
}

/** Those from one time until before another. `drawsOf` gives each object its own random numbers. */
export function* launchesBetween(
  schedules: Schedules,
  from: number,
  to: number,
  drawsOf: (id: string) => () => number,
): Generator<Arrival> {
  let index = -1;
  for (const schedule of schedules(from, to)) {
    index++;
    const { first, period, end, growth = 0, object } = schedule;
    const roundAt = (time: number): number => Math.max(0, Math.ceil((time - first) / period));
    for (let round = roundAt(from); round < roundAt(Math.min(to, end)); round++) {
      const time = Math.max(from, first + round * period);
      const copies = Math.floor((1 + growth) ** (time / YEAR) + ((GOLDEN_RATIO * (index + round)) % 1));
      for (let copy = 0; copy < copies; copy++) {
        const id = `${object.id}-launch-${round + 1}${copy ? `-${copy + 1}` : ''}`;
        yield { object: { ...object, id, launchTime: time }, state: schedule.orbitAt(time, drawsOf(id)), time };
      }
    }
  }
}
