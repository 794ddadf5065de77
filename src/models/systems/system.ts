import type { State } from '../../basics/elements.js';
import { scale } from '../../basics/vector.js';
import { CIRCULAR_EPHEMERIS } from '../ephemeris/circular.js';
import type { ForceModel } from '../forces/force-model.js';
import { EGM96 } from '../gravity/egm96.js';
import { truncated } from '../gravity/field.js';

/** Up to four coordinates and their momenta. Those left out are 0. */
export interface PhasePoint {
  q: number[];
  p: number[];
}

interface Described {
  name: string;
  /** Up to 3. A fourth pair may hold a clock or a parameter, and has no part in the deviation. */
  degreesOfFreedom: number;
  /** The keys that a scenario may set, with their defaults. */
  keys: Record<string, number>;
  /** The point that some keys describe, or undefined if there is none. */
  start(keys: Record<string, number>): PhasePoint | undefined;
  /** The defaults. */
  method: string;
  step: number;
}

/** A Hamiltonian T(p) + V(q). Coordinates and momenta must stay below 100. */
export interface SeparableSystem extends Described {
  /**
   * WGSL that defines `fn velocity(p: Dual4) -> Dual4`, which is dT/dp, and `fn force(q: Dual4) -> Dual4`, which is -dV/dq,
   * in the dual numbers of shaders/math. Or the path of such a file in shaders/.
   */
  shader: string;
  /** Which coordinates are angles. They are in turns, and wrap. */
  angles?: boolean[];
  /** Whether the momenta are actions, whose deviations the rounding of the angles' cannot swamp. */
  inActions?: boolean;
  energy(point: PhasePoint): number;
}

/** A perturbed Kepler problem with GM = 1, which runs as an orbit of the Earth does. */
export interface KeplerSystem extends Described {
  model: ForceModel;
  /** Its own, in the engine's. */
  units: { length: number; time: number };
}

export type ModelSystem = SeparableSystem | KeplerSystem;

export const asSeparable = (system: ModelSystem | undefined): SeparableSystem | undefined =>
  system && 'shader' in system ? system : undefined;

export const unitsOf = (system: ModelSystem): KeplerSystem['units'] =>
  'units' in system ? system.units : { length: 1, time: 1 };

/** A state with its lengths multiplied, and GM kept. */
export const enlarged = ({ position, velocity }: State, factor: number): State => ({
  position: scale(factor, position),
  velocity: scale(factor ** -0.5, velocity),
});

export const EMPTY_SPACE: ForceModel = {
  field: truncated(EGM96, 0, 0),
  sunGravity: false,
  moonGravity: false,
  radiation: false,
  shadow: 'none',
  shadowSharpness: 8,
  ephemeris: CIRCULAR_EPHEMERIS,
};
