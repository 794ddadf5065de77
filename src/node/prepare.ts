import { createHash } from 'node:crypto';
import { checkedPlan } from '../analysis/checked-plan.js';
import { InputError, shown } from '../basics/errors.js';
import type { Plan } from '../input/plan.js';
import { MEAN_CYCLE_NOTICE } from '../input/scenario/air.js';
import {
  correctionsOf,
  formatOneForces,
  formatOneSplit,
  formatTwoSplit,
  laterCorrectionsOf,
} from '../input/scenario/earlier-physics.js';
import type { ScenarioPlan } from '../input/scenario/scenario-plan.js';
import type { ScenarioInput } from '../input/scenario/schema.js';
import { DRAG } from '../models/forces/drag.js';
import { sortedEntries, type Force } from '../models/forces/force.js';
import { GEOPOTENTIAL } from '../models/forces/geopotential.js';
import { MOON } from '../models/forces/moon.js';
import { PLANETARY_TIDES } from '../models/forces/planets.js';
import { SHADOW } from '../models/forces/shadow.js';
import { SUN } from '../models/forces/sun.js';
import { FORCES } from '../models/forces/table.js';
import { AVERAGED } from '../models/methods/averaged.js';
import { asSeparable } from '../models/systems/system.js';
import { readInput, readPart } from './files.js';

export interface Messages {
  /** Receives what a user should know, such as the adapter that was taken. */
  onNotice?: (message: string) => void;
  /** Receives what may be wrong, such as a bad checksum. */
  onWarning?: (message: string) => void;
}

export const MESSAGE_OPTIONS = ['onNotice', 'onWarning'] as const;

export interface Prepared {
  given: ScenarioInput;
  plan: ScenarioPlan;
  /** It covers what the files hold, not where they lie, and not the span. */
  fingerprint: string;
  /** The same input as earlier releases ran it, where its physics has been corrected since. */
  earlier: { fingerprint: string; corrections: string[]; split: Plan }[];
}

/** Checks a scenario and reads its files. */
export function prepare(scenario: ScenarioInput, { onNotice, onWarning }: Messages = {}): Prepared {
  const hash = createHash('sha256');
  let planning = true;
  const hashed = (bytes: Uint8Array): Uint8Array => {
    if (planning) hash.update(bytes);
    return bytes;
  };
  const plan = checkedPlan(scenario, {
    read: (path) => hashed(readInput(path)),
    readPart: (path, offset, length) => hashed(readPart(path, offset, length)),
    notice: (message) => onNotice?.(message),
    warn: (message) => onWarning?.(message),
  });
  planning = false;
  const digest = (identity: unknown[]): string => hash.copy().update(JSON.stringify(identity)).digest('hex').slice(0, 32);
  const forces = plan.system ? plan.scenario.forces : formatOneForces(scenario, plan.scenario);
  const corrections = plan.system ? [] : correctionsOf(plan, forces);
  const earlierFingerprint = digest(identityOf({ ...plan, scenario: { ...plan.scenario, forces } }));
  if (corrections.length === 0) return { given: scenario, plan, fingerprint: earlierFingerprint, earlier: [] };
  const { solar_activity, rotating_atmosphere, exponential_atmosphere } = plan.scenario.forces;
  const ofFormat2 = [...identityOf(plan), 'corrected', [solar_activity, rotating_atmosphere, exponential_atmosphere]];
  const later = laterCorrectionsOf(plan);
  const earlier = [
    { fingerprint: earlierFingerprint, corrections: [...corrections, ...later], split: formatOneSplit(plan, forces) },
  ];
  if (later.length) earlier.push({ fingerprint: digest(ofFormat2), corrections: later, split: formatTwoSplit(plan) });
  return { given: scenario, plan, fingerprint: digest(later.length ? [...ofFormat2, 'tracked air'] : ofFormat2), earlier };
}

const DRAWN_SPAN_YEARS = 100;

/** For a run by the averaged method that draws the future Sun. `subject` names what it draws. */
export function prepareWithDrawnSuns(given: ScenarioInput, subject: string, { onNotice, onWarning }: Messages): Prepared {
  const method = given.integrator?.method ?? AVERAGED.name;
  if (method !== AVERAGED.name)
    throw new InputError(`${subject} is drawn by the averaged method, not ${shown(method)}; use penumbra propagate`);
  const scenario = {
    ...given,
    ...(given.until === undefined && { years: given.years ?? DRAWN_SPAN_YEARS }),
    regions: false,
    forces: { degree: Math.max(4, given.forces?.order ?? 0), drag: true, ...given.forces },
    integrator: { ...given.integrator, method },
  };
  // The notice that the Sun follows the mean cycle would mislead.
  return prepare(scenario, {
    onWarning,
    onNotice: (message) => (message.includes(MEAN_CYCLE_NOTICE) ? undefined : onNotice?.(message)),
  });
}

/** Whether a stored fingerprint is that of this input, in this release or an earlier one. */
export const isSameRun = ({ fingerprint, earlier }: Prepared, stored: string): boolean =>
  stored === fingerprint || earlier.some((one) => one.fingerprint === stored);

const FORMAT_1_FORCES: Force[] = [GEOPOTENTIAL, SUN, MOON, SHADOW, DRAG, PLANETARY_TIDES];

/**
 * Stored fingerprints must keep their meaning, so these are listed one by one. A key added later joins
 * only when it differs from its default.
 */
function identityOf({ scenario, clock, integrator, sample, system, keepsHistory, tracking }: ScenarioPlan): unknown[] {
  const { forces, grid, orbit, objects, select, indicators, seed } = scenario;
  // Format 1 filled in a cube of 10 km. No checkpoint depends on it.
  const risk = scenario.risk && { ...scenario.risk, cube_km: scenario.risk.cube_km ?? 10 };
  return [
    [clock.epoch, clock.direction, sample, indicators, seed],
    [scenario.integrator.method, integrator.step, integrator.refinement],
    [...[GEOPOTENTIAL, SUN, MOON, SHADOW].flatMap((force) => force.fingerprint(forces)), forces.sky],
    ...DRAG.fingerprint(forces),
    [sortedEntries(grid?.x), sortedEntries(grid?.y), sortedEntries(orbit), objects?.map(sortedEntries), sortedEntries(select)],
    [
      ...PLANETARY_TIDES.fingerprint(forces),
      scenario.integrator.corrector,
      scenario.integrator.eclipses,
      scenario.gali_order,
      scenario.regions,
      keepsHistory,
    ],
    [system?.name, asSeparable(system)?.shader, sortedEntries(scenario.start), scenario.starts?.map(sortedEntries)],
    [sortedEntries(scenario.cloud), sortedEntries(scenario.breakup), sortedEntries(scenario.disposal), sortedEntries(risk)],
    ...((scenario.output.statistic ?? 'mean') === 'mean' ? [] : [scenario.output.statistic]),
    ...(scenario.output.elements === 'mean' ? ['mean elements'] : []),
    ...(tracking.vectors > 0 && tracking.deviation === 'slow' ? ['slow deviation'] : []),
    ...(forces.reentry_height_km === undefined ? [] : [['re-entry', forces.reentry_height_km]]),
    ...FORCES.filter((force) => !FORMAT_1_FORCES.includes(force)).flatMap((force) => force.fingerprint(forces)),
  ];
}
