import { DU_KM } from '../../basics/constants.js';
import { InputError } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { formatDate } from '../../basics/time.js';
import { add, scale, subtract, type Vector } from '../../basics/vector.js';
import type { Ephemeris } from '../../models/ephemeris/ephemeris.js';

/** Reads numbers from a DAF file, whose addresses count 8-byte words from 1. */
interface Daf {
  doubles(address: number, count: number): number[];
  integers(address: number, count: number): number[];
}

interface Segment {
  target: number;
  /** In days from J2000. */
  span: [number, number];
  /** In km from its centre. */
  position(day: number): Vector;
}

const RECORD_WORDS = 128;
/** NAIF's numbers for the bodies that are needed, each with the centre that JPL's planetary ephemerides give it. */
const BARYCENTRE = 3;
const SUN = 10;
const MOON = 301;
const EARTH = 399;
const CENTRES = new Map([
  [BARYCENTRE, 0],
  [SUN, 0],
  [MOON, BARYCENTRE],
  [EARTH, BARYCENTRE],
]);
const DAMAGED = 'this SPK file is damaged or cut short';

/** The Sun and Moon from a JPL planetary ephemeris. Only the records in use are read. */
export function readSpk(readPart: (offset: number, length: number) => Uint8Array): Pick<Ephemeris, 'span' | 'sun' | 'moon'> {
  const head = new TextDecoder('latin1').decode(readPart(0, 96));
  if (!/^(DAF\/SPK|NAIF\/DAF)/.test(head)) throw new InputError('this is not a binary SPK file');
  const segments = segmentsOf(dafOf(readPart, !head.includes('BIG-IEEE')));
  const spans = [...CENTRES.keys()].map((target) =>
    coverage(
      segments.filter((segment) => segment.target === target),
      target,
    ),
  );
  const span: [number, number] = [Math.max(...spans.map(([first]) => first)), Math.min(...spans.map(([, last]) => last))];
  if (!(span[0] < span[1])) throw new InputError('it has the Sun, the Earth and the Moon on no common day');

  const position = (target: number, day: number): Vector => {
    const within = Math.max(span[0], Math.min(span[1], day));
    const segment = segments.findLast((one) => one.target === target && one.span[0] <= within && within <= one.span[1]);
    if (!segment) throw new InputError(`the ephemeris has a gap at ${formatDate(day)}`);
    return scale(1 / DU_KM, segment.position(within));
  };
  return {
    span,
    sun: (day) => subtract(position(SUN, day), add(position(BARYCENTRE, day), position(EARTH, day))),
    moon: (day) => subtract(position(MOON, day), position(EARTH, day)),
  };
}

function dafOf(readPart: (offset: number, length: number) => Uint8Array, littleEndian: boolean): Daf {
  const view = (address: number, bytes: number): DataView => {
    const part =
      Number.isSafeInteger(address) && address >= 1 && address < 2 ** 31 ? readPart(8 * (address - 1), bytes) : new Uint8Array();
    if (part.length < bytes) throw new InputError(DAMAGED);
    return new DataView(part.buffer, part.byteOffset, bytes);
  };
  return {
    doubles(address, count) {
      const data = view(address, 8 * count);
      const values = range(count).map((i) => data.getFloat64(8 * i, littleEndian));
      if (!values.every((value) => Math.abs(value) < 1e13)) throw new InputError(DAMAGED);
      return values;
    },
    integers(address, count) {
      const data = view(address, 4 * count);
      return range(count).map((i) => data.getInt32(4 * i, littleEndian));
    },
  };
}

function segmentsOf(daf: Daf): Segment[] {
  const segments: Segment[] = [];
  const seen = new Set<number>();
  for (let record = daf.integers(10, 2)[1]; record !== 0;) {
    const start = (record - 1) * RECORD_WORDS + 1;
    const [next, , count] = daf.doubles(start, 3);
    if (seen.has(record) || !Number.isInteger(count) || count < 0 || count > 25) throw new InputError(DAMAGED);
    seen.add(record);
    for (const summary of range(count).map((i) => start + 3 + 5 * i)) {
      const [target, centre, frame, type, first, last] = daf.integers(summary + 2, 6);
      if (CENTRES.get(target) !== centre) continue;
      if (frame !== 1 || (type !== 2 && type !== 3))
        throw new InputError(`body ${target} is of SPK type ${type} in frame ${frame}; types 2 and 3 in J2000 can be read`);
      const [from, to] = daf.doubles(summary, 2);
      segments.push({
        target,
        span: [from / 86400, to / 86400],
        position: chebyshevSeries(daf, first, last, type === 2 ? 3 : 6),
      });
    }
    record = next;
  }
  return segments;
}

function chebyshevSeries(daf: Daf, first: number, last: number, components: number): (day: number) => Vector {
  const [start, interval, size, count] = daf.doubles(last - 3, 4);
  const terms = (size - 2) / components;
  if (!Number.isInteger(terms) || terms < 1 || terms > 100 || !(interval > 0) || first + size * count !== last - 3)
    throw new InputError(DAMAGED);
  let held = { index: -1, values: [0] };
  return (day) => {
    const index = Math.max(0, Math.min(count - 1, Math.floor((day * 86400 - start) / interval)));
    if (held.index !== index) held = { index, values: daf.doubles(first + index * size, size) };
    const [middle, radius, ...coefficients] = held.values;
    const x = (day * 86400 - middle) / radius;
    if (!(Math.abs(x) < 1.001)) throw new InputError(DAMAGED);
    const polynomials = [1, x];
    while (polynomials.length < terms)
      polynomials.push(2 * x * polynomials[polynomials.length - 1] - polynomials[polynomials.length - 2]);
    return range(3).map((axis) =>
      range(terms).reduce((sum, k) => sum + coefficients[axis * terms + k] * polynomials[k], 0),
    ) as Vector;
  };
}

function coverage(segments: Segment[], target: number): [number, number] {
  if (segments.length === 0)
    throw new InputError(`it lacks body ${target}; a planetary ephemeris such as DE440 has the Sun, the Earth and the Moon`);
  return [Math.min(...segments.map(({ span }) => span[0])), Math.max(...segments.map(({ span }) => span[1]))];
}
