import { DeviceError } from '../../basics/errors.js';
import { linkKernel } from '../kernels/link.js';
import type { Assembler } from '../wgsl/assembler.js';
import { compileToWasm } from '../wgsl/compiler.js';
import { F64Assembler } from '../wgsl/f64-assembler.js';
import { BINDING_STARTS, IMPORTS } from '../wgsl/module.js';
import { SimdAssembler } from '../wgsl/simd-assembler.js';
import {
  type DeviceInfo,
  emptyResult,
  type Job,
  type JobResult,
  type Kernel,
  NO_CACHE,
  perKernel,
  type ShaderSources,
} from './device.js';

export type CpuKind = Exclude<DeviceInfo['kind'], 'webgpu'>;

const PAGE_BYTES = 65536;
/**
 * The largest job, a search among a million objects in f64, takes 165 MB. A memory with no maximum reserves all the
 * addresses that it can get, and under `ulimit -v` leaves the rest of the program too few.
 */
const MOST_PAGES = (192 * 2 ** 20) / PAGE_BYTES;

/** Of one thread. */
export const CPU_INFO: Record<CpuKind, DeviceInfo> = {
  cpu: { kind: 'cpu', adapter: 'f64', hardware: false, width: 1, concurrency: 1 },
  simd: { kind: 'simd', adapter: 'f32x4', hardware: false, width: 4, concurrency: 1 },
};

/** Runs kernels on the calling thread. It keeps no records: see host-buffers.ts. */
export function cpuRunner(
  sources: ShaderSources,
  kind: CpuKind,
  cache = NO_CACHE,
  newAssembler = (): Assembler => (kind === 'cpu' ? new F64Assembler() : new SimdAssembler()),
): (job: Job) => Promise<JobResult> {
  const f64 = kind === 'cpu';
  const Words = f64 ? Float64Array : Float32Array;
  const memory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES });
  const functions = Object.fromEntries(Object.keys(IMPORTS).map((name) => [name, Reflect.get(Math, name) as () => number]));
  const toWasm = async (kernel: Kernel): Promise<Uint8Array<ArrayBuffer>> =>
    compileToWasm(await linkKernel(sources, kernel, { f64, textures: false, workgroupSize: 1 }), newAssembler());
  const compile = async (kernel: Kernel): Promise<WebAssembly.Module> =>
    WebAssembly.compile(await cache([kernel, kind], () => toWasm(kernel)));
  const instanceOf = perKernel(async (kernel, module?: WebAssembly.Module) =>
    WebAssembly.instantiate(module ?? (await compile(kernel)), { env: { memory, ...functions } }),
  );
  const lanes = CPU_INFO[kind].width;
  let heldEphemeris: Float64Array | undefined;

  return async (job) => {
    if (job.kind === 'compile') return { ...emptyResult(), modules: await Promise.all(job.kernels.map(compile)) };
    if (job.kind !== 'compute') throw new DeviceError(`a CPU thread has no buffers, and cannot ${job.kind} records`);
    const { records, recordWords, dispatch } = job;
    const { parameters, ephemeris, coefficients } = dispatch.bindings;
    const asked = performance.now();
    const main = (await instanceOf(dispatch.kernel, dispatch.module)).exports.main as (invocation: number) => number;
    const started = performance.now();
    const end = BINDING_STARTS.records + records.length;
    const missing = Words.BYTES_PER_ELEMENT * end - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    const words = new Words(memory.buffer);
    words.set(records, BINDING_STARTS.records);
    words.set(parameters, BINDING_STARTS.parameters);
    words.set(coefficients, BINDING_STARTS.coefficients);
    if (ephemeris && ephemeris !== heldEphemeris) words.set((heldEphemeris = ephemeris), BINDING_STARTS.ephemeris);
    let operations = 0;
    for (let first = 0; first < records.length / recordWords; first += lanes)
      for (let pass = 0; pass < dispatch.passes; pass++) operations += main(first);
    return {
      operations,
      words: words.slice(BINDING_STARTS.records, end),
      seconds: (performance.now() - started) / 1000,
      compileSeconds: (started - asked) / 1000,
    };
  };
}
