import { range } from '../../basics/linear.js';
import { call, CODE, get, IMPORTS, set } from './module.js';
import { at, constantVector, FROM_ZERO, LANES, OPERATIONS, sameFloats, sameIntegers, VECTOR } from './simd-codes.js';
import { FIRST_ADDRESS, PARKING_BYTES, RUNNING, SimdControl } from './simd-control.js';
import { literal, type Scalar, type ScalarType } from './values.js';

const WORD_BYTES = 4;
/** Lanes that do not run read and write at this word, which no binding holds. */
const UNUSED_WORD = PARKING_BYTES / WORD_BYTES;
const COMPARISONS = ['==', '!=', '<', '>', '<=', '>='];
const SCALAR = { truncate: 0xaa, trailingZeros: 0x68, times: 0x6c, promote: 0xbb, demote: 0xb6 };

/** On one lane of integers: the code that follows each operand, and then the operation. Dividing in i64 cannot overflow. */
const ON_ONE_LANE: Record<string, [number[], number[]]> = {
  'i32 /': [[0xac], [0x7f, 0xa7]],
  'u32 /': [[], [0x6e]],
  'i32 <<': [[], [0x74]],
  'u32 <<': [[], [0x74]],
  'i32 >>': [[], [0x75]],
  'u32 >>': [[], [0x76]],
};

/** ln 2 in two parts. The first has few bits, so its product with an exponent is exact (Cody and Waite 1980). */
const LN_2 = [355 / 512, Math.LN2 - 355 / 512];
const EXP_SERIES = [1, 1, 1 / 2, 1 / 6, 1 / 24, 1 / 120, 1 / 720, 1 / 5040];
const ATANH_SERIES = [2, 2 / 3, 2 / 5, 2 / 7, 2 / 9];
const MANTISSA_BITS = literal(23, 'u32');
const EXPONENT_BIAS = literal(127, 'i32');
const BITS_OF_ROOT_HALF = literal(0x3f3504f3, 'i32');

/** Runs four invocations in f32 and i32, one in each lane of every local. A truth value is a mask. */
export class SimdAssembler extends SimdControl {
  invocation(): Scalar {
    this.code.push(...get(0), SCALAR.truncate, ...VECTOR.splat);
    const first = this.pop('u32');
    this.code.push(...constantVector(Int32Array.from(range(LANES))));
    return this.operateOnIntegers('+', first, this.pop('u32'));
  }

  operate(name: string, operands: Scalar[], type: ScalarType): Scalar {
    const given = (operands.find((operand) => 'local' in operand) ?? operands[0]).type;
    const typed = operands.map((operand) => ({ ...operand, type: given }));
    if (name === 'exp') return this.exponential(operands[0]);
    if (name === 'log') return this.logarithm(operands[0]);
    if (name in IMPORTS || (name === '/' && given !== 'f32')) return this.byLanes(name, typed);
    const code = OPERATIONS[given][name];
    // What is left is the trunc of an integer, and the abs of an unsigned one.
    if (!code) return operands[0];
    for (const operand of typed) this.push(operand);
    this.code.push(...code);
    return COMPARISONS.includes(name) ? this.convert(this.pop('bool'), type) : this.pop(type);
  }

  operateOnIntegers(operator: string, a: Scalar, b: Scalar): Scalar {
    if (operator !== '<<' && operator !== '>>') return this.operate(operator, [a, b], a.type);
    if ('local' in b) return this.byLanes(operator, [a, b]);
    this.push(a);
    this.code.push(CODE.integer, b.constant, ...(OPERATIONS[a.type][operator] ?? []));
    return this.pop(a.type);
  }

  convert(value: Scalar, type: ScalarType): Scalar {
    if (value.type === type) return value;
    if (value.type === 'bool') return this.select(literal(0, type), literal(1, type), value);
    if (value.type !== 'f32' && type !== 'f32') return { ...value, type };
    this.push(value);
    if (type === 'f32') this.code.push(...(value.type === 'u32' ? VECTOR.fromU32 : VECTOR.fromI32));
    else this.code.push(...(type === 'u32' ? VECTOR.toU32 : VECTOR.toI32));
    return this.pop(type);
  }

  select(ifFalse: Scalar, ifTrue: Scalar, condition: Scalar): Scalar {
    for (const operand of [ifTrue, ifFalse, condition]) this.push(operand);
    this.code.push(...VECTOR.blend);
    return this.pop(ifFalse.type);
  }

  /** Where all running lanes read the same words, each word takes one instruction in place of four. */
  load(word: Scalar, types: ScalarType[]): Scalar[] {
    const locals = types.map(() => this.allocate());
    const read = (address: number[], firstWord: number, furtherLanes: number[] = []): void => {
      for (const [k, local] of locals.entries()) {
        const offset = at(WORD_BYTES * (firstWord + k));
        this.code.push(...address, ...VECTOR.loadSplat, ...offset, ...set(local));
        for (const lane of furtherLanes)
          this.code.push(...get(FIRST_ADDRESS + lane), ...get(local), ...VECTOR.loadLane, ...offset, lane, ...set(local));
      }
    };
    if ('constant' in word) {
      read(FROM_ZERO, word.constant);
    } else {
      const addresses = this.addressesOf(word, this.firstRunning(word));
      this.code.push(...get(FIRST_ADDRESS), ...VECTOR.splat);
      this.push(this.operate('!=', [addresses, this.pop('u32')], 'bool'));
      this.code.push(...VECTOR.any);
      this.nest('if', () => {
        read(get(FIRST_ADDRESS), 0, range(LANES).slice(1));
        this.code.push(CODE.else);
        read(get(FIRST_ADDRESS), 0);
      });
    }
    return types.map((type, k) => ({ local: locals[k], type }));
  }

