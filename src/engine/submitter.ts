import { DeviceError, messageOf, PipelineError, ShaderError } from '../basics/errors.js';
import type { Device, DeviceInfo, Job, JobResult, Kernel, RecordBuffer, Words } from './devices/device.js';

export interface SubmitOptions {
  /** Stops the run, after a last checkpoint. The promise then rejects with the signal's reason. */
  signal?: AbortSignal;
  onWarning?: (message: string) => void;
  /** How long one submit should take. It changes no result. */
  submitSeconds?: number;
  /** How often in a row a lost device is reopened. */
  reopenings?: number;
}

export const SUBMIT_OPTIONS = ['signal', 'onWarning', 'submitSeconds', 'reopenings'] as const;

/** Where a run's time went. */
export interface Timing {
  /** Those that ran a kernel. */
  submits: number;
  longestSubmitSeconds: number;
  deviceSeconds: number;
  /** The CPU time of the process that drives a WebGPU adapter, less that of compiling. */
  deviceCpuSeconds: number;
  compileSeconds: number;
}

/** The device was lost with all its buffers, and has been opened afresh. */
export class BuffersLost extends Error {}

const REOPENINGS = 3;

/** Runs that share a device lose their buffers together. */
interface Reopenings {
  count: number;
  latest?: Promise<void>;
}
const reopeningsOf = new WeakMap<Device, Reopenings>();

/** Sends jobs to a device, and reopens it when it is lost. */
export class Submitter {
  readonly info: DeviceInfo;
  readonly timing: Timing = { submits: 0, longestSubmitSeconds: 0, deviceSeconds: 0, deviceCpuSeconds: 0, compileSeconds: 0 };
  private readonly reopenings: Reopenings;
  /** How often the device has been lost since the run last got safely further. */
  private losses = 0;
  private compiling?: Promise<unknown>;

  constructor(
    private readonly device: Device,
    readonly options: SubmitOptions,
  ) {
    this.info = device.info;
    this.reopenings = reopeningsOf.get(device) ?? { count: 0 };
    reopeningsOf.set(device, this.reopenings);
  }

  /** Resolves, once the device is open, to the number that jobs on buffers made from now on must name. */
  async generation(): Promise<number> {
    await this.reopenings.latest?.catch(() => undefined);
    return this.reopenings.count;
  }

  /** The job is on its way when this returns. Only a job with a kernel heeds the signal, so a last copy can still be made. */
  async submit(job: Job, generation: number, isSound: (words: Words) => boolean): Promise<JobResult> {
    const { reopenings } = this;
    if ('dispatch' in job) this.options.signal?.throwIfAborted();
    try {
      if (generation !== reopenings.count) throw new DeviceError('it was reopened');
      const result = await this.device.run(job);
      if (!isSound(result.words)) throw new DeviceError('it returned damaged records');
      this.book(job, result);
      return result;
    } catch (error) {
      this.options.signal?.throwIfAborted();
      if (error instanceof ShaderError || error instanceof PipelineError) throw error;
      // Jobs that were under way together fail together; the first one reopens.
      if (generation === reopenings.count) {
        reopenings.count++;
        reopenings.latest = this.reopen(messageOf(error));
      }
      await reopenings.latest;
      throw new BuffersLost();
    }
  }

  /** Runs a kernel on records that no buffer holds, and resolves to the words that it reads. */
  async compute(job: Omit<Extract<Job, { kind: 'compute' }>, 'kind'>, isSound: (words: Words) => boolean): Promise<Words> {
    // A run can go on with another back end only while nothing has run.
    await this.compiling;
    return (await this.untilNotLost(async () => this.submit({ kind: 'compute', ...job }, await this.generation(), isSound)))
      .words;
  }

  /** Zeros, in the device's precision. */
  allocate(words: number): Words {
    return new (this.info.kind === 'cpu' ? Float64Array : Float32Array)(words);
  }

  /** Compiles kernels side by side. Any that is left out is compiled when it is first used. */
  async compile(kernels: Kernel[]): Promise<void> {
    const started = performance.now();
    this.compiling = this.untilNotLost(async () =>
      this.submit({ kind: 'compile', kernels }, await this.generation(), () => true),
    );
    await this.compiling;
    this.timing.compileSeconds += (performance.now() - started) / 1000;
  }

  /** Does `work` again for as long as the device is lost and reopened under it. */
  async untilNotLost<T>(work: () => Promise<T>, onLoss?: () => void): Promise<T> {
    for (;;) {
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof BuffersLost)) throw error;
        onLoss?.();
      }
    }
  }

  async release(buffer: RecordBuffer): Promise<void> {
    await this.device.run({ kind: 'release', buffer }).catch(() => undefined);
  }

  /** Says that no loss of the device can undo what has been done so far. */
  noteProgress(): void {
    this.losses = 0;
  }

  /** Runs tasks a few at a time until `next` has none. All have stopped before a failure is passed on. */
  async drain(next: () => Promise<unknown> | undefined): Promise<void> {
    const failures: unknown[] = [];
    const work = async (): Promise<void> => {
      try {
        for (let task = next(); task; task = failures.length ? undefined : next()) await task;
      } catch (error) {
        failures.push(error);
      }
    };
    await Promise.all(Array.from({ length: this.info.concurrency }, work));
    if (failures.length) throw failures.find((error) => !(error instanceof BuffersLost)) ?? failures[0];
  }

  private async reopen(cause: string): Promise<void> {
    const lost = `${this.info.adapter} was lost (${cause})`;
    if (++this.losses > (this.options.reopenings ?? REOPENINGS))
      throw new DeviceError(this.losses > 1 ? `${lost}, ${this.losses} times in a row` : lost);
    this.options.onWarning?.(`${lost}; reopening it and going on from the last copy, with shorter submits`);
    try {
      await this.device.reopen();
    } catch (error) {
      throw new DeviceError(`${lost} and could not be reopened: ${messageOf(error)}`);
    }
  }

  private book(job: Job, result: JobResult): void {
    if ('dispatch' in job) this.timing.submits++;
    this.timing.longestSubmitSeconds = Math.max(this.timing.longestSubmitSeconds, result.seconds);
    this.timing.deviceSeconds += result.seconds;
    this.timing.deviceCpuSeconds += result.cpuSeconds ?? 0;
    this.timing.compileSeconds += result.compileSeconds;
  }
}
