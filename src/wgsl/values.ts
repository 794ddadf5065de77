import type { Assembler, Scalar } from './assembler.js';

/** A vector, matrix, array or struct, held as its scalars. A type is held as its zero value. */
export interface Composite {
  kind: 'vector' | 'matrix' | 'array' | 'struct';
  items: Value[];
  names?: string[];
}
export type Value = Scalar | Composite;

export const isScalar = (value: Value): value is Scalar => !('items' in value);
export const literal = (constant: number, integer = false): Scalar => ({ constant, integer });
export const itemsOf = (value: Value): Value[] => (isScalar(value) ? [value] : value.items);
export const scalarsOf = (value: Value): Scalar[] => (isScalar(value) ? [value] : value.items.flatMap(scalarsOf));
export const vectorOf = (items: Value[]): Value => (items.length === 1 ? items[0] : { kind: 'vector', items });
export const constantOf = (value: Value): number | undefined => ('constant' in value ? value.constant : undefined);

export function mapScalars(shape: Value, replace: (scalar: Scalar, index: number) => Scalar): Value {
  let index = 0;
  const walk = (value: Value): Value => (isScalar(value) ? replace(value, index++) : { ...value, items: value.items.map(walk) });
  return walk(shape);
}

const FOLDS: Partial<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '>': (a, b) => Number(a > b),
  negate: (a) => -a,
  trunc: Math.trunc,
  log: Math.log,
};

/** WGSL's operators and built-in functions, with constants folded. */
export class Arithmetic {
  constructor(private readonly assembler: Assembler) {}

  binary(operator: string, left: Value, right: Value): Value {
    if (operator === '*' && !isScalar(left) && left.kind === 'matrix' && !isScalar(right)) {
      const times = (v: Value): Value => this.sum(left.items.map((column, i) => this.each('*', column, itemsOf(v)[i])));
      return right.kind === 'matrix' ? { kind: 'matrix', items: right.items.map(times) } : times(right);
    }
    const result = this.each(operator === '&&' ? '&' : operator === '||' ? '|' : operator, left, right);
    return operator === '/' && scalarsOf(result)[0].integer ? this.each('trunc', result) : result;
  }

  builtin(name: string, args: Value[]): Value {
    const [a, b, c] = args;
    switch (name) {
      case 'dot':
        return this.sum(itemsOf(this.each('*', a, b)));
      case 'clamp':
        return this.each('min', this.each('max', a, b), c);
      case 'inverseSqrt':
        return this.each('/', literal(1), this.each('sqrt', a));
      case 'transpose':
        return {
          kind: 'matrix',
          items: itemsOf(itemsOf(a)[0]).map((_, i) => vectorOf(itemsOf(a).map((column) => itemsOf(column)[i]))),
        };
      default:
        return this.each(name, ...args);
    }
  }

  /** Applies an operation scalar by scalar; a scalar operand serves all. */
  each(name: string, ...operands: Value[]): Value {
    const lists = operands.map(scalarsOf);
    const shape = operands.find((operand) => !isScalar(operand)) ?? operands[0];
    return mapScalars(shape, (_, i) =>
      this.scalar(
        name,
        lists.map((list) => list[i % list.length]),
      ),
    );
  }

  private sum(terms: Value[]): Value {
    return terms.reduce((total, term) => this.each('+', total, term));
  }

  private scalar(name: string, operands: Scalar[]): Scalar {
    if (name === 'select') return this.assembler.select(operands[0], operands[1], operands[2]);
    const integer = operands.every((operand) => operand.integer);
    const constants = operands.map(constantOf);
    const [a, b] = constants;
    const fold = FOLDS[name];
    if (fold && a !== undefined && !constants.includes(undefined)) return literal(fold(a, b ?? 0), integer);
    if (name === '*' && (a === 0 || b === 0)) return literal(0, integer);
    if ((name === '*' && a === 1) || (name === '+' && a === 0)) return { ...operands[1], integer };
    if ((name === '*' && b === 1) || ((name === '+' || name === '-') && b === 0)) return { ...operands[0], integer };
    return this.assembler.operate(name, operands, integer);
  }
}
