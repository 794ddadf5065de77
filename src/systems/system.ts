/** Up to four coordinates and their momenta. Those left out are 0. */
export interface PhasePoint {
  q: number[];
  p: number[];
}

/** A Hamiltonian T(p) + V(q) that runs on the engine. Coordinates and momenta must stay below 100. */
export interface ModelSystem {
  name: string;
  title: string;
  /**
   * WGSL that defines `fn velocity(p: Dual4) -> Dual4`, which is dT/dp, and `fn force(q: Dual4) -> Dual4`, which is -dV/dq,
   * in the dual numbers of shaders/math. Or the path of such a file in shaders/.
   */
  shader: string;
  /** Up to 3. A fourth pair may hold a clock or a parameter, and has no part in the deviation. */
  degreesOfFreedom: number;
  /** Which coordinates are angles. They are in turns, and wrap. */
  angles?: boolean[];
  /** The keys that a scenario may set, with their defaults. */
  keys: Record<string, number>;
  /** The point that some keys describe, or undefined if there is none. */
  start(keys: Record<string, number>): PhasePoint | undefined;
  energy(point: PhasePoint): number;
  /** The defaults. */
  method: string;
  step: number;
}
