// States and elements in the units that users see.
import { DEGREE, DU_KM, SPEED_KM_S } from './constants.js';
import { elementsOf, inAxes, type State, stateFromKm } from './elements.js';
import type { Matrix } from './vector.js';

export const STATE_COLUMNS = ['x_km', 'y_km', 'z_km', 'vx_km_s', 'vy_km_s', 'vz_km_s'] as const;
export const ELEMENT_COLUMNS = ['a_km', 'e', 'i_deg', 'raan_deg', 'argp_deg', 'mean_anomaly_deg'];

/** In the order of STATE_COLUMNS. */
export function stateRow({ position, velocity }: State): number[] {
  return [
    DU_KM * position[0],
    DU_KM * position[1],
    DU_KM * position[2],
    SPEED_KM_S * velocity[0],
    SPEED_KM_S * velocity[1],
    SPEED_KM_S * velocity[2],
  ];
}

export const stateOfRow = (row: ArrayLike<number>): State => stateFromKm([row[0], row[1], row[2]], [row[3], row[4], row[5]]);

/** From the order of STATE_COLUMNS, in GCRF, to that of ELEMENT_COLUMNS, in the frame that has these axes. */
export function elementRow(row: ArrayLike<number>, axes?: Matrix): number[] {
  if (Number.isNaN(row[0])) return ELEMENT_COLUMNS.map(() => NaN);
  const { a, e, i, node, perigee, meanAnomaly } = elementsOf(inAxes(stateOfRow(row), axes));
  return [a * DU_KM, e, i / DEGREE, node / DEGREE, perigee / DEGREE, meanAnomaly / DEGREE];
}
