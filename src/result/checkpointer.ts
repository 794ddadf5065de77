import type { Batch, BatchState, Observer } from './batch.js';

/** Where a run keeps its checkpoints. */
export interface CheckpointStore {
  load(batch: number): BatchState | undefined;
  /** Whether a checkpoint of this many bytes is worth its cost now. */
  isWanted(batch: number, bytes: number, isFinished: boolean): boolean;
  /** A checkpoint that is not `vital` may fail with only a warning. */
  save(batch: number, state: BatchState, vital: boolean): void;
}

/** Stores one batch from time to time, at its end, and when the run stops. */
export class Checkpointer implements Observer {
  private isSaving = false;

  constructor(
    private readonly store: CheckpointStore,
    private readonly batch: Batch,
    private readonly index: number,
  ) {}

  async onJob(): Promise<void> {
    if (!this.isSaving && this.store.isWanted(this.index, this.batch.bytes, false)) await this.save(false);
  }

  async onFinished(): Promise<void> {
    if (this.store.isWanted(this.index, this.batch.bytes, true)) await this.save(false);
  }

  onStopped(): Promise<void> {
    return this.save(true);
  }

  private async save(vital: boolean): Promise<void> {
    this.isSaving = true;
    const state = await this.batch.copy().finally(() => (this.isSaving = false));
    if (state) this.store.save(this.index, state, vital);
  }
}
