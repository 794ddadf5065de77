import { DEGREE, DU_KM, EARTH_RADIUS, FLATTENING, J2, TAU } from '../../basics/constants.js';
import { aboutX, aboutZ, unit } from '../../basics/vector.js';
import { CIRCULAR_EPHEMERIS } from '../ephemeris/circular.js';
import { type Atmosphere, densityFrom, reachAbove, scaleHeightFrom } from './atmosphere.js';

/** Brouwer's mean elements, as far as drag depends on them. In DU and radians. */
export interface MeanOrbit {
  a: number;
  e: number;
  i: number;
  perigee: number;
}

const NODES = 12;

/** What the time of day adds to ln(density) along an orbit: factors of the true anomaly's cosine and sine, and a constant. */
type Bulge = [number, number, number];
const NO_BULGE: Bulge = [0, 0, 0];

/** The air is warmest at 14 h, by this share of its temperature, which is fitted to the decay of eccentric orbits. */
const BULGE = { lag: 30 * DEGREE, warming: 0.1 };
/** Below this the temperature does not change with the day. */
const THERMOSPHERE_BASE = 120 / DU_KM;

/** By the barometric law, warming changes ln(density) by its share times the scale heights above the base. The global mean stays. */
export function bulgeOn(orbit: MeanOrbit & { node: number; epoch: number }, polynomial: number[]): Bulge {
  const height = orbit.a * (1 - orbit.e) - EARTH_RADIUS;
  const size = Math.max(1e-6, (BULGE.warming * (height - THERMOSPHERE_BASE)) / scaleHeightFrom(polynomial, height));
  const warmest = unit(aboutZ(CIRCULAR_EPHEMERIS.sun(orbit.epoch), BULGE.lag - orbit.node));
  const [x, y] = aboutZ(aboutX(warmest, -orbit.i), -orbit.perigee);
  return [size * x, size * y, -Math.log(Math.sinh(size) / size)];
}

/**
 * How fast the semi-major axis falls, in DU per TU, for a ballistic coefficient of 1 m²/kg. It is the mean of
 * Gauss's equation da/dt = -a² ρ B |w| (w · v), where w is the velocity through the air, by the midpoint rule in E.
 */
export function decayPerBallistic(
  { a, e, i, perigee }: MeanOrbit,
  atmosphere: Atmosphere,
  polynomial: number[],
  bulge = NO_BULGE,
): number {
  const eta = Math.sqrt(1 - e * e);
  const p = a * eta * eta;
  const sin2I = Math.sin(i) ** 2;
  const polarMomentum = atmosphere.rotating ? Math.sqrt(p) * Math.cos(i) : 0;
  const reach = reachAbove(a * (1 - e) - EARTH_RADIUS);
  const lastAnomaly = Math.acos(Math.max(-1, 1 - reach / (a * e)));
  let sum = 0;
  for (let k = 0; k < NODES; k++) {
    const anomaly = lastAnomaly * ((2 * k + 1) / NODES - 1);
    const radius = a * (1 - e * Math.cos(anomaly));
    const trueAnomaly = Math.atan2(eta * Math.sin(anomaly), Math.cos(anomaly) - e);
    const sin2U = Math.sin(perigee + trueAnomaly) ** 2;
    // The air is met at the osculating radius, which J2 shifts by up to 10 km (Kozai 1959).
    const shape = 1 + (e * Math.cos(trueAnomaly)) / (1 + eta) + (2 * radius) / (a * eta);
    const shift = ((J2 * EARTH_RADIUS ** 2) / p) * (0.25 * sin2I * (1 - 2 * sin2U) - 0.5 * (1 - 1.5 * sin2I) * shape);
    const flattening = atmosphere.kind === 'exponential' ? 0 : FLATTENING * sin2I * sin2U;
    const density = densityFrom(atmosphere.kind, polynomial, radius + shift - EARTH_RADIUS * (1 - flattening));
    // The Earth turns by one radian in a TU.
    const speed2 = 2 / radius - 1 / a;
    const wind2 = atmosphere.rotating ? radius * radius * (1 - sin2I * sin2U) : 0;
    const byDaylight = Math.exp(bulge[0] * Math.cos(trueAnomaly) + bulge[1] * Math.sin(trueAnomaly) + bulge[2]);
    sum += byDaylight * density * Math.sqrt(speed2 - 2 * polarMomentum + wind2) * (speed2 - polarMomentum) * radius;
  }
  return (1000 * DU_KM * a * sum * 2 * lastAnomaly) / (TAU * NODES);
}
