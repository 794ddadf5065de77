import type { Assembler } from './assembler.js';
import {
  checkedLiteral,
  commonType,
  concreteType,
  constantOf,
  converted,
  isAbstract,
  isFloat,
  isInteger,
  isScalar,
  itemsOf,
  kindOf,
  literal,
  mapScalars,
  refuse,
  scalarsOf,
  scalarTypeOf,
  typeNameOf,
  vectorOf,
  type Scalar,
  type ScalarType,
  type Value,
} from './values.js';

const roundToEven = (x: number): number => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));

/** What the assembler's operations give for constants. Any other is the function of Math with its name. */
const FOLDS: Partial<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '==': (a, b) => Number(a === b),
  '!=': (a, b) => Number(a !== b),
  '<': (a, b) => Number(a < b),
  '>': (a, b) => Number(a > b),
  '<=': (a, b) => Number(a <= b),
  '>=': (a, b) => Number(a >= b),
  negate: (a) => -a,
  round: roundToEven,
};

/** Exact, and so right for abstract integers too. Concrete ones are wrapped afterwards. */
const INTEGER_FOLDS: Record<string, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
};

const COMPARISONS = ['==', '!=', '<', '>', '<=', '>='];
const ARITHMETIC = ['+', '-', '*', '/', '%'];

/** WGSL's operators (section 8 of the specification), with constants folded. */
export class Operators {
  constructor(private readonly assembler: Assembler) {}

  binary(operator: string, left: Value, right: Value): Value {
    const mismatch = (): never => refuse(`"${operator}" cannot take ${typeNameOf(left)} and ${typeNameOf(right)}`);
    const kinds = [kindOf(left), kindOf(right)];
    if (kinds.includes('array') || kinds.includes('struct')) mismatch();
    const haveOneShape =
      kinds[0] === kinds[1] &&
      itemsOf(left).length === itemsOf(right).length &&
      scalarsOf(left).length === scalarsOf(right).length;
    if (operator === '<<' || operator === '>>')
      return haveOneShape && isInteger(scalarTypeOf(left)) ? this.shift(operator, left, right) : mismatch();

    const type = commonType([left, right], `"${operator}"`);
    const operands = [converted(left, type), converted(right, type)];
    if (operator === '*' && kinds.includes('matrix') && !kinds.includes('scalar'))
      return this.matrixProduct(operands[0], operands[1]) ?? mismatch();
    const takesScalar = kinds.includes('matrix') ? operator === '*' : ARITHMETIC.includes(operator);
    if (!haveOneShape && !(takesScalar && kinds.includes('scalar'))) mismatch();
    if (kinds.includes('matrix') && !['+', '-', '*'].includes(operator)) mismatch();
    const suitsBool = ['==', '!=', '&', '|'].includes(operator);
    if (type === 'bool' ? !suitsBool : isFloat(type) && ['&', '|', '^'].includes(operator)) mismatch();
    return this.each(operands, ([a, b]) => this.scalarBinary(operator, a, b));
  }

  unary(operator: '-' | '!' | '~', operand: Value): Value {
    const type = scalarTypeOf(operand);
    const suits = { '-': type !== 'bool' && type !== 'u32', '!': type === 'bool', '~': isInteger(type) }[operator];
    if (!suits || !['scalar', 'vector'].includes(kindOf(operand))) refuse(`"${operator}" cannot take ${typeNameOf(operand)}`);
    return this.each([operand], ([a]) => {
      if (operator === '!') return this.operate('==', [a, literal(0, type)], 'bool');
      if (operator === '~') return this.integerOperation('-', literal(type === 'u32' ? 2 ** 32 - 1 : -1, type), a);
      return isFloat(type) ? this.operate('negate', [a], type) : this.integerOperation('-', literal(0, type), a);
    });
  }

  /** What the constructor of a scalar type makes of a scalar. */
  cast(scalar: Scalar, type: ScalarType): Scalar {
    if (scalar.type === 'AbstractInt' && type !== 'bool') return converted(scalar, type) as Scalar;
    if (type === 'bool') return this.operate('!=', [scalar, literal(0, scalar.type)], type);
    if (type === scalar.type) return scalar;
    if (type === 'f32' || scalar.type === 'bool')
      return 'local' in scalar ? this.assembler.convert(scalar, type) : { ...scalar, type };
    if (isInteger(scalar.type)) return this.wrapped(scalar, type);
    // A float is clamped to the integers that an f32 can hold.
    const [least, greatest] = type === 'i32' ? [-(2 ** 31), 2 ** 31 - 128] : [0, 2 ** 32 - 256];
    const raised = this.operate('max', [scalar, literal(least, 'f32')], 'f32');
    const clamped = this.operate('min', [raised, literal(greatest, 'f32')], 'f32');
    return this.wrapped('constant' in clamped ? literal(Math.trunc(clamped.constant), type) : clamped, type);
  }

