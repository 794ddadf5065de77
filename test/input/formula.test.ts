import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../../src/basics/errors.js';
import { FUNCTIONS } from '../../src/input/formula/functions.js';
import { readFormula } from '../../src/input/formula/read.js';
import { evaluate } from '../../src/models/forces/formula.js';
import { prepare } from '../../src/node/prepare.js';
import { test } from '../support/machine.js';

const SCOPE = new Map([
  ['x', [{ name: 'days' }]],
  ['v', [0, 1, 2].map((part) => ({ name: 'position_km', part }))],
]);
const V = [3, -4, 12];
const partsOf = (formula, x) => evaluate(readFormula(formula, SCOPE), ({ part }) => (part === undefined ? x : V[part]));

const NAMED_ALIKE = 'abs acos asin atan ceil cos cosh exp floor log log2 round sign sin sinh sqrt tan tanh trunc'.split(' ');

test('the functions that JavaScript also has agree with its own', () => {
  for (const name of NAMED_ALIKE)
    for (const x of [-0.7, 0.3, 2.6].filter((x) => Number.isFinite(Math[name](x))))
      expect(partsOf(`vec3f(${name}(x))`, x)[0], `${name}(${x})`).toBeCloseTo(Math[name](x), 12);
});

test.each([
  ['vec3<f32>(1 / 2, 2.f - 1 - 3, -x * 3 + 1)', [0.5, -2, -5]],
  ['vec3(v.zy, v[0]) % 5', [2, -4, 3]],
  ['pow(v, vec3f(2, -1, 0.5)) * vec3f(1, 1, sqrt(12))', [9, -0.25, 12]],
  ['normalize(v) * length(v) - cross(v, vec3f(0, 0, 1)) * dot(v, v) / 169', [7, -1, 12]],
  ['select(v, -v, v > vec3f(0)) * f32(x > 1 * 3 - 2 && !(x == 3))', [-3, -4, -12]],
  ['reflect(v, vec3f(0, 0, 1)) + distance(v, 2 * v)', [16, 9, 1]],
  ['vec3f(smoothstep(1, 5, x), mix(10, 20, x), step(2, x) + fract(-0.25 * x))', [0.15625, 30, 1.5]],
  ['clamp(v, vec3f(), vec3f(5)) + min(v, v.yzx) + degrees(atan2(x, -x))', [134, 131, 143]],
  ['vec3f(exp2(x), inverseSqrt(2 * x), fma(x, 3, saturate(x))) // a comment', [4, 0.5, 7]],
])('%s is %j', (formula, expected) => {
  expect(partsOf(formula, 2)).toEqual(expected.map((value) => expect.closeTo(value, 10)));
});

const planOf = (acceleration_m_s2, parameters = {}, keys = {}) =>
  prepare({ years: 1, objects: [{ a_km: 8000 }], forces: { custom: [{ acceleration_m_s2, parameters }] }, ...keys });

test.each([
  ['1e-6 * normalise(velocity_km_s)', /custom\[0\].acceleration_m_s2: at character 8 .*did you mean normalize/],
  ['2 * velocity_km', /at character 5 .*did you mean velocity_km_s/],
  ['position_km +', /at character 14, its end: Expected expression/],
  ['position_km; } fn main() { loop {}', /at character 12 .*one expression/],
  ['position_km) + (sun_km', /at character 12 .*bracket/],
  ['records[0].remainderA.xyz', /"records".*no such name/],
  ['package::forces::drag::impulse(1)', /no such function/],
  ['position_km ^ 2', /a power is pow/],
  ['position_km ** 2', /a power is pow/],
  ['1e-6', /a single number, and an acceleration is a vector/],
  ['position_km > sun_km', /gives a condition/],
  ['position_km.xy + sun_km', /mixes vectors of 2 and 3/],
  ['position_km.w * sun_km', /the parts of this vector are x, y, z/],
  ['(days > 3) * sun_km', /a condition is no number/],
  ['cross(position_km)', /cross takes 2 arguments, not 1/],
  ['1 / 0 * position_km', /a constant is Infinity/],
  ['sqrt(100 - days) * 1e-12 * position_km', /not finite within the span/],
  ['1e36 * position_km / pow(length(sun_km), 6)', /not finite/],
  [`${'('.repeat(900)}sun_km${')'.repeat(900)}`, /nested 100 deep/],
  ['', /Expected expression/],
])('the formula %s is refused', (formula, message) => {
  expect(() => planOf(formula)).toThrow(message);
});

const mapOver = (key) => ({
  objects: undefined,
  grid: { x: { key, from: 0, to: 1e-9, count: 2 }, y: { key: 'a_km', from: 7e3, to: 8e3, count: 2 } },
});

test.each([
  [{ days: 1 }, {}, /"days" cannot be the name of a parameter/],
  [{ k: '1' }, {}, /parameters.k must be a number/],
  [{ cd: 1 }, mapOver('cd'), /cd is both a key of an orbit and a parameter/],
  [{ megno: 1 }, mapOver('megno'), /megno is the name of a result/],
  [{}, { integrator: { method: 'secular' } }, /forces.custom cannot go with the secular method/],
])('the parameters %j with %j are refused', (parameters, keys, message) => {
  expect(() => planOf('1e-12 * position_km', parameters, keys)).toThrow(message);
});

test('any text is a formula, or is refused as bad input', () => {
  const words = fc.constantFrom(
    ...'v x 1 0 .5 1e39 ( ) ( ) , . .x [ ] + - * / < > && ! ; { @ /* vec3f( select('.split(' '),
    ...FUNCTIONS.keys(),
  );
  const check = (text) => {
    try {
      expect(readFormula(text, SCOPE)).toHaveLength(3);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };
  fc.assert(
    fc.property(
      fc.array(words, { maxLength: 8 }).map((list) => list.join('')),
      check,
    ),
    { seed: 26, numRuns: 3000 },
  );
  for (const long of ['-'.repeat(1990) + 'v', '! '.repeat(990) + 'v', 'v' + '+v'.repeat(990), 'v['.repeat(660) + ']'.repeat(660)])
    check(long);
});
