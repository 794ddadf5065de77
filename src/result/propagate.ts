import { YEAR_DAYS } from '../basics/constants.js';
import { frameAxesAt } from '../basics/frames.js';
import { ascending } from '../basics/linear.js';
import type { Sketch } from '../basics/sketch.js';
import { kernelsToCompile } from '../engine/kernels/kernels.js';
import type { Submitter } from '../engine/submitter.js';
import { type Plan, sampleTimes, timeUnitOf } from '../input/plan.js';
import { Batch, type Observer, type Samples } from './batch.js';
import { batchPlanOf, batchRowsOf } from './batches.js';
import { Checkpointer, type CheckpointStore } from './checkpointer.js';
import { NOT_BEGUN, type Progress, ProgressMeter } from './progress.js';
import { historyRowOf, Recorder } from './recorder.js';
import { type Propagated, SAMPLE_WORDS } from './result.js';
import { mergeSeries, sketchesOf, type Statistics } from './sketches.js';
import type { StateTable } from './state-table.js';
import { reduceDraws } from './statistic.js';
import { forEachInSlices, inTurns, type Turn } from './turns.js';

/** Where a run keeps its samples, as one long list of words. */
export interface SampleStore {
  write(offset: number, words: Float64Array): void;
  read(offset: number, length: number): Float64Array;
}

export interface PropagateOptions {
  checkpoints?: CheckpointStore;
  samples?: SampleStore;
  onProgress?: (progress: Progress) => void;
  /** At each sample, the columns of a batch as they would be if the run ended there. */
  onPreview?: (preview: Pick<Propagated, 'status' | 'columns' | 'years'>, places: Uint32Array) => void;
}

/** Runs the objects at `places` in a plan's ensemble. */
export async function propagate(
  plan: Plan,
  places: Uint32Array,
  submitter: Submitter,
  options: PropagateOptions = {},
): Promise<Propagated & { statistics: Statistics }> {
  const { checkpoints, onProgress, onPreview } = options;
  const years = sampleYears(plan);
  const draws = plan.ensemble.draws?.count ?? 1;
  const placeWords = SAMPLE_WORDS * draws;
  const sampleWords = placeWords * places.length;
  const store = options.samples ?? samplesInMemory(plan.keepsHistory ? years.length * sampleWords : 0);
  const recorder = new Recorder(plan, places.length);
  const meter = new ProgressMeter(onProgress);
  let sketches: Sketch[][] = [];

  let done = 0;
  const runRows = async (rows: Uint32Array, index: number, turn: Turn): Promise<void> => {
    const batchPlaces = rows.map((row) => places[row]);
    const batch = new Batch(batchPlanOf(plan, batchPlaces), submitter, checkpoints?.load(index), turn);
    const first = done;
    done += rows.length;
    const count = rows.length;
    const progress: Observer = {
      onJob(orbitTime) {
        meter.add(orbitTime / timeUnitOf(plan), () => (first + count * batch.progress) / places.length);
      },
    };
    const history: Observer = {
      onSample(sample, samples) {
        const words = historyRowOf(plan, samples, draws * count);
        // The cells of one date may lie apart.
        for (let start = 0, end = 1; start < count; start = end++) {
          while (rows[end] === rows[end - 1] + 1) end++;
          store.write(sample * sampleWords + placeWords * rows[start], words.subarray(placeWords * start, placeWords * end));
        }
      },
    };
    const statistics: Observer = {
      onSample(sample, samples) {
        batch.sketches[sample] = sketchesOf(
          samples,
          count,
          frameAxesAt(plan.frame, plan.clock.epoch + years[sample] * YEAR_DAYS).axes,
        );
      },
    };
    const ends: Observer = {
      async onEnd(samples, others) {
        const { record, finish } = recording(recorder, rows, plan, batch, samples, others);
        await forEachInSlices(batch.places.length, record);
        finish();
      },
    };
    const observers = [progress, ends];
    if (plan.keepsHistory) observers.push(history);
    if (plan.ensemble.parents) observers.push(statistics);
    if (onPreview) observers.push(previewer(plan, batch, batchPlaces, years, onPreview));
    await runBatch(batch, observers, checkpoints && new Checkpointer(checkpoints, batch, index));
    sketches = mergeSeries(sketches, batch.sketches);
  };
  const batches = batchRowsOf(plan, places);
  const compile = async (): Promise<void> => {
    onProgress?.({ ...NOT_BEGUN, stage: 'compiling' });
    await submitter.compile(kernelsToCompile(batchPlanOf(plan, Uint32Array.of(places[batches[0][0]])).plan));
    onProgress?.(NOT_BEGUN);
  };
  const works = batches.map((rows, index) => (turn: Turn) => runRows(rows, index, turn));
  await inTurns(works, batches.length && plan.span > 0 ? compile() : Promise.resolve());
  meter.report(1);

  const { status, columns, labels, isModelSystem } = recorder;
  const { kind, adapter } = submitter.info;
  return {
    backend: { kind, adapter },
    epoch: plan.clock.epoch,
    years: plan.years,
    grid: plan.ensemble.grid,
    labels,
    isModelSystem,
    status,
    columns,
    statistics: { years, sketches },
    history: plan.keepsHistory ? { years, read: (sample) => store.read(sample * sampleWords, sampleWords) } : undefined,
  };
}

/** Each object of a batch is recorded, and then the draws of each cell are reduced. */
function recording(
  recorder: Recorder,
  rows: Uint32Array,
  plan: Plan,
  batch: Batch,
  samples: Samples,
  others?: StateTable,
): { record: (i: number) => void; finish: () => void } {
  const draws = plan.ensemble.draws && new Recorder(plan, batch.places.length);
  return {
    record: (draws ?? recorder).forBatch(plan, batch, samples, others, draws ? undefined : rows),
    finish: () => draws && reduceDraws(draws, plan.statistic ?? 'mean', rows, recorder),
  };
}

async function runBatch(batch: Batch, observers: Observer[], checkpointer: Checkpointer | undefined): Promise<void> {
  try {
    await batch.run(checkpointer ? [...observers, checkpointer] : observers).catch(async (error: unknown) => {
      await checkpointer?.onStopped();
      throw error;
    });
    await checkpointer?.onFinished();
  } finally {
    await batch.close();
  }
}

/** The last is the span as the user gave it. Adding 0 turns -0 into 0. */
const sampleYears = (plan: Plan): number[] =>
  sampleTimes(plan).map((time, k, all) =>
    k === all.length - 1 ? plan.years : (plan.clock.direction * time) / timeUnitOf(plan) + 0,
  );

function previewer(
  plan: Plan,
  batch: Batch,
  places: Uint32Array,
  years: number[],
  onPreview: NonNullable<PropagateOptions['onPreview']>,
): Observer {
  return {
    onSample(sample, samples) {
      if (sample === 0) return;
      const shorter = { ...plan, span: (plan.span * years[sample]) / plan.years };
      const soFar = new Recorder(shorter, places.length);
      const { record, finish } = recording(soFar, ascending(places.length), shorter, batch, samples);
      for (const i of batch.places.keys()) record(i);
      finish();
      onPreview({ status: soFar.status, columns: soFar.columns, years: years[sample] }, places);
    },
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
