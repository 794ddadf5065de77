import { expect, test } from 'vitest';
import { RECORD_WORDS, Word } from '../../dist/engine/records.js';
import { readShaders } from '../../dist/node/package-files.js';
import { compileToF64 } from '../../dist/wgsl/compiler.js';

async function execute(declarations, type, body) {
  const source = `${declarations}\n@group(0) @binding(0) var<storage, read_write> out: array<${type}>;\nfn main(id: vec3u) { ${body} }`;
  const memory = new WebAssembly.Memory({ initial: 1 });
  const { sin, cos, exp, log, atan2 } = Math;
  const { instance } = await WebAssembly.instantiate(compileToF64(source), { env: { memory, sin, cos, exp, log, atan2 } });
  instance.exports.main(0, 0, 0, 0, 0);
  return new Float64Array(memory.buffer);
}

test('loops, pointers, matrices and integers mean what they do in WGSL, in f64', async () => {
  const body = `var sum = 0.0; for (var i = 0; i < 9; i++) { if (i == 4) { break; } grow(&sum, f32(i)); }
    out[0] = sum; out[1] = f32(-7 / 2); out[2] = (mat2x2f(1.0, 2.0, 3.0, 4.0) * vec2f(sum, 1.0)).y;
    out[3] = (sum + 1e-12) - sum; out[4] = round(sum - 3.5);`;
  const out = await execute('fn grow(x: ptr<function, f32>, by: f32) { *x += by; }', 'f32', body);
  expect([...out.slice(0, 5)]).toEqual([6, -3, 16, 6 + 1e-12 - 6, 2]);
});

test('what the compiler does not know is refused, not misread', async () => {
  await expect(execute('', 'f32', 'out[0] = tanh(out[1]);')).rejects.toThrow(/tanh/);
  await expect(
    execute('fn f(x: f32) -> f32 { if (x > 0.0) { return x; } return 0.0; }', 'f32', 'out[0] = f(out[1]);'),
  ).rejects.toThrow(/last statement/);
});

test("the host's places in a record are the shader's", async () => {
  const members = {
    rest: 'restA.x',
    change: 'changeA.x',
    length: 'stride.length',
    push: 'surface.push',
    leastPerigee: 'envelope.leastPerigee',
    climb: 'watch.climb',
    growth: 'growth.total',
    due: 'course.due',
    aheadChange: 'aheadChange',
  };
  const body = Object.entries(members).map(([name, path]) => `out[1].${path} = ${Word[name]}.0;`);
  const out = await execute(readShaders()['orbit/record.wgsl'].replace(/@if\(.*?\)[^\n]*/g, ''), 'Record', body.join('\n'));
  for (const name in members) expect(out[RECORD_WORDS + Word[name]], name).toBe(Word[name]);
});
