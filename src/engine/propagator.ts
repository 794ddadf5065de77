import { directed, sizeAndShapeOf, type State } from '../basics/elements.js';
import { DeviceError } from '../basics/errors.js';
import { range } from '../basics/linear.js';
import type { Vector } from '../basics/vector.js';
import { isAveraged, type Surface } from '../models/forces/force-model.js';
import { NO_TRACKING } from '../models/indicators/tracking.js';
import { longestAveragedStepOf } from '../models/integration/averaging.js';
import { MEAN_NUMBERS } from '../models/integration/mean-elements.js';
import { clockUnitOf, isSecular, longestSecularStepOf } from '../models/integration/secular.js';
import { asSeparable } from '../models/systems/system.js';
import { CopySchedule } from './copy-schedule.js';
import { scatterRecords } from './devices/record-copies.js';
import { dayAt, SEGMENT_SPAN, type Clock } from './ephemeris-table.js';
import { EphemerisWindows, type SharedTables } from './ephemeris-windows.js';
import { cartesianFormulation } from './formulations/cartesian.js';
import type { Formulation, Start } from './formulations/formulation.js';
import { ksFormulation } from './formulations/ks.js';
import { meanFormulation } from './formulations/mean.js';
import { Jobs, type Interval } from './jobs.js';
import { carriedModelOf, kernelsOf } from './kernels/kernels.js';
import type { KernelSettings } from './kernels/specialise.js';
import { RECORD, RECORD_WORDS, STAGE } from './layouts.js';
import type { Snapshot } from './observation.js';
import { Population, PRESENT } from './population.js';
import { Records, UNITS } from './records.js';
import { BuffersLost, type Submitter } from './submitter.js';
import { addWindow, closeWindowIn, emptySums, REGIONS, SUM_NAMES, SUMMED_WORDS, WINDOW_SPAN, type Sums } from './sums.js';

export interface PropagatorSettings extends KernelSettings {
  clock: Clock;
  /** The latest time that will be asked for. */
  end: number;
  sharedTables?: SharedTables;
}

/** All that changes as a population is carried on. Any record may be ahead of the others within the window. */
export interface PropagatorState {
  records: Records;
  /** Over the windows that are closed. */
  sums: Sums;
  window: number;
}

/** An object to carry, from its own time on. */
export interface Initial extends State, Pick<Start, 'fourth'> {
  time: number;
  surface: Surface;
  deviations?: State[];
}

export interface MeanPopulation {
  /** MEAN_NUMBERS for each id, to 2⁻²⁴. They are zero for an object that is not in orbit. */
  numbers: Float64Array;
  reentered: Uint32Array;
  escaped: Uint32Array;
}

const MEAN_WORDS = range(MEAN_NUMBERS).map((k) => RECORD.countA + k);

/** The time of a visit that has not happened, as in shaders/orbit/regions.wgsl. */
const NEVER = 1e30;

export function emptyState(count: number, f64: boolean, tracking = NO_TRACKING): PropagatorState {
  return { records: Records.absent(count * Math.max(1, tracking.vectors), f64), sums: emptySums(count, tracking), window: 0 };
}

/**
 * The loop over time. Its objects have stable ids, and their records stay on the device. Stopping on the way changes no
 * bit of what follows, so after a loss of the device it simply runs again from its last copy. Close it when done.
 */
export class Propagator {
  /** Called after each job, with the time that it added, summed over its orbits. It may ask for a copy. */
  onJob?: (orbitTime: number) => Promise<void>;
  private readonly population: Population;
  private readonly jobs: Jobs;
  private readonly formulation: Formulation;
  private readonly ephemeris: EphemerisWindows;
  private readonly schedule = new CopySchedule();
  private readonly slotsPerObject: number;
  /** In UT. Callers give times in UT, and records, windows and jobs count in this. */
  private readonly clockUnit: number;
  private sums: Sums;
  private window: number;
  private isOnDevice = false;
  /** For each slot, whether its orbit has ended and its last sums have been taken. */
  private isSummedUp = new Uint8Array();
  /** Slots that the copy holds, and the device does not yet. */
  private added: number[] = [];
  private copying?: Promise<PropagatorState>;
  private observed?: Records;
  /** Work for the host that waits until the device is busy. */
  private deferred?: () => void;

