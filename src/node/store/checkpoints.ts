import { createHash } from 'node:crypto';
import { constants, existsSync, fsyncSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { YEAR } from '../../basics/constants.js';
import { at, InputError } from '../../basics/errors.js';
import { otherRunOf } from '../../input/scenario/identity.js';
import { type CheckpointHeader, decodeCheckpoint, type Digest, encodeCheckpoint } from '../../output/files/checkpoint.js';
import type { BatchState } from '../../result/batch.js';
import { BATCH_SIZE } from '../../result/batches.js';
import type { CheckpointStore } from '../../result/checkpointer.js';
import type { SampleStore } from '../../result/propagate.js';
import { SAMPLE_WORDS } from '../../result/result.js';
import { STATE_WORDS } from '../../result/state-table.js';
import { OutputError, readPart, withFile, writeAtomically, writeFully, writing } from '../files.js';

export const CHECKPOINT_FOLDER = 'checkpoint';
/** A checkpoint is written once the run has worked this many times as long as the last one took. */
const WORK_PER_WRITE = 70;
/** Between these, the interval is half of the time that the run has taken. */
const LEAST_INTERVAL_MS = 1000;
const USUAL_INTERVAL_MS = 30_000;
/** Of reading records from the device, hashing them and writing them. */
const ASSUMED_BYTES_PER_MS = 150_000;

const sha256: Digest = (parts) => parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();

const batchesIn = (folder: string): number[] =>
  (existsSync(folder) ? readdirSync(folder) : []).flatMap((name) => /^tile-(\d+)\.ckpt$/.exec(name)?.[1] ?? []).map(Number);

const tileIn = (out: string, batch: number): ReturnType<typeof decodeCheckpoint> => {
  const path = join(out, CHECKPOINT_FOLDER, `tile-${batch}.ckpt`);
  return at(path, () => decodeCheckpoint(readFileSync(path), sha256));
};

/** That of the run whose checkpoints lie in `out`, if any do. */
export function checkpointHeaderIn(out: string): CheckpointHeader | undefined {
  const batch = batchesIn(join(out, CHECKPOINT_FOLDER)).at(0);
  return batch === undefined ? undefined : tileIn(out, batch).header;
}

/** Whether the checkpoints in `out` are of batches with these numbers of orbits. */
export const holdsBatchesOf = (out: string, sizes: number[]): boolean =>
  batchesIn(join(out, CHECKPOINT_FOLDER)).every((batch) => tileIn(out, batch).state.starts.length === STATE_WORDS * sizes[batch]);

/** A run's checkpoints, one file for each batch, and the file of its samples. A checkpoint counts only samples that are on the disk. */
export class CheckpointFolder implements CheckpointStore, SampleStore {
  private readonly folder: string;
  private readonly samplesPath: string;
  private readonly startedAt = performance.now();
  private savedAt = this.startedAt;
  private writeMs?: number;
  private hasWarned = false;
  /** That of the run which wrote the checkpoints, once one has been opened. */
  earlierSpan?: number;

  constructor(
    out: string,
    private readonly run: Pick<CheckpointHeader, 'fingerprint' | 'identity' | 'shard'> & {
      span: number;
      /** The orbits in each batch. */
      batchSizes: number[];
      /** Whether each batch follows the last in the rows of the result. */
      isInOrder: boolean;
      keepsHistory: boolean;
      /** Whether its physics has been corrected since an earlier release began it. */
      isCorrected: boolean;
    },
    private readonly backend: () => CheckpointHeader['backend'],
    private readonly warn: (message: string) => void,
  ) {
    this.folder = join(out, CHECKPOINT_FOLDER);
    this.samplesPath = join(this.folder, 'samples.f64');
  }

  /** Checks all that is stored before any work starts. Returns the back end that wrote it, if anything is. */
  inspect(): CheckpointHeader['backend'] | undefined {
    return batchesIn(this.folder)
      .map((batch) => this.open(batch).header.backend)
      .at(0);
  }

  load(batch: number): BatchState | undefined {
    this.savedAt = performance.now();
    if (!existsSync(this.pathOf(batch))) return undefined;
    const { header, version, state } = this.open(batch);
    state.hasStaleSurfaces = version < 3 && this.run.isCorrected;
    const then = header.backend.kind;
    const now = this.backend().kind;
    if (then !== now)
      throw new InputError(
        `${this.pathOf(batch)}: this checkpoint is from the ${then} back end, not ${now}; resume it with --backend ${then}`,
      );
    return state;
  }

  isWanted(batch: number, bytes: number, isFinished: boolean): boolean {
    const sinceSaveMs = performance.now() - this.savedAt;
    const worthwhileMs = WORK_PER_WRITE * (this.writeMs ?? bytes / ASSUMED_BYTES_PER_MS);
    // A large, short run is sooner repeated than stored.
    if (isFinished)
      return (
        this.run.batchSizes.reduce((sum, size) => sum + size) <= BATCH_SIZE ||
        existsSync(this.pathOf(batch)) ||
        sinceSaveMs >= worthwhileMs
      );
    const usualMs = Math.min(USUAL_INTERVAL_MS, (this.savedAt - this.startedAt) / 2);
    return sinceSaveMs >= Math.max(LEAST_INTERVAL_MS, usualMs, worthwhileMs);
  }

  save(batch: number, state: BatchState, vital: boolean): void {
    try {
      this.store(batch, state);
    } catch (error) {
      if (vital || !(error instanceof OutputError)) throw error;
      this.savedAt = performance.now();
      if (!this.hasWarned) this.warn(`${error.message}; the run goes on without this checkpoint`);
      this.hasWarned = true;
    }
  }

  private store(batch: number, state: BatchState): void {
    const started = performance.now();
    this.makeFolder();
    if (existsSync(this.samplesPath)) {
      writing(this.samplesPath, () => withFile(this.samplesPath, 'r+', fsyncSync));
    }
    const { fingerprint, identity, shard, span } = this.run;
    writeAtomically(
      this.pathOf(batch),
      encodeCheckpoint({ fingerprint, identity, shard, span, backend: this.backend() }, state, sha256),
    );
    this.savedAt = performance.now();
    this.writeMs = this.savedAt - started;
  }

  write(offset: number, words: Float64Array): void {
    this.makeFolder();
    writing(this.samplesPath, () => {
      withFile(this.samplesPath, constants.O_WRONLY | constants.O_CREAT, (descriptor) => {
        writeFully(descriptor, new Uint8Array(words.buffer, words.byteOffset, words.byteLength), 8 * offset);
      });
    });
  }

  read(offset: number, length: number): Float64Array {
    return new Float64Array(readPart(this.samplesPath, 8 * offset, 8 * length).buffer);
  }

  private open(batch: number): ReturnType<typeof decodeCheckpoint> {
    const path = this.pathOf(batch);
    return at(path, () => {
      const { header, version, state } = decodeCheckpoint(readFileSync(path), sha256);
      if (header.fingerprint !== this.run.fingerprint) {
        throw new InputError(
          `this checkpoint is from ${otherRunOf(header, this.run)}. Only the span may change; choose another --out, or start afresh with --force`,
        );
      }
      if (header.shard !== this.run.shard)
        throw new InputError(`this checkpoint is of shard ${header.shard}, not ${this.run.shard}`);
      if (state.starts.length !== STATE_WORDS * this.run.batchSizes[batch]) {
        throw new InputError(
          'this checkpoint holds other objects than the input now gives, since an earlier release misread the input; start afresh with --force',
        );
      }
      if (state.reach > this.run.span) {
        throw new InputError(
          `this checkpoint is on its way to ${+(state.reach / YEAR).toPrecision(6)} years; a run can be extended, but not shortened`,
        );
      }
      const orbitsIn = (sizes: number[]): number => sizes.reduce((sum, size) => sum + size);
      const { batchSizes } = this.run;
      const storedWords =
        SAMPLE_WORDS *
        ((state.samplesTaken - 1) * orbitsIn(batchSizes) +
          (this.run.isInOrder ? orbitsIn(batchSizes.slice(0, batch + 1)) : batchSizes[batch]));
      if (
        this.run.keepsHistory &&
        state.samplesTaken > 0 &&
        (statSync(this.samplesPath, { throwIfNoEntry: false })?.size ?? 0) < 8 * storedWords
      ) {
        throw new InputError(`this checkpoint is damaged: its samples in ${this.samplesPath} are missing or cut short`);
      }
      this.earlierSpan = header.span ?? state.reach;
      return { header, version, state };
    });
  }

  private makeFolder(): void {
    writing(this.folder, () => mkdirSync(this.folder, { recursive: true }));
  }

  private pathOf(batch: number): string {
    return join(this.folder, `tile-${batch}.ckpt`);
  }
}
