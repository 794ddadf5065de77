// A model of a GPU, for the real scheduler to work with. Its clock leaves out the time that a job really takes.
import { setImmediate as hostIsIdle } from 'node:timers/promises';
import { describeAdapter } from '#dist/engine/devices/adapter-info.js';
import type { Device, DeviceInfo, Dispatch, Job, JobResult } from '#dist/engine/devices/device.js';
import { onThisThread } from '#dist/engine/devices/host-buffers.js';
import { SEGMENT_SPAN } from '#dist/engine/ephemeris-table.js';
import { LONGEST_ARC } from '#dist/engine/kernels/specialise.js';
import { JOB, RECORD } from '#dist/engine/layouts.js';
import { Records } from '#dist/engine/records.js';
import { CLOCK } from '#dist/models/integration/oscillator.js';

export const LANES = 45_000;
const LATENCY_SECONDS = 1e-3;
/** Some 4,000 instructions, at one in a nanosecond. */
const STEP_SECONDS = 4e-6;
/** What any kernel but the advancing one costs. */
const OTHER_STEPS = 12;
const AVERAGED_ARC = 16;

const realSeconds = (): number => performance.now() / 1000;

/** Moves each orbit's clock as a kernel would, and nothing else. */
function countSteps(records: Records, { kernel, passes, bindings: { parameters } }: Dispatch): void {
  const stop = parameters[JOB.stopSegment] * SEGMENT_SPAN + parameters[JOB.stopTime];
  const { segment, nextTime, arrived } = RECORD.progress;
  for (let i = 0; i < records.count; i++) {
    const step = records.step(i);
    const arc = kernel.entry === 'advance' ? Math.min(LONGEST_ARC, Math.ceil(SEGMENT_SPAN / step)) : AVERAGED_ARC;
    const needed = Math.max(0, Math.ceil((stop - records.nextTime(i)) / step));
    const steps = Math.min(needed, passes * parameters[JOB.arcs] * arc);
    const numbers = records.numbers(i);
    const passed = Math.floor((numbers[CLOCK] + steps * step) / SEGMENT_SPAN);
    const shift = steps * step - passed * SEGMENT_SPAN;
    numbers[CLOCK] += shift;
    records.setNumbers(i, numbers);
    records.setInteger(i, segment, records.integer(i, segment) + passed);
    records.setFloat(i, nextTime, records.float(i, nextTime) + shift);
    records.setInteger(i, arrived, Number(steps === needed));
  }
}

export class ModelledGpu implements Device {
  readonly info: DeviceInfo = describeAdapter({ info: { vendor: 'model' } } as GPUAdapter, 1);
  /** Whether to advance only the clocks. That will do where no orbit ends or changes its step. */
  onlyCounts = false;
  private books = this.emptyBooks();
  private readonly buffers = onThisThread(this.info, (job) => this.compute(job));
  private queue: Promise<unknown> = Promise.resolve();
  /** Of each lane of the job that is under way. */
  private steps: number[] = [];

  /** `real` runs the kernels. */
  constructor(private readonly real: Device) {}

  run(job: Job): Promise<JobResult> {
    const sentAt = this.now();
    const result = this.queue.then(() => hostIsIdle()).then(() => this.serve(job, sentAt));
    this.queue = result;
    return result;
  }

  reopen = (): Promise<void> => Promise.resolve();
  close = (): Promise<void> => Promise.resolve();

  /** What `work` would take. No schedule can beat the host's time, the longest orbit's, or that of all steps on all lanes. */
  async measure(work: () => Promise<unknown>): Promise<Record<'host' | 'jobs' | 'lanes' | 'modelled' | 'ideal', number>> {
    const books = (this.books = this.emptyBooks());
    await work();
    const modelled = this.now();
    const host = modelled - books.waited;
    const longest = [...books.stepsOfOrbits.values()].reduce((most, steps) => Math.max(most, steps), 0);
    const ideal = Math.max(host, STEP_SECONDS * longest, (STEP_SECONDS * books.steps) / LANES);
    return { host, jobs: books.jobs, lanes: (books.steps * STEP_SECONDS) / books.busy, modelled, ideal };
  }

  private emptyBooks(): Record<'zero' | 'waited' | 'freeAt' | 'jobs' | 'steps' | 'busy', number> & {
    stepsOfOrbits: Map<number, number>;
  } {
    return { zero: realSeconds(), waited: 0, freeAt: 0, jobs: 0, steps: 0, busy: 0, stepsOfOrbits: new Map() };
  }

  private now(): number {
    return realSeconds() - this.books.zero + this.books.waited;
  }

  private async serve(job: Job, sentAt: number): Promise<JobResult> {
    const { books } = this;
    const began = realSeconds();
    this.steps = [];
    const result = await this.buffers.run(job);
    const total = this.steps.reduce((sum, steps) => sum + steps, 0);
    const busy = STEP_SECONDS * this.steps.reduce((most, steps) => Math.max(most, steps), total / LANES);
    if (job.kind === 'advance') {
      for (const [k, slot] of job.slots.entries()) {
        const orbit = job.buffer.id * 2 ** 20 + slot;
        books.stepsOfOrbits.set(orbit, (books.stepsOfOrbits.get(orbit) ?? 0) + this.steps[k]);
      }
    }
    books.zero += realSeconds() - began;
    books.jobs++;
    books.steps += total;
    books.busy += busy;
    books.freeAt = Math.max(books.freeAt, sentAt) + LATENCY_SECONDS + busy;
    books.waited += Math.max(0, books.freeAt - this.now());
    return { ...result, seconds: LATENCY_SECONDS + busy };
  }

  private async compute(job: Job): Promise<JobResult> {
    if (job.kind === 'compile') return this.real.run(job);
    if (job.kind !== 'compute') throw new Error(`a ${job.kind} job has no kernel`);
    if (!job.dispatch.kernel.entry.startsWith('advance')) {
      this.steps = new Array<number>(job.records.length / job.recordWords).fill(OTHER_STEPS);
      return this.real.run(job);
    }
    const before = new Records(job.records.slice(), job.recordWords);
    if (this.onlyCounts) countSteps(new Records(job.records, job.recordWords), job.dispatch);
    const result = this.onlyCounts ? { words: job.records, seconds: 0, compileSeconds: 0 } : await this.real.run(job);
    const after = new Records(result.words, job.recordWords);
    this.steps = Array.from({ length: after.count }, (_, i) => (after.nextTime(i) - before.nextTime(i)) / after.step(i) || 0);
    return result;
  }
}
