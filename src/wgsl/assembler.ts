/** Writes one WebAssembly function in which every number, index and truth value is an f64. */

export type Scalar = ({ constant: number } | { local: number }) & { integer: boolean };

/** Functions that the module imports from `Math`, with their numbers of arguments. */
export const IMPORTS: Record<string, number> = { sin: 1, cos: 1, exp: 1, log: 1, atan2: 2 };
/** The function's parameters: the invocation, then the word at which each binding starts. */
export const PARAMETERS = 6;

const F64 = 0x7c;
const FROM_I32 = 0xb7;
const TO_I32 = [0xfc, 0x02];
const CODE = { block: 0x02, loop: 0x03, if: 0x04, else: 0x05, end: 0x0b, branch: 0x0c, get: 0x20, set: 0x21, void: 0x40 };
const DIRECT: Record<string, number[]> = {
  ...{ abs: [0x99], negate: [0x9a], ceil: [0x9b], floor: [0x9c], trunc: [0x9d], round: [0x9e], sqrt: [0x9f] },
  ...{ '+': [0xa0], '-': [0xa1], '*': [0xa2], '/': [0xa3], min: [0xa4], max: [0xa5] },
  ...Object.fromEntries(['==', '!=', '<', '>', '<=', '>='].map((name, i) => [name, [0x61 + i, FROM_I32]])),
  ...Object.fromEntries(Object.keys(IMPORTS).map((name, i) => [name, [0x10, i]])),
};
const COUNTED = new Set(['+', '-', '*', '/', 'sqrt', ...Object.keys(IMPORTS)]);
const BITWISE: Record<string, number> = { '&': 0x71, '|': 0x72 };

export class Assembler {
  /** Locals are taken like a stack; setting this back frees those above it. */
  nextLocal = PARAMETERS;
  private localCount = PARAMETERS;
  private readonly code: number[] = [];
  private readonly labels: string[] = [];

  /** The local that counts arithmetic, if that is asked for. The function returns it. */
  private readonly tally?: number;

  constructor(counting: boolean) {
    if (counting) this.tally = this.allocate();
  }

  operate(name: string, operands: Scalar[], integer: boolean): Scalar {
    if (!(name in DIRECT) && !(name in BITWISE)) throw new SyntaxError(`WGSL: "${name}" is not supported in f64`);
    if (this.tally !== undefined && !integer && COUNTED.has(name)) {
      this.push({ local: this.tally, integer });
      this.push({ constant: 1, integer });
      this.code.push(...DIRECT['+'], CODE.set, ...unsigned(this.tally));
    }
    for (const operand of operands) {
      this.push(operand);
      if (name in BITWISE) this.code.push(...TO_I32);
    }
    this.code.push(...(DIRECT[name] ?? [BITWISE[name], FROM_I32]));
    return this.pop(integer);
  }

  select(ifFalse: Scalar, ifTrue: Scalar, condition: Scalar): Scalar {
    this.push(ifTrue);
    this.push(ifFalse);
    this.test(condition);
    this.code.push(0x1b);
    return this.pop(ifFalse.integer && ifTrue.integer);
  }

  load(word: Scalar, offset: number, integer: boolean): Scalar {
    this.address(word);
    this.code.push(0x2b, 3, ...unsigned(8 * offset));
    return this.pop(integer);
  }

  store(word: Scalar, offset: number, value: Scalar): void {
    this.address(word);
    this.push(value);
    this.code.push(0x39, 3, ...unsigned(8 * offset));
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

  branch(condition: Scalar, then: () => void, otherwise: () => void): void {
    this.test(condition);
    this.nest('if', () => {
      then();
      this.code.push(CODE.else);
      otherwise();
    });
  }

  loop(body: () => void): void {
    this.nest('block', () => {
      this.nest('loop', () => {
        body();
        this.code.push(CODE.branch, 0);
      });
    });
  }

  breakLoop(): void {
    this.code.push(CODE.branch, ...unsigned(this.labels.length - 1 - this.labels.lastIndexOf('block')));
  }

  /** A module that imports `env.memory` and the functions above, and exports `main`. */
  finish(): Uint8Array<ArrayBuffer> {
    const signature = (inputs: number, outputs: number): number[] => [0x60, ...doubles(inputs), ...doubles(outputs)];
    const imports = Object.entries(IMPORTS).map(([name, arity]) => [...text('env'), ...text(name), 0, arity - 1]);
    this.push(this.tally === undefined ? { constant: 0, integer: true } : { local: this.tally, integer: true });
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

  private nest(kind: 'block' | 'loop' | 'if', body: () => void): void {
    this.code.push(CODE[kind], CODE.void);
    this.labels.push(kind);
    body();
    this.labels.pop();
    this.code.push(CODE.end);
  }

  private push(value: Scalar): void {
    if ('local' in value) this.code.push(CODE.get, ...unsigned(value.local));
    else this.code.push(0x44, ...new Uint8Array(Float64Array.of(value.constant).buffer));
  }

  private pop(integer: boolean): Scalar {
    const local = this.allocate();
    this.code.push(CODE.set, ...unsigned(local));
    return { local, integer };
  }

  private test(condition: Scalar): void {
    this.push(condition);
    this.push({ constant: 0, integer: false });
    this.code.push(0x62);
  }

  private address(word: Scalar): void {
    this.push(word);
    this.code.push(...TO_I32, 0x41, 3, 0x74);
  }
}

function unsigned(value: number): number[] {
  return value < 128 ? [value] : [128 | (value & 127), ...unsigned(value >>> 7)];
}

const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const doubles = (count: number): number[] => sized(new Array<number>(count).fill(F64));
const text = (name: string): number[] => sized([...new TextEncoder().encode(name)]);
const section = (id: number, items: number[][]): number[] => [id].concat(sized(unsigned(items.length).concat(...items)));
