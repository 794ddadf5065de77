// What makes two runs the same, but for their span, their shard and their adapter.

import { DAY } from '../../basics/constants.js';
import { formatInstant } from '../../basics/time.js';
import { carriedModelOf } from '../../engine/kernels/kernels.js';
import { hasMoonSurface } from '../../models/forces/force-model.js';
import { asSeparable } from '../../models/systems/system.js';
import { isCislunar } from './deviation.js';
import type { ScenarioPlan } from './scenario-plan.js';
import { checkScenario } from './schema.js';
import { probesOf } from './sources/ensemble.js';

/** It rises with each release whose model or steps differ. */
export const PHYSICS = 4;

export interface Identity {
  /** That with which the run was begun. */
  physics: number;
  /** The value of each key that is not at its default, as JSON. A file or a long list stands as its digest. */
  settings: Record<string, string>;
}

/** What checkpoints and results hold. Releases before 0.4 stored only the fingerprint. */
export interface Identified {
  /** The same for runs that differ only in span, shard or adapter. */
  fingerprint: string;
  identity?: Identity;
}

/** These change nothing that is stored, or are taken from the plan below. Any other key counts. */
const PASSED_OVER =
  /^(\$schema|years|until|time|epoch|strict|environment\.runs|integrator\.step|output\.(?!statistic|elements|history).*)$/;
const LONGEST_LIST = 20;

/** Each says from which version of the physics on it holds, and which runs it changes. */
const CORRECTIONS: { since: number; words: string; touches(plan: ScenarioPlan): boolean }[] = [
  {
    since: 4,
    words: 'a flyby of the Moon is no longer taken for a re-entry',
    touches: ({ model, integrator, ensemble }) =>
      hasMoonSurface(model) &&
      !integrator.method.holdsMeanElements &&
      probesOf(ensemble).some(({ state }) => isCislunar(state(0))),
  },
  {
    since: 4,
    words: 'the air now has a day and a night, a latitude and a season',
    touches: (plan) => carriedModelOf(plan).atmosphere?.kind === 'thermosphere',
  },
];

export const correctionsSince = (physics: number, plan: ScenarioPlan): string[] =>
  CORRECTIONS.flatMap((correction) => (correction.since > physics && correction.touches(plan) ? correction.words : []));

/** `digestOf` is given each text and each long list, and knows those that are the paths of files. */
export function identityOf(plan: ScenarioPlan, digestOf: (value: string | unknown[]) => string | undefined): Identity {
  const entriesOf = (value: unknown, key: string): [string, string][] => {
    if (value === undefined || PASSED_OVER.test(key)) return [];
    const isLong = Array.isArray(value) && value.length > LONGEST_LIST;
    const digest = typeof value === 'string' || isLong ? digestOf(value as string) : undefined;
    if (digest !== undefined || typeof value !== 'object' || value === null) return [[key, digest ?? JSON.stringify(value)]];
    return Object.entries(value).flatMap(([name, inner]) =>
      entriesOf(inner, Array.isArray(value) ? `${key}[${name}]` : `${key}${key && '.'}${name}`),
    );
  };
  const { scenario, clock, sample, integrator, system } = plan;
  const inDays = (time: number | undefined): string | undefined => (time === undefined ? undefined : `${time / DAY} d`);
  const resolved = {
    epoch: formatInstant(clock.epoch),
    // Futures and frequencies cannot be extended, and any other run only in its own direction.
    years:
      scenario.environment || plan.indicators.includes('frequencies')
        ? String(plan.years)
        : clock.direction < 0
          ? 'below 0'
          : undefined,
    'integrator.step': inDays(integrator.step),
    'output.sample': inDays(sample),
    "the system's shader": system && digestOf([asSeparable(system)?.shader]),
  };
  const defaults = new Map(entriesOf(checkScenario({}), ''));
  const entries = [...entriesOf(scenario, ''), ...Object.entries(resolved)].filter(([key, value]) => value !== defaults.get(key));
  return { physics: PHYSICS, settings: Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1))) as Identity['settings'] };
}

/** Like `forces.degree was 4, and is now 2`. Undefined if the two have the same settings. */
export function changedSettingOf({ settings: stored }: Identity, { settings }: Identity): string | undefined {
  const key = Object.keys({ ...stored, ...settings }).find((one) => stored[one] !== settings[one]);
  const [before, after] = [stored, settings].map((all) => (all as Partial<typeof all>)[key ?? '']?.slice(0, 80) ?? 'left out');
  return key && `${key} was ${before}, and is now ${after}`;
}

/** How a refusal ends that begins "is from". */
export function otherRunOf({ identity: stored }: Identified, { identity }: Identified, other?: string): string {
  const change = stored && identity && changedSettingOf(stored, identity);
  return `another scenario${other ? ` than ${other}` : ''}${change ? `: ${change}` : ', or from a release with other physics'}`;
}
