// How a run goes on from what a folder holds.

import { InputError, shown } from '../basics/errors.js';
import { changedSettingOf, correctionsSince, type Identified } from '../input/scenario/identity.js';
import type { ScenarioInput } from '../input/scenario/schema.js';
import { withOverrides } from '../input/scenario/source.js';
import { DEFAULT_METHOD } from '../models/integration/schemes.js';
import { earlierSettingsOf, type EarlierRun } from './earlier-releases.js';
import { prepare, type Messages, type Prepared } from './prepare.js';
import { checkpointHeaderIn } from './store/checkpoints.js';
import { readResult, resultFileIn } from './store/results.js';

/** The run as it was begun, if it is the stored one. */
function begunAs({ plan, identity, earlier, fingerprint }: Prepared, stored: Identified): EarlierRun | undefined {
  const known = earlier.find((one) => one.fingerprint === stored.fingerprint);
  const isSame = stored.fingerprint === fingerprint || (stored.identity && !changedSettingOf(stored.identity, identity));
  if (known ?? !isSame) return known;
  const { physics } = stored.identity ?? identity;
  return { fingerprint: stored.fingerprint, physics, corrections: correctionsSince(physics, plan), split: plan };
}

export const isSameRun = (prepared: Prepared, stored: Identified): boolean => begunAs(prepared, stored) !== undefined;

/** A run that goes on keeps its fingerprint and its split, so that its shards still merge. It says what has been corrected since. */
export function continuing(prepared: Prepared, stored: Identified | undefined, out: string, { onWarning }: Messages): Prepared {
  const begun = stored && begunAs(prepared, stored);
  if (!begun) return prepared;
  const { fingerprint, corrections, split } = begun;
  const identity = { ...prepared.identity, physics: stored.identity?.physics ?? begun.physics };
  if (corrections.length === 0) return { ...prepared, fingerprint, identity };
  onWarning?.(
    `the checkpoint in ${out} was begun by an earlier release, and the physics has been corrected since: ${corrections.join('; ')}. ` +
      'The run goes on with the corrected model, so its result mixes the two. For a clean one, run it again with --force',
  );
  return { ...prepared, fingerprint, identity, earlierSplit: split };
}

/** A run goes on by the settings with which it began, also where a default or a preset has changed since. */
export function prepareLike(stored: Identified | undefined, scenario: ScenarioInput, out: string, messages: Messages): Prepared {
  if (!stored) return prepare(scenario, messages);
  const isStored = (overrides: [string, unknown][]): boolean => {
    try {
      return isSameRun(prepare(withOverrides(scenario, overrides)), stored);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  const silent = prepare(scenario);
  const earlier = isSameRun(silent, stored) ? [] : (earlierSettingsOf(scenario, silent.plan).find(isStored) ?? []);
  const named = earlier.map(([key, value]) => `${key} = ${shown(value === DEFAULT_METHOD ? 'direct' : value)}`).join(', ');
  if (named) messages.onWarning?.(`the run in ${out} was begun with ${named}, so it goes on with that; --force starts it afresh`);
  return prepare(withOverrides(scenario, earlier), messages);
}

export async function prepareToResume(scenario: ScenarioInput, out: string, messages: Messages): Promise<Prepared> {
  const checkpoint = checkpointHeaderIn(out);
  const finished = !checkpoint && resultFileIn(out) ? await readResult(out) : undefined;
  return continuing(prepareLike(checkpoint ?? finished, scenario, out, messages), checkpoint, out, messages);
}
