import type { ElementFrame } from '../../basics/frames.js';

/** A `slow` deviation keeps the energy, and its length leaves out the place along the orbit. */
export const DEVIATIONS = ['slow', 'full'] as const;
export type Deviation = (typeof DEVIATIONS)[number];

/** What a propagation follows besides the orbits. */
export interface Tracking {
  /** The number of deviation vectors of each orbit. */
  vectors: number;
  deviation: Deviation;
  energy: boolean;
  regions: boolean;
  swing: boolean;
  /** If the device follows the elements: their frame, whether for their ranges, and for frequencies the span of the run in TU. */
  elements?: { frame: ElementFrame; ranges: boolean; span?: number };
}

export const NO_TRACKING: Tracking = { vectors: 0, deviation: 'full', energy: false, regions: false, swing: false };

export const INDICATOR_NAMES = ['megno', 'fli', 'lyapunov', 'sali', 'gali', 'energy', 'swing', 'ranges', 'frequencies'] as const;
export type IndicatorName = (typeof INDICATOR_NAMES)[number];

/** A mean MEGNO above this counts as chaotic. */
export const CHAOTIC_MEGNO = 4;

/** What the watch on the protected regions gives. */
export const REGION_COLUMNS = [
  'enters_leo_region_years',
  'enters_geo_region_years',
  'in_leo_region_years',
  'in_geo_region_years',
];

export function trackingFor(
  names: IndicatorName[],
  galiOrder: number,
  regions: boolean,
  deviation: Deviation = 'full',
): Tracking {
  const vectorsFor: Partial<Record<IndicatorName, number>> = { megno: 1, fli: 1, lyapunov: 1, sali: 2, gali: galiOrder };
  return {
    vectors: Math.max(0, ...names.map((name) => vectorsFor[name] ?? 0)),
    deviation,
    energy: names.includes('energy'),
    swing: names.includes('swing'),
    regions,
  };
}

export function followedElementsFor(names: IndicatorName[], frame: ElementFrame, span: number): Tracking['elements'] {
  const ranges = names.includes('ranges');
  if (names.includes('frequencies')) return { frame, ranges, span };
  return ranges ? { frame, ranges } : undefined;
}
