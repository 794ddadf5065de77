// WGSL's value constructors (section 17.1 of the specification).

import type { Operators } from './operators.js';
import {
  commonType,
  converted,
  convertedLike,
  isFloat,
  isScalar,
  itemsOf,
  kindOf,
  literal,
  mapScalars,
  refuse,
  scalarsOf,
  scalarTypeOf,
  typeNameOf,
  type ScalarType,
  type Value,
} from './values.js';

const SUFFIXES: Partial<Record<string, ScalarType>> = { f: 'f32', i: 'i32', u: 'u32' };
const SHAPE = /^(?:vec([234])([fiu]?)|mat([234])x([234])(f?))$/;

export const repeated = (count: number, item: Value): Value[] => new Array<Value>(count).fill(item);

export const isPredeclaredType = (name: string): boolean => /^([fiu]32|bool|array)$/.test(name) || SHAPE.test(name);

/** Whether the name leaves the type of its components to a template or to its arguments. */
export const isGeneric = (name: string): boolean => /^(array|vec\d|mat\dx\d)$/.test(name);

/** The zero of a predeclared scalar, vector or matrix type. `component` serves if the name has no suffix. */
export function predeclaredZero(name: string, component: ScalarType): Value {
  const match = SHAPE.exec(name) as (string | undefined)[] | null;
  if (!match) return literal(0, name as ScalarType);
  const [, size, vectorSuffix, columns, rows, matrixSuffix] = match;
  const type = SUFFIXES[vectorSuffix ?? matrixSuffix ?? ''] ?? component;
  const vector: Value = { kind: 'vector', items: repeated(Number(size ?? rows), literal(0, type)) };
  if (size) return vector;
  return isFloat(type) ? { kind: 'matrix', items: repeated(Number(columns), vector) } : refuse(`a matrix cannot hold ${type}`);
}

/** A constructor like vec3(...) or array(...), which takes its type from its arguments. */
export function constructInferred(operators: Operators, name: string, args: Value[]): Value {
  const given = args.length ? commonType(args, name) : 'AbstractInt';
  if (name !== 'array') {
    const type = name.startsWith('mat') && given === 'AbstractInt' ? 'AbstractFloat' : given;
    return construct(
      operators,
      predeclaredZero(name, type),
      args.map((arg) => converted(arg, type)),
    );
  }
  if (args.length === 0) refuse('array() needs a type or elements');
  const model = args.find((arg) => scalarTypeOf(arg) === given) ?? args[0];
  return { kind: 'array', items: args.map((arg) => convertedLike(arg, model)) };
}

/** The constructor of the type whose zero is given. */
export function construct(operators: Operators, zero: Value, args: Value[]): Value {
  const mismatch = (): never => refuse(`${typeNameOf(zero)} cannot be made from (${args.map(typeNameOf).join(', ')})`);
  if (args.length === 0) return zero;
  const items = itemsOf(zero);
  const isByItems =
    kindOf(zero) === 'struct' || kindOf(zero) === 'array' || (kindOf(zero) === 'matrix' && kindOf(args[0]) === 'vector');
  if (isByItems && !isScalar(zero))
    return args.length === items.length ? { ...zero, items: args.map((arg, i) => convertedLike(arg, items[i])) } : mismatch();

  const type = scalarTypeOf(zero);
  const scalars = args.flatMap(scalarsOf);
  const count = scalarsOf(zero).length;
  const isConversion = args.length === 1 && kindOf(args[0]) === kindOf(zero) && itemsOf(args[0]).length === items.length;
  if (isConversion && scalars.length === count)
    return mapScalars(zero, (_, i) => (scalars[i].type === type ? scalars[i] : operators.cast(scalars[i], type)));
  const parts = kindOf(zero) === 'vector' ? ['scalar', 'vector'] : ['scalar'];
  const isSplat = kindOf(zero) === 'vector' && scalars.length === 1;
  if (!args.every((arg) => parts.includes(kindOf(arg))) || (scalars.length !== count && !isSplat)) mismatch();
  const components = scalarsOf(converted({ kind: 'array', items: scalars }, type));
  return mapScalars(zero, (_, i) => components[i % components.length]);
}
