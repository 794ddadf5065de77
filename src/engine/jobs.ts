import type { Dispatch, Kernel } from './devices/device.js';
import { type EphemerisTable, SEGMENT_SPAN } from './ephemeris-table.js';
import { JobSizer, SUBMIT_SECONDS } from './job-sizer.js';
import { type Kernels, LONGEST_ARC } from './kernels/specialise.js';
import { JOB } from './layouts.js';
import { pageOf, type Population } from './population.js';
import { type Records, wordsOf } from './records.js';
import type { Submitter } from './submitter.js';

/** The stretch of time that jobs work in. */
export interface Interval {
  ephemeris: EphemerisTable;
  /** The table of shaders/forces/solar_draws.wgsl, if the air has solar draws. */
  solarDraws?: Float64Array;
  stop: number;
  /** The end of the window, from which the sums of the deviation's growth count time. */
  growthReference: number;
}

export interface JobHooks {
  /** A job is on its way, so the host has time for other work. */
  onSubmitted(): void;
  /** After each job that advances orbits, with the time that it added to them all. */
  onAdvanced(time: number): Promise<void>;
}

/** Steps are shorter than their mean at times. */
const STEP_MARGIN = 1.2;
/** For the short steps at the end of a decay in mean elements. */
const SPARE_STEPS = 200;
/**
 * An orbit that a job leaves on its way has done at least this share of the work that it was allowed. Work is counted
 * in likely steps, and real ones can be so much shorter that jobs would otherwise never grow.
 */
const LEAST_USED_SHARE = 0.4;
/** Orbits are grouped by the work that they have left, in 16 classes for each factor of two: by the leading bits of its f32. */
const UNGROUPED_BITS = 19;
const BITS_OF_ONE = 0x3f800000;
const workAsFloat = new Float32Array(1);
const bitsOfWork = new Uint32Array(workAsFloat.buffer);
const GROUPS = 1024;

/** Cuts the work on a population into short submits. */
export class Jobs {
  private readonly advancing: JobSizer;
  private readonly converting: JobSizer;

  constructor(
    private readonly submitter: Submitter,
    private readonly population: Population,
    private readonly kernels: Kernels,
    private readonly hooks: JobHooks,
  ) {
    const { submitSeconds = SUBMIT_SECONDS } = submitter.options;
    this.advancing = new JobSizer(submitter.info, submitSeconds);
    this.converting = new JobSizer(submitter.info, submitSeconds);
  }

  shorten(): void {
    this.advancing.shorten();
    this.converting.shorten();
  }

  /** Converts records between their true state and the scheme's own variables. `then` follows each job, even in a run that stops. */
  convert(slots: Uint32Array, interval: Interval, then: (part: Uint32Array) => Promise<void>): Promise<void> {
    return this.inConversions(slots, interval, async (part, dispatch) => {
      const done = await this.population.run(part, dispatch, Infinity);
      await then(part);
      return done;
    });
  }

  /** Writes into `target` what running records would be if they were converted for the interval's stop. */
  observe(slots: Uint32Array, interval: Interval, target: Records): Promise<void> {
    return this.inConversions(slots, interval, (part, dispatch) => this.population.read(part, dispatch, target));
  }

  /** Takes orbits towards the interval's stop. Those with short steps may need several calls to get there. */
  advance(slots: Uint32Array, interval: Interval): Promise<void> {
    const { population, advancing } = this;
    const { kicksPerStep } = this.kernels;
    const stepsLeft = (slot: number): number =>
      Math.max(1, (interval.stop - population.nextTimes[slot]) / population.steps[slot]);
    const share = this.laneShare(slots);
    let arcs = 0;
    let allowedKicks = 0;
    const sizeAt = (first: number, most: number): number => {
      const steps = STEP_MARGIN * stepsLeft(first);
      const kicks = kicksPerStep * population.costsOfStep[first];
      const { lanes, kicksPerLane, mostKicksPerLane } = advancing.fit(Math.min(most, share), steps * kicks);
      arcs = this.arcsFor(first, steps, kicksPerLane / kicks, mostKicksPerLane / kicks);
      allowedKicks = kicksPerLane;
      return lanes;
    };
    const work = async (part: Uint32Array): Promise<void> => {
      const leastKicks = LEAST_USED_SHARE * allowedKicks;
      const running = population.run(part, this.dispatchOf(this.kernels.advance, part.length, arcs, interval), interval.stop);
      const { steps, time, seconds } = await this.meanwhile(running);
      const kicks = Math.max(kicksPerStep * steps, leastKicks * population.movingSlots(part).length);
      advancing.record(part.length, kicks / part.length, seconds);
      await this.hooks.onAdvanced(time);
    };
    const ordered = likeWithLike(slots, (slot) => stepsLeft(slot) * population.costsOfStep[slot]);
    return population.inParts(ordered, work, sizeAt);
  }