  store(word: Scalar, values: Scalar[]): void {
    this.addressesOf(word, literal(UNUSED_WORD, 'u32'));
    for (const [k, value] of values.entries()) {
      for (const lane of range(LANES)) {
        this.code.push(...get(FIRST_ADDRESS + lane));
        this.push(value);
        this.code.push(...VECTOR.storeLane, ...at(WORD_BYTES * k), lane);
      }
    }
  }

  protected push(value: Scalar): void {
    if ('local' in value) this.code.push(...get(value.local));
    else if (value.type === 'f32') this.code.push(...sameFloats(value.constant));
    else this.code.push(...sameIntegers(value.type === 'bool' ? -value.constant : value.constant));
  }

  /** Puts each lane's address into an i32 local. A lane that does not run may hold any number, and takes `otherwise`. */
  private addressesOf(word: Scalar, otherwise: Scalar): Scalar {
    const words = this.select(otherwise, word, { local: RUNNING, type: 'bool' });
    const addresses = this.operateOnIntegers('<<', words, literal(Math.log2(WORD_BYTES), 'u32'));
    for (const lane of range(LANES)) {
      this.push(addresses);
      this.code.push(...VECTOR.integerOfLane, lane, ...set(FIRST_ADDRESS + lane));
    }
    return addresses;
  }

  /** The first running lane's value, in all lanes. Only memory can be indexed by a variable. */
  private firstRunning(value: Scalar): Scalar {
    this.code.push(...FROM_ZERO);
    this.push(value);
    this.code.push(...VECTOR.store, ...at(PARKING_BYTES));
    this.code.push(...get(RUNNING), ...VECTOR.signs, SCALAR.trailingZeros, CODE.integer, WORD_BYTES, SCALAR.times);
    this.code.push(...VECTOR.loadSplat, ...at(PARKING_BYTES));
    return this.pop(value.type);
  }

  /** For what has no instruction on vectors. */
  private byLanes(name: string, operands: Scalar[]): Scalar {
    const { type } = operands[0];
    const isFloat = type === 'f32';
    const [widen, operation] = isFloat ? [[SCALAR.promote], [...call(name), SCALAR.demote]] : ON_ONE_LANE[`${type} ${name}`];
    this.push(operands[0]);
    for (const lane of range(LANES)) {
      for (const operand of operands) {
        this.push(operand);
        this.code.push(...(isFloat ? VECTOR.floatOfLane : VECTOR.integerOfLane), lane, ...widen);
      }
      this.code.push(...operation, ...(isFloat ? VECTOR.withFloat : VECTOR.withInteger), lane);
    }
    return this.pop(type);
  }

  private onFloats(name: string, ...operands: (Scalar | number)[]): Scalar {
    const scalars = operands.map((operand) => (typeof operand === 'number' ? literal(operand, 'f32') : operand));
    return this.operate(name, scalars, 'f32');
  }

  private polynomial(x: Scalar, coefficients: number[]): Scalar {
    const terms = coefficients.map((coefficient) => literal(coefficient, 'f32'));
    return terms.reduceRight((sum, term) => this.onFloats('+', this.onFloats('*', sum, x), term));
  }

  /** 2^n exp(r), with |r| ≤ ln 2 / 2. Below -87.7 it gives 0. */
  private exponential(x: Scalar): Scalar {
    const bounded = this.onFloats('min', this.onFloats('max', x, -88), 88);
    const n = this.onFloats('round', this.onFloats('*', bounded, Math.LOG2E));
    const r = LN_2.reduce((rest, part) => this.onFloats('-', rest, this.onFloats('*', n, part)), bounded);
    const power = this.operateOnIntegers('<<', this.operateOnIntegers('+', this.convert(n, 'i32'), EXPONENT_BIAS), MANTISSA_BITS);
    return this.onFloats('*', this.polynomial(r, EXP_SERIES), { ...power, type: 'f32' });
  }

  /** n ln 2 + 2 atanh((m - 1) / (m + 1)), for x = 2^n m with m between √½ and √2. */
  private logarithm(x: Scalar): Scalar {
    const bits: Scalar = { ...x, type: 'i32' };
    const n = this.operateOnIntegers('>>', this.operateOnIntegers('-', bits, BITS_OF_ROOT_HALF), MANTISSA_BITS);
    const m: Scalar = { ...this.operateOnIntegers('-', bits, this.operateOnIntegers('<<', n, MANTISSA_BITS)), type: 'f32' };
    const s = this.onFloats('/', this.onFloats('-', m, 1), this.onFloats('+', m, 1));
    const ofMantissa = this.onFloats('*', s, this.polynomial(this.onFloats('*', s, s), ATANH_SERIES));
    // x - x keeps a number that is not finite from coming out as one that is.
    const whole = this.onFloats('+', this.convert(n, 'f32'), this.onFloats('-', x, x));
    return this.onFloats('+', this.onFloats('*', whole, Math.LN2), ofMantissa);
  }
}
