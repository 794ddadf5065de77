import { Assembler, type Exit } from './assembler.js';
import { call, CODE, get, IMPORTS, moduleOf, set, TYPE, unsigned } from './module.js';
import { isInteger, literal, refuse, type Scalar, type ScalarType } from './values.js';

// The opcodes are those of section 5.4 of the WebAssembly core specification.
const FROM_I32 = 0xb7;
const FROM_U32 = 0xb8;
const TO_I32 = [0xfc, 0x02];
/** By way of i64, so that any whole number keeps its low 32 bits. */
const TO_LOW_BITS = [0xfc, 0x06, 0xa7];
const LOAD = 0x2b;
const STORE = 0x39;
const NOT_EQUAL = 0x62;
// prettier-ignore
const ON_FLOATS: Record<string, number[]> = {
  abs: [0x99], negate: [0x9a], ceil: [0x9b], floor: [0x9c], trunc: [0x9d], round: [0x9e], sqrt: [0x9f], fround: [0xb6, 0xbb],
  '+': [0xa0], '-': [0xa1], '*': [0xa2], '/': [0xa3], min: [0xa4], max: [0xa5],
  ...Object.fromEntries(['==', '!=', '<', '>', '<=', '>='].map((name, i) => [name, [0x61 + i, FROM_I32]])),
  ...Object.fromEntries(Object.keys(IMPORTS).map((name) => [name, call(name)])),
};
// prettier-ignore
const ON_INTEGERS: Record<string, number> = {
  '+': 0x6a, '-': 0x6b, '*': 0x6c, '&': 0x71, '|': 0x72, '^': 0x73, '<<': 0x74, '>>': 0x75,
};
const UNSIGNED_SHIFT = 0x76;
const COUNTED = new Set(['+', '-', '*', '/', 'sqrt', ...Object.keys(IMPORTS)]);
/** The local that counts arithmetic. The function returns it. */
const TALLY = 1;

/** Runs one invocation, in which every number, index and truth value is an f64. */
export class F64Assembler extends Assembler {
  readonly lanes = 1;
  private readonly exits: (Exit | undefined)[] = [];

  constructor(private readonly counting = false) {
    super(TALLY + 1);
  }

  invocation(): Scalar {
    return { local: 0, type: 'u32' };
  }

  operate(name: string, operands: Scalar[], type: ScalarType): Scalar {
    if (this.counting && type === 'f32' && COUNTED.has(name)) {
      this.push(literal(1, type));
      this.code.push(...get(TALLY), ...ON_FLOATS['+'], ...set(TALLY));
    }
    for (const operand of operands) this.push(operand);
    this.code.push(...ON_FLOATS[name]);
    return this.pop(type);
  }

  operateOnIntegers(operator: string, a: Scalar, b: Scalar): Scalar {
    for (const operand of [a, b]) {
      this.push(operand);
      this.code.push(...TO_LOW_BITS);
    }
    const isUnsigned = a.type === 'u32';
    this.code.push(isUnsigned && operator === '>>' ? UNSIGNED_SHIFT : ON_INTEGERS[operator], isUnsigned ? FROM_U32 : FROM_I32);
    return this.pop(a.type);
  }

  convert(value: Scalar, type: ScalarType): Scalar {
    const renamed = { ...value, type };
    return isInteger(type) && value.type !== 'bool' ? this.operateOnIntegers('|', renamed, literal(0, type)) : renamed;
  }

  select(ifFalse: Scalar, ifTrue: Scalar, condition: Scalar): Scalar {
    this.push(ifTrue);
    this.push(ifFalse);
    this.test(condition);
    this.code.push(CODE.select);
    return this.pop(ifFalse.type);
  }

  load(word: Scalar, types: ScalarType[]): Scalar[] {
    return types.map((type, offset) => {
      this.address(word);
      this.code.push(LOAD, 3, ...unsigned(8 * offset));
      return this.pop(type);
    });
  }

  store(word: Scalar, values: Scalar[]): void {
    for (const [offset, value] of values.entries()) {
      this.address(word);
      this.push(value);
      this.code.push(STORE, 3, ...unsigned(8 * offset));
    }
  }

  branch(condition: Scalar, then: () => void, otherwise?: () => void): void {
    this.test(condition);
    this.nest('if', undefined, () => {
      then();
      this.code.push(CODE.else);
      otherwise?.();
    });
  }

  block(exit: Exit, body: () => void): void {
    this.nest('block', exit, body);
  }

  loop(body: () => void): void {
    this.block('break', () => {
      this.nest('loop', undefined, () => {
        body();
        this.code.push(CODE.branch, 0);
      });
    });
  }

  leave(exit: Exit, condition?: Scalar): void {
    const target = this.exits.lastIndexOf(exit);
    if (target < this.exits.lastIndexOf('return')) refuse(`"${exit}" stands outside a loop`);
    if (condition) this.test(condition);
    this.code.push(condition ? CODE.branchIf : CODE.branch, ...unsigned(this.exits.length - 1 - target));
  }

  finish(): Uint8Array<ArrayBuffer> {
    return moduleOf([{ count: this.localCount + 1, type: TYPE.f64 }], this.code.concat(get(TALLY)));
  }

  protected push(value: Scalar): void {
    if ('local' in value) this.code.push(...get(value.local));
    else this.code.push(CODE.float, ...new Uint8Array(Float64Array.of(value.constant).buffer));
  }

  private nest(kind: 'block' | 'loop' | 'if', exit: Exit | undefined, body: () => void): void {
    this.code.push(CODE[kind], CODE.void);
    this.exits.push(exit);
    body();
    this.exits.pop();
    this.code.push(CODE.end);
  }

  private test(condition: Scalar): void {
    this.push(condition);
    this.push(literal(0, 'bool'));
    this.code.push(NOT_EQUAL);
  }

  private address(word: Scalar): void {
    this.push(word);
    this.code.push(...TO_I32, CODE.integer, 3, ON_INTEGERS['<<']);
  }
}
