import { expect, test } from 'vitest';
import { RECORD, RECORD_WORDS } from '../../src/engine/layouts.js';
import { IMPORTS } from '../../src/engine/wgsl/assembler.js';
import { compileToF64 } from '../../src/engine/wgsl/compiler.js';
import { readShaders } from '../../src/node/package-files.js';
import { defineSystem, InputError } from '../../src/index.js';
import { onBothBackends } from '../support/machine.js';
import { runOn } from '../support/running.js';
import { runShader } from '../support/shader.js';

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

onBothBackends('WGSL means what its specification says', async (backend) => {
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

onBothBackends("a fault in a user's system is bad input, and no lost device", async (backend) => {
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
  const source = `${readShaders()['orbit/record.wgsl']}
    @group(0) @binding(0) var<storage, read_write> out: array<Record>;
    fn main(id: vec3u) { ${body.join('\n')} }`;
  const memory = new WebAssembly.Memory({ initial: 1 });
  const functions = Object.fromEntries(Object.keys(IMPORTS).map((name) => [name, Math[name]]));
  const { instance } = await WebAssembly.instantiate(compileToF64(source), { env: { memory, ...functions } });
  instance.exports.main(0, 0, 0, 0, 0);
  const out = new Float64Array(memory.buffer);
  for (const [path, word] of Object.entries(members)) expect(out[RECORD_WORDS + word], path).toBe(word);
});
