import { DU_KM, YEAR } from '../basics/constants.js';
import type { Observation } from '../engine/observation.js';
import { saliOf } from '../models/indicators/alignment.js';
import { meanMegno } from '../models/indicators/megno.js';
import { fitSine } from '../models/indicators/swing.js';
import type { IndicatorName } from '../models/indicators/tracking.js';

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
  /** One value for each column; NaN where there is none. */
  read(orbit: Observation, setting: Setting): number[];
}

/** Shear alone makes MEGNO 2. The regular orbits of test/reference reach 2.3, and its chaotic ones start at 3.7. */
const MEGNO_BEYOND_SHEAR = 3;

export const INDICATORS: Record<IndicatorName, Indicator> = {
  megno: { columns: ['megno'], read: ({ growth }, { time }) => [meanMegno(growth, time)] },
  fli: { columns: ['fli'], read: ({ growth }) => [growth[3]] },
  lyapunov: {
    columns: ['lyapunov_per_year', 'lyapunov_time_years'],
    read({ growth }, { time, timeUnit }) {
      const exponent = (growth[0] * timeUnit) / time;
      return [exponent, exponent > 0 && meanMegno(growth, time) > MEGNO_BEYOND_SHEAR ? 1 / exponent : NaN];
    },
  },
  sali: { columns: ['sali'], read: (orbit) => [saliOf(orbit.volume(2))] },
  gali: { columns: ['gali'], read: (orbit, { galiOrder }) => [orbit.volume(galiOrder)] },
  energy: { columns: ['energy_error'], read: ({ energyError }) => [energyError] },
  swing: {
    columns: ['swing_amplitude_km', 'swing_period_years'],
    read({ axes: { means, interval } }) {
      const sine = fitSine(means);
      return sine ? [sine.amplitude * DU_KM, (sine.period * interval) / YEAR] : [NaN, NaN];
    },
  },
};
