import { DeviceError } from '../basics/errors.js';
import { PRESENT, type Population } from './population.js';
import { Records } from './records.js';
import { BuffersLost, type Submitter } from './submitter.js';
import type { Sums } from './sums.js';

/** All that changes as a population is carried on. Any record may be ahead of the others within the window. */
export interface PropagatorState {
  records: Records;
  /** Over the windows that are closed. */
  sums: Sums;
  window: number;
}

/** A copy is made once the run has worked this many times as long as the last one took. */
const WORK_PER_COPY = 100;
const LEAST_INTERVAL_MS = 30_000;

/** Keeps a copy of a population on the host. Stopping changes no bit of what follows, so work that a lost device took is done again. */
export class Recovery {
  /** The part of the state that lives on the host, and goes with the records on the device. */
  current: Omit<PropagatorState, 'records'>;
  isOnDevice = false;
  /** Slots that the copy holds, and the device does not yet. */
  readonly added = new Set<number>();
  private copying?: Promise<PropagatorState>;
  private nextCopyAt = performance.now() + LEAST_INTERVAL_MS;
  private jobs = 0;
  /** After a loss, copies follow after 1, 2, 4 and so on jobs, so that even a device that is often lost gets on. */
  private jobsBetweenCopies = Infinity;

  constructor(
    private readonly submitter: Submitter,
    private readonly population: Population,
    public lastCopy: PropagatorState,
    private readonly hooks: Record<'beforeCopy' | 'onUpload' | 'onLoss', () => void>,
  ) {
    this.current = { sums: lastCopy.sums, window: lastCopy.window };
  }

  /** Does `work` with the records on the device, and again from the last copy whenever the device is lost. */
  async attempt<T>(work: () => Promise<T>): Promise<T> {
    const once = async (): Promise<T> => {
      try {
        await this.upload();
        return await work();
      } catch (error) {
        if (error instanceof BuffersLost || error instanceof DeviceError) this.isOnDevice = false;
        throw error;
      }
    };
    const result = await this.submitter.untilNotLost(once, () => {
      this.jobsBetweenCopies = 1;
      this.hooks.onLoss();
    });
    this.submitter.noteProgress();
    return result;
  }

  async afterJob(): Promise<void> {
    if (++this.jobs >= this.jobsBetweenCopies || performance.now() > this.nextCopyAt) await this.freshCopy();
  }

  /** Copies the state to the host. If the device is lost meanwhile, the last copy stands. */
  async copy(): Promise<PropagatorState> {
    try {
      return this.isOnDevice ? await this.freshCopy() : this.lastCopy;
    } catch (error) {
      if (!(error instanceof BuffersLost || error instanceof DeviceError)) throw error;
      return this.lastCopy;
    }
  }

  /** Changes the whole state on the host. */
  async edit(change: (state: PropagatorState) => void): Promise<void> {
    change(await this.freshCopy());
    this.isOnDevice = false;
    await this.upload();
  }

  private async upload(): Promise<void> {
    const { records, ...current } = this.lastCopy;
    const added = Uint32Array.from(this.added).sort();
    this.added.clear();
    if (added.length || !this.isOnDevice) this.hooks.onUpload();
    if (this.isOnDevice) return this.population.writeFrom(records, added);
    this.current = current;
    await this.population.writeAll(records);
    this.isOnDevice = true;
  }

  private freshCopy(): Promise<PropagatorState> {
    const make = async (): Promise<PropagatorState> => {
      const startedAt = performance.now();
      const { isF64, rowWords } = this.lastCopy.records;
      const records = Records.allocate(this.population.capacity, isF64, rowWords);
      await this.population.readInto(records, PRESENT);
      this.lastCopy = { records, ...this.current };
      this.nextCopyAt = performance.now() + Math.max(LEAST_INTERVAL_MS, WORK_PER_COPY * (performance.now() - startedAt));
      this.jobs = 0;
      this.jobsBetweenCopies *= 2;
      this.submitter.noteProgress();
      return this.lastCopy;
    };
    this.hooks.beforeCopy();
    this.copying ??= make().finally(() => (this.copying = undefined));
    return this.copying;
  }
}
