// Finds how fast a user's formula changes with `days`. No sampling finds a short burn, so it works with bounds over intervals.

import { TAU } from '../../basics/constants.js';
import { modulo } from '../../basics/vector.js';
import { applied, namesIn, visit, type Input, type Operation, type Term } from './formula.js';

type Bounds = [least: number, greatest: number];

/** Where a quantity passes from the lowest quarter of its range to the highest, or back. */
interface Edge {
  start: number;
  end: number;
}

/** Each of the two jumps of a burn is off by up to half a step, so its impulse is then good to 2%. */
const STEPS_BETWEEN_JUMPS = 50;
/** A sine then gets some 15 steps a period. */
const STEPS_IN_EDGE = 3;
/** Of the span: jumps that are closer than this are one. */
const RESOLUTION = 2 ** -42;
/** A periodic formula has ever more intervals to halve, and the first few show its period. */
const MOST_INTERVALS = 128;
/** A sum or a product changes no faster than its parts do. */
const SHAPING: Operation[] = ['less', 'min', 'max', 'divide', 'exp', 'sin', 'cos'];

const ANYTHING: Bounds = [-Infinity, Infinity];
const around = (...values: number[]): Bounds => [Math.min(...values), Math.max(...values)];
const holdsZero = ([least, greatest]: Bounds): boolean => least <= 0 && greatest >= 0;
const atCorners = (f: (x: number, y: number) => number, a: Bounds, b: Bounds): Bounds =>
  around(f(a[0], b[0]), f(a[0], b[1]), f(a[1], b[0]), f(a[1], b[1]));

function cosineBounds([least, greatest]: Bounds): Bounds {
  const passes = (angle: number): boolean => modulo(angle - least, TAU) <= greatest - least;
  const ends = around(Math.cos(least), Math.cos(greatest));
  return [passes(Math.PI) ? -1 : ends[0], passes(0) ? 1 : ends[1]];
}

/** Interval arithmetic (Moore 1966). What is not named here is monotonic in each operand. */
function boundsOf(operation: Operation, [a, b = a, condition]: Bounds[]): Bounds {
  if (operation === 'select') return condition[0] ? b : condition[1] ? around(...a, ...b) : a;
  if (operation === 'cos') return cosineBounds(a);
  if (operation === 'sin') return cosineBounds([a[0] - TAU / 4, a[1] - TAU / 4]);
  if (operation === 'divide' && holdsZero(b)) return ANYTHING;
  if (operation === 'atan2' && holdsZero(a) && a[0] < a[1] && b[0] <= 0) return [-Math.PI, Math.PI];
  const bounds = atCorners((x, y) => applied(operation, [x, y]), a, b);
  return Number.isNaN(bounds[0]) ? ANYTHING : bounds;
}

/** Samples of a quantity, by rising time. They are close wherever it may change by over a tenth of its range. */
function samplesOf(over: (times: Bounds) => Bounds, span: number): [time: number, value: number][] {
  const samples: [number, number][] = [];
  let range: Bounds = [Infinity, -Infinity];
  const sample = (time: number): void => {
    const [value] = over([time, time]);
    if (!Number.isFinite(value)) return;
    samples.push([time, value]);
    range = [Math.min(range[0], value), Math.max(range[1], value)];
  };
  const isOpen = (times: Bounds): boolean => {
    const [least, greatest] = over(times);
    return greatest - least > Math.max(0.1 * (range[1] - range[0]), 1e-4 * Math.abs(range[1]));
  };
  sample(0);
  sample(span);
  for (let starts = [0], half = span / 2; starts.length && half > (RESOLUTION * span) / 8; half /= 2) {
    const open = starts.filter((start) => isOpen([start, start + 2 * half])).slice(0, MOST_INTERVALS);
    for (const start of open) sample(start + half);
    starts = open.flatMap((start) => [start, start + half]);
  }
  return samples.sort(([one], [other]) => one - other);
}

function edgesIn(samples: [number, number][]): Edge[] {
  const [least, greatest] = around(...samples.map(([, value]) => value));
  if (!(greatest - least > 1e-4 * Math.abs(greatest))) return [];
  const outer = samples
    .map(([time, value]) => ({ time, level: (value - least) / (greatest - least) - 0.5 }))
    .filter(({ level }) => Math.abs(level) > 0.25);
  return outer.slice(1).flatMap(({ time, level }, k) => (level * outer[k].level < 0 ? { start: outer[k].time, end: time } : []));
}

/** In days: the longest step that follows some terms from day 0 to `days`, with their other inputs held still. */
export function stepToFollow(terms: Term[], held: (input: Input) => number, days: number): number {
  const span = Math.abs(days);
  const watched = new Set(terms);
  const watch = (operation: Operation, _: unknown, term: Term): unknown => SHAPING.includes(operation) && watched.add(term);
  visit<unknown>(terms, { constant: Number, input: Boolean, operation: watch });

  const edgesOf = (term: Term): Edge[] => {
    const over = ([from, to]: Bounds): Bounds =>
      visit([term], {
        constant: (value) => around(value),
        input: (input) => (input.name === 'days' ? around(Math.sign(days) * from, Math.sign(days) * to) : around(held(input))),
        operation: boundsOf,
      })[0];
    return namesIn([term]).has('days') ? edgesIn(samplesOf(over, span)) : [];
  };
  const edges = [{ start: 0, end: 0 }, ...[...watched].flatMap(edgesOf)].sort((one, other) => one.start - other.start);
  const isJump = ({ start, end }: Edge): boolean => end - start < RESOLUTION * span;
  const jumps = edges.filter(isJump).map(({ start }) => start);
  const gaps = jumps
    .slice(1)
    .map((time, k) => time - jumps[k])
    .filter((gap) => gap > RESOLUTION * span);
  // A steep edge is as good as a jump, if the next is far away.
  const forEdges = edges
    .filter((edge) => !isJump(edge))
    .map(({ start, end }) => {
      const apart = edges.filter((other) => other.end <= start || other.start >= end);
      const nearest = Math.min(...apart.map((other) => Math.max(other.end - start, end - other.start)));
      return Math.max((end - start) / STEPS_IN_EDGE, nearest / STEPS_BETWEEN_JUMPS);
    });
  return Math.min(Math.min(...gaps) / STEPS_BETWEEN_JUMPS, ...forEdges);
}
