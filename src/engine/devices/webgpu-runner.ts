import { DeviceError, ShaderError } from '../../basics/errors.js';
import { linkKernel } from '../kernels/link.js';
import { perKernel, type DeviceInfo, type Job, type JobResult, type ShaderSources } from './device.js';

/** The values of GPUBufferUsage, GPUShaderStage and GPUMapMode, which Node does not have as globals. */
const [MAP_READ, COPY_SOURCE, COPY_TARGET, UNIFORM, STORAGE, COMPUTE_STAGE, READ_MODE] = [1, 4, 8, 64, 128, 4, 1];
const BINDING_TYPES = ['storage', 'uniform', 'read-only-storage', 'uniform'] as const;
const SOFTWARE = { llvmpipe: /llvmpipe|lavapipe/i, SwiftShader: /swiftshader/i, WARP: /basic render|warp/i };

/** `threads` is the number that a software adapter runs on. */
export function describeAdapter({ info }: GPUAdapter, threads: number): DeviceInfo {
  const text = [info.vendor, info.architecture, info.device, info.description].join(' ');
  const software = Object.entries(SOFTWARE).find(([, pattern]) => pattern.test(text))?.[0];
  const hardware = !software && !info.isFallbackAdapter;
  const adapter = software ?? ([info.vendor, info.device || info.architecture].join(' ').trim() || 'unnamed adapter');
  return { kind: 'webgpu', adapter, hardware, width: hardware ? 8192 : 16 * threads, concurrency: 2 };
}

/** Runs jobs on a WebGPU device, in Node or in a browser. Call it for one job at a time. */
export function gpuRunner(
  device: GPUDevice,
  info: DeviceInfo,
  sources: ShaderSources,
  cpuClock: () => number = () => 0,
): (job: Job) => Promise<JobResult> {
  const workgroupSize = info.hardware ? 64 : 16;
  const layout = device.createBindGroupLayout({
    entries: BINDING_TYPES.map((type, binding) => ({ binding, visibility: COMPUTE_STAGE, buffer: { type } })),
  });
  const lost = device.lost.then(({ message }) => message);
  const pool = new BufferPool(device);
  const uploaded: unknown[] = [];

  async function submit(
    pipeline: GPUComputePipeline,
    { count, passes, records, tables }: Job,
  ): Promise<Float32Array<ArrayBuffer>> {
    device.pushErrorScope('validation');
    device.pushErrorScope('out-of-memory');
    const entries = [records, ...tables].map((data, binding) => {
      const buffer = pool.take(
        binding,
        4 * data.length,
        (BINDING_TYPES[binding] === 'uniform' ? UNIFORM : STORAGE) | COPY_SOURCE,
      );
      // Many jobs in a row share their tables.
      if (binding === 0 || uploaded[binding] !== data)
        device.queue.writeBuffer(buffer, 0, binding ? new Float32Array(data) : records);
      uploaded[binding] = data;
      return { binding, resource: { buffer } };
    });
    const staging = pool.take(entries.length, records.byteLength, MAP_READ);
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout, entries }));
    for (let i = 0; i < passes; i++) pass.dispatchWorkgroups(Math.ceil(count / workgroupSize));
    pass.end();
    encoder.copyBufferToBuffer(entries[0].resource.buffer, 0, staging, 0, records.byteLength);
    device.queue.submit([encoder.finish()]);

    const error = (await Promise.all([device.popErrorScope(), device.popErrorScope()])).find((found) => found);
    if (error) throw new DeviceError(error.message);
    await staging.mapAsync(READ_MODE, 0, records.byteLength).catch(async (cause: unknown) => {
      throw new DeviceError(await Promise.race([lost, Promise.resolve(String(cause))]));
    });
    const words = new Float32Array(staging.getMappedRange(0, records.byteLength).slice(0));
    staging.unmap();
    return words;
  }

  const pipelines = perKernel(async (kernel) => {
    const module = device.createShaderModule({ code: await linkKernel(sources, kernel, { f64: false, workgroupSize }) });
    const fault = (await module.getCompilationInfo()).messages.find(({ type }) => type === 'error');
    if (fault) throw new ShaderError(`WGSL: the ${kernel.entry} shader does not compile: ${fault.message}`);
    return device.createComputePipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      compute: { module },
    });
  });
  const warm = new WeakSet<GPUComputePipeline>();

  return async (job) => {
    const asked = performance.now();
    const pipeline = await pipelines(job.kernel);
    if (!warm.has(pipeline)) {
      // Some drivers compile at the first dispatch. A job of no records keeps that out of the timings.
      await submit(pipeline, { ...job, count: 1, passes: 1, tables: [job.tables[0].with(0, 0), job.tables[1], job.tables[2]] });
      warm.add(pipeline);
    }
    const [started, cpuBefore] = [performance.now(), cpuClock()];
    const records = await submit(pipeline, job);
    return {
      records,
      seconds: (performance.now() - started) / 1000,
      cpuSeconds: cpuClock() - cpuBefore,
      compileSeconds: (started - asked) / 1000,
    };
  };
}

/** One buffer for each use, replaced when it is too small. */
class BufferPool {
  private readonly buffers = new Map<number, GPUBuffer>();

  constructor(private readonly device: GPUDevice) {}

  take(slot: number, bytes: number, usage: number): GPUBuffer {
    let buffer = this.buffers.get(slot);
    if (!buffer || buffer.size < bytes) {
      buffer?.destroy();
      buffer = this.device.createBuffer({ size: 2 ** Math.ceil(Math.log2(bytes)), usage: usage | COPY_TARGET });
      this.buffers.set(slot, buffer);
    }
    return buffer;
  }
}
