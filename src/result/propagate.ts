import type { Sketch } from '../basics/sketch.js';
import type { Submitter } from '../engine/submitter.js';
import { sampleTimes, timeUnitOf, type Plan } from '../input/plan.js';
import { Batch, type BatchState } from './batch.js';
import { Recorder, sampleOf } from './recorder.js';
import { SAMPLE_WORDS, type Propagated } from './result.js';
import { mergeSeries, sketchesOf, type Statistics } from './sketches.js';

export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  orbitYearsPerSecond: number;
  /** Null until it can be told. */
  secondsLeft: number | null;
}

/** Where a run keeps its checkpoints. */
export interface CheckpointStore {
  load(tile: number): BatchState | undefined;
  /** Called after every job; the store decides when it is time. */
  offer(tile: number, state: BatchState): void;
  /** Called when a tile is done, or the run stops. */
  save(tile: number, state: BatchState, finished: boolean): void;
}

/** Where a run keeps its samples, as one long list of words. */
export interface SampleStore {
  write(offset: number, words: Float64Array): void;
  read(offset: number, length: number): Float64Array;
}

export interface PropagateOptions {
  checkpoints?: CheckpointStore;
  samples?: SampleStore;
  onProgress?: (progress: Progress) => void;
  /** At each sample, the columns of a tile as they would be if the run ended there. */
  onPreview?: (preview: Pick<Propagated, 'status' | 'columns' | 'years'>, places: Uint32Array) => void;
}

/** Memory grows with this, not with the ensemble. Checkpoints are stored by tile, so it is part of their format. */
export const BATCH_SIZE = 2 ** 17;
const PROGRESS_MS = 100;

/** Runs the objects at `places` in a plan's ensemble. */
export async function propagate(
  plan: Plan,
  places: Uint32Array,
  submitter: Submitter,
  options: PropagateOptions = {},
): Promise<Propagated & { statistics: Statistics }> {
  const { checkpoints, onProgress } = options;
  const years = sampleTimes(plan).map((time, k, all) =>
    k === all.length - 1 ? plan.years : (plan.clock.direction * time) / timeUnitOf(plan) + 0,
  );
  const sampleWords = SAMPLE_WORDS * places.length;
  const samples = options.samples ?? samplesInMemory(plan.keepsHistory ? years.length * sampleWords : 0);
  let sketches: Sketch[][] = [];
  const recorder = new Recorder(plan, places);
  const meter = new Meter(onProgress);
  if (plan.span > 0) onProgress?.({ fraction: 0, orbitYearsPerSecond: 0, secondsLeft: null });

  for (let first = 0; first < places.length; first += BATCH_SIZE) {
    const [index, share] = [first / BATCH_SIZE, places.subarray(first, first + BATCH_SIZE)];
    const tile = new Batch(plan, share, submitter, checkpoints?.load(index));
    try {
      await tile.run({
        onAdvance(orbitTime) {
          meter.add(orbitTime / timeUnitOf(plan), () => (first + share.length * tile.progress) / places.length);
          checkpoints?.offer(index, tile.state);
        },
        onSample(sample, sightings) {
          if (plan.keepsHistory) samples.write(sample * sampleWords + SAMPLE_WORDS * first, sampleOf(plan, sightings));
          if (options.onPreview && sample > 0) {
            const soFar = new Recorder({ ...plan, span: (plan.span * years[sample]) / plan.years }, share);
            for (const [i, seen] of sightings.entries()) soFar.record(i, tile.start(i), seen);
            options.onPreview({ status: soFar.status, columns: soFar.columns, years: years[sample] }, share);
          }
          if (plan.ensemble.parents) tile.state.sketches[sample] = sketchesOf(sightings);
        },
        onEnd(i, start, end) {
          recorder.record(first + i, start, end);
        },
      });
    } catch (error) {
      checkpoints?.save(index, tile.state, false);
      throw error;
    }
    checkpoints?.save(index, tile.state, true);
    sketches = mergeSeries(sketches, tile.state.sketches);
  }
  meter.report(1);

  const { status, columns, labels } = recorder;
  const { kind, adapter } = submitter.info;
  return {
    backend: { kind, adapter },
    epoch: plan.clock.epoch,
    years: plan.years,
    grid: plan.ensemble.grid,
    labels,
    status,
    columns,
    statistics: { years, sketches },
    history: plan.keepsHistory ? { years, read: (sample) => samples.read(sample * sampleWords, sampleWords) } : undefined,
  };
}

function samplesInMemory(length: number): SampleStore {
  const all = new Float64Array(length);
  return {
    write(offset, words) {
      all.set(words, offset);
    },
    read: (offset, count) => all.subarray(offset, offset + count),
  };
}

/** Rates count from the first job's end, so that compiling and a resumed run's earlier work stay out of them. */
class Meter {
  private readonly created = performance.now();
  private first?: { at: number; fraction: number; orbitYears: number };
  private orbitYears = 0;
  private reportedAt = -Infinity;
  private fraction = 0;

  constructor(private readonly onProgress?: (progress: Progress) => void) {}

  add(orbitYears: number, fraction: () => number): void {
    this.orbitYears += orbitYears;
    if (this.onProgress && performance.now() - this.reportedAt >= PROGRESS_MS) this.report(fraction());
  }

  report(fraction: number): void {
    this.reportedAt = performance.now();
    this.fraction = Math.max(this.fraction, fraction);
    this.first ??= { at: this.reportedAt, fraction, orbitYears: this.orbitYears };
    const seconds = (this.reportedAt - this.first.at) / 1000;
    const gained = this.fraction - this.first.fraction;
    this.onProgress?.({
      fraction: this.fraction,
      orbitYearsPerSecond:
        seconds > 0.5
          ? (this.orbitYears - this.first.orbitYears) / seconds
          : (1000 * this.orbitYears) / (this.reportedAt - this.created),
      secondsLeft: fraction === 1 ? 0 : gained > 0 && seconds > 0.5 ? (seconds * (1 - this.fraction)) / gained : null,
    });
  }
}
