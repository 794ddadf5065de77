import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/basics/errors.js';
import { stateRow } from '../../src/basics/rows.js';
import { readNpyStates } from '../../src/input/readers/npy.js';

const ROWS = [
  [7000, 0, 10, 0, 7, 1],
  [0, 42164, 0, -3, 0, 0],
];
const WRITERS = { f8: 'Double', f4: 'Float', i4: 'Int32' };

function npyOf(rows, { type = '<f8', isFortran = false, shape = `${rows.length}, ${rows[0].length}` } = {}) {
  const header =
    `{'descr': '${type}', 'fortran_order': ${isFortran ? 'True' : 'False'}, 'shape': (${shape}), }`.padEnd(117) + '\n';
  const values = isFortran ? rows[0].flatMap((_, column) => rows.map((row) => row[column])) : rows.flat();
  const data = Buffer.alloc(values.length * Number(type[2]));
  const write = `write${WRITERS[type.slice(1)] ?? 'Double'}${type[0] === '>' ? 'BE' : 'LE'}`;
  for (const [k, value] of values.entries()) data[write](value, k * Number(type[2]));
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'), data]);
}

test.each([{}, { type: '>f8' }, { type: '<f4' }, { type: '<i4' }, { isFortran: true }])('an array with %j is read', (layout) => {
  const members = readNpyStates(npyOf(ROWS, layout));
  expect(members.map(({ id }) => id)).toEqual(['0', '1']);
  expect(members.map(({ state }) => stateRow(state(0)))).toEqual(ROWS.map((row) => row.map((value) => expect.closeTo(value, 8))));
});

test('a row that is no state is invalid, and says why', () => {
  const problems = readNpyStates(npyOf([ROWS[0], [NaN, 0, 0, 0, 0, 0], [7e6, 0, 0, 0, 7500, 0]])).map(({ problem }) => problem);
  expect(problems).toEqual([
    undefined,
    expect.stringMatching(/row 1: position_km\[0\].*NaN/),
    expect.stringMatching(/row 2: velocity_km_s.*7500/),
  ]);
});

test.each([
  [npyOf(ROWS, { shape: '6, 2' }), /shape \(6, 2\)/],
  [npyOf(ROWS, { type: '<c8' }), /holds "<c8"/],
  [npyOf(ROWS, { shape: '99999999999, 6' }), /limit/],
  [npyOf(ROWS).subarray(0, -3), /has 221 bytes, and its header says 224/],
])('array %# is refused', (bytes, message) => {
  expect(() => readNpyStates(bytes)).toThrow(message);
});

test('a damaged file is read or refused as bad input', () => {
  const damage = fc.property(fc.nat(223), fc.nat(255), fc.nat(400), (place, byte, length) => {
    try {
      readNpyStates(
        npyOf(ROWS)
          .fill(byte, place, place + 1)
          .subarray(0, length),
      );
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(damage, { seed: 26, numRuns: 1000 });
});
