import { ShaderError } from '../../basics/errors.js';

export type ScalarType = 'AbstractInt' | 'AbstractFloat' | 'i32' | 'u32' | 'f32' | 'bool';

/** A number that is known when compiling, or the WebAssembly local that holds it. */
export type Scalar = ({ constant: number } | { local: number }) & { type: ScalarType };

/** A vector, matrix, array or struct, held as its scalars. A type is held as its zero value. */
export interface Composite {
  kind: 'vector' | 'matrix' | 'array' | 'struct';
  items: Value[];
  struct?: { name: string; members: string[] };
}
export type Value = Scalar | Composite;

export const isScalar = (value: Value): value is Scalar => !('items' in value);
export const kindOf = (value: Value): Composite['kind'] | 'scalar' => (isScalar(value) ? 'scalar' : value.kind);
export const literal = (constant: number, type: ScalarType): Scalar => ({ constant, type });
export const itemsOf = (value: Value): Value[] => (isScalar(value) ? [value] : value.items);
export const vectorOf = (items: Value[]): Value => (items.length === 1 ? items[0] : { kind: 'vector', items });
export const constantOf = (value: Value): number | undefined => ('constant' in value ? value.constant : undefined);
export const scalarTypeOf = (value: Value): ScalarType => (isScalar(value) ? value.type : scalarTypeOf(value.items[0]));

export const isFloat = (type: ScalarType): boolean => type === 'f32' || type === 'AbstractFloat';
export const isInteger = (type: ScalarType): boolean => type === 'i32' || type === 'u32' || type === 'AbstractInt';
export const isAbstract = (type: ScalarType): boolean => type === 'AbstractInt' || type === 'AbstractFloat';
export const concreteType = (type: ScalarType): ScalarType =>
  type === 'AbstractInt' ? 'i32' : type === 'AbstractFloat' ? 'f32' : type;

export function scalarsOf(value: Value): Scalar[] {
  const scalars: Scalar[] = [];
  const walk = (item: Value): void => {
    if (isScalar(item)) scalars.push(item);
    else item.items.forEach(walk);
  };
  walk(value);
  return scalars;
}

export function refuse(reason: string): never {
  throw new ShaderError(`WGSL: ${reason}`);
}

export const unsupported = (what: string): never => refuse(`${what} is not supported on the CPU`);

/** As WGSL spells it. */
export function typeNameOf(value: Value): string {
  if (isScalar(value)) return value.type;
  const { kind, items, struct } = value;
  if (struct) return struct.name;
  if (kind === 'array') return `array<${typeNameOf(items[0])}, ${items.length}>`;
  const shape = kind === 'vector' ? `vec${items.length}` : `mat${items.length}x${itemsOf(items[0]).length}`;
  return `${shape}<${scalarTypeOf(value)}>`;
}

export function mapScalars(shape: Value, replace: (scalar: Scalar, index: number) => Scalar): Value {
  let index = 0;
  const walk = (value: Value): Value =>
    isScalar(value) ? replace(value, index++) : { kind: value.kind, items: value.items.map(walk), struct: value.struct };
  return walk(shape);
}

/** WGSL's automatic conversions, which only abstract numbers have (section 6.1.2 of the specification). */
const converts = (from: ScalarType, to: ScalarType): boolean =>
  from === to || (from === 'AbstractInt' && to !== 'bool') || (from === 'AbstractFloat' && to === 'f32');

const INTEGER_RANGES: Partial<Record<ScalarType, [number, number]>> = { i32: [-(2 ** 31), 2 ** 31 - 1], u32: [0, 2 ** 32 - 1] };

export function checkedLiteral(constant: number, type: ScalarType): Scalar {
  const [least, greatest] = INTEGER_RANGES[type] ?? [-Number.MAX_VALUE, Number.MAX_VALUE];
  if (!(constant >= least && constant <= greatest)) refuse(`the constant ${constant} does not fit into ${type}`);
  if (type === 'AbstractInt' && !Number.isSafeInteger(constant)) unsupported(`the integer ${constant}, beyond 2^53,`);
  return literal(isInteger(type) ? constant + 0 : constant, type);
}

/** Converts each scalar automatically. */
export function converted(value: Value, type: ScalarType): Value {
  if (isScalar(value) && value.type === type) return value;
  return mapScalars(value, (scalar) => {
    if (scalar.type === type) return scalar;
    if (!converts(scalar.type, type) || !('constant' in scalar)) refuse(`${typeNameOf(value)} stands where ${type} is needed`);
    return checkedLiteral(scalar.constant, type);
  });
}

export const concretized = (value: Value): Value =>
  mapScalars(value, (scalar) => converted(scalar, concreteType(scalar.type)) as Scalar);

function fits(a: Value, b: Value, suits: (from: ScalarType, to: ScalarType) => boolean): boolean {
  if (isScalar(a) || isScalar(b)) return isScalar(a) && isScalar(b) && suits(a.type, b.type);
  // The members of a struct have been converted when it was made.
  if (a.struct ?? b.struct) return a.struct?.name === b.struct?.name;
  return a.kind === b.kind && a.items.length === b.items.length && a.items.every((item, i) => fits(item, b.items[i], suits));
}

/** Converts a value automatically to the type that `wanted` has. */
export function convertedLike(value: Value, wanted: Value): Value {
  if (fits(value, wanted, (from, to) => from === to)) return value;
  if (!fits(value, wanted, converts)) refuse(`${typeNameOf(value)} stands where ${typeNameOf(wanted)} is needed`);
  const scalars = scalarsOf(value);
  return mapScalars(wanted, ({ type }, i) => converted(scalars[i], type) as Scalar);
}

/** The type to which all the values' scalars convert. `subject` is what they are given to. */
export function commonType(values: Value[], subject: string): ScalarType {
  const types = values.map(scalarTypeOf);
  const common = types.find((to) => types.every((from) => converts(from, to)));
  return common ?? refuse(`${subject} cannot take ${values.map(typeNameOf).join(' and ')}`);
}
