import { DAY } from '../../basics/constants.js';
import { parseDuration } from '../../basics/duration.js';
import { InputError, shown } from '../../basics/errors.js';
import type { Plan } from '../plan.js';
import { canonicalId } from '../readers/tle.js';
import type { ScenarioPlan } from './scenario-plan.js';
import { LIMITS, type Scenario } from './schema.js';
import type { Ensemble } from './sources/ensemble.js';

export function checkOutput({ scenario: { output, risk }, ensemble, sample, span, keepsHistory }: ScenarioPlan): void {
  const { min = -Infinity, max = Infinity } = output;
  if (!(min < max)) throw new InputError(`the colour limits must rise, but output.min is ${min} and output.max is ${max}`);
  if (sample === undefined) {
    if (output.oem) throw new InputError('output.oem needs a sampling interval: output.sample, or --sample');
    return;
  }
  if (ensemble.grid && output.oem) throw new InputError('output.oem is for objects or a catalogue, and cannot go with grid');
  if (ensemble.grid && !keepsHistory) throw new InputError('output.sample has no use on a map with output.history = false');
  const { count } = ensemble.draws?.ensemble ?? ensemble;
  const samples = Math.ceil(span / sample) + 1;
  if (samples > LIMITS.samples || (keepsHistory && samples * count > LIMITS.sampledStates) || sample < DAY / 86400) {
    throw new InputError(
      `output.sample = ${shown(output.sample)} gives ${samples} samples of ${count} objects; ` +
        `the limits are ${LIMITS.samples} samples, ${LIMITS.sampledStates} states, and one sample a second`,
    );
  }
  if (ensemble.parents && samples > LIMITS.bandSamples)
    throw new InputError(
      `output.sample = ${shown(output.sample)} gives ${samples} samples; the limit for a cloud or a break-up is ${LIMITS.bandSamples}`,
    );
  if (risk && samples * risk.height_bins * risk.latitude_bins > LIMITS.densities)
    throw new InputError(
      `risk: ${samples} samples of ${risk.height_bins} x ${risk.latitude_bins} bins are more than the limit of ${LIMITS.densities}`,
    );
  const missing = new Set(output.oem?.map(canonicalId));
  for (let i = 0; i < ensemble.count && missing.size; i++) missing.delete(canonicalId(ensemble.member(i).id));
  if (missing.size) throw new InputError(`output.oem: no object has the id ${shown([...missing][0])}`);
}

/** A larger cloud keeps only its statistics, unless its history is asked for. */
const MOST_OBJECTS_KEPT = 2000;

/** A study is sampled by default: some 200 times, or less often when it is large. */
export function samplingOf(
  { output, risk }: Scenario,
  { count, parents }: Ensemble,
  span: number,
): Pick<Plan, 'sample' | 'keepsHistory'> {
  const samples = Math.max(4, Math.min(200, Math.floor(4e6 / count)));
  const usual = (parents ?? risk) && span > 0 ? Math.max(span / samples, DAY / 86400) : risk && 1;
  const isNeeded = risk !== undefined || output.oem !== undefined;
  if (isNeeded && output.history === false && (output.sample ?? usual) !== undefined)
    throw new InputError(`output.history = false cannot go with ${risk ? 'risk' : 'output.oem'}, which reads it`);
  const sample = output.sample === undefined ? usual : parseDuration(output.sample);
  return {
    sample,
    keepsHistory: sample !== undefined && (output.history ?? (isNeeded || !parents || count <= MOST_OBJECTS_KEPT)),
  };
}
