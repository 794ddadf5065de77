import { DeviceError, messageOf, ShaderError } from '../basics/errors.js';
import type { Device, DeviceInfo, Job, JobResult } from './devices/device.js';

export interface SubmitOptions {
  signal?: AbortSignal;
  onWarning?: (message: string) => void;
  /** How long one submit should take. It changes no result. */
  submitSeconds?: number;
  /** How often in a row a lost device is reopened. */
  reopenings?: number;
}

/** Where a run's time went. */
export interface Timing {
  submits: number;
  longestSubmitSeconds: number;
  deviceSeconds: number;
  /** The CPU time of the process that drives a WebGPU adapter, less that of compiling. */
  deviceCpuSeconds: number;
  compileSeconds: number;
}

const REOPENINGS = 3;

/** Sends jobs to a device, and carries on when the device is lost. */
export class Submitter {
  readonly info: DeviceInfo;
  readonly timing: Timing = { submits: 0, longestSubmitSeconds: 0, deviceSeconds: 0, deviceCpuSeconds: 0, compileSeconds: 0 };
  /** How often the device was lost with no job done since. */
  private losses = 0;
  private reopened = Promise.resolve();

  constructor(
    private readonly device: Device,
    readonly options: SubmitOptions,
  ) {
    this.info = device.info;
  }

  /** Resolves to undefined if the job was lost, once the device is ready for a shorter one. */
  async submit(job: Job, isSound: (result: JobResult) => boolean): Promise<JobResult | undefined> {
    const reopened = this.reopened;
    await reopened;
    this.options.signal?.throwIfAborted();
    try {
      const result = await this.device.run(job);
      if (!isSound(result)) throw new DeviceError('it returned damaged records');
      this.losses = 0;
      this.book(result);
      return result;
    } catch (error) {
      this.options.signal?.throwIfAborted();
      if (error instanceof ShaderError) throw error;
      // Jobs that were under way together fail together; the first one reopens.
      if (reopened === this.reopened) this.reopened = this.reopen(messageOf(error));
      await this.reopened;
      return undefined;
    }
  }

  /** Runs tasks a few at a time until `next` has none. All have stopped before a failure is passed on. */
  async drain(next: () => Promise<void> | undefined): Promise<void> {
    const failures: unknown[] = [];
    const work = async (): Promise<void> => {
      try {
        for (let task = next(); task; task = failures.length ? undefined : next()) await task;
      } catch (error) {
        failures.push(error);
      }
    };
    await Promise.all(Array.from({ length: this.info.concurrency }, work));
    if (failures.length) throw failures[0];
  }

  private async reopen(cause: string): Promise<void> {
    const lost = `${this.info.adapter} was lost (${cause})`;
    if (++this.losses > (this.options.reopenings ?? REOPENINGS))
      throw new DeviceError(this.losses > 1 ? `${lost}, ${this.losses} times in a row` : lost);
    this.options.onWarning?.(`${lost}; reopening it and going on with shorter submits`);
    try {
      await this.device.reopen();
    } catch (error) {
      throw new DeviceError(`${lost} and could not be reopened: ${messageOf(error)}`);
    }
  }

  private book(result: JobResult): void {
    this.timing.submits++;
    this.timing.longestSubmitSeconds = Math.max(this.timing.longestSubmitSeconds, result.seconds);
    this.timing.deviceSeconds += result.seconds;
    this.timing.deviceCpuSeconds += result.cpuSeconds ?? 0;
    this.timing.compileSeconds += result.compileSeconds;
  }
}
