// How a run goes on from a checkpoint that an earlier release began.
import type { Plan } from '../input/plan.js';
import type { ScenarioInput } from '../input/scenario/schema.js';
import { withOverrides } from '../input/scenario/source.js';
import { isAveraged } from '../models/forces/force-model.js';
import { DEFAULT_METHOD } from '../models/integration/schemes.js';
import { isSameRun, prepare, type Messages, type Prepared } from './prepare.js';
import { storedFingerprint } from './store/checkpoints.js';

export interface Resumed extends Prepared {
  /** It stands if the physics has been corrected since the checkpoint was begun, and splits the shards as they were split then. */
  earlierSplit?: Plan;
}

export function prepareToResume(scenario: ScenarioInput, out: string, messages: Messages): Resumed {
  const stored = storedFingerprint(out);
  const prepared = byStoredMethod(scenario, out, stored, messages);
  const { earlier } = prepared;
  if (!earlier || stored !== earlier.fingerprint) return prepared;
  messages.onWarning?.(
    `the checkpoint in ${out} was begun by an earlier release, and the physics has been corrected since: ${earlier.corrections.join('; ')}. ` +
      'The run goes on with the corrected model, so its result mixes the two. For a clean one, run it again with --force',
  );
  // The run keeps its fingerprint and its split, so that its shards still merge.
  return { ...prepared, fingerprint: earlier.fingerprint, earlierSplit: earlier.split };
}

/** Some presets have changed to the averaged method. A run that one began by the direct method goes on by it. */
function byStoredMethod(scenario: ScenarioInput, out: string, stored: string | undefined, messages: Messages): Prepared {
  const prepared = prepare(scenario, messages);
  if (stored === undefined || !isAveraged(prepared.plan.integrator)) return prepared;
  if (isSameRun(prepared, stored) || scenario.catalogue !== undefined) return prepared;
  const direct = prepare(withOverrides(scenario, [['integrator.method', DEFAULT_METHOD]]));
  if (!isSameRun(direct, stored)) return prepared;
  messages.onWarning?.(
    `the checkpoint in ${out} is of the direct method, so the run goes on by that; --force starts it afresh by the averaged one`,
  );
  return direct;
}
