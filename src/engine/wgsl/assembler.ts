/** Writes one WebAssembly function in which every number, index and truth value is an f64. */

import { refuse, type Scalar, type ScalarType } from './values.js';

/** Functions that the module imports from `Math`, with their numbers of arguments. */
// prettier-ignore
export const IMPORTS: Record<string, number> = {
  sin: 1, cos: 1, tan: 1, asin: 1, acos: 1, atan: 1, atan2: 2, sinh: 1, cosh: 1, tanh: 1, asinh: 1, acosh: 1, atanh: 1,
  exp: 1, log: 1, log2: 1, pow: 2,
};
/** The function's parameters: the invocation, then the word at which each binding starts. */
export const PARAMETERS = 6;

// The opcodes are those of section 5.4 of the WebAssembly core specification.
const F64 = 0x7c;
const FROM_I32 = 0xb7;
const FROM_U32 = 0xb8;
const TO_I32 = [0xfc, 0x02];
/** By way of i64, so that any whole number keeps its low 32 bits. */
const TO_LOW_BITS = [0xfc, 0x06, 0xa7];
// prettier-ignore
const CODE = {
  block: 0x02, loop: 0x03, if: 0x04, else: 0x05, end: 0x0b, branch: 0x0c, branchIf: 0x0d, call: 0x10, select: 0x1b, get: 0x20,
  set: 0x21, load: 0x2b, store: 0x39, void: 0x40, integer: 0x41, float: 0x44, notEqual: 0x62,
};
// prettier-ignore
const ON_FLOATS: Record<string, number[]> = {
  abs: [0x99], negate: [0x9a], ceil: [0x9b], floor: [0x9c], trunc: [0x9d], round: [0x9e], sqrt: [0x9f], fround: [0xb6, 0xbb],
  '+': [0xa0], '-': [0xa1], '*': [0xa2], '/': [0xa3], min: [0xa4], max: [0xa5],
  ...Object.fromEntries(['==', '!=', '<', '>', '<=', '>='].map((name, i) => [name, [0x61 + i, FROM_I32]])),
  ...Object.fromEntries(Object.keys(IMPORTS).map((name, i) => [name, [CODE.call, i]])),
};
const ON_INTEGERS: Record<string, number> = {
  '+': 0x6a,
  '-': 0x6b,
  '*': 0x6c,
  '&': 0x71,
  '|': 0x72,
  '^': 0x73,
  '<<': 0x74,
  '>>': 0x75,
};
const UNSIGNED_SHIFT = 0x76;
const COUNTED = new Set(['+', '-', '*', '/', 'sqrt', ...Object.keys(IMPORTS)]);

/** What a block can be left by. */
type Exit = 'break' | 'continue' | 'return';

export class Assembler {
  /** Locals are taken like a stack; setting this back frees those above it. */
  nextLocal = PARAMETERS;
  private localCount = PARAMETERS;
  private readonly code: number[] = [];
  private readonly exits: (Exit | undefined)[] = [];

  /** The local that counts arithmetic, if that is asked for. The function returns it. */
  private readonly tally?: number;

  constructor(counting = false) {
    if (counting) this.tally = this.allocate();
  }

  operate(name: string, operands: Scalar[], type: ScalarType): Scalar {
    if (this.tally !== undefined && type === 'f32' && COUNTED.has(name)) {
      this.push({ local: this.tally, type });
      this.push({ constant: 1, type });
      this.code.push(...ON_FLOATS['+'], CODE.set, ...unsigned(this.tally));
    }
    for (const operand of operands) this.push(operand);
    this.code.push(...ON_FLOATS[name]);
    return this.pop(type);
  }

  /** In 32 bits, which wrap. The result has the type of `a`. */
  operateOnIntegers(operator: string, a: Scalar, b: Scalar): Scalar {
    for (const operand of [a, b]) {
      this.push(operand);
      this.code.push(...TO_LOW_BITS);
    }
    const isUnsigned = a.type === 'u32';
    this.code.push(isUnsigned && operator === '>>' ? UNSIGNED_SHIFT : ON_INTEGERS[operator], isUnsigned ? FROM_U32 : FROM_I32);
    return this.pop(a.type);
  }

