import type { ScenarioInput } from '../input/scenario/schema.js';

/** Scores compare only within a version. Any change of a workload needs a new one. So does a new workload, which moves the overall score. */
export const WORKLOADS_VERSION = 1;

export interface Workload {
  name: string;
  /** A map. Its grid is as fine as it takes to keep the adapter busy. */
  scenario: ScenarioInput & Required<Pick<ScenarioInput, 'grid' | 'years'>>;
  /** The most that a position, or a mean orbit, may differ from f64's for the score to count. */
  boundKm: number;
}

const EPOCH = '1991-01-25T00:00:00 TT';

const geostationary = (shadow: 'none' | 'conical'): Workload['scenario'] => ({
  epoch: EPOCH,
  years: 2,
  indicators: ['megno'],
  forces: { degree: 2, order: 2, shadow, sky: 'circular' },
  orbit: { e: 0.002, i_deg: 0.229183, amr: 5 },
  grid: {
    x: { key: 'resonant_angle_deg', from: -5, to: 155, count: 4 },
    y: { key: 'a_km', from: 42114.17, to: 42214.17, count: 4 },
  },
});

export const WORKLOADS: Workload[] = [
  { name: 'geo-sunlit', scenario: geostationary('none'), boundKm: 4 },
  { name: 'geo-shadow', scenario: geostationary('conical'), boundKm: 4 },
  {
    name: 'meo-20x20',
    scenario: {
      epoch: EPOCH,
      years: 0.25,
      indicators: [],
      regions: false,
      forces: { degree: 20, order: 20, shadow: 'conical', sky: 'circular' },
      orbit: { a_km: 26561.5, e: 0.005, amr: 0.012 },
      grid: { x: { key: 'raan_deg', from: 0, to: 300, count: 4 }, y: { key: 'i_deg', from: 50, to: 65, count: 4 } },
    },
    boundKm: 2,
  },
  {
    name: 'transfer',
    scenario: {
      epoch: EPOCH,
      years: 0.25,
      indicators: [],
      regions: false,
      forces: { degree: 4, order: 4, shadow: 'conical', sky: 'circular', drag: false },
      orbit: { a_km: 24700, e: 0.725, argp_deg: 178, mean_anomaly_deg: 180, amr: 0.05 },
      grid: { x: { key: 'raan_deg', from: 0, to: 300, count: 4 }, y: { key: 'i_deg', from: 2, to: 28, count: 4 } },
    },
    boundKm: 4,
  },
  {
    name: 'low-averaged',
    scenario: {
      epoch: EPOCH,
      years: 5,
      indicators: [],
      regions: false,
      // The step is named, so that the work is that of every release.
      integrator: { method: 'averaged', step: '4 d' },
      forces: { degree: 4, order: 4, shadow: 'conical', sky: 'circular', drag: true, solar_activity: 'mean' },
      orbit: { e: 0.005, amr: 0.02, elements: 'mean' },
      grid: { x: { key: 'a_km', from: 7100, to: 7800, count: 4 }, y: { key: 'i_deg', from: 50, to: 100, count: 4 } },
    },
    boundKm: 10,
  },
  {
    name: 'meo-secular',
    scenario: {
      epoch: EPOCH,
      years: 100,
      indicators: ['fli'],
      regions: false,
      integrator: { method: 'secular' },
      forces: { degree: 2, order: 0, sky: 'circular' },
      orbit: { a_km: 29600, raan_deg: 120, argp_deg: 30, elements: 'mean' },
      // These orbits are regular, so they can be compared.
      grid: { x: { key: 'i_deg', from: 20, to: 35, count: 4 }, y: { key: 'e', from: 0.01, to: 0.3, count: 4 } },
    },
    boundKm: 100,
  },
];
