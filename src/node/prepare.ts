import { createHash, type Hash } from 'node:crypto';
import { checkedPlan } from '../analysis/checked-plan.js';
import { InputError, shown } from '../basics/errors.js';
import type { Plan } from '../input/plan.js';
import { type Identified, identityOf } from '../input/scenario/identity.js';
import type { ScenarioPlan } from '../input/scenario/scenario-plan.js';
import type { ScenarioInput } from '../input/scenario/schema.js';
import { AVERAGED } from '../models/methods/averaged.js';
import { AUTO } from '../models/methods/table.js';
import { type EarlierRun, earlierRunsOf } from './earlier-releases.js';
import { readInput, readPart, unzipped } from './files.js';

export interface Messages {
  /** Receives what a user should know, such as the adapter that was taken. */
  onNotice?: (message: string) => void;
  /** Receives what may be wrong, such as a bad checksum. */
  onWarning?: (message: string) => void;
}

export const MESSAGE_OPTIONS = ['onNotice', 'onWarning'] as const;

export interface Prepared extends Required<Identified> {
  given: ScenarioInput;
  plan: ScenarioPlan;
  earlier: EarlierRun[];
  /** It stands if the physics has been corrected since the run was begun, and splits the shards as they were split then. */
  earlierSplit?: Plan;
}

const digestOf = (hash: Hash): string => hash.digest('hex').slice(0, 32);
const hashOf = (value: unknown): Hash => createHash('sha256').update(JSON.stringify(value));

/** Checks a scenario and reads its files. */
export function prepare(scenario: ScenarioInput, { onNotice, onWarning }: Messages = {}, drawsSun?: true): Prepared {
  const files = new Map<string, Hash>();
  const allFiles = createHash('sha256');
  let isPlanning = true;
  const hashed = (path: string, bytes: Uint8Array): Uint8Array => {
    if (isPlanning) files.set(path, (files.get(path) ?? createHash('sha256')).update(bytes));
    if (isPlanning) allFiles.update(bytes);
    return bytes;
  };
  const plan = checkedPlan(scenario, {
    read: (path) => unzipped(hashed(path, readInput(path)), path),
    readPart: (path, offset, length) => hashed(path, readPart(path, offset, length)),
    notice: (message) => onNotice?.(message),
    warn: (message) => onWarning?.(message),
    drawsSun,
  });
  isPlanning = false;

  const identity = identityOf(plan, (value) => {
    const hash = typeof value === 'string' ? files.get(value)?.copy() : hashOf(value);
    return hash && `the content ${digestOf(hash)}`;
  });
  const earlier = earlierRunsOf(scenario, plan, identity, allFiles);
  // A run whose physics has not changed keeps its fingerprint, so that its shards merge with those of earlier releases.
  const fingerprint = earlier.find(({ corrections }) => corrections.length === 0)?.fingerprint ?? digestOf(hashOf(identity));
  return { given: scenario, plan, identity, fingerprint, earlier };
}

const DRAWN_SPAN_YEARS = 100;

/** For a run that draws the future Sun. `subject` names what it draws. */
export function prepareWithDrawnSuns(
  given: ScenarioInput,
  subject: string,
  messages: Messages,
  methods = ['averaged'],
): Prepared {
  const method = (given.integrator?.method ?? AUTO).replace(AUTO, AVERAGED.name);
  if (!methods.includes(method))
    throw new InputError(
      `${subject} is drawn by the ${methods.join(' or the ')} method, not ${shown(method)}; use penumbra propagate`,
    );
  const scenario = {
    ...given,
    ...(given.until === undefined && { years: given.years ?? DRAWN_SPAN_YEARS }),
    regions: false,
    forces: { degree: Math.max(4, given.forces?.order ?? 0), drag: true, ...given.forces },
    integrator: { ...given.integrator, method },
  };
  return prepare(scenario, messages, true);
}