  private inConversions(
    slots: Uint32Array,
    interval: Interval,
    run: (part: Uint32Array, dispatch: Dispatch) => Promise<{ seconds: number }>,
  ): Promise<void> {
    const { convert, kicksPerConversion } = this.kernels;
    const share = this.laneShare(slots);
    const work = async (part: Uint32Array): Promise<void> => {
      const { seconds } = await run(part, this.dispatchOf(convert, part.length, 1, interval));
      this.converting.record(part.length, kicksPerConversion, seconds);
    };
    return this.population.inParts(
      slots,
      work,
      (_, most) => this.converting.fit(Math.min(most, share), kicksPerConversion).lanes,
    );
  }

  private async meanwhile<T>(job: Promise<T>): Promise<T> {
    try {
      this.hooks.onSubmitted();
    } catch (error) {
      await job.catch(() => undefined);
      throw error;
    }
    return job;
  }

  /** Each thread of the CPU should get a part. */
  private laneShare(slots: Uint32Array): number {
    const { kind, width, concurrency } = this.submitter.info;
    return kind === 'webgpu' ? Infinity : width * Math.ceil(slots.length / width / concurrency);
  }

  /**
   * An arc ends early at an eclipse or at the end of its segment, so reaching the stop takes more arcs than full ones.
   * Mean elements take short steps at the end of a decay, for which a job that can reach the stop allows up to `mostSteps`.
   */
  private arcsFor(slot: number, steps: number, affordableSteps: number, mostSteps: number): number {
    const { wholeArcSteps } = this.kernels;
    if (affordableSteps < 0.99 * steps) return Math.ceil(affordableSteps / (wholeArcSteps ?? LONGEST_ARC));
    if (wholeArcSteps) return Math.ceil(Math.min(mostSteps, steps + SPARE_STEPS) / wholeArcSteps);
    const { stepsPerRevolution, steps: lengths } = this.population;
    const shortestArc = Math.min(LONGEST_ARC / 2, stepsPerRevolution[slot] - 1, SEGMENT_SPAN / lengths[slot]);
    return Math.ceil(steps / Math.max(1, shortestArc) + 2);
  }

  private dispatchOf(
    kernel: Kernel,
    count: number,
    arcs: number,
    { ephemeris, solarDraws, stop, growthReference }: Interval,
  ): Dispatch {
    const passes = Math.ceil(arcs / this.kernels.arcsPerDispatch);
    const stopSegment = Math.floor(stop / SEGMENT_SPAN);
    const stopTime = stop - stopSegment * SEGMENT_SPAN;
    const { firstSegment, lastSegment, words } = ephemeris;
    const job = { count, arcs: Math.ceil(arcs / passes), firstSegment, lastSegment, stopSegment, stopTime, growthReference };
    const bindings = { parameters: wordsOf(JOB, job), ephemeris: words, coefficients: solarDraws ?? this.kernels.fieldTable };
    return { kernel, passes, bindings };
  }
}

/** Invocations that run side by side wait for the slowest. This sorts slots by page, and then by falling work, by counting. */
function likeWithLike(slots: Uint32Array, workLeft: (slot: number) => number): Uint32Array {
  const keys = new Uint32Array(slots.length);
  const starts = new Uint32Array((pageOf(slots[slots.length - 1]) + 1) * GROUPS + 1);
  for (let k = 0; k < slots.length; k++) {
    workAsFloat[0] = workLeft(slots[k]);
    const group = Math.min(GROUPS - 1, (bitsOfWork[0] - BITS_OF_ONE) >>> UNGROUPED_BITS);
    keys[k] = (pageOf(slots[k]) + 1) * GROUPS - 1 - group;
    starts[keys[k] + 1]++;
  }
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  const sorted = new Uint32Array(slots.length);
  for (let k = 0; k < slots.length; k++) sorted[starts[keys[k]]++] = slots[k];
  return sorted;
}
