// How a run goes on from a checkpoint that an earlier release began.
import { InputError, shown } from '../basics/errors.js';
import type { Plan } from '../input/plan.js';
import type { ScenarioInput } from '../input/scenario/schema.js';
import { withOverrides } from '../input/scenario/source.js';
import { hasEpochAxis } from '../input/scenario/sources/ensemble.js';
import { DEVIATIONS } from '../models/indicators/tracking.js';
import { DEFAULT_METHOD } from '../models/integration/schemes.js';
import { batchSizesOf } from '../result/batches.js';
import { isSameRun, prepare, type Messages, type Prepared } from './prepare.js';
import { holdsBatchesOf, storedFingerprint } from './store/checkpoints.js';
import { readResult, resultFileIn } from './store/results.js';

export interface Resumed extends Prepared {
  /** It stands if the physics has been corrected since the checkpoint was begun, and splits the shards as they were split then. */
  earlierSplit?: Plan;
}

export const correctionWarningOf = (out: string, corrections: string[]): string =>
  `the checkpoint in ${out} was begun by an earlier release, and the physics has been corrected since: ${corrections.join('; ')}. ` +
  'The run goes on with the corrected model, so its result mixes the two. For a clean one, run it again with --force';

export async function prepareToResume(scenario: ScenarioInput, out: string, messages: Messages): Promise<Resumed> {
  const stored = storedFingerprint(out);
  const finished = stored === undefined && resultFileIn(out) ? (await readResult(out)).fingerprint : undefined;
  const prepared = prepareLike(stored ?? finished, scenario, out, messages);
  const earlier = prepared.earlier.find(({ fingerprint }) => fingerprint === stored);
  if (!earlier) return prepared;
  messages.onWarning?.(correctionWarningOf(out, earlier.corrections));
  // The run keeps its fingerprint and its split, so that its shards still merge.
  return { ...prepared, fingerprint: earlier.fingerprint, earlierSplit: earlier.split };
}

/** Each date of a map had a batch of its own before format 3, and a run that began so goes on so. */
export function withStoredBatches(resumed: Resumed, places: Uint32Array, out: string): Resumed {
  const { plan } = resumed;
  const isAsNew = !hasEpochAxis(plan.ensemble.grid) || holdsBatchesOf(out, batchSizesOf(plan, places));
  return isAsNew ? resumed : { ...resumed, plan: { ...plan, keepsDatesApart: true } };
}

/** Defaults and presets that have changed, each with the settings that it had before. */
const EARLIER_SETTINGS: Record<string, unknown>[] = [
  {},
  ...['averaged', DEFAULT_METHOD].flatMap((method) =>
    [
      {},
      // The presets galileo and gps.
      { 'grid.x.count': 48, 'grid.y.count': 32 },
      // The preset lunisolar-web, at a size that was given or at its own.
      { 'integrator.step': '3 d' },
      { 'integrator.step': '3 d', 'grid.x.count': 90, 'grid.y.count': 40 },
    ].map((keys) => ({ 'integrator.method': method, ...keys })),
  ),
];

/** A run goes on by the settings with which it began. `stored` is the fingerprint of what `out` holds. */
export function prepareLike(stored: string | undefined, scenario: ScenarioInput, out: string, messages: Messages): Prepared {
  if (stored === undefined) return prepare(scenario, messages);
  // Only the messages of the settings that are used may be heard.
  const heard: (() => void)[] = [];
  const prepared = prepare(scenario, {
    onNotice: (message) => heard.push(() => messages.onNotice?.(message)),
    onWarning: (message) => heard.push(() => messages.onWarning?.(message)),
  });
  const earlier = isSameRun(prepared, stored) ? undefined : earlierSettingsOf(prepared, stored);
  if (!earlier) {
    for (const say of heard) say();
    return prepared;
  }
  const named = earlier.map(([key, value]) => `${key} = ${shown(value === DEFAULT_METHOD ? 'direct' : value)}`).join(', ');
  messages.onWarning?.(`the run in ${out} was begun with ${named}, so it goes on with that; --force starts it afresh`);
  return prepare(withOverrides(scenario, earlier), messages);
}

/** The overrides that give a scenario the stored fingerprint, if any do. */
function earlierSettingsOf({ given, plan }: Prepared, stored: string): [string, unknown][] | undefined {
  // Before there was a choice every deviation was full, and then that of a cislunar orbit was slow.
  const isOpen = plan.tracking.vectors > 0 && given.deviation === undefined;
  const deviations = isOpen ? DEVIATIONS.map((deviation) => ({ deviation })) : [{}];
  const candidates = plan.integrator.method.holdsMeanElements ? EARLIER_SETTINGS : [{}];
  return candidates
    .flatMap((settings) => deviations.map((deviation) => Object.entries({ ...settings, ...deviation })))
    .find((overrides) => {
      try {
        return isSameRun(prepare(withOverrides(given, overrides)), stored);
      } catch (error) {
        if (error instanceof InputError) return false;
        throw error;
      }
    });
}
