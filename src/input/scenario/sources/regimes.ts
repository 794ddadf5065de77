import { EARTH_RADIUS_KM, TAU, DU_KM, TU_SECONDS } from '../../../basics/constants.js';
import { elementsOf, type State } from '../../../basics/elements.js';

interface Heights {
  perigee: number;
  apogee: number;
  minutes: number;
}

const LOW = 2000;
const BELOW_RING = 31570;
const ABOVE_RING = 40002;

/** By heights in km. The first five cover every orbit once; `deep` overlaps them. */
const REGIMES = {
  leo: ({ apogee }: Heights): boolean => apogee < LOW,
  meo: ({ apogee }: Heights): boolean => apogee >= LOW && apogee < BELOW_RING,
  gto: ({ perigee, apogee }: Heights): boolean => perigee < LOW && apogee >= BELOW_RING && apogee <= ABOVE_RING,
  geo: ({ perigee, apogee }: Heights): boolean => perigee >= BELOW_RING && apogee <= ABOVE_RING,
  heo: ({ perigee, apogee }: Heights): boolean =>
    apogee > ABOVE_RING || (apogee >= BELOW_RING && perigee >= LOW && perigee < BELOW_RING),
  deep: ({ minutes }: Heights): boolean => minutes > 225,
};

export type Regime = keyof typeof REGIMES;
export const REGIME_NAMES = Object.keys(REGIMES) as Regime[];

export function isInRegime(state: State, regime: Regime): boolean {
  const { a, e } = elementsOf(state);
  const height = (radius: number): number => radius * DU_KM - EARTH_RADIUS_KM;
  return REGIMES[regime]({
    perigee: height(a * (1 - e)),
    apogee: height(a * (1 + e)),
    minutes: (TAU * a ** 1.5 * TU_SECONDS) / 60,
  });
}
