import { set } from './module.js';
import type { Scalar, ScalarType } from './values.js';

/** What a block can be left by. */
export type Exit = 'break' | 'continue' | 'return';

/** Writes a shader as one WebAssembly function, whose parameter is the number of its first invocation. */
export abstract class Assembler {
  /** The invocations that one call runs. */
  abstract readonly lanes: number;
  protected readonly code: number[] = [];
  protected localCount = 0;

  /** Locals are taken like a stack; setting `nextLocal` back frees those above it. */
  constructor(public nextLocal: number) {}

  abstract invocation(): Scalar;

  /** Arithmetic, a comparison or a function of Math, by its name. A comparison gives 1 or 0 in any type. */
  abstract operate(name: string, operands: Scalar[], type: ScalarType): Scalar;

  /** In 32 bits, which wrap. The result has the type of `a`. */
  abstract operateOnIntegers(operator: string, a: Scalar, b: Scalar): Scalar;

  /** To a type of numbers. A float must lie within the range of the integer that it becomes. */
  abstract convert(value: Scalar, type: ScalarType): Scalar;

  abstract select(ifFalse: Scalar, ifTrue: Scalar, condition: Scalar): Scalar;

  /** Reads consecutive words of memory. */
  abstract load(word: Scalar, types: ScalarType[]): Scalar[];

  abstract store(word: Scalar, values: Scalar[]): void;

  abstract branch(condition: Scalar, then: () => void, otherwise?: () => void): void;

  abstract block(exit: Exit, body: () => void): void;

  abstract loop(body: () => void): void;

  /** Jumps to the end of the nearest block with this exit, always or if a condition holds. */
  abstract leave(exit: Exit, condition?: Scalar): void;

  abstract finish(): Uint8Array<ArrayBuffer>;

  protected abstract push(value: Scalar): void;

  /** Copies all values at once, so that sources and targets may overlap. */
  assign(locals: number[], values: Scalar[]): void {
    for (const value of values) this.push(value);
    for (const local of locals.toReversed()) this.code.push(...set(local));
  }

  allocate(): number {
    this.localCount = Math.max(this.localCount, this.nextLocal + 1);
    return this.nextLocal++;
  }

  protected pop(type: ScalarType): Scalar {
    const local = this.allocate();
    this.code.push(...set(local));
    return { local, type };
  }
}
