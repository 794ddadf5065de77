import { DeviceError, messageOf, PipelineError, ShaderError } from '../../basics/errors.js';
import { ascending } from '../../basics/linear.js';
import { linkKernel } from '../kernels/link.js';
import { JOB } from '../layouts.js';
import { HARDWARE_WORKGROUP, SOFTWARE_WORKGROUP } from './adapter-info.js';
import {
  type DeviceInfo,
  type Dispatch,
  emptyResult,
  type Job,
  type JobResult,
  type Kernel,
  NO_CACHE,
  perKernel,
  type ShaderSources,
  type Transfer,
  transferOf,
  type Words,
} from './device.js';
import { GpuBuffers, USAGE, WORD_BYTES } from './gpu-buffers.js';
import { isOneRun } from './record-copies.js';

/** GPUShaderStage.COMPUTE and GPUMapMode.READ. */
const COMPUTE_STAGE = 4;
const READ_MODE = 1;
/** Those of shaders/kernels/bindings.wgsl. */
const BINDINGS: Pick<GPUBindGroupLayoutEntry, 'buffer' | 'texture'>[] = [
  { buffer: { type: 'storage' } },
  { buffer: { type: 'uniform' } },
  { texture: { sampleType: 'unfilterable-float' } },
  { buffer: { type: 'uniform' } },
  { buffer: { type: 'read-only-storage' } },
];
const TRANSFER_WORKGROUP = 64;
const COPIED = USAGE.storage | USAGE.copySource;

const copyOf = (words: Words): Words => words.slice();

/** Runs jobs on a WebGPU device, in Node or in a browser. Give it one job at a time. */
export class GpuRunner {
  private readonly buffers: GpuBuffers;
  private readonly layout: GPUBindGroupLayout;
  private readonly transfer: GPUComputePipeline;
  private readonly workgroupSize: number;
  private readonly savesRegisters: boolean;
  private readonly lost: Promise<string>;
  private readonly pipelineOf = perKernel((kernel) => this.compile(kernel));
  private readonly warmPipelines = new WeakSet<GPUComputePipeline>();

  constructor(
    private readonly device: GPUDevice,
    info: DeviceInfo,
    private readonly sources: ShaderSources,
    private readonly cpuClock: () => number = () => 0,
    private readonly cache = NO_CACHE,
  ) {
    this.buffers = new GpuBuffers(device);
    this.workgroupSize = info.hardware ? HARDWARE_WORKGROUP : SOFTWARE_WORKGROUP;
    // SwiftShader gains nothing by it, but so the tests run what a GPU does.
    this.savesRegisters = info.adapter !== 'llvmpipe';
    this.lost = device.lost.then(({ message }) => message);
    this.layout = device.createBindGroupLayout({
      entries: BINDINGS.map((kind, binding) => ({ binding, visibility: COMPUTE_STAGE, ...kind })),
    });
    const module = device.createShaderModule({ code: sources['kernels/transfer.wgsl'] });
    this.transfer = device.createComputePipeline({ layout: 'auto', compute: { module } });
  }

  /** `keep` is given the words that were read, which last only as long as that call. */
  readonly run = async (job: Job, keep = copyOf): Promise<JobResult> => {
    if (job.kind === 'compile') return Promise.all(job.kernels.map((kernel) => this.pipelineOf(kernel))).then(emptyResult);
    if (job.kind === 'release') {
      this.buffers.release(job.buffer.id);
      return emptyResult();
    }
    const asked = performance.now();
    const transfer = transferOf(job);
    const pipeline = transfer.dispatch && (await this.warmPipeline(transfer.dispatch, transfer.recordWords));
    const started = performance.now();
    const cpuBefore = this.cpuClock();
    const words = await this.submit(transfer, pipeline, keep);
    return {
      words,
      seconds: (performance.now() - started) / 1000,
      cpuSeconds: this.cpuClock() - cpuBefore,
      compileSeconds: (started - asked) / 1000,
    };
  };

  private async compile(kernel: Kernel): Promise<GPUComputePipeline> {
    const { workgroupSize, savesRegisters } = this;
    const target = { f64: false, textures: true, workgroupSize, savesRegisters };
    const code = await this.cache([kernel, target], () => linkKernel(this.sources, kernel, target));
    const module = this.device.createShaderModule({ code });
    const fault = (await module.getCompilationInfo()).messages.find(({ type }) => type === 'error');
    if (fault) throw new ShaderError(`WGSL: the ${kernel.entry} shader does not compile: ${fault.message}`);
    const layout = this.device.createPipelineLayout({ bindGroupLayouts: [this.layout] });
    return this.device.createComputePipelineAsync({ layout, compute: { module } }).catch((error: unknown) => {
      throw new PipelineError(`its driver cannot compile the ${kernel.entry} kernel: ${messageOf(error).trim().split('\n')[0]}`);
    });
  }

  /** Some drivers compile at the first dispatch. One over no records keeps that out of the timings. */
  private async warmPipeline(dispatch: Dispatch, recordWords: number): Promise<GPUComputePipeline> {
    const pipeline = await this.pipelineOf(dispatch.kernel);
    if (this.warmPipelines.has(pipeline)) return pipeline;
    const bindings = { ...dispatch.bindings, parameters: dispatch.bindings.parameters.with(JOB.count, 0) };
    const records = new Float32Array(recordWords);
    await this.submit(
      transferOf({ kind: 'compute', dispatch: { ...dispatch, bindings }, records, recordWords, read: 'all' }),
      pipeline,
    );
    this.warmPipelines.add(pipeline);
    return pipeline;
  }

