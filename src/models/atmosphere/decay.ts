import { EARTH_RADIUS, FLATTENING, J2, TAU, DU_KM } from '../../basics/constants.js';
import { densityFrom, type Atmosphere } from './atmosphere.js';

/** Brouwer's mean elements, as far as drag depends on them. In DU and radians. */
export interface MeanOrbit {
  a: number;
  e: number;
  i: number;
  perigee: number;
}

const NODES = 12;
/** Nodes reach up to where the density is negligible: this far above the perigee, or as far again as it is high. */
const LEAST_REACH = 500 / DU_KM;

/**
 * How fast the semi-major axis falls, in DU per TU, for a ballistic coefficient of 1 m²/kg. It is the mean of
 * Gauss's equation da/dt = -a² ρ B |w| (w · v), where w is the velocity through the air, by the midpoint rule in E.
 */
export function decayPerBallistic({ a, e, i, perigee }: MeanOrbit, atmosphere: Atmosphere, polynomial: number[]): number {
  const eta = Math.sqrt(1 - e * e);
  const p = a * eta * eta;
  const sin2I = Math.sin(i) ** 2;
  const polarMomentum = atmosphere.rotating ? Math.sqrt(p) * Math.cos(i) : 0;
  const reach = Math.max(LEAST_REACH, 2 * (a * (1 - e) - EARTH_RADIUS));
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
    sum += density * Math.sqrt(speed2 - 2 * polarMomentum + wind2) * (speed2 - polarMomentum) * radius;
  }
  return (1000 * DU_KM * a * sum * 2 * lastAnomaly) / (TAU * NODES);
}
