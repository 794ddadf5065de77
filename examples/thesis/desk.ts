import type { Result, ScenarioInput } from 'penumbra-orbits';
import type { Chart } from 'penumbra-orbits/theory';

/** What an example works with. */
export interface Desk {
  /** The first value in a full run, and the second in a short one. */
  pick: <T>(full: T, short: T) => T;
  /** Runs a scenario on the best adapter. */
  run: (scenario: ScenarioInput) => Promise<Result>;
  runInF64: (scenario: ScenarioInput) => Promise<Result>;
  save: (name: string, figure: Chart | string) => Promise<void>;
}

export type Example = (desk: Desk) => Promise<void>;

/** The thesis's two epochs. The first is Julian day 2455194.5. */
export const EPOCH_2009 = '2009-12-29T00:00:00 TT';
export const EPOCH_1991 = '1991-01-25T00:00:00 TT';
export const POINT_MASS = { degree: 0, sun: false, moon: false, sky: 'circular' } as const;
export const YEARS = { title: 'time (years)' };
export const RADIAN = 180 / Math.PI;

export const rounded = (value: number | null | undefined): string => (value ?? NaN).toPrecision(4);
