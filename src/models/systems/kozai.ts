import { DAY, TAU } from '../../basics/constants.js';
import { stateOf } from '../../basics/elements.js';
import { aboutZ } from '../../basics/vector.js';
import { CIRCULAR_EPHEMERIS } from '../ephemeris/circular.js';
import { DEFAULT_METHOD } from '../integration/schemes.js';
import { EMPTY_SPACE, type KeplerSystem } from './system.js';

const JUPITER_MASS = 9.547919e-4;
const AXIS = 0.35;
/** Jupiter's distance in the engine's units, at which it moves slowly enough for the sky's tables. */
const LENGTH = 11;
const MEAN_MOTION = Math.sqrt((1 + JUPITER_MASS) / LENGTH ** 3);

/**
 * Hubaux section 5.4.2: an asteroid under the Sun and a Jupiter on a circle of radius 1. Time is in Jupiter's periods.
 * Chaos shows only after 100,000 revolutions or so, which f32 bears in elements but not in coordinates.
 */
export const KOZAI: KeplerSystem = {
  name: 'kozai',
  degreesOfFreedom: 3,
  model: {
    ...EMPTY_SPACE,
    moonGravity: true,
    moonMass: JUPITER_MASS,
    ephemeris: { ...CIRCULAR_EPHEMERIS, moon: (day) => aboutZ([LENGTH, 0, 0], MEAN_MOTION * DAY * day) },
  },
  units: { length: LENGTH, time: TAU / MEAN_MOTION },
  keys: { kozai_constant: 0.41833, e_cos_argp: 0, e_sin_argp: 0 },
  start({ kozai_constant: constant, e_cos_argp: k, e_sin_argp: h }) {
    const e = Math.hypot(k, h);
    // Kozai's constant is √(a (1 - e²)) cos i.
    const i = Math.acos(constant / Math.sqrt(AXIS * (1 - e * e)));
    if (Number.isNaN(i)) return undefined;
    const { position, velocity } = stateOf({ a: AXIS, e, i, node: 0, perigee: Math.atan2(h, k), meanAnomaly: 0 });
    return { q: position, p: velocity };
  },
  method: DEFAULT_METHOD,
  step: 0.01016,
};
