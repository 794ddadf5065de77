import { DAY, SPEED_KM_S } from '../../basics/constants.js';
import { sizeAndShapeOf, type State } from '../../basics/elements.js';
import { at, InputError, shown } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { parseInstant } from '../../basics/time.js';
import { norm, scale } from '../../basics/vector.js';
import { actsOn, type Change, surfaceAfter } from '../objects/change.js';
import type { Member } from '../objects/member.js';
import { surfaceKeysOf } from '../objects/surface.js';
import type { Plan } from '../plan.js';
import { canonicalId } from '../readers/tle.js';
import type { Inputs } from './inputs.js';
import type { Scenario } from './schema.js';
import { boundOrbitsOf, type Ensemble, hasEpochAxis, listEnsemble, type Probe, probesOf } from './sources/ensemble.js';
import type { ChangeKeys } from './study-schema.js';

// An impulse or a new body, at a date within a run.

/** On a rounder orbit it matters little where an impulse falls. */
const GREATEST_ROUND_E = 0.01;

function changeOf(keys: ChangeKeys, ensemble: Ensemble, epoch: number): Change {
  const { days, date, ids, delta_v_rtn_m_s: impulse } = keys;
  const body = surfaceKeysOf(keys);
  if ((days === undefined) === (date === undefined)) throw new InputError('give one of days and date');
  if (!impulse && Object.keys(body).length === 0)
    throw new InputError('it changes nothing; give delta_v_rtn_m_s, or a key like area_m2');
  if (date && hasEpochAxis(ensemble.grid)) throw new InputError('date cannot go with an axis of the epoch; give days');
  if (ids && ensemble.grid) throw new InputError('ids has no use in a map');
  const time = DAY * (days ?? parseInstant(String(date)) - epoch);
  if (time < 0) throw new InputError(`date ${shown(date)} is before the epoch`);
  return { time, ids: ids && new Set(ids.map(canonicalId)), impulse: impulse && scale(1 / (1000 * SPEED_KM_S), impulse), body };
}

/** In the order of their times. */
export function changesOf(
  scenario: Scenario,
  ensemble: Ensemble,
  { clock, span }: Pick<Plan, 'clock' | 'span'>,
  inputs: Inputs,
): Change[] {
  const { changes: given = [], environment } = scenario;
  if (given.length === 0) return [];
  if (environment || clock.direction < 0)
    throw new InputError(`changes cannot go with ${environment ? 'environment' : 'a run into the past'}`);
  const members = ensemble.probes ?? ensemble.parents ?? range(ensemble.count).map((i) => ensemble.member(i));
  const changes = given.map((keys, k) => at(`changes[${k}]`, () => changeOf(keys, ensemble, clock.epoch)));
  for (const [k, { ids = [], time }] of changes.entries()) {
    const unknown = [...ids].find((id) => !members.some((member) => canonicalId(member.id) === id));
    if (unknown) throw new InputError(`changes[${k}].ids: no object has the id ${shown(unknown)}`);
    if (time > span) inputs.warn(`changes[${k}] comes after the end of the run, and so does not act`);
  }
  changes.sort((one, other) => one.time - other.time);
  for (const member of members) if (member.state) at(`changes: ${member.id}`, () => surfaceAfter(changes, member));
  return changes;
}

/** The orbit with the lowest perigee that impulses of this total speed could give, which they do at the apogee. */
function lowestAfter(speed: number, state: State): State {
  const { a, e } = sizeAndShapeOf(state);
  const apogee = a * (1 + e);
  return { position: [apogee, 0, 0], velocity: [0, Math.max(0, Math.sqrt(2 / apogee - 1 / a) - speed), 0] };
}

/** The objects with the bodies that they end with and the lowest orbits that they may reach, by which to choose the forces. */
export function changedEnsemble(changes: Change[], ensemble: Ensemble): Ensemble {
  const changed = (member: Probe): Member => {
    const { amr, ballistic } = surfaceAfter(changes, member);
    const speeds = changes.map((change) => (change.impulse && actsOn(change, member) ? norm(change.impulse) : 0));
    const lowest = lowestAfter(
      speeds.reduce((sum, speed) => sum + speed),
      member.state(0),
    );
    return { ...member, amr, ballistic_m2_kg: ballistic, state: () => lowest };
  };
  return listEnsemble(changes.length ? probesOf(ensemble, Infinity).map(changed) : []);
}

export function checkImpulses({ changes = [], integrator: { method }, ensemble }: Plan, inputs: Inputs): void {
  if (!method.holdsMeanElements || !changes.some(({ impulse }) => impulse)) return;
  if (method.refusesImpulses)
    throw new InputError(`changes: delta_v_rtn_m_s cannot go with the ${method.name} method; use "averaged" or "direct"`);
  if (boundOrbitsOf(ensemble).some(({ shape }) => shape.e > GREATEST_ROUND_E))
    inputs.warn(
      'on an eccentric orbit an impulse hangs on the place along it, which the averaged method does not keep; check it with integrator.method = "direct"',
    );
}
