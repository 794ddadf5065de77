/** dy/dt */
export type Derivative = (time: number, y: number[]) => number[];

export interface ExtrapolationOptions {
  tolerance: number;
  /** The longest step that may start from here, for features that the error estimate could jump over. */
  longestStep?: (time: number, y: number[]) => number;
  /** Asked after each step. */
  hasEnded?: (time: number, y: number[]) => boolean;
}

const COLUMNS = 6;
const SHORTEST_STEP = 1e-9;

const combined = (a: number[], k: number, b: number[]): number[] => a.map((value, i) => value + k * b[i]);

/** Bulirsch and Stoer's method, at order 12, with the step chosen from the last two columns. */
export function extrapolate(
  derivative: Derivative,
  start: number[],
  from: number,
  to: number,
  options: ExtrapolationOptions,
): number[] {
  const direction = Math.sign(to - from);
  let time = from;
  let y = start;
  let wanted = 0.01;
  while (direction * (to - time) > 0) {
    const size = Math.min(wanted, options.longestStep?.(time, y) ?? Infinity, Math.abs(to - time));
    const next = size === Math.abs(to - time) ? to : time + direction * size;
    const [best, second] = extrapolatedStep(derivative, time, y, next - time);
    const error = Math.hypot(...combined(best, -1, second)) / options.tolerance;
    if (!Number.isFinite(error)) return best;
    if (error <= 1 || size <= SHORTEST_STEP) {
      [time, y] = [next, combined(y, 1, best)];
      if (options.hasEnded?.(time, y)) break;
    }
    wanted = Math.max(SHORTEST_STEP, size * Math.max(0.2, Math.min(3, 0.8 * error ** (-1 / (2 * COLUMNS - 1)))));
  }
  return y;
}

/** The two best estimates of the change of y. Working with changes keeps rounding small. */
function extrapolatedStep(derivative: Derivative, time: number, y: number[], step: number): [number[], number[]] {
  const slope = derivative(time, y);
  let row: number[][] = [];
  for (let column = 1; column <= COLUMNS; column++) {
    const h = step / (2 * column);
    let previous = y.map(() => 0);
    let current = slope.map((value) => h * value);
    for (let k = 1; k < 2 * column; k++)
      [previous, current] = [current, combined(previous, 2 * h, derivative(time + k * h, combined(y, 1, current)))];
    const last = combined(previous, h, derivative(time + step, combined(y, 1, current)));
    const next = [last.map((value, i) => (value + current[i]) / 2)];
    for (const [k, lower] of row.entries())
      next.push(combined(next[k], 1 / ((column / (column - k - 1)) ** 2 - 1), combined(next[k], -1, lower)));
    row = next;
  }
  return [row[COLUMNS - 1], row[COLUMNS - 2]];
}
