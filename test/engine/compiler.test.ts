import { expect } from 'vitest';
import { randomStream } from '../../src/basics/random.js';
import { RECORD, LONG_RECORD_WORDS } from '../../src/engine/layouts.js';
import { readShaders } from '../../src/node/package-files.js';
import { defineSystem, InputError } from '../../src/index.js';
import { onEveryBackend, test } from '../support/machine.js';
import { runOn } from '../support/running.js';
import { runKernel, runShader } from '../support/shader.js';

const FUNCTIONS = `
  const LENGTH = 3;
  const ROOT = 1 / sqrt(2);
  struct Pair { count: i32, size: f32 }
  fn grow(x: ptr<function, f32>, by: f32) -> bool { *x += by; return true; }
  fn firstOf(a: f32, b: bool) -> f32 { return a; }
  fn whole() -> f32 { return 7; }
  fn rectified(x: f32) -> f32 { if (x > 0.0) { return x; } return 0.0; }
  fn rootAbove(x: f32) -> i32 { for (var i = 0; i < 99; i++) { if (f32(i * i) > x) { return i; } } return -1; }`;

// Each has its value by the specification. `two` is 2.0, but not known when compiling.
const MEANINGS = [
  ['let r = 1 / sqrt(2);', Math.SQRT1_2],
  ['let r = ROOT;', Math.SQRT1_2],
  ['let r = two * (1 / 2);', 0],
  ['let r = whole() / 2;', 3.5],
  ['var x: f32 = 1; let r = x / 2;', 0.5],
  ['let r = Pair(1, 1).size / 2;', 0.5],
  ['let r = (vec2f(1, two) * mat2x2f(1, 2, 3, 4)).y;', 11],
  ['let r = (mat2x2f(1, 2, 3, 4) * vec2f(1, two)).y;', 10],
  ['let r = (vec2(1, 3) / 2.0).g;', 1.5],
  ['let r = vec4f(vec2f(1, two), 3, 4).wzy.z;', 2],
  ['let r = -7 / i32(two);', -3],
  ['let r = -7 % i32(two);', -1],
  ['let r = 7 / (i32(two) - 2);', 7],
  ['let r = -5.5 % two;', -1.5],
  ['let r = (2147483647 + i32(two)) >> 30;', -2],
  ['let r = (1u - u32(two)) >> 28;', 15],
  ['let r = u32(-two);', 0],
  ['let r = round(two + 0.5) + round(3.5);', 6],
  ['let r = 7.0 > two * 2.0 + 4.0;', 0],
  ['var x = 0.0; let skipped = two < 1.0 && grow(&x, 1.0); let r = x;', 0],
  ['var x = two; let r = firstOf(x, grow(&x, 1.0));', 2],
  ['var x = two; let p = &x; *p += 1.0; let r = x;', 3],
  ['let r = rectified(-two) + rectified(two);', 2],
  ['let r = rootAbove(10.0 * two);', 5],
  ['var r = 0; var i = 0; while (i < 6) { i++; if (i % 2 == 0) { continue; } r += i; }', 9],
  ['var r = 1; loop { let next = 2 * r; continuing { r = next; break if r > 20; } }', 32],
  ['let list = array<f32, LENGTH>(4, 5, 6); let r = list[i32(two)];', 6],
  ['let r = 0x10 + .5 + 1e1 + 1f; /* a comment */', 27.5],
];

onEveryBackend('WGSL means what its specification says', async (backend) => {
  const body = MEANINGS.map(([code], k) => `{ ${code} out[${k + 1}] = f32(r); }`).join('\n');
  const out = await runShader(backend, FUNCTIONS, `let two = out[0];\n${body}`, [2, ...MEANINGS.map(() => -99)]);
  for (const [k, [code, wanted]] of MEANINGS.entries()) expect(out[k + 1], code).toBeCloseTo(wanted, 6);
});

test('the cpu back end computes in f64', async () => {
  expect(await runShader('cpu', '', 'out[0] = (out[0] + 1e-12) - out[0];', [6])).toEqual([6 + 1e-12 - 6]);
});

test.each([
  ['', 'out[0] = f32(countOneBits(3));', /"countOneBits" is not supported/],
  ['', 'switch (1) { default: {} }', /"switch" is not supported/],
  ['var<private> count: f32;', 'count = 1.0;', /variable "count" is not supported/],
  ['', 'var v = vec2f(); v[i32(out[0])] = 1.0;', /variable index is not supported/],
  ['', 'out[0] = 0x1p4;', /literal 0x1p4/],
  ['', 'out[0] = out[0] + i32(out[0]);', /"\+" cannot take f32 and i32/],
  ['', 'out[0] = vec3f(1, 2).x;', /vec3<f32> cannot be made from/],
  ['', 'out[0] = f32(1 / 0);', /does not fit/],
])('what the cpu back end cannot run is refused by name: %s %s', async (declarations, body, message) => {
  await expect(runShader('cpu', declarations, body, [0])).rejects.toThrow(message);
});

