import { DeviceError, messageOf, PipelineError, ShaderError } from '../../basics/errors.js';
import { linkKernel } from '../kernels/link.js';
import { JOB } from '../layouts.js';
import { HARDWARE_WORKGROUP, SOFTWARE_WORKGROUP } from './adapter-info.js';
import {
  emptyResult,
  perKernel,
  transferOf,
  type DeviceInfo,
  type Dispatch,
  type Job,
  type JobResult,
  type Kernel,
  type ShaderSources,
  type Transfer,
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
];
const TRANSFER_WORKGROUP = 64;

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

  readonly run = async (job: Job): Promise<JobResult> => {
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
    const words = await this.submit(transfer, pipeline);
    return {
      words,
      seconds: (performance.now() - started) / 1000,
      cpuSeconds: this.cpuClock() - cpuBefore,
      compileSeconds: (started - asked) / 1000,
    };
  };

  private async compile(kernel: Kernel): Promise<GPUComputePipeline> {
    const { workgroupSize, savesRegisters } = this;
    const code = await linkKernel(this.sources, kernel, { f64: false, textures: true, workgroupSize, savesRegisters });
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

  private async submit(transfer: Transfer, pipeline: GPUComputePipeline | undefined): Promise<Words> {
    const { device, buffers } = this;
    const { buffer, slots, records, recordWords, dispatch, read, stores } = transfer;
    const population = buffer ? buffers.population(buffer, records !== undefined) : buffers.scratch('unused', 0, USAGE.storage);
    device.pushErrorScope('validation');
    device.pushErrorScope('out-of-memory');
    const readWords = slots.length * (read === 'all' ? recordWords : read.length);
    const working = buffers.scratch('working', slots.length * recordWords, USAGE.storage | USAGE.copySource);
    const output = buffers.scratch('output', read === 'all' ? 0 : readWords, USAGE.storage | USAGE.copySource);
    const staging = buffers.scratch('staging', readWords, USAGE.mapRead);
    const bindings = [population, working, buffers.filled('lists', listsOf(transfer), USAGE.storage), output];

    const encoder = device.createCommandEncoder();
    const inOrder = isOneRun(slots);
    const offset = WORD_BYTES * slots[0] * recordWords;
    const bytes = WORD_BYTES * slots.length * recordWords;
    if (records) device.queue.writeBuffer(working, 0, records);
    else if (inOrder) encoder.copyBufferToBuffer(population, offset, working, 0, bytes);
    const pass = encoder.beginComputePass();
    if (!records && !inOrder) this.encodeTransfer(pass, transfer, bindings, false);
    if (dispatch && pipeline) this.encodeKernel(pass, pipeline, dispatch, working, slots.length);
    const scatters = stores && !inOrder;
    if (scatters || (read !== 'all' && read.length > 0))
      this.encodeTransfer(pass, { ...transfer, stores: scatters }, bindings, true);
    pass.end();
    if (stores && inOrder) encoder.copyBufferToBuffer(working, 0, population, offset, bytes);
    encoder.copyBufferToBuffer(read === 'all' ? working : output, 0, staging, 0, WORD_BYTES * readWords);
    device.queue.submit([encoder.finish()]);

    const errors = Promise.all([device.popErrorScope(), device.popErrorScope()]);
    const words = this.readBack(staging, readWords);
    const [faults] = await Promise.all([errors, words.catch(() => undefined)]);
    const fault = faults.find((found) => found);
    if (fault) throw new DeviceError(fault.message);
    return words;
  }

  private encodeTransfer(pass: GPUComputePassEncoder, transfer: Transfer, bindings: GPUBuffer[], isStoring: boolean): void {
    const { recordWords, slots, read, cleared, stores } = transfer;
    const readCount = read === 'all' ? 0 : read.length;
    const settings = Uint32Array.of(Number(isStoring), slots.length, recordWords, readCount, cleared.length, Number(stores));
    const uniform = this.buffers.filled(isStoring ? 'store' : 'load', settings, USAGE.uniform);
    pass.setPipeline(this.transfer);
    pass.setBindGroup(
      0,
      this.bindGroup(
        this.transfer.getBindGroupLayout(0),
        [...bindings, uniform].map((held) => ({ buffer: held })),
      ),
    );
    pass.dispatchWorkgroups(Math.ceil(slots.length / TRANSFER_WORKGROUP));
  }

  private encodeKernel(
    pass: GPUComputePassEncoder,
    pipeline: GPUComputePipeline,
    dispatch: Dispatch,
    working: GPUBuffer,
    count: number,
  ): void {
    const { buffers } = this;
    const { parameters, ephemeris, coefficients } = dispatch.bindings;
    const resources = [
      { buffer: working },
      { buffer: buffers.table('parameters', parameters, USAGE.uniform) },
      buffers.ephemeris(ephemeris),
      { buffer: buffers.table('coefficients', coefficients, USAGE.uniform) },
    ];
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.bindGroup(this.layout, resources));
    for (let i = 0; i < dispatch.passes; i++) pass.dispatchWorkgroups(Math.ceil(count / this.workgroupSize));
  }

  private bindGroup(layout: GPUBindGroupLayout, resources: GPUBindingResource[]): GPUBindGroup {
    return this.device.createBindGroup({
      layout,
      entries: resources.map((resource, binding) => ({ binding, resource })),
    });
  }

  private async readBack(staging: GPUBuffer, words: number): Promise<Words> {
    // Mapping a word even where none is wanted waits for the work to end.
    const bytes = WORD_BYTES * Math.max(1, words);
    await staging.mapAsync(READ_MODE, 0, bytes).catch(async (cause: unknown) => {
      throw new DeviceError(await Promise.race([this.lost, Promise.resolve(String(cause))]));
    });
    const copy = new Float32Array(staging.getMappedRange(0, bytes).slice(0, WORD_BYTES * words));
    staging.unmap();
    return copy;
  }
}

function listsOf({ slots, read, cleared }: Transfer): Uint32Array<ArrayBuffer> {
  const words = [...(read === 'all' ? [] : read), ...cleared];
  const lists = new Uint32Array(slots.length + words.length);
  lists.set(slots);
  lists.set(words, slots.length);
  return lists;
}
