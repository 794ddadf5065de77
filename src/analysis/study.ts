import { STATUSES } from '../engine/status.js';
import { REGION_COLUMNS } from '../result/fields.js';
import type { Result } from '../result/result.js';
import type { Plan } from '../input/scenario/plan.js';
import { bandsOf, type Bands } from './bands.js';
import { disposalOf, nominalOf, type Disposal, type Nominal } from './disposal.js';
import { shareWhere, type Probability } from './probability.js';
import { cautionsOnRisk, riskOf, type Risk } from './risk.js';
import type { Sketch } from '../basics/sketch.js';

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
export function openStudy({ ensemble: { parents }, scenario }: Plan, years: number[], sketches: Sketch[][]): Study | undefined {
  if (!parents && !scenario.risk) return undefined;
  return { format_version: STUDY_VERSION, years, sketches, nominal: parents && scenario.disposal && nominalOf(parents[0]) };
}

/** Completes the study of a whole result. */
export function withStudy<Whole extends Result>(result: Whole, warn?: (message: string) => void): Whole {
  const { study, scenario, history, status, columns } = result;
  if (!study || result.part || status.every((index) => STATUSES[index] === 'invalid')) return result;
  const { sketches = [], nominal, ...head } = study;
  const entries = REGION_COLUMNS.slice(0, 2).filter((name) => name in columns);
  const endings = ['reentered', 'escaped', ...(status.includes(STATUSES.indexOf('moon_impact')) ? ['moon_impact'] : [])];
  const probabilities = Object.fromEntries<Probability>([
    ...endings.map((name) => [name, shareWhere(result, (i) => STATUSES[status[i]] === name)] as const),
    ...entries.map((name) => [name.replace('_years', ''), shareWhere(result, (i) => !Number.isNaN(columns[name][i]))] as const),
  ]);
  const risk = history && scenario.risk && riskOf(result, history, scenario.risk);
  for (const caution of risk ? cautionsOnRisk(risk) : []) warn?.(caution);
  return {
    ...result,
    study: {
      ...head,
      bands: sketches.length ? bandsOf(sketches) : undefined,
      probabilities,
      disposal: nominal && scenario.disposal && disposalOf(result, nominal, scenario.disposal.reentry_limit_years),
      risk,
    },
  };
}