  constructor(
    private readonly submitter: Submitter,
    private readonly settings: PropagatorSettings,
    public lastCopy: PropagatorState,
  ) {
    this.slotsPerObject = Math.max(1, settings.tracking.vectors);
    this.sums = lastCopy.sums;
    this.window = lastCopy.window;
    const { integrator, clock, end, sharedTables } = settings;
    const model = carriedModelOf(settings);
    const unit = (this.clockUnit = clockUnitOf(integrator));
    this.formulation = formulationOf({ ...settings, model });
    const longestStep = isSecular(integrator)
      ? longestSecularStepOf(integrator)
      : isAveraged(integrator)
        ? longestAveragedStepOf(integrator)
        : 0;
    this.ephemeris = new EphemerisWindows(model, { ...clock, unit }, end / unit, longestStep / unit, sharedTables);
    this.population = new Population(submitter, this.formulation.costOfStep);
    this.population.grow(lastCopy.records.count);
    this.jobs = new Jobs(submitter, this.population, kernelsOf(settings), {
      onSubmitted: () => {
        this.doDeferred();
        this.ephemeris.prepare(this.window + 1);
      },
      onAdvanced: (time) => this.afterJob((time * unit) / this.slotsPerObject),
    });
  }

  /** Ids run from 0 to below this. */
  get count(): number {
    return this.population.capacity / this.slotsPerObject;
  }

  /** Makes room for ids up to `count`. */
  grow(count: number): void {
    const { records, sums, window } = this.lastCopy;
    if (count <= this.count) return;
    if (this.slotsPerObject > 1) throw new Error('a population with several deviation vectors cannot grow');
    const grown = (held: Sums): Sums => {
      const larger = emptySums(count, this.settings.tracking);
      for (const name of SUM_NAMES) larger[name].set(held[name]);
      return larger;
    };
    this.lastCopy = { records: Records.absent(count, records.isF64), sums: grown(sums), window };
    this.lastCopy.records.words.set(records.words);
    this.sums = grown(this.sums);
    this.population.grow(count);
  }

  /** Gives an id to a bound orbit, which waits until the loop comes to its time. That may not lie in the past. */
  add(id: number, initial: Initial): void {
    const { records } = this.lastCopy;
    const { direction } = this.settings.clock;
    const onClock = initial.time / this.clockUnit;
    const segment = Math.floor(onClock / SEGMENT_SPAN);
    const time = onClock - segment * SEGMENT_SPAN;
    const { position, velocity } = directed(initial, direction);
    const { a, e } = sizeAndShapeOf(initial);
    for (let vector = 0; vector < this.slotsPerObject; vector++) {
      const slot = id + vector * this.count;
      const deviation = initial.deviations?.[vector];
      if (this.isOnDevice) {
        records.erase(slot);
        this.added.push(slot);
      }
      records.setStage(slot, STAGE.INITIAL);
      records.setInteger(slot, RECORD.progress.segment, segment);
      records.setFloat(slot, RECORD.progress.nextTime, time);
      records.setFloat(slot, RECORD.extremes.greatestEccentricity, e);
      records.setFloat(slot, RECORD.extremes.leastPerigee, a * (1 - e));
      records.setFloat(slot, RECORD.flyby.leastRange, NEVER);
      for (let region = 0; region < REGIONS; region++) records.setFloat(slot, RECORD.visits.entered + region, NEVER);
      this.setSurface(slot, initial.surface);
      const start = { position, velocity, time, deviation: deviation && directed(deviation, direction), fourth: initial.fourth };
      this.formulation.initialise(records, slot, start);
    }
    if (!this.isOnDevice) this.lastCopy.window = Math.min(this.lastCopy.window, Math.floor(onClock / WINDOW_SPAN));
  }

  remove(id: number): void {
    for (let slot = id; slot < this.population.capacity; slot += this.count) {
      this.lastCopy.records.setStage(slot, STAGE.ABSENT);
      this.population.stages[slot] = STAGE.ABSENT;
    }
  }

  /** Gives an orbit of a stored state another surface, and a step that suits it. Call it before advancing. */
  replaceSurface(id: number, surface: Surface): void {
    for (let slot = id; slot < this.population.capacity; slot += this.count) {
      this.setSurface(slot, surface);
      // No orbit is within this bound, so its next kick asks for a new step.
      this.lastCopy.records.setFloat(slot, RECORD.stepBounds.leastEccentricity, 2);
    }
  }

