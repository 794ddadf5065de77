// The binary format of a WebAssembly module (section 5 of the core specification), and the layout of its memory.

/** Functions that the module imports from `Math`, with their numbers of arguments. */
// prettier-ignore
export const IMPORTS: Record<string, number> = {
  sin: 1, cos: 1, tan: 1, asin: 1, acos: 1, atan: 1, atan2: 2, sinh: 1, cosh: 1, tanh: 1, asinh: 1, acosh: 1, atanh: 1,
  exp: 1, log: 1, log2: 1, pow: 2,
};

/** The word at which each binding starts, in the order of their numbers. The words below them all are the assembler's. */
export const BINDING_STARTS = { records: 2 ** 19 + 2 ** 16, parameters: 2 ** 16, ephemeris: 2 ** 17, coefficients: 2 ** 16 + 64 };

export const TYPE = { i32: 0x7f, f64: 0x7c, v128: 0x7b };
// prettier-ignore
export const CODE = {
  block: 0x02, loop: 0x03, if: 0x04, else: 0x05, end: 0x0b, branch: 0x0c, branchIf: 0x0d, call: 0x10, select: 0x1b, get: 0x20,
  set: 0x21, void: 0x40, integer: 0x41, float: 0x44, isZero: 0x45,
};

export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [128 | (value & 127), ...unsigned(value >>> 7)];
}

export const get = (local: number): number[] => [CODE.get, ...unsigned(local)];
export const set = (local: number): number[] => [CODE.set, ...unsigned(local)];
export const call = (name: string): number[] => [CODE.call, Object.keys(IMPORTS).indexOf(name)];

const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const doubles = (count: number): number[] => sized(new Array<number>(count).fill(TYPE.f64));
const text = (name: string): number[] => sized([...new TextEncoder().encode(name)]);
const list = (items: number[][]): number[] => unsigned(items.length).concat(...items);
const section = (id: number, items: number[][]): number[] => [id].concat(sized(list(items)));

/** A module that imports `env.memory` and IMPORTS. It exports `main`, which takes and gives one f64. */
export function moduleOf(locals: { count: number; type: number }[], code: number[]): Uint8Array<ArrayBuffer> {
  const signature = (inputs: number): number[] => [0x60, ...doubles(inputs), ...doubles(1)];
  const imports = Object.entries(IMPORTS).map(([name, arity]) => [...text('env'), ...text(name), 0, arity - 1]);
  const body = list(locals.map(({ count, type }) => [...unsigned(count), type])).concat(code, CODE.end);
  return new Uint8Array(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, [signature(1), signature(2)]),
      section(2, [...imports, [...text('env'), ...text('memory'), 2, 0, 0]]),
      section(3, [[0]]),
      section(7, [[...text('main'), 0, imports.length]]),
      section(10, [sized(body)]),
    ),
  );
}