onEveryBackend("a fault in a user's system is bad input, and no lost device", async (backend) => {
  const shader = 'fn velocity(p: Dual4) -> Dual4 { return p; } fn force(q: Dual4) -> Dual4 { return true; }';
  const start = () => ({ q: [1], p: [0] });
  defineSystem({ name: 'faulty', degreesOfFreedom: 1, keys: {}, start, energy: () => 0, shader, method: 's4', step: 0.1 });
  const failure = await runOn(backend, { system: 'faulty', time: 1 }, { onWarning: expect.unreachable }).catch((error) => error);
  expect([failure instanceof InputError, failure.message]).toEqual([true, expect.stringMatching(/WGSL: .*bool/)]);
});

test("the host's places in a record are the shader's", async () => {
  const members = {
    'remainderA.x': RECORD.remainderA,
    'deviationA.x': RECORD.deviationA,
    'referenceStep.length': RECORD.referenceStep.length,
    'surface.radiation': RECORD.surface.radiation,
    'stepBounds.leastPerigee': RECORD.stepBounds.leastPerigee,
    'extremes.radialRate': RECORD.extremes.radialRate,
    'growth.total': RECORD.growth.total,
    'progress.nextTime': RECORD.progress.nextTime,
    stepsAheadDeviation: RECORD.stepsAheadDeviation,
  };
  const body = Object.entries(members).map(([path, word]) => `out[1].${path} = ${word}.0;`);
  const source = `${readShaders()['orbit/record.wgsl'].replace('@if(followsElements)', '')}
    @group(0) @binding(0) var<storage, read_write> out: array<Record>;
    @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) { ${body.join('\n')} }`;
  const out = await runKernel('cpu', source, new Array(2 * LONG_RECORD_WORDS).fill(0));
  for (const [path, word] of Object.entries(members)) expect(out[LONG_RECORD_WORDS + word], path).toBe(word);
});

/** Statements whose branches and exits hang on each lane's own x. */
function statementsOf(depth, random, inLoop) {
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const test = () => pick([`fract(x * ${(1 + 9 * random()).toFixed(2)}) < 0.5`, 'n % 3 == 1 && x > 0.3', 'x < 0.1 || n > 9']);
  const inner = (isLoop = inLoop) => statementsOf(depth - 1, random, isLoop);
  const plain = [
    () => `x = fract(x * 1.5 + 0.${depth + 1}25);`,
    () => 'n += 1 + i32(4.0 * x);',
    () => 'x = out[2 * (n % 2) + 64] * x;',
  ];
  const exits = ['return vec2f(x, f32(n))', ...(inLoop ? ['break', 'continue'] : [])].map(
    (exit) => () => `if (${test()}) { n++; ${exit}; }`,
  );
  const nested = [
    () => `if (${test()}) { ${inner()} } else if (${test()}) { ${inner()} } else { ${inner()} }`,
    () => `for (var i = 0; i < 1 + i32(3.0 * x); i++) { ${inner(true)} }`,
    () => `{ var k = 0; loop { var step = 1; ${inner(true)} step = 2; continuing { k += step; break if k > 4; } } n += k; }`,
  ];
  return [0, 1, 2].map(() => pick(depth ? [...plain, ...nested, ...nested, pick(exits)] : [...plain, pick(exits)])()).join(' ');
}

test.each([1, 2, 3, 4, 5, 6])('lanes that part and meet again compute what each would alone, for seed %i', async (seed) => {
  const random = randomStream(seed);
  const source = `@group(0) @binding(0) var<storage, read_write> out: array<f32>;
    fn walk(start: f32) -> vec2f { var x = start; var n = 0; ${statementsOf(3, random, false)} return vec2f(x, f32(n)); }
    @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
      if (id.x < 31u) { let end = walk(out[2u * id.x]); out[2u * id.x] = end.x; out[2u * id.x + 1u] = end.y; }
    }`;
  const input = [...Array.from({ length: 64 }, () => Math.fround(random())), 0.75, 0, 0.5, 0];
  const [alone, together] = await Promise.all(['f32', 'simd'].map((backend) => runKernel(backend, source, input, 2)));
  expect(together).toEqual(alone);
  expect(new Set(together.filter((_, k) => k % 2)).size).toBeGreaterThan(4);
});

test('the exponential and the logarithm of simd are good to a few ulp', async () => {
  const values = Array.from({ length: 60 }, (_, k) => Math.fround((k - 30) * 2.7 + 0.01));
  const ofAll = (name, input) => runShader('simd', '', `for (var k = 0; k < 60; k++) { out[k] = ${name}(out[k]); }`, input);
  const powers = await ofAll('exp', values);
  const logarithms = await ofAll('log', powers);
  for (const [k, value] of values.entries()) {
    expect(Math.abs(powers[k] / Math.exp(value) - 1)).toBeLessThan(2e-7);
    expect(Math.abs(logarithms[k] / Math.log(powers[k]) - 1)).toBeLessThan(3e-7);
  }
});
