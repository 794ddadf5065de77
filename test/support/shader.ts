import { deviceOf } from './machine.js';

/** Runs `body` once on a back end. It reads and writes `out`, an array of f32 that starts as `input`. */
export function runShader(backend, declarations, body, input) {
  const source = `${declarations}
@group(0) @binding(0) var<storage, read_write> out: array<f32>;
@group(0) @binding(1) var<uniform> job: vec4f;
@compute @workgroup_size(1)
fn main(@builtin(global_invocation_id) id: vec3u) { if (job.x == 1.0 && id.x == 0u) { ${body} } }`;
  return runKernel(backend, source, input);
}

/** Runs one invocation for each `recordWords` of `input`. */
export async function runKernel(backend, source, input, recordWords = input.length) {
  const device = await deviceOf(backend);
  const kernel = { entry: 'test', conditions: {}, modules: { config: '' }, swaps: { 'kernels/test.wgsl': source } };
  const records = (device.info.kind === 'cpu' ? Float64Array : Float32Array).from(input);
  const dispatch = {
    kernel,
    passes: 1,
    bindings: { parameters: Float64Array.of(1, 0, 0, 0), coefficients: new Float64Array(8) },
  };
  const job = { kind: 'compute', dispatch, records, recordWords, read: 'all' };
  return [...(await device.run(job)).words];
}
