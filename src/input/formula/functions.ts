// WGSL's operators and built-in functions, in terms of the few operations that have a dual form.
import { DEGREE } from '../../basics/constants.js';
import { InputError } from '../../basics/errors.js';
import { termOf, type Term } from '../../models/forces/formula.js';

type Scalar = (...operands: Term[]) => Term;
type Vector = Term[];

const operation =
  (name: Parameters<typeof termOf>[0]) =>
  (a: Term, b: Term): Term =>
    termOf(name, a, b);
const [add, subtract, multiply, divide] = (['add', 'subtract', 'multiply', 'divide'] as const).map(operation);
const [min, max, less, atan2] = (['min', 'max', 'less', 'atan2'] as const).map(operation);
const [floor, sqrt, exp, log, sin, cos] = (['floor', 'sqrt', 'exp', 'log', 'sin', 'cos'] as const).map(
  (name) => (x: Term) => termOf(name, x),
);

export const negate = (x: Term): Term => subtract(0, x);
/** True is 1 and false is 0. */
export const not = (x: Term): Term => subtract(1, x);
const clamp: Scalar = (x, least, greatest) => min(max(x, least), greatest);
const sign: Scalar = (x) => subtract(less(0, x), less(x, 0));
const abs: Scalar = (x) => max(x, negate(x));
const trunc: Scalar = (x) => multiply(sign(x), floor(abs(x)));
const differs: Scalar = (a, b) => max(less(a, b), less(b, a));
const cosineOfSine: Scalar = (x) => sqrt(subtract(1, multiply(x, x)));

/** A whole power is a product, so that its base may be negative. */
function pow(x: Term, y: Term): Term {
  if (typeof x === 'number' && typeof y === 'number') return x ** y;
  if (typeof y !== 'number' || !Number.isInteger(y) || Math.abs(y) > 32)
    return termOf('select', 0, exp(multiply(y, log(x))), max(differs(x, 0), less(y, 0)));
  return y < 0 ? divide(1, pow(x, -y)) : y === 0 ? 1 : multiply(x, pow(x, y - 1));
}

function smoothstep(low: Term, high: Term, x: Term): Term {
  const t = clamp(divide(subtract(x, low), subtract(high, low)), 0, 1);
  return multiply(multiply(t, t), subtract(3, multiply(2, t)));
}

export const ARITHMETIC: Partial<Record<string, Scalar>> = {
  '+': add,
  '-': subtract,
  '*': multiply,
  '/': divide,
  '%': (a, b) => subtract(a, multiply(b, trunc(divide(a, b)))),
};

export const COMPARISONS: Partial<Record<string, Scalar>> = {
  '<': less,
  '>': (a, b) => less(b, a),
  '<=': (a, b) => not(less(b, a)),
  '>=': (a, b) => not(less(a, b)),
  '==': (a, b) => not(differs(a, b)),
  '!=': differs,
};

export const LOGIC: Partial<Record<string, Scalar>> = { '&&': min, '&': min, '||': max, '|': max };

/** These act on each part of a vector. */
const OF_NUMBERS: Record<string, Scalar> = {
  ...{ abs, atan2, clamp, cos, exp, floor, log, max, min, pow, sign, sin, smoothstep, sqrt, trunc },
  acos: (x) => atan2(cosineOfSine(x), x),
  asin: (x) => atan2(x, cosineOfSine(x)),
  atan: (x) => atan2(x, 1),
  ceil: (x) => negate(floor(negate(x))),
  cosh: (x) => multiply(0.5, add(exp(x), exp(negate(x)))),
  degrees: (x) => multiply(x, 1 / DEGREE),
  exp2: (x) => exp(multiply(x, Math.LN2)),
  fma: (a, b, c) => add(multiply(a, b), c),
  fract: (x) => subtract(x, floor(x)),
  inverseSqrt: (x) => divide(1, sqrt(x)),
  log2: (x) => multiply(log(x), Math.LOG2E),
  mix: (a, b, share) => add(multiply(a, not(share)), multiply(b, share)),
  radians: (x) => multiply(x, DEGREE),
  round: (x) => floor(add(x, 0.5)),
  saturate: (x) => clamp(x, 0, 1),
  sinh: (x) => multiply(0.5, subtract(exp(x), exp(negate(x)))),
  step: (edge, x) => not(less(x, edge)),
  tan: (x) => divide(sin(x), cos(x)),
  tanh: (x) => subtract(1, divide(2, add(exp(multiply(2, clamp(x, -20, 20))), 1))),
};

/** A number stands for each part of the vectors beside it. */
export function partByPart(scalar: Scalar, ...values: Vector[]): Vector {
  const sizes = [...new Set(values.map(({ length }) => length).filter((size) => size > 1))];
  if (sizes.length > 1) throw new InputError(`it mixes vectors of ${sizes.join(' and ')} parts`);
  return Array.from({ length: sizes.at(0) ?? 1 }, (_, k) => scalar(...values.map((parts) => parts[k % parts.length])));
}

function dot(a: Vector, b: Vector): Term {
  if (a.length === 1 || b.length === 1) throw new InputError('it needs vectors, and not numbers');
  return partByPart(multiply, a, b).reduce((sum, product) => add(sum, product));
}

function cross(a: Vector, b: Vector): Vector {
  if (a.length !== 3 || b.length !== 3) throw new InputError('it needs two vectors of 3 parts');
  return [1, 2, 0].map((k) => subtract(multiply(a[k], b[(k + 1) % 3]), multiply(a[(k + 1) % 3], b[k])));
}

const length = (a: Vector): Vector => [a.length === 1 ? abs(a[0]) : sqrt(dot(a, a))];

const OF_VECTORS: Record<string, (...values: Vector[]) => Vector> = {
  cross,
  distance: (a, b) => length(partByPart(subtract, a, b)),
  dot: (a, b) => [dot(a, b)],
  length,
  normalize: (a) => partByPart(divide, a, [sqrt(dot(a, a))]),
  reflect: (ray, normal) => partByPart(subtract, ray, partByPart(multiply, [multiply(2, dot(ray, normal))], normal)),
};

interface BuiltIn {
  argumentCount: number;
  call(...values: Vector[]): Vector;
}

export const FUNCTIONS = new Map<string, BuiltIn>([
  ...Object.entries(OF_VECTORS).map(([name, call]) => [name, { argumentCount: call.length, call }] as const),
  ...Object.entries(OF_NUMBERS).map(
    ([name, scalar]) =>
      [name, { argumentCount: scalar.length, call: (...values: Vector[]) => partByPart(scalar, ...values) }] as const,
  ),
]);
