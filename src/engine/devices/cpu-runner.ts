import { DeviceError } from '../../basics/errors.js';
import { linkKernel } from '../kernels/link.js';
import { Assembler, IMPORTS } from '../wgsl/assembler.js';
import { compileToF64 } from '../wgsl/compiler.js';
import { perKernel, type Job, type JobResult, type ShaderSources } from './device.js';

type Main = (invocation: number, ...bindings: number[]) => number;

const PAGE_BYTES = 65536;

/** Runs kernels in f64 on the calling thread. It keeps no records: see host-buffers.ts. */
export function cpuRunner(
  sources: ShaderSources,
  newAssembler = (): Assembler => new Assembler(),
): (job: Job) => Promise<JobResult> {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const functions = Object.fromEntries(Object.keys(IMPORTS).map((name) => [name, Reflect.get(Math, name) as () => number]));
  const compiled = perKernel(async (kernel) => {
    const bytes = compileToF64(await linkKernel(sources, kernel, { f64: true, workgroupSize: 1 }), newAssembler());
    const { instance } = await WebAssembly.instantiate(bytes, { env: { memory, ...functions } });
    return instance.exports.main as Main;
  });

  return async (job) => {
    if (job.kind !== 'compute') throw new DeviceError(`a CPU thread has no buffers, and cannot ${job.kind} records`);
    const { records, recordWords, dispatch } = job;
    const { parameters, ephemeris = [], coefficients } = dispatch.bindings;
    const asked = performance.now();
    const main = await compiled(dispatch.kernel);
    const started = performance.now();
    const bindings = [records, parameters, ephemeris, coefficients];
    const starts = bindings.map((_, i) => bindings.slice(0, i).reduce((sum, binding) => sum + binding.length, 0));
    const missing = 8 * (starts[3] + coefficients.length) - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    const words = new Float64Array(memory.buffer);
    for (const [i, binding] of bindings.entries()) words.set(binding, starts[i]);
    let operations = 0;
    for (let i = 0; i < records.length / recordWords; i++)
      for (let pass = 0; pass < dispatch.passes; pass++) operations += main(i, starts[0], starts[1], starts[2], starts[3]);
    return {
      operations,
      words: words.slice(0, records.length),
      seconds: (performance.now() - started) / 1000,
      compileSeconds: (started - asked) / 1000,
    };
  };
}