  /**
   * Advances every orbit to a time, and reads them there. The snapshot holds until the next call, which may be given
   * the work on it as `meanwhile`: that is then done while the device is busy.
   */
  async advanceTo(time: number, meanwhile?: () => void): Promise<Snapshot> {
    this.deferred = meanwhile;
    return this.reach(time / this.clockUnit, () => this.observe(time / this.clockUnit));
  }

  /** Advances mean elements to the step that is nearest a time, and reads only them. It is much cheaper than a snapshot. */
  advanceNear(time: number): Promise<MeanPopulation> {
    const { population } = this;
    return this.reach(time / this.clockUnit, async () => {
      const numbers = new Float64Array(MEAN_NUMBERS * population.capacity);
      await population.inParts(population.slotsIn([STAGE.RUNNING]), async (part) => {
        const counts = await population.peek(part[0], part[part.length - 1], MEAN_WORDS);
        for (const slot of part)
          for (let k = 0; k < MEAN_NUMBERS; k++) numbers[MEAN_NUMBERS * slot + k] = counts.integer(slot - part[0], k + 1) / UNITS;
      });
      return { numbers, reentered: population.slotsIn([STAGE.REENTERED]), escaped: population.slotsIn([STAGE.ESCAPED]) };
    });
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

  /** From 0 to 1, by the steps that are left until a time. */
  shareDone(end: number): number {
    const { stages, steps, nextTimes } = this.population;
    let done = 0;
    let all = 0;
    for (let slot = 0; slot < stages.length; slot++) {
      if (stages[slot] === STAGE.ABSENT || steps[slot] === 0) continue;
      all += 1 / steps[slot];
      done += (stages[slot] >= STAGE.REENTERED ? 1 : Math.min(1, (nextTimes[slot] * this.clockUnit) / end || 0)) / steps[slot];
    }
    return all ? done / all : 0;
  }

  close(): Promise<void> {
    return this.population.release();
  }

  private get windowEnd(): number {
    return (this.window + 1) * WINDOW_SPAN;
  }

  private intervalTo(stop: number): Interval {
    return { ...this.ephemeris.tablesOf(this.window), stop, growthReference: this.windowEnd };
  }

  private setSurface(slot: number, { radiation, ballistic, solarFuture = 0 }: Surface): void {
    this.lastCopy.records.setFloat(slot, RECORD.solarFuture, solarFuture);
    this.lastCopy.records.setFloat(slot, RECORD.surface.radiation, radiation);
    this.lastCopy.records.setFloat(slot, RECORD.surface.ballistic, this.settings.clock.direction * ballistic);
  }

  private doDeferred(): void {
    const work = this.deferred;
    this.deferred = undefined;
    try {
      work?.();
    } catch (error) {
      // The device has gone past a sample that was not used, so its records must not be copied.
      this.isOnDevice = false;
      throw error;
    }
  }

  private async reach<T>(time: number, read: () => Promise<T>): Promise<T> {
    const seen = await this.recovering(async () => {
      await this.advanceWithinWindow(Math.min(time, this.windowEnd));
      while (time > this.windowEnd) {
        await this.closeWindow();
        await this.advanceWithinWindow(Math.min(time, this.windowEnd));
      }
      return read();
    });
    this.submitter.noteProgress();
    return seen;
  }

  private async recovering<T>(work: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        await this.upload();
        return await work();
      } catch (error) {
        if (error instanceof BuffersLost || error instanceof DeviceError) this.isOnDevice = false;
        if (!(error instanceof BuffersLost)) throw error;
        this.jobs.shorten();
        this.schedule.noteLoss();
      }
    }
  }

  private async upload(): Promise<void> {
    const added = Uint32Array.from(new Set(this.added)).sort();
    this.added = [];
    if (added.length || !this.isOnDevice || this.isSummedUp.length < this.population.capacity)
      this.isSummedUp = new Uint8Array(this.population.capacity);
    if (this.isOnDevice) return this.population.writeFrom(this.lastCopy.records, added);
    this.sums = this.lastCopy.sums;
    this.window = this.lastCopy.window;
    await this.population.writeAll(this.lastCopy.records);
    this.isOnDevice = true;
  }

  private async advanceWithinWindow(stop: number): Promise<void> {
    const { population } = this;
    population.arrived.fill(0);
    for (;;) {
      const converting = population.slotsToConvert(stop);
      if (converting.length) {
        await this.jobs.convert(converting, this.intervalTo(stop), (part) => this.renewSteps(part));
        continue;
      }
      // Objects that have ended are left out here, so they cost nothing and leave no lane idle.
      const moving = population.movingSlots();
      if (moving.length === 0) return;
      await this.jobs.advance(moving, this.intervalTo(stop));
    }
  }

  /** The choice of a step needs f64, so these few records pass through the host. */
  private async renewSteps(converted: Uint32Array): Promise<void> {
    const slots = converted.filter((slot) => this.population.stages[slot] === STAGE.OSCULATING);
    if (slots.length === 0) return;
    const { records } = await this.population.read(slots);
    for (let k = 0; k < records.count; k++) this.formulation.renewStep(records, k);
    await this.population.write(slots, records);
  }

  private async afterJob(orbitTime: number): Promise<void> {
    if (this.schedule.isDueAfterJob()) await this.freshCopy();
    await this.onJob?.(orbitTime);
  }

  private async closeWindow(): Promise<void> {
    const { tracking } = this.settings;
    this.doDeferred();
    if (tracking.vectors > 1 || tracking.swing) {
      const copy = await this.freshCopy();
      closeWindowIn(copy.records, copy.sums, copy.window++, tracking, this.formulation);
      this.isOnDevice = false;
      return this.upload();
    }
    if (tracking.vectors === 1 || tracking.regions) await this.takeSums();
    this.window++;
  }

  private async takeSums(): Promise<void> {
    const { population, window } = this;
    // The last copy keeps the sums as they were.
    const sums = { ...this.sums, growth: this.sums.growth.slice(), visits: this.sums.visits.slice() };
    const present = population.slotsIn(PRESENT).filter((slot) => !this.isSummedUp[slot]);
    await population.inParts(present, async (part) => {
      const taken = await population.take(part, SUMMED_WORDS);
      for (let k = 0; k < part.length; k++) addWindow(sums, part[k], window, (word) => taken.float(k, word + 1));
    });
    this.sums = sums;
    for (const slot of present) this.isSummedUp[slot] = Number(population.stages[slot] >= STAGE.REENTERED);
  }

  private async readInto(target: Records, stages: number[]): Promise<void> {
    const { population } = this;
    for (const slot of population.slotsIn([STAGE.ABSENT])) target.setStage(slot, STAGE.ABSENT);
    const slots = population.slotsIn(stages);
    await population.inParts(slots, async (part) => {
      scatterRecords((await population.read(part)).records.words, target.words, part, RECORD_WORDS);
    });
  }

  private freshCopy(): Promise<PropagatorState> {
    const make = async (): Promise<PropagatorState> => {
      const startedAt = performance.now();
      const records = Records.allocate(this.population.capacity, this.lastCopy.records.isF64);
      await this.readInto(records, PRESENT);
      this.lastCopy = { records, sums: this.sums, window: this.window };
      this.schedule.noteCopy(startedAt);
      this.submitter.noteProgress();
      return this.lastCopy;
    };
    // A copy must not be ahead of a sample that has not been used yet.
    this.doDeferred();
    this.copying ??= make().finally(() => (this.copying = undefined));
    return this.copying;
  }

  private async observe(time: number): Promise<Snapshot> {
    const { population, formulation, sums, window, count } = this;
    const { tracking, clock, model } = this.settings;
    this.doDeferred();
    if (this.observed?.count !== population.capacity)
      this.observed = Records.allocate(population.capacity, this.lastCopy.records.isF64);
    const records = this.observed;
    const running = population.slotsIn([STAGE.RUNNING]);
    if (running.length) await this.jobs.observe(running, this.intervalTo(time), records);
    await this.readInto(
      records,
      PRESENT.filter((stage) => stage !== STAGE.RUNNING),
    );
    const moonAt = (at: number): Vector => model.ephemeris.moon(dayAt(clock, at));
    return { records, sums, count, tracking, window, time, clock: { ...clock, unit: this.clockUnit }, formulation, moonAt };
  }
}

function formulationOf({ model, integrator, tracking, system }: KernelSettings): Formulation {
  if (isAveraged(integrator)) return meanFormulation(model, integrator, tracking);
  const separable = asSeparable(system);
  if (separable || integrator.scheme.kind !== 'kepler') return cartesianFormulation(model, integrator, separable);
  return ksFormulation(model, integrator);
}
