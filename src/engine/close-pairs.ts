// The host's side of shaders/kernels/close_pairs.wgsl.
import { range } from '../basics/linear.js';
import { Scratch } from '../basics/scratch.js';
import type { Kernel, Words } from './devices/device.js';
import { floatConstants } from './kernels/literals.js';
import { PARTICLE, PARTICLE_WORDS, SEARCH } from './layouts.js';
import { wordsOf, WordTable } from './records.js';
import type { Submitter } from './submitter.js';

/** Each object meets this many of those in its cell, which stand for them all. */
export const PARTNERS = 4;
/** A cell is cut to hold this many, but not below the least. */
const NEIGHBOURS = 32;
export const LEAST_CELL_KM = 0.25;
/** One dispatch takes them all. */
export const MOST_PARTICLES = 1_000_000;

export const CLOSE_PAIRS_KERNEL: Kernel = {
  entry: 'close_pairs',
  conditions: {},
  modules: {
    config: `const PARTNERS = ${PARTNERS};\nconst NEIGHBOURS = ${NEIGHBOURS};\n${floatConstants({ LEAST_CELL: LEAST_CELL_KM })}`,
  },
};

/** Where the words of each object's partners start, in the table that comes back. */
export const PAIR = { partners: 0, rates: PARTNERS, speeds: 2 * PARTNERS };
const PAIR_WORDS = [PARTICLE.partners, PARTICLE.rates, PARTICLE.speeds].flatMap((first) => range(PARTNERS).map((k) => first + k));
const NO_TABLE = new Float64Array(1);
const DIGIT_BITS = 11;

/** The order of positive numbers, in linear time, by a radix sort of their bits. */
export function risingOrder(values: Float32Array): Uint32Array {
  const bits = new Uint32Array(values.buffer, values.byteOffset, values.length);
  const mask = 2 ** DIGIT_BITS - 1;
  let order = new Uint32Array(values.length);
  let sorted = new Uint32Array(values.length);
  for (let i = 0; i < order.length; i++) order[i] = i;
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    const starts = new Uint32Array(mask + 2);
    for (let i = 0; i < bits.length; i++) starts[((bits[i] >>> shift) & mask) + 1]++;
    for (let digit = 1; digit < starts.length; digit++) starts[digit] += starts[digit - 1];
    for (let k = 0; k < order.length; k++) sorted[starts[(bits[order[k]] >>> shift) & mask]++] = order[k];
    [order, sorted] = [sorted, order];
  }
  return order;
}

export class PairFinder {
  /** For the lists of one search. */
  readonly scratch = new Scratch();

  constructor(
    private readonly submitter: Submitter,
    private readonly cellKm: number,
  ) {}

  allocate(count: number): WordTable {
    const Kind = this.submitter.info.kind === 'cpu' ? Float64Array : Float32Array;
    return new WordTable(this.scratch.zeros<Words>('particles', Kind, count * PARTICLE_WORDS), PARTICLE_WORDS);
  }

  /** The particles are in order of rising radius. `offset`, from 0 to 1, chooses the partners in a crowded cell. */
  async pairsOf(particles: WordTable, offset: number): Promise<WordTable> {
    const parameters = wordsOf(SEARCH, { count: particles.count, cell: this.cellKm, offset });
    // The last object has no partner but itself.
    const isSound = (words: Words): boolean => words.at(-PAIR_WORDS.length) === particles.count - 1;
    const dispatch = { kernel: CLOSE_PAIRS_KERNEL, passes: 1, bindings: { parameters, coefficients: NO_TABLE } };
    const job = { dispatch, records: particles.words, recordWords: PARTICLE_WORDS, read: PAIR_WORDS };
    return new WordTable(await this.submitter.compute(job, isSound), PAIR_WORDS.length);
  }
}
