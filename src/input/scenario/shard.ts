import { sizeAndShapeOf } from '../../basics/elements.js';
import { InputError, shown } from '../../basics/errors.js';
import { ascending } from '../../basics/linear.js';
import { StepRule } from '../../models/integration/step-rule.js';
import { surfaceOf } from '../objects/surface.js';
import type { Plan } from '../plan.js';

/** One of `count` parts of a run, numbered from 1. */
export interface Shard {
  index: number;
  count: number;
}

export const MOST_SHARDS = 1000;

export const shardText = (shard?: Shard): string => `${shard?.index ?? 1}/${shard?.count ?? 1}`;

export function checkShard(shard: Shard, text = shardText(shard)): Shard {
  const { index, count } = shard;
  if (Number.isInteger(index) && Number.isInteger(count) && index >= 1 && index <= count && count <= MOST_SHARDS) return shard;
  throw new InputError(`--shard must be k/n with 1 <= k <= n <= ${MOST_SHARDS}, not ${shown(text)}`);
}

export function parseShard(text: string): Shard {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  return checkShard({ index: Number(index), count: Number(count) }, text);
}

/** Each object's kicks in a unit of time. */
export function costsOf({ ensemble, model, integrator, system }: Plan): Float32Array {
  const rule = new StepRule(model);
  return new Float32Array(ensemble.count).map((_, i) => {
    const member = ensemble.member(i);
    const { a, e } = member.state ? sizeAndShapeOf(member.state(0)) : { a: 0, e: 1 };
    if (system) return member.state ? 1 : 0;
    if (e >= 1) return 0;
    // Neighbours in the list then go to different shards.
    if (integrator.method.holdsMeanElements) return 1;
    // Rounded, so that no machine's last bit can change who gets what.
    return integrator.step === undefined ? Math.ceil(rule.classify(a, e, surfaceOf(member)).kicksPerRevolution / a ** 1.5) : 1;
  });
}

/** The places in the ensemble that a shard runs. Objects go, dearest first, to the shard that has least so far. */
export function shardPlaces(plan: Plan, shard: Shard | undefined): Uint32Array {
  const all = ascending(plan.ensemble.count);
  if (!shard || checkShard(shard).count === 1) return all;
  const costs = costsOf(plan);
  const loads = new Float64Array(shard.count);
  const owners = new Uint16Array(all.length);
  for (const place of all.toSorted((i, j) => costs[j] - costs[i] || i - j)) {
    let lightest = 0;
    for (let k = 1; k < loads.length; k++) if (loads[k] < loads[lightest]) lightest = k;
    loads[lightest] += costs[place] + 1e-3;
    owners[place] = lightest + 1;
  }
  return all.filter((place) => owners[place] === shard.index);
}