  select(ifFalse: Scalar, ifTrue: Scalar, condition: Scalar): Scalar {
    this.push(ifTrue);
    this.push(ifFalse);
    this.test(condition);
    this.code.push(CODE.select);
    return this.pop(ifFalse.type);
  }

  load(word: Scalar, offset: number, type: ScalarType): Scalar {
    this.address(word);
    this.code.push(CODE.load, 3, ...unsigned(8 * offset));
    return this.pop(type);
  }

  store(word: Scalar, offset: number, value: Scalar): void {
    this.address(word);
    this.push(value);
    this.code.push(CODE.store, 3, ...unsigned(8 * offset));
  }

  /** Copies all values at once, so that sources and targets may overlap. */
  assign(locals: number[], values: Scalar[]): void {
    for (const value of values) this.push(value);
    for (const local of locals.toReversed()) this.code.push(CODE.set, ...unsigned(local));
  }

  allocate(): number {
    this.localCount = Math.max(this.localCount, this.nextLocal + 1);
    return this.nextLocal++;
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

  /** Jumps to the end of the nearest block with this exit, always or if a condition holds. */
  leave(exit: Exit, condition?: Scalar): void {
    const target = this.exits.lastIndexOf(exit);
    if (target < this.exits.lastIndexOf('return')) refuse(`"${exit}" stands outside a loop`);
    if (condition) this.test(condition);
    this.code.push(condition ? CODE.branchIf : CODE.branch, ...unsigned(this.exits.length - 1 - target));
  }

  /** A module that imports `env.memory` and the functions above, and exports `main`. */
  finish(): Uint8Array<ArrayBuffer> {
    const signature = (inputs: number, outputs: number): number[] => [0x60, ...doubles(inputs), ...doubles(outputs)];
    const imports = Object.entries(IMPORTS).map(([name, arity]) => [...text('env'), ...text(name), 0, arity - 1]);
    this.push(this.tally === undefined ? { constant: 0, type: 'u32' } : { local: this.tally, type: 'u32' });
    const body = [1, ...unsigned(this.localCount - PARAMETERS), F64].concat(this.code, CODE.end);
    return Uint8Array.from(
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
        section(1, [signature(1, 1), signature(2, 1), signature(PARAMETERS, 1)]),
        section(2, [...imports, [...text('env'), ...text('memory'), 2, 0, 0]]),
        section(3, [[2]]),
        section(7, [[...text('main'), 0, imports.length]]),
        section(10, [sized(body)]),
      ),
    );
  }

  private nest(kind: 'block' | 'loop' | 'if', exit: Exit | undefined, body: () => void): void {
    this.code.push(CODE[kind], CODE.void);
    this.exits.push(exit);
    body();
    this.exits.pop();
    this.code.push(CODE.end);
  }

  private push(value: Scalar): void {
    if ('local' in value) this.code.push(CODE.get, ...unsigned(value.local));
    else this.code.push(CODE.float, ...new Uint8Array(Float64Array.of(value.constant).buffer));
  }

  private pop(type: ScalarType): Scalar {
    const local = this.allocate();
    this.code.push(CODE.set, ...unsigned(local));
    return { local, type };
  }

  private test(condition: Scalar): void {
    this.push(condition);
    this.push({ constant: 0, type: 'bool' });
    this.code.push(CODE.notEqual);
  }

  private address(word: Scalar): void {
    this.push(word);
    this.code.push(...TO_I32, CODE.integer, 3, ON_INTEGERS['<<']);
  }
}

function unsigned(value: number): number[] {
  return value < 128 ? [value] : [128 | (value & 127), ...unsigned(value >>> 7)];
}

const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const doubles = (count: number): number[] => sized(new Array<number>(count).fill(F64));
const text = (name: string): number[] => sized([...new TextEncoder().encode(name)]);
const section = (id: number, items: number[][]): number[] => [id].concat(sized(unsigned(items.length).concat(...items)));
