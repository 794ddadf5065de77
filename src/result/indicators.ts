import { UD_KM, YEAR } from '../basics/constants.js';
import { Observation } from '../engine/observation.js';
import type { Tracking } from '../engine/sums.js';
import { saliOf } from '../models/indicators/alignment.js';
import { meanMegno } from '../models/indicators/megno.js';
import { fitSine } from '../models/indicators/swing.js';

/** What an indicator is told of the run. */
export interface Setting {
  /** In the engine's units. */
  time: number;
  /** One unit of a result's times, in those. */
  timeUnit: number;
  galiOrder: number;
}

interface Indicator {
  columns: string[];
  needs(galiOrder: number): Partial<Tracking>;
  /** One value for each column; NaN where there is none. */
  read(orbit: Observation, setting: Setting): number[];
}

const oneVector = (): Partial<Tracking> => ({ vectors: 1 });

export const INDICATORS = {
  megno: { columns: ['megno'], needs: oneVector, read: ({ growth }, { time }) => [meanMegno(growth, time)] },
  fli: { columns: ['fli'], needs: oneVector, read: ({ growth }) => [growth[3]] },
  lyapunov: {
    columns: ['lyapunov_per_year', 'lyapunov_time_years'],
    needs: oneVector,
    read({ growth: [total] }, { time, timeUnit }) {
      const exponent = (total * timeUnit) / time;
      return [exponent, exponent > 0 ? 1 / exponent : NaN];
    },
  },
  sali: { columns: ['sali'], needs: () => ({ vectors: 2 }), read: (orbit) => [saliOf(orbit.volume(2))] },
  gali: { columns: ['gali'], needs: (vectors) => ({ vectors }), read: (orbit, { galiOrder }) => [orbit.volume(galiOrder)] },
  energy: { columns: ['energy_error'], needs: () => ({ energy: true }), read: ({ energyError }) => [energyError] },
  swing: {
    columns: ['swing_amplitude_km', 'swing_period_years'],
    needs: () => ({ swing: true }),
    read({ axes: { means, interval } }) {
      const sine = fitSine(means);
      return sine ? [sine.amplitude * UD_KM, (sine.period * interval) / YEAR] : [NaN, NaN];
    },
  },
} satisfies Record<string, Indicator>;

export type IndicatorName = keyof typeof INDICATORS;
export const INDICATOR_NAMES = Object.keys(INDICATORS) as IndicatorName[];

/** A mean MEGNO above this counts as chaotic. */
export const CHAOTIC_MEGNO = 4;

export function trackingFor(names: IndicatorName[], galiOrder: number, regions: boolean): Tracking {
  const needs = names.map((name): Partial<Tracking> => INDICATORS[name].needs(galiOrder));
  return {
    vectors: Math.max(0, ...needs.map(({ vectors = 0 }) => vectors)),
    energy: needs.some(({ energy }) => energy),
    swing: needs.some(({ swing }) => swing),
    regions,
  };
}
