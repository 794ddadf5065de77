import type { Dispatch, Job, JobResult, RecordBuffer, Words } from './devices/device.js';
import { isOneRun, scatterRecords, viewOfRecords } from './devices/record-copies.js';
import { SEGMENT_SPAN } from './ephemeris-table.js';
import { RECORD, STAGE } from './layouts.js';
import { RECORD_WORDS, Records, UNITS, WordTable } from './records.js';
import type { Submitter } from './submitter.js';

/** A buffer of this many records is well inside WebGPU's least limit on a storage buffer, which is 128 MiB. */
const PAGE_SLOTS = 2 ** 18;
/** A whole batch, which is well inside the limit of 65,535 workgroups in a dispatch. */
const MOST_HARDWARE_LANES = 2 ** 17;
/** More would cost a CPU memory, and gain it nothing. */
const MOST_SOFTWARE_LANES = 2 ** 13;

/** The words that say how far a record has come. `clockUnits` is a canary: no kernel writes it, so a changed value means a corrupt readback. */
const { status, segment, nextTime, arrived } = RECORD.progress;
const PROGRESS_WORDS = [RECORD.referenceStep.clockUnits, status, segment, nextTime, arrived, RECORD.delay.time];
const PROGRESS = { stage: 1, segment: 2, nextTime: 3, arrived: 4, delay: 5 };

/** In TU: more than f32 can lose of a time within its segment. */
const TIME_ROUNDING = 1e-5;

export const PRESENT = Object.values(STAGE).filter((stage) => stage !== STAGE.ABSENT);

let lastBufferId = 0;

export const pageOf = (slot: number): number => Math.floor(slot / PAGE_SLOTS);

/** Records that stay on a device, each in its own slot, and what the host must know of them to schedule their work. */
export class Population {
  /** Values of STAGE. */
  stages = new Uint8Array();
  nextTimes = new Float64Array();
  steps = new Float64Array();
  stepsPerRevolution = new Float32Array();
  costsOfStep = new Float32Array();
  /** Whether a record has reached the time for which it was last advanced. */
  arrived = new Uint8Array();
  readonly mostLanes: number;
  private readonly bufferIds: number[] = [];
  private generation = 0;

  constructor(
    private readonly submitter: Submitter,
    private readonly recordWords: number = RECORD_WORDS,
    private readonly costOfStep?: (records: Records, i: number) => number,
  ) {
    this.mostLanes = submitter.info.hardware ? MOST_HARDWARE_LANES : MOST_SOFTWARE_LANES;
  }

  get capacity(): number {
    return this.stages.length;
  }

  grow(capacity: number): void {
    const before = this.capacity;
    const grown = <Numbers extends Uint8Array | Float32Array | Float64Array>(held: Numbers, larger: Numbers): Numbers => {
      larger.set(held);
      return larger;
    };
    this.stages = grown(this.stages, new Uint8Array(capacity)).fill(STAGE.ABSENT, before);
    this.nextTimes = grown(this.nextTimes, new Float64Array(capacity));
    this.steps = grown(this.steps, new Float64Array(capacity));
    this.stepsPerRevolution = grown(this.stepsPerRevolution, new Float32Array(capacity));
    this.costsOfStep = grown(this.costsOfStep, new Float32Array(capacity));
    this.arrived = grown(this.arrived, new Uint8Array(capacity));
  }

  /** Those whose stage is one of these, in rising order. */
  slotsIn(wanted: readonly number[]): Uint32Array {
    const { stages } = this;
    const mask = wanted.reduce((bits, stage) => bits | (1 << stage), 0);
    const slots = new Uint32Array(stages.length);
    let count = 0;
    for (let slot = 0; slot < stages.length; slot++) if (mask & (1 << stages[slot])) slots[count++] = slot;
    return slots.subarray(0, count);
  }

