import type { Kernel } from './devices/device.js';
import { SEGMENT_SPAN, type EphemerisTable } from './ephemeris-table.js';
import { JobSizer, SUBMIT_SECONDS } from './job-sizer.js';
import { LONGEST_ARC, type Kernels } from './kernels/specialise.js';
import { Records, Word } from './records.js';
import type { Submitter } from './submitter.js';

/** The stretch of time that jobs work in. */
export interface Leg {
  sky: EphemerisTable;
  stop: number;
  growthReference: number;
}

/** Receives records that have been through a kernel, and the places that they came from. */
export type Receiver = (indices: number[], part: Records) => void;

interface Slice {
  lanes: number;
  arcs: number;
  /** Kicks per lane, once the slice has run. */
  kicksDone(indices: number[], part: Records): number;
}

/** Keeps a job well inside the limits on a storage buffer (128 MiB) and on workgroups in a dispatch (65,535). */
const MOST_LANES = 2 ** 16;
/** More would cost a CPU memory, and gain it nothing. */
const MOST_SOFTWARE_LANES = 2 ** 14;

/** Cuts work on a list of orbits into short submits. */
export class Jobs {
  private readonly paces: Record<string, JobSizer> = {};

  constructor(
    private readonly submitter: Submitter,
    private readonly kernels: Kernels,
  ) {}

  convert(records: Records, indices: number[], leg: Leg, receive: Receiver): Promise<void> {
    const kicks = this.kernels.kicksPerConversion;
    const cut = (_: number, left: number, pace: JobSizer): Slice => ({
      lanes: pace.fit(left, kicks).lanes,
      arcs: 1,
      kicksDone: () => kicks,
    });
    return this.run(this.kernels.convert, records, indices, leg, cut, receive);
  }

  /** Takes orbits towards the leg's stop. Those with short steps may need several calls to get there. */
  advance(records: Records, indices: number[], leg: Leg, receive: Receiver): Promise<void> {
    const { kicksPerStep } = this.kernels;
    const stepsLeft = new Float64Array(records.count);
    for (const i of indices) stepsLeft[i] = Math.max(1, (leg.stop - records.due(i)) / records.step(i));
    // Invocations that run side by side wait for the slowest, so like goes with like.
    const group = (i: number): number => Math.round(16 * Math.log2(stepsLeft[i]));
    const groups = new Int32Array(records.count);
    for (const i of indices) groups[i] = group(i);
    const ordered = indices.toSorted((i, j) => groups[j] - groups[i]);

    const cut = (first: number, left: number, pace: JobSizer): Slice => {
      const steps = 1.2 * stepsLeft[first];
      const { lanes, kicksPerLane } = pace.fit(left, steps * kicksPerStep);
      const affordable = kicksPerLane / kicksPerStep;
      const shortestArc = Math.min(LONGEST_ARC / 2, records.stepsPerRevolution(first) - 1, SEGMENT_SPAN / records.step(first));
      const arcs = affordable >= 0.99 * steps ? steps / Math.max(1, shortestArc) + 2 : affordable / LONGEST_ARC;
      const kicksDone = (sliced: number[], part: Records): number =>
        (kicksPerStep * sliced.reduce((sum, i, k) => sum + ((part.due(k) - records.due(i)) / records.step(i) || 0), 0)) /
        sliced.length;
      return { lanes, arcs: Math.ceil(arcs), kicksDone };
    };
    return this.run(this.kernels.advance, records, ordered, leg, cut, receive);
  }

  private async run(
    kernel: Kernel,
    records: Records,
    indices: number[],
    leg: Leg,
    cut: (first: number, left: number, pace: JobSizer) => Slice,
    receive: Receiver,
  ): Promise<void> {
    const { width, concurrency, kind, hardware } = this.submitter.info;
    const pace = (this.paces[kernel.entry] ??= new JobSizer(width, this.submitter.options.submitSeconds ?? SUBMIT_SECONDS));
    const mostLanes = Math.min(
      hardware ? MOST_LANES : MOST_SOFTWARE_LANES,
      kind === 'cpu' ? Math.ceil(indices.length / concurrency) : Infinity,
    );
    const lost: number[][] = [];

    const runSlice = async (sliced: number[], slice: Slice): Promise<void> => {
      const passes = Math.ceil(slice.arcs / this.kernels.arcsPerDispatch);
      const stopSegment = Math.floor(leg.stop / SEGMENT_SPAN);
      const parameters = Float64Array.of(
        ...[sliced.length, Math.ceil(slice.arcs / passes), leg.sky.firstSegment, leg.sky.lastSegment],
        ...[stopSegment, leg.stop - stopSegment * SEGMENT_SPAN, leg.growthReference, 0],
      );
      const result = await this.submitter.submit(
        {
          kernel,
          count: sliced.length,
          passes,
          records: records.gather(sliced).words,
          tables: [parameters, leg.sky.words, this.kernels.fieldTable],
        },
        ({ records: words }) => hasRun(records, sliced, new Records(words)),
      );
      if (!result) {
        pace.shorten();
        lost.push(sliced);
        return;
      }
      const part = new Records(result.records);
      pace.record(sliced.length, slice.kicksDone(sliced, part), result.seconds);
      receive(sliced, part);
    };

    let done = 0;
    await this.submitter.drain(() => {
      if (done === indices.length) return undefined;
      const slice = cut(indices[done], Math.min(mostLanes, indices.length - done), pace);
      const sliced = indices.slice(done, done + slice.lanes);
      done += sliced.length;
      return runSlice(sliced, slice);
    });
    if (lost.length) await this.run(kernel, records, lost.flat(), leg, cut, receive);
  }
}

/** A failing driver may hand back zeros, or what it was given. A kernel keeps the stride and changes the course. */
function hasRun(before: Records, indices: number[], after: Records): boolean {
  const same = (i: number, k: number, word: number): boolean => before.integer(i, word) === after.integer(k, word);
  return (
    after.count === indices.length &&
    indices.every(
      (i, k) =>
        same(i, k, Word.phaseUnits) &&
        (after.integer(k, Word.arrived) === 1 || !same(i, k, Word.status) || before.due(i) !== after.due(k)),
    )
  );
}
