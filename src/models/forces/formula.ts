// A user's formula, reduced to a few operations on single numbers. The host evaluates it, and the engine writes it as WGSL.
import { InputError } from '../../basics/errors.js';

const OPERATIONS = {
  add: (a: number, b: number): number => a + b,
  subtract: (a: number, b: number): number => a - b,
  multiply: (a: number, b: number): number => a * b,
  divide: (a: number, b: number): number => a / b,
  less: (a: number, b: number): number => Number(a < b),
  select: (ifFalse: number, ifTrue: number, condition: number): number => (condition ? ifTrue : ifFalse),
  min: Math.min,
  max: Math.max,
  floor: Math.floor,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  atan2: Math.atan2,
};
export type Operation = keyof typeof OPERATIONS;

export const VECTOR_INPUTS = ['position_km', 'velocity_km_s', 'sun_km', 'moon_km', 'sun_velocity_km_s'] as const;
/** The last two are the parameters that are the axes of a map. */
export const SURFACE_INPUTS = ['amr', 'xParameter', 'yParameter'] as const;
export type InputName = (typeof VECTOR_INPUTS)[number] | (typeof SURFACE_INPUTS)[number] | 'days' | 'sunlight';

export interface Input {
  name: InputName;
  /** Of a vector. */
  part?: number;
}

/** A term that is used twice is one object, and is computed once. */
export type Term = number | Input | { operation: Operation; operands: Term[] };

const GREATEST_F32 = 3.4e38;
/** An adapter may round anything smaller to zero. */
const LEAST_F32 = 1.18e-38;

export function applied(operation: Operation, values: number[]): number {
  const compute: (...values: number[]) => number = OPERATIONS[operation];
  return compute(...values);
}

/** An operation on constants is done at once, in f64. */
export function termOf(operation: Operation, ...operands: Term[]): Term {
  const constants = operands.filter((operand) => typeof operand === 'number');
  if (constants.length === operands.length) return applied(operation, constants);
  for (const constant of constants) checkConstant(constant);
  return { operation, operands };
}

export function checkConstant(value: number): void {
  const size = Math.abs(value);
  if (size !== 0 && !(size > LEAST_F32 && size < GREATEST_F32))
    throw new InputError(`a constant is ${value}, which f32 cannot hold`);
}

interface Visitor<T> {
  constant(value: number): T;
  input(input: Input): T;
  operation(operation: Operation, operands: T[], term: Term): T;
}

/** Visits each term once, after its operands. */
export function visit<T>(terms: Term[], visitor: Visitor<T>): T[] {
  const seen = new Map<Term, T>();
  const resultOf = (term: Term): T => {
    if (typeof term === 'number') return visitor.constant(term);
    if ('name' in term) return visitor.input(term);
    const result = seen.get(term) ?? visitor.operation(term.operation, term.operands.map(resultOf), term);
    seen.set(term, result);
    return result;
  };
  return terms.map(resultOf);
}

/** NaN stands for whatever would not be finite in f32. */
export function evaluate(terms: Term[], input: (input: Input) => number): number[] {
  const operation = (name: Operation, operands: number[]): number => {
    const value = applied(name, operands);
    return Math.abs(value) < GREATEST_F32 ? value : NaN;
  };
  return visit(terms, { constant: (value) => value, input, operation });
}

/** The inputs that some terms read, and the operations that they do. */
export function namesIn(terms: Term[]): Set<InputName | Operation> {
  const names = new Set<InputName | Operation>();
  visit(terms, { constant: () => names, input: ({ name }) => names.add(name), operation: (name) => names.add(name) });
  return names;
}