  /** The running records that have not reached the stop, among some or all. */
  movingSlots(among: Uint32Array = this.slotsIn([STAGE.RUNNING])): Uint32Array {
    const slots = new Uint32Array(among.length);
    let count = 0;
    for (const slot of among) if (this.stages[slot] === STAGE.RUNNING && this.arrived[slot] === 0) slots[count++] = slot;
    return slots.subarray(0, count);
  }

  /** The records that need a conversion before they can run on to a time. */
  slotsToConvert(stop: number): Uint32Array {
    const slots = this.slotsIn([STAGE.INITIAL, STAGE.OSCULATING, STAGE.NEEDS_NEW_STEP]);
    let count = 0;
    for (const slot of slots)
      if (this.stages[slot] !== STAGE.INITIAL || this.nextTimes[slot] <= stop + TIME_ROUNDING) slots[count++] = slot;
    return slots.subarray(0, count);
  }

  /** Puts every record on the device, as at the start or after it was lost. */
  async writeAll(records: Records): Promise<void> {
    this.generation = await this.submitter.generation();
    for (let slot = 0; slot < records.count; slot++) this.stages[slot] = records.stage(slot);
    await this.writeFrom(records, this.slotsIn(PRESENT));
  }

  /** Copies some slots, in rising order, of a list that has them all. */
  writeFrom(records: Records, slots: Uint32Array): Promise<void> {
    return this.inParts(slots, (part) =>
      this.write(part, new Records(viewOfRecords(records.words, part, this.recordWords), this.recordWords)),
    );
  }

  /** The slots must lie in one page, here and in the methods that follow. */
  async write(slots: Uint32Array, records: Records): Promise<void> {
    for (let k = 0; k < slots.length; k++) {
      const slot = slots[k];
      this.stages[slot] = records.stage(k);
      this.nextTimes[slot] = records.nextTime(k);
      this.steps[slot] = records.step(k);
      this.stepsPerRevolution[slot] = records.stepsPerRevolution(k);
      this.costsOfStep[slot] = this.costOfStep?.(records, k) ?? 1;
      this.arrived[slot] = 0;
    }
    await this.submit({ kind: 'write', ...this.placeOf(slots), records: records.words }, () => true);
  }

  /** Whole records, perhaps after a kernel whose effect is not kept. They also go into their slots of `target`. */
  async read(slots: Uint32Array, dispatch?: Dispatch, target?: Records): Promise<{ records: Records; seconds: number }> {
    const isSound = (words: Words): boolean => {
      const records = new Records(words, this.recordWords);
      if (!this.hasKeptSteps(slots, records, RECORD.referenceStep.clockUnits)) return false;
      for (let k = 0; dispatch && k < slots.length; k++) if (records.stage(k) === this.stages[slots[k]]) return false;
      return true;
    };
    const into = target && isOneRun(slots) ? viewOfRecords(target.words, slots, this.recordWords) : undefined;
    const whole = { ...this.placeOf(slots), into, read: 'all' as const };
    const { words, seconds } = await this.submit(
      dispatch ? { kind: 'observe', ...whole, dispatch } : { kind: 'read', ...whole },
      isSound,
    );
    if (target && words !== into) scatterRecords(words, target.words, slots, this.recordWords);
    return { records: new Records(words, this.recordWords), seconds };
  }

  /** Fills the slots of `target` whose stage is one of these, and marks the absent ones. */
  readInto(target: Records, stages: number[]): Promise<void> {
    for (const slot of this.slotsIn([STAGE.ABSENT])) target.setStage(slot, STAGE.ABSENT);
    return this.inParts(this.slotsIn(stages), (part) => this.read(part, undefined, target));
  }

  /** Reads some words of each record, which `take` then sets to zero. In the table they stand from its second column on. */
  async readWords(slots: Uint32Array, words: number[], kind: 'read' | 'take' = 'read'): Promise<WordTable> {
    const read = [RECORD.referenceStep.clockUnits, ...words];
    const isSound = (found: Words): boolean => this.hasKeptSteps(slots, new WordTable(found, read.length));
    return new WordTable((await this.submit({ kind, ...this.placeOf(slots), read }, isSound)).words, read.length);
  }

