import type { Sketch } from '../basics/sketch.js';
import { STATUSES } from '../engine/status.js';
import type { Plan } from '../input/plan.js';
import type { StudySettings } from '../input/scenario/study-settings.js';
import { REGION_COLUMNS } from '../models/indicators/tracking.js';
import type { Propagated } from '../result/result.js';
import type { Statistics } from '../result/sketches.js';
import { type Bands, bandsOf } from './bands.js';
import { type Disposal, disposalOf, type Nominal, nominalOf } from './disposal.js';
import { type Probability, shareWhere } from './probability.js';
import { cautionsOnRisk, type Risk, riskOf } from './risk.js';

export const STUDY_VERSION = 1;

/** What a run says of its population as a whole. See docs/formats.md. */
export interface Study {
  format_version: number;
  /** The times of the samples. */
  years: number[];
  bands?: Bands;
  probabilities?: Record<string, Probability>;
  disposal?: Disposal;
  risk?: Risk;
  /** A shard has these two in place of the four above. */
  sketches?: Sketch[][];
  nominal?: Nominal;
}

/** What a part of a run can say. Undefined if the scenario is no study. */
export function openStudy(plan: Plan, { years, sketches }: Statistics): Study | undefined {
  const { study } = plan;
  const { parents } = plan.ensemble;
  if (!parents && !study.risk) return undefined;
  const nominal = parents && study.disposal && nominalOf(parents[0], plan);
  return { format_version: STUDY_VERSION, years, sketches, nominal };
}

/** Completes the study of a whole result. */
export function withStudy<Whole extends Propagated & { study?: Study }>(
  result: Whole,
  settings: StudySettings,
  warn?: (message: string) => void,
): Whole {
  const { study, history, status, columns } = result;
  if (!study || result.part || status.every((index) => STATUSES[index] === 'invalid')) return result;
  const { sketches = [], nominal, ...head } = study;
  const entries = REGION_COLUMNS.slice(0, 2).filter((name) => name in columns);
  const endings = ['reentered', 'escaped', ...(status.includes(STATUSES.indexOf('moon_impact')) ? ['moon_impact'] : [])];
  const probabilities = Object.fromEntries<Probability>([
    ...endings.map((name) => [name, shareWhere(result, (i) => STATUSES[status[i]] === name)] as const),
    ...entries.map((name) => [name.replace('_years', ''), shareWhere(result, (i) => !Number.isNaN(columns[name][i]))] as const),
  ]);
  const risk = history && settings.risk && riskOf(result, history, settings.risk);
  for (const caution of risk ? cautionsOnRisk(risk) : []) warn?.(caution);
  return {
    ...result,
    study: {
      ...head,
      bands: sketches.length ? bandsOf(sketches) : undefined,
      probabilities,
      disposal: nominal && settings.disposal && disposalOf(result, nominal, settings.disposal),
      risk,
    },
  };
}
