// WGSL's built-in functions, by their definitions in section 17 of the specification.

import { IMPORTS } from './module.js';
import type { Operators } from './operators.js';
import {
  commonType,
  converted,
  isFloat,
  itemsOf,
  kindOf,
  literal,
  refuse,
  scalarsOf,
  scalarTypeOf,
  typeNameOf,
  unsupported,
  vectorOf,
  type Scalar,
  type Value,
} from './values.js';

interface Builtin {
  arity: number;
  /** Floats, unless it is said. */
  takes?: 'numbers' | 'booleans';
  /** Its arguments are scalars or vectors of one size, unless this says otherwise. */
  suits?: (args: Value[]) => boolean;
  call(operators: Operators, args: Value[]): Value;
}

const number = (value: number): Scalar => literal(value, Number.isInteger(value) ? 'AbstractInt' : 'AbstractFloat');
const haveOneShape = (args: Value[]): boolean =>
  args.every((arg) => ['scalar', 'vector'].includes(kindOf(arg)) && itemsOf(arg).length === itemsOf(args[0]).length);
const areVectors = (args: Value[]): boolean => haveOneShape(args) && kindOf(args[0]) === 'vector';
const endsInScalarOrSame = (args: Value[]): boolean => haveOneShape(kindOf(args[2]) === 'scalar' ? args.slice(0, 2) : args);

/** One of the assembler's operations, on each component. */
function apply(operators: Operators, name: string, ...args: Value[]): Value {
  const type = commonType(args, name);
  const operands = args.map((arg) => converted(arg, type));
  return operators.each(operands, (scalars) => operators.operate(name, scalars, type));
}

function choose(operators: Operators, ifFalse: Value, ifTrue: Value, condition: Value): Value {
  return operators.each([ifFalse, ifTrue, condition], ([a, b, test]) => operators.select(a, b, test));
}

const primitive = (name: string, arity: number, takes?: 'numbers'): [string, Builtin] => [
  name,
  { arity, takes, call: (operators, args) => apply(operators, name, ...args) },
];

const clamp = (o: Operators, x: Value, least: Value, greatest: Value): Value =>
  apply(o, 'min', apply(o, 'max', x, least), greatest);
const lengthOf = (o: Operators, x: Value): Value => apply(o, 'sqrt', o.dot(x, x));
/** 1 where a comparison holds and else 0, in the type of `a`. */
const indicator = (o: Operators, comparison: string, a: Value, b: Value): Value =>
  o.each([a, b], ([x, y]) => o.operate(comparison, [x, y], x.type));