  /** Runs a kernel on records, of which only their progress comes back. Resolves to the steps, each at its cost, and the time that it added. */
  async run(slots: Uint32Array, dispatch: Dispatch, stop: number): Promise<{ steps: number; time: number; seconds: number }> {
    const isSound = (words: Words): boolean => this.hasMoved(slots, new WordTable(words, PROGRESS_WORDS.length), stop);
    const { words, seconds } = await this.submit(
      { kind: 'advance', ...this.placeOf(slots), dispatch, read: PROGRESS_WORDS },
      isSound,
    );
    const progress = new WordTable(words, PROGRESS_WORDS.length);
    const added = { steps: 0, time: 0, seconds };
    for (let k = 0; k < slots.length; k++) {
      const slot = slots[k];
      const gained = timeIn(progress, k) - this.nextTimes[slot] || 0;
      added.time += gained;
      added.steps += (this.costsOfStep[slot] * gained) / this.steps[slot];
      this.arrived[slot] = this.stages[slot] === STAGE.RUNNING ? progress.integer(k, PROGRESS.arrived) : 0;
      this.stages[slot] = progress.integer(k, PROGRESS.stage);
      this.nextTimes[slot] = timeIn(progress, k);
    }
    return added;
  }

  /** Does `work` on parts of a list of slots, a few at a time. Each part lies in one page, and is as long as `sizeAt` allows. */
  inParts(
    slots: Uint32Array,
    work: (part: Uint32Array) => Promise<unknown>,
    sizeAt: (first: number, most: number) => number = (_, most) => most,
  ): Promise<void> {
    let done = 0;
    return this.submitter.drain(() => {
      if (done === slots.length) return undefined;
      let end = done + sizeAt(slots[done], Math.min(this.mostLanes, slots.length - done));
      while (pageOf(slots[end - 1]) !== pageOf(slots[done])) end--;
      const part = slots.subarray(done, end);
      done = end;
      return work(part);
    });
  }

  async release(): Promise<void> {
    for (const page of this.bufferIds.keys()) await this.submitter.release(this.bufferOf(page));
  }

  private bufferOf(page: number): RecordBuffer {
    this.bufferIds[page] ??= ++lastBufferId;
    return {
      id: this.bufferIds[page],
      capacity: Math.min(PAGE_SLOTS, this.capacity - page * PAGE_SLOTS),
      recordWords: this.recordWords,
    };
  }

  private placeOf(slots: Uint32Array): { buffer: RecordBuffer; slots: Uint32Array } {
    const page = pageOf(slots[0]);
    return { buffer: this.bufferOf(page), slots: page ? slots.map((slot) => slot - page * PAGE_SLOTS) : slots };
  }

  private submit(job: Job, isSound: (words: Words) => boolean): Promise<JobResult> {
    return this.submitter.submit(job, this.generation, isSound);
  }

  private hasKeptSteps(slots: Uint32Array, table: WordTable, column = 0): boolean {
    if (table.count !== slots.length) return false;
    for (let k = 0; k < slots.length; k++) if (table.integer(k, column) / UNITS !== this.steps[slots[k]]) return false;
    return true;
  }

  /** A failing driver may hand back zeros, or do nothing. A record that stands still must be at the stop. */
  private hasMoved(slots: Uint32Array, progress: WordTable, stop: number): boolean {
    if (!this.hasKeptSteps(slots, progress)) return false;
    for (let k = 0; k < slots.length; k++) {
      const before = this.nextTimes[slots[k]];
      if (progress.integer(k, PROGRESS.stage) !== this.stages[slots[k]] || timeIn(progress, k) !== before) continue;
      if (progress.integer(k, PROGRESS.arrived) === 0 || before < stop - TIME_ROUNDING) return false;
    }
    return true;
  }
}

const timeIn = (progress: WordTable, k: number): number =>
  progress.integer(k, PROGRESS.segment) * SEGMENT_SPAN - progress.float(k, PROGRESS.delay) + progress.float(k, PROGRESS.nextTime);
