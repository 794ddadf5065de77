import { DU_KM, EARTH_RADIUS, FLATTENING, J2, TAU } from '../../basics/constants.js';
import { perifocalAxes } from '../../basics/elements.js';
import { combination, unit } from '../../basics/vector.js';
import { ANALYTIC_EPHEMERIS } from '../ephemeris/analytic.js';
import { radiusShiftOf } from '../gravity/field.js';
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
  const polarMomentum = atmosphere.rotating ? Math.sqrt(a) * eta * Math.cos(i) : 0;
  const reach = reachAbove(a * (1 - e) - EARTH_RADIUS);
  const lastAnomaly = Math.acos(Math.max(-1, 1 - reach / (a * e)));
  let sum = 0;
  for (let k = 0; k < NODES; k++) {
    const anomaly = lastAnomaly * ((2 * k + 1) / NODES - 1);
    const radius = a * (1 - e * Math.cos(anomaly));
    const direction = combination(
      (a * (Math.cos(anomaly) - e)) / radius,
      towardsPerigee,
      (a * eta * Math.sin(anomaly)) / radius,
      ahead,
    );
    const shift = radiusShiftOf(orbit, radius, direction[2], J2 * EARTH_RADIUS ** 2);
    const flattening = atmosphere.kind === 'exponential' ? 0 : FLATTENING * direction[2] ** 2;
    const height = radius + shift - EARTH_RADIUS * (1 - flattening);
    const density = densityFrom(atmosphere.kind, polynomial, height, localTermsOf(direction, [0, 0, 1], towardsSun));
    // The Earth turns by one radian in a TU.
    const speed2 = 2 / radius - 1 / a;
    const wind2 = atmosphere.rotating ? radius * radius * (1 - direction[2] ** 2) : 0;
    sum += density * Math.sqrt(speed2 - 2 * polarMomentum + wind2) * (speed2 - polarMomentum) * radius;
  }
  return (1000 * DU_KM * a * sum * 2 * lastAnomaly) / (TAU * NODES);
}
