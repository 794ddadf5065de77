import { YEAR } from '../basics/constants.js';
import type { ElementFrame } from '../basics/frames.js';
import type { Clock } from '../engine/ephemeris-table.js';
import type { SharedTables } from '../engine/ephemeris-windows.js';
import type { ForceModel } from '../models/forces/force-model.js';
import type { IndicatorName, Tracking } from '../models/indicators/tracking.js';
import type { Integrator } from '../models/methods/method.js';
import { type ModelSystem, unitsOf } from '../models/systems/system.js';
import type { Change } from './objects/change.js';
import type { Ensemble } from './scenario/sources/ensemble.js';
import type { StudySettings } from './scenario/study-settings.js';
import type { Statistic } from './statistics.js';

/** The plain settings of a run. The stages after this one know nothing of the scenario. */
export interface Plan {
  ensemble: Ensemble;
  model: ForceModel;
  integrator: Integrator;
  clock: Clock;
  /** In TU, never negative. */
  span: number;
  /** The span as the user gave it, negative into the past. */
  years: number;
  /** Whether each object stays at its own epoch. */
  convertsOnly: boolean;
  /** The interval between samples, in TU. */
  sample?: number;
  /** Whether the samples' states are stored. */
  keepsHistory: boolean;
  /** Whether samples are of mean elements. The end then has both kinds. */
  samplesMeanElements?: boolean;
  /** That of the elements in its result. */
  frame?: ElementFrame;
  tracking: Tracking;
  indicators: IndicatorName[];
  galiOrder: number;
  seed: number;
  /** The keys of an object that its result repeats, beside the usual ones. */
  furtherKeys: ('diameter_m' | 'delta_v_m_s')[];
  /** In the order of their times. */
  changes?: Change[];
  study: StudySettings;
  /** Of the draws in each cell. The default is their mean. */
  statistic?: Statistic;
  /** In TU: how far the epoch of a map's cell may be from the clock's. */
  longestDelay?: number;
  /** Whether each date of a map has a batch of its own, as in the checkpoints of formats 1 and 2. */
  keepsDatesApart?: boolean;
  /** For several runs of one plan. */
  sharedTables?: SharedTables;
  /** In place of the Earth. */
  system?: ModelSystem;
}

/** The unit of a result's times: a year, or a model system's own. */
export const timeUnitOf = ({ system }: Plan): number => (system ? unitsOf(system).time : YEAR);

/** The times of the samples, in TU from the epoch. The run's end is always the last. */
export function sampleTimes({ sample, span }: Plan): number[] {
  if (sample === undefined) return [];
  const regular = Array.from({ length: Math.ceil(span / sample - 1e-9) }, (_, k) => k * sample);
  return [...regular, span];
}
