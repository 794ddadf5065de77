// WebAssembly's instructions on vectors of four 32-bit lanes (section 5.4.8 of the core specification).
import { remembered } from '../../basics/remembered.js';
import { CODE, unsigned } from './module.js';

export const LANES = 4;
export const VECTOR_BYTES = 16;

/** A byte address, which the instruction adds to the one on the stack. */
export const at = (offset: number): number[] => [2, ...unsigned(offset)];
export const FROM_ZERO = [CODE.integer, 0];

const table = <Name extends string>(opcodes: Record<Name, number>): Record<Name, number[]> =>
  Object.fromEntries(Object.entries<number>(opcodes).map(([name, opcode]) => [name, [0xfd, ...unsigned(opcode)]])) as Record<
    Name,
    number[]
  >;

// prettier-ignore
export const VECTOR = table({
  load: 0x00, loadSplat: 0x09, store: 0x0b, constant: 0x0c, splat: 0x11, integerOfLane: 0x1b, withInteger: 0x1c, floatOfLane: 0x1f,
  withFloat: 0x20, not: 0x4d, and: 0x4e, andNot: 0x4f, or: 0x50, blend: 0x52, any: 0x53, loadLane: 0x56, storeLane: 0x5a, signs: 0xa4,
  toI32: 0xf8, toU32: 0xf9, fromI32: 0xfa, fromU32: 0xfb,
});

// prettier-ignore
const ON_ANY_INTEGERS = {
  '==': 0x37, '!=': 0x38, '&': 0x4e, '|': 0x50, '^': 0x51, '<<': 0xab, '+': 0xae, '-': 0xb1, '*': 0xb5,
};

/** By the type of the operands. The minimum and maximum of floats are those of one instruction, which WGSL allows. */
// prettier-ignore
export const OPERATIONS: Record<string, Partial<Record<string, number[]>>> = {
  f32: table({
    '==': 0x41, '!=': 0x42, '<': 0x43, '>': 0x44, '<=': 0x45, '>=': 0x46, ceil: 0x67, floor: 0x68, trunc: 0x69, round: 0x6a,
    abs: 0xe0, negate: 0xe1, sqrt: 0xe3, '+': 0xe4, '-': 0xe5, '*': 0xe6, '/': 0xe7, min: 0xea, max: 0xeb,
  }),
  i32: table({ ...ON_ANY_INTEGERS, '<': 0x39, '>': 0x3b, '<=': 0x3d, '>=': 0x3f, '>>': 0xac, min: 0xb6, max: 0xb8 }),
  u32: table({ ...ON_ANY_INTEGERS, '<': 0x3a, '>': 0x3c, '<=': 0x3e, '>=': 0x40, '>>': 0xad, min: 0xb7, max: 0xb9 }),
  bool: table(ON_ANY_INTEGERS),
};

export const constantVector = (lanes: Float32Array | Int32Array): number[] => [
  ...VECTOR.constant,
  ...new Uint8Array(lanes.buffer),
];
export const sameIntegers = remembered((value) => constantVector(new Int32Array(LANES).fill(value)));

const float = new Float32Array(1);
const bits = new Int32Array(float.buffer);

export function sameFloats(value: number): number[] {
  float[0] = value;
  return sameIntegers(bits[0]);
}