const BUILTINS: Record<string, Builtin> = {
  ...Object.fromEntries(Object.entries(IMPORTS).map(([name, arity]) => primitive(name, arity))),
  ...Object.fromEntries(['ceil', 'floor', 'trunc', 'round', 'sqrt'].map((name) => primitive(name, 1))),
  ...Object.fromEntries(['min', 'max'].map((name) => primitive(name, 2, 'numbers'))),
  abs: {
    arity: 1,
    takes: 'numbers',
    call(o, [x]) {
      // The least i32 is its own absolute value, as negating it gives.
      const isNegative = o.each([x], ([a]) => o.operate('<', [a, literal(0, a.type)], 'bool'));
      return scalarTypeOf(x) === 'i32' ? choose(o, x, o.unary('-', x), isNegative) : apply(o, 'abs', x);
    },
  },
  clamp: { arity: 3, takes: 'numbers', call: (o, [x, least, greatest]) => clamp(o, x, least, greatest) },
  saturate: { arity: 1, call: (o, [x]) => clamp(o, x, number(0), number(1)) },
  sign: {
    arity: 1,
    takes: 'numbers',
    suits: (args) => haveOneShape(args) && scalarTypeOf(args[0]) !== 'u32',
    call: (o, [x]) => o.binary('-', indicator(o, '>', x, number(0)), indicator(o, '<', x, number(0))),
  },
  step: { arity: 2, call: (o, [edge, x]) => indicator(o, '<=', edge, x) },
  fract: { arity: 1, call: (o, [x]) => o.binary('-', x, apply(o, 'floor', x)) },
  inverseSqrt: { arity: 1, call: (o, [x]) => o.binary('/', number(1), apply(o, 'sqrt', x)) },
  exp2: { arity: 1, call: (o, [x]) => apply(o, 'pow', number(2), x) },
  radians: { arity: 1, call: (o, [x]) => o.binary('*', x, number(Math.PI / 180)) },
  degrees: { arity: 1, call: (o, [x]) => o.binary('*', x, number(180 / Math.PI)) },
  fma: { arity: 3, call: (o, [a, b, c]) => o.binary('+', o.binary('*', a, b), c) },
  mix: {
    arity: 3,
    suits: endsInScalarOrSame,
    call: (o, [a, b, share]) => o.binary('+', o.binary('*', a, o.binary('-', number(1), share)), o.binary('*', b, share)),
  },
  smoothstep: {
    arity: 3,
    call(o, [low, high, x]) {
      const t = clamp(o, o.binary('/', o.binary('-', x, low), o.binary('-', high, low)), number(0), number(1));
      return o.binary('*', o.binary('*', t, t), o.binary('-', number(3), o.binary('*', number(2), t)));
    },
  },
  dot: { arity: 2, takes: 'numbers', suits: areVectors, call: (o, [a, b]) => o.dot(a, b) },
  length: { arity: 1, call: (o, [x]) => lengthOf(o, x) },
  distance: { arity: 2, call: (o, [a, b]) => lengthOf(o, o.binary('-', a, b)) },
  normalize: { arity: 1, suits: areVectors, call: (o, [x]) => o.binary('/', x, lengthOf(o, x)) },
  cross: {
    arity: 2,
    suits: (args) => areVectors(args) && itemsOf(args[0]).length === 3,
    call(o, [a, b]) {
      const turned = (vector: Value, by: number): Value => vectorOf([0, 1, 2].map((i) => itemsOf(vector)[(i + by) % 3]));
      return o.binary('-', o.binary('*', turned(a, 1), turned(b, 2)), o.binary('*', turned(a, 2), turned(b, 1)));
    },
  },
  transpose: {
    arity: 1,
    suits: ([matrix]) => kindOf(matrix) === 'matrix',
    call(_, [matrix]) {
      const columns = itemsOf(matrix).map(itemsOf);
      return { kind: 'matrix', items: columns[0].map((_, row) => vectorOf(columns.map((column) => column[row]))) };
    },
  },
  all: { arity: 1, takes: 'booleans', call: (o, [x]) => itemsOf(x).reduce((a, b) => o.binary('&', a, b)) },
  any: { arity: 1, takes: 'booleans', call: (o, [x]) => itemsOf(x).reduce((a, b) => o.binary('|', a, b)) },
};

export function callBuiltin(operators: Operators, name: string, args: Value[]): Value {
  const mismatch = (): never => refuse(`${name} cannot take (${args.map(typeNameOf).join(', ')})`);
  if (name === 'select') {
    if (args.length !== 3 || !endsInScalarOrSame(args) || scalarTypeOf(args[2]) !== 'bool') mismatch();
    const type = commonType(args.slice(0, 2), name);
    const chosen = choose(operators, converted(args[0], type), converted(args[1], type), args[2]);
    return converted(chosen, commonType(scalarsOf(chosen), name));
  }
  if (!Object.hasOwn(BUILTINS, name)) unsupported(`the function "${name}"`);
  const builtin = BUILTINS[name];
  if (args.length !== builtin.arity || !(builtin.suits ?? haveOneShape)(args)) mismatch();
  const given = commonType(args, name);
  const type = given === 'AbstractInt' && !builtin.takes ? 'AbstractFloat' : given;
  if (builtin.takes ? (type === 'bool') !== (builtin.takes === 'booleans') : !isFloat(type)) mismatch();
  return builtin.call(
    operators,
    args.map((arg) => converted(arg, type)),
  );
}
