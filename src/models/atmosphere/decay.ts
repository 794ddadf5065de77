import { DU_KM, EARTH_RADIUS, FLATTENING, J2, TAU } from '../../basics/constants.js';
import { perifocalAxes } from '../../basics/elements.js';
import { combination, unit } from '../../basics/vector.js';
import { ANALYTIC_EPHEMERIS } from '../ephemeris/analytic.js';
import { type Atmosphere, densityFrom, reachAbove } from './atmosphere.js';
import { localTermsOf } from './thermosphere.js';

/** Brouwer's mean elements, as far as drag depends on them. In DU and radians. */
export interface MeanOrbit {
  a: number;
  e: number;
  i: number;
  node: number;
  perigee: number;
  /** In days. */
  epoch: number;
}

const NODES = 12;

/**
 * How fast the semi-major axis falls, in DU per TU, for a ballistic coefficient of 1 m²/kg. It is the mean of
 * Gauss's equation da/dt = -a² ρ B |w| (w · v), where w is the velocity through the air, by the midpoint rule in E.
 */
export function decayPerBallistic(orbit: MeanOrbit, atmosphere: Atmosphere, polynomial: number[]): number {
  const { a, e, i, node, perigee, epoch } = orbit;
  const { towardsPerigee, ahead } = perifocalAxes(i, node, perigee);
  const towardsSun = unit(ANALYTIC_EPHEMERIS.sun(epoch));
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
    const direction = combination(Math.cos(trueAnomaly), towardsPerigee, Math.sin(trueAnomaly), ahead);
    const height = radius + shift - EARTH_RADIUS * (1 - flattening);
    const density = densityFrom(atmosphere.kind, polynomial, height, localTermsOf(direction, [0, 0, 1], towardsSun));
    // The Earth turns by one radian in a TU.
    const speed2 = 2 / radius - 1 / a;
    const wind2 = atmosphere.rotating ? radius * radius * (1 - sin2I * sin2U) : 0;
    sum += density * Math.sqrt(speed2 - 2 * polarMomentum + wind2) * (speed2 - polarMomentum) * radius;
  }
  return (1000 * DU_KM * a * sum * 2 * lastAnomaly) / (TAU * NODES);
}