  select(ifFalse: Scalar, ifTrue: Scalar, condition: Scalar): Scalar {
    if ('constant' in condition) return condition.constant ? ifTrue : ifFalse;
    const type = concreteType(ifFalse.type);
    return this.assembler.select(converted(ifFalse, type) as Scalar, converted(ifTrue, type) as Scalar, condition);
  }

  /** Applies an operation scalar by scalar; a scalar operand serves all. */
  each(operands: Value[], operation: (scalars: Scalar[]) => Scalar): Value {
    const lists = operands.map(scalarsOf);
    const shape = operands.find((operand) => !isScalar(operand)) ?? operands[0];
    return mapScalars(shape, (_, i) => operation(lists.map((list) => list[i % list.length])));
  }

  sum(terms: Value[]): Value {
    return terms.reduce((total, term) => this.binary('+', total, term));
  }

  dot(left: Value, right: Value): Value {
    return this.sum(itemsOf(this.binary('*', left, right)));
  }

  /** One of the assembler's operations, whose result has `type`. */
  operate(name: string, operands: Scalar[], type: ScalarType): Scalar {
    const [a, b] = operands.map(constantOf);
    if (a !== undefined && (operands.length === 1 || b !== undefined)) {
      const fold = FOLDS[name] ?? (Reflect.get(Math, name) as (a: number, b?: number) => number);
      const value = fold(a, b ?? 0);
      return isAbstract(type) ? checkedLiteral(value, type) : literal(value, type);
    }
    // WGSL lets a compiler assume that numbers are finite.
    if (name === '*' && (a === 0 || b === 0)) return literal(0, type);
    if ((name === '*' && a === 1) || (name === '+' && a === 0)) return operands[1];
    if ((name === '*' && b === 1) || ((name === '+' || name === '-') && b === 0)) return operands[0];
    return this.assembler.operate(name, operands, type);
  }

  private scalarBinary(operator: string, a: Scalar, b: Scalar): Scalar {
    const { type } = a;
    if (COMPARISONS.includes(operator)) return this.operate(operator, [a, b], 'bool');
    if (operator === '%') return this.scalarBinary('-', a, this.scalarBinary('*', this.divisor(b), this.wholeQuotient(a, b)));
    if (isFloat(type)) return this.operate(operator, [a, b], type);
    return operator === '/' ? this.wholeQuotient(a, b) : this.integerOperation(operator, a, b);
  }

  /** An integer division by zero gives the dividend, and a remainder of zero. */
  private divisor(b: Scalar): Scalar {
    if (b.type !== 'i32' && b.type !== 'u32') return b;
    return this.select(b, literal(1, b.type), this.operate('==', [b, literal(0, b.type)], 'bool'));
  }

  private wholeQuotient(a: Scalar, b: Scalar): Scalar {
    const quotientType = isAbstract(a.type) ? 'AbstractFloat' : a.type;
    const quotient = this.operate('trunc', [this.operate('/', [a, this.divisor(b)], quotientType)], a.type);
    return a.type === 'i32' || a.type === 'u32' ? this.wrapped(quotient, a.type) : quotient;
  }

  private wrapped(scalar: Scalar, type: ScalarType): Scalar {
    return 'local' in scalar
      ? this.assembler.convert(scalar, type)
      : this.integerOperation('|', { ...scalar, type }, literal(0, type));
  }

  private integerOperation(operator: string, a: Scalar, b: Scalar): Scalar {
    if (!('constant' in a && 'constant' in b)) return this.assembler.operateOnIntegers(operator, a, b);
    const exact = INTEGER_FOLDS[operator](BigInt(a.constant), BigInt(b.constant));
    if (a.type === 'AbstractInt') return checkedLiteral(Number(exact), a.type);
    return literal(Number(a.type === 'i32' ? BigInt.asIntN(32, exact) : BigInt.asUintN(32, exact)), a.type);
  }

  private shift(operator: string, left: Value, right: Value): Value {
    const amounts = converted(right, 'u32');
    const isConstant = scalarsOf(amounts).every((amount) => 'constant' in amount);
    const shifted = isConstant ? left : converted(left, concreteType(scalarTypeOf(left)));
    return this.each([shifted, amounts], ([a, b]) =>
      this.integerOperation(operator, a, this.integerOperation('&', b, literal(isAbstract(a.type) ? 63 : 31, 'u32'))),
    );
  }

  /** Undefined if the sizes do not match. */
  private matrixProduct(left: Value, right: Value): Value | undefined {
    const leftItems = itemsOf(left);
    const rightItems = itemsOf(right);
    const inner = kindOf(right) === 'matrix' ? itemsOf(rightItems[0]).length : rightItems.length;
    if (leftItems.length !== inner) return undefined;
    if (kindOf(left) === 'vector') return vectorOf(rightItems.map((column) => this.dot(left, column)));
    const times = (vector: Value): Value => this.sum(leftItems.map((column, i) => this.binary('*', column, itemsOf(vector)[i])));
    return kindOf(right) === 'matrix' ? { kind: 'matrix', items: rightItems.map(times) } : times(right);
  }
}
