import { createHash } from 'node:crypto';
import { constants, existsSync, fsyncSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { YEAR } from '../../basics/constants.js';
import { at, InputError } from '../../basics/errors.js';
import { decodeCheckpoint, encodeCheckpoint, type CheckpointHeader, type Digest } from '../../output/files/checkpoint.js';
import { START_WORDS, type BatchState } from '../../result/batch.js';
import { BATCH_SIZE, type CheckpointStore, type SampleStore } from '../../result/propagate.js';
import { SAMPLE_WORDS } from '../../result/result.js';
import { OutputError, readPart, withFile, writeAtomically, writeFully, writing } from '../files.js';

export const CHECKPOINT_FOLDER = 'checkpoint';
/** A checkpoint is written once the run has worked this many times as long as the last one took. */
const WORK_PER_WRITE = 70;
/** Between these, the interval is half of the time that the run has taken. */
const [LEAST_INTERVAL_MS, USUAL_INTERVAL_MS] = [1000, 30_000];
const ASSUMED_BYTES_PER_MS = 300_000;

const sha256: Digest = (parts) => parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();

const tilesIn = (folder: string): number[] =>
  (existsSync(folder) ? readdirSync(folder) : []).flatMap((name) => /^tile-(\d+)\.ckpt$/.exec(name)?.[1] ?? []).map(Number);

/** That of the run whose checkpoints lie in `out`, if any do. */
export function storedFingerprint(out: string): string | undefined {
  const tile = tilesIn(join(out, CHECKPOINT_FOLDER)).at(0);
  if (tile === undefined) return undefined;
  const path = join(out, CHECKPOINT_FOLDER, `tile-${tile}.ckpt`);
  return at(path, () => decodeCheckpoint(readFileSync(path), sha256).header.fingerprint);
}

/** A run's checkpoints, one file a tile, and the samples that they vouch for. */
export class CheckpointFolder implements CheckpointStore, SampleStore {
  private readonly folder: string;
  private readonly samplesPath: string;
  private readonly startedAt = performance.now();
  private savedAt = this.startedAt;
  private writeMs?: number;
  private hasWarned = false;

  constructor(
    out: string,
    private readonly run: Pick<CheckpointHeader, 'fingerprint' | 'shard'> & {
      span: number;
      count: number;
      keepsHistory: boolean;
      /** Whether its physics differs from that of format 1. */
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
    return tilesIn(this.folder)
      .map((tile) => this.open(tile).header.backend)
      .at(0);
  }

  load(tile: number): BatchState | undefined {
    this.savedAt = performance.now();
    if (!existsSync(this.pathOf(tile))) return undefined;
    const { header, version, state } = this.open(tile);
    state.hasStaleSurfaces = version === 1 && this.run.isCorrected;
    const [then, now] = [header.backend.kind, this.backend().kind];
    if (then !== now)
      throw new InputError(
        `${this.pathOf(tile)}: this checkpoint is from the ${then} back end, not ${now}; resume it with --backend ${then}`,
      );
    return state;
  }

  offer(tile: number, state: BatchState): void {
    const usual = Math.min(USUAL_INTERVAL_MS, (this.savedAt - this.startedAt) / 2);
    if (performance.now() - this.savedAt < Math.max(LEAST_INTERVAL_MS, usual, this.worthwhileMs(state))) return;
    this.saveOrWarn(tile, state);
  }

  /** The run needs no checkpoint to finish, so a failure to write one must not end it. */
  private saveOrWarn(tile: number, state: BatchState): void {
    try {
      this.store(tile, state);
    } catch (error) {
      if (!(error instanceof OutputError)) throw error;
      this.savedAt = performance.now();
      if (!this.hasWarned) this.warn(`${error.message}; the run goes on without this checkpoint`);
      this.hasWarned = true;
    }
  }

  save(tile: number, state: BatchState, finished: boolean): void {
    // A large, short run is sooner repeated than stored.
    const isTrifle =
      this.run.count > BATCH_SIZE &&
      !existsSync(this.pathOf(tile)) &&
      performance.now() - this.savedAt < this.worthwhileMs(state);
    if (state.phase < 0 || (finished && isTrifle)) return;
    if (finished) this.saveOrWarn(tile, state);
    else this.store(tile, state);
  }

  private store(tile: number, state: BatchState): void {
    const started = performance.now();
    this.makeFolder();
    if (existsSync(this.samplesPath)) {
      writing(this.samplesPath, () => {
        withFile(this.samplesPath, 'r+', fsyncSync);
      });
    }
    const { fingerprint, shard } = this.run;
    writeAtomically(this.pathOf(tile), encodeCheckpoint({ fingerprint, shard, backend: this.backend() }, state, sha256));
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

  private worthwhileMs({ flight }: BatchState): number {
    return WORK_PER_WRITE * (this.writeMs ?? flight.records.words.byteLength / ASSUMED_BYTES_PER_MS);
  }

  private open(tile: number): ReturnType<typeof decodeCheckpoint> {
    const path = this.pathOf(tile);
    return at(path, () => {
      const { header, version, state } = decodeCheckpoint(readFileSync(path), sha256);
      if (header.fingerprint !== this.run.fingerprint) {
        throw new InputError(
          'this checkpoint is from another scenario; only the span may change. Choose another --out, or start afresh with --force',
        );
      }
      if (header.shard !== this.run.shard)
        throw new InputError(`this checkpoint is of shard ${header.shard}, not ${this.run.shard}`);
      if (state.starts.length !== START_WORDS * Math.min(BATCH_SIZE, this.run.count - tile * BATCH_SIZE)) {
        throw new InputError(
          'this checkpoint holds other objects than the input now gives, since an earlier release misread the input; start afresh with --force',
        );
      }
      if (state.reach > this.run.span) {
        throw new InputError(
          `this checkpoint is on its way to ${+(state.reach / YEAR).toPrecision(6)} years; a run can be extended, but not shortened`,
        );
      }
      const vouched =
        SAMPLE_WORDS * ((state.samplesTaken - 1) * this.run.count + Math.min((tile + 1) * BATCH_SIZE, this.run.count));
      if (
        this.run.keepsHistory &&
        state.samplesTaken > 0 &&
        (statSync(this.samplesPath, { throwIfNoEntry: false })?.size ?? 0) < 8 * vouched
      ) {
        throw new InputError(`this checkpoint is damaged: its samples in ${this.samplesPath} are missing or cut short`);
      }
      return { header, version, state };
    });
  }

  private makeFolder(): void {
    writing(this.folder, () => mkdirSync(this.folder, { recursive: true }));
  }

  private pathOf(tile: number): string {
    return join(this.folder, `tile-${tile}.ckpt`);
  }
}