  private async submit(transfer: Transfer, pipeline: GPUComputePipeline | undefined, keep = copyOf): Promise<Words> {
    const { device, buffers } = this;
    const { buffer, slots, records, recordWords, dispatch, read, stores } = transfer;
    const readWords = slots.length * (read === 'all' ? recordWords : read.length);
    const population = buffer && buffers.population(buffer, records !== undefined);
    device.pushErrorScope('validation');
    device.pushErrorScope('out-of-memory');
    const encoder = device.createCommandEncoder();
    // A kernel whose effect is not kept works on a copy.
    const held = (stores || !dispatch ? population : undefined) ?? buffers.scratch('copy', slots.length * recordWords, COPIED);
    const places = held === population ? slots : ascending(slots.length);
    if (records && isOneRun(places)) device.queue.writeBuffer(held, WORD_BYTES * places[0] * recordWords, records);
    else if (records) this.encodeTransfer(encoder, transfer, held, buffers.filled('packed', records, COPIED));
    else if (population && held !== population) this.encodeTransfer(encoder, transfer, population, held);
    if (dispatch && pipeline) this.encodeKernel(encoder, pipeline, dispatch, held, places);

    const isPacked = read === 'all' && held !== population;
    const output = isPacked ? held : buffers.scratch('packed', readWords, COPIED);
    if (readWords && !isPacked) this.encodeTransfer(encoder, { ...transfer, slots: places, records: undefined }, held, output);
    const staging = buffers.scratch('staging', readWords, USAGE.mapRead);
    encoder.copyBufferToBuffer(output, 0, staging, 0, WORD_BYTES * readWords);
    device.queue.submit([encoder.finish()]);

    const errors = Promise.all([device.popErrorScope(), device.popErrorScope()]);
    const words = this.readBack(staging, readWords, keep);
    const [faults] = await Promise.all([errors, words.catch(() => undefined)]);
    const fault = faults.find((found) => found);
    if (fault) throw new DeviceError(fault.message);
    return words;
  }

  /** Stores the records of a job in their slots of `held`, or else packs the words that it reads. A job has one transfer at most. */
  private encodeTransfer(encoder: GPUCommandEncoder, transfer: Transfer, held: GPUBuffer, packed: GPUBuffer): void {
    const { slots, records, recordWords, read, cleared } = transfer;
    const { buffers } = this;
    const recordBytes = WORD_BYTES * recordWords;
    if (read === 'all' && isOneRun(slots)) {
      encoder.copyBufferToBuffer(held, recordBytes * slots[0], packed, 0, recordBytes * slots.length);
      return;
    }
    const words = records || read === 'all' ? ascending(recordWords) : Uint32Array.from(read);
    const settings = Uint32Array.of(slots.length, recordWords, words.length, records ? 1 : 0, cleared.length ? 1 : 0);
    const lists = [buffers.filled('slots', slots, USAGE.storage), buffers.filled('words', words, USAGE.storage)];
    const resources = [held, packed, ...lists, buffers.filled('transfer', settings, USAGE.uniform)].map((buffer) => ({ buffer }));
    const pass = encoder.beginComputePass();
    pass.setPipeline(this.transfer);
    pass.setBindGroup(0, this.bindGroup(this.transfer.getBindGroupLayout(0), resources));
    pass.dispatchWorkgroups(Math.ceil(slots.length / TRANSFER_WORKGROUP));
    pass.end();
  }

  private encodeKernel(
    encoder: GPUCommandEncoder,
    pipeline: GPUComputePipeline,
    { bindings, passes }: Dispatch,
    held: GPUBuffer,
    slots: Uint32Array,
  ): void {
    const { buffers } = this;
    const resources = [
      { buffer: held },
      { buffer: buffers.table('parameters', bindings.parameters, USAGE.uniform) },
      buffers.ephemeris(bindings.ephemeris),
      { buffer: buffers.table('coefficients', bindings.coefficients, USAGE.uniform) },
      { buffer: buffers.filled('places', slots, USAGE.storage) },
    ];
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.bindGroup(this.layout, resources));
    for (let i = 0; i < passes; i++) pass.dispatchWorkgroups(Math.ceil(slots.length / this.workgroupSize));
    pass.end();
  }

  private bindGroup(layout: GPUBindGroupLayout, resources: GPUBindingResource[]): GPUBindGroup {
    return this.device.createBindGroup({
      layout,
      entries: resources.map((resource, binding) => ({ binding, resource })),
    });
  }

  private async readBack(staging: GPUBuffer, words: number, keep: typeof copyOf): Promise<Words> {
    // Mapping a word even where none is wanted waits for the work to end.
    const bytes = WORD_BYTES * Math.max(1, words);
    await staging.mapAsync(READ_MODE, 0, bytes).catch(async (cause: unknown) => {
      throw new DeviceError(await Promise.race([this.lost, Promise.resolve(String(cause))]));
    });
    const copy = keep(new Float32Array(staging.getMappedRange(0, bytes), 0, words));
    staging.unmap();
    return copy;
  }
}
