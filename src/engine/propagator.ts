import { directed, sizeAndShapeOf, type State } from '../basics/elements.js';
import { range } from '../basics/linear.js';
import { Scratch } from '../basics/scratch.js';
import { norm, type Vector } from '../basics/vector.js';
import { isInFlyby, type Surface } from '../models/forces/force-model.js';
import { NO_TRACKING } from '../models/indicators/tracking.js';
import { MEAN_NUMBERS } from '../models/integration/mean-elements.js';
import { asSeparable } from '../models/systems/system.js';
import type { Resonance } from '../models/theory/resonance.js';
import { type Clock, dayAt, SEGMENT_SPAN } from './ephemeris-table.js';
import { EphemerisWindows, type SharedTables } from './ephemeris-windows.js';
import { cartesianFormulation } from './formulations/cartesian.js';
import type { Formulation, Start } from './formulations/formulation.js';
import { ksFormulation } from './formulations/ks.js';
import { meanFormulation } from './formulations/mean.js';
import { type Interval, Jobs } from './jobs.js';
import { carriedModelOf, kernelsOf } from './kernels/kernels.js';
import type { KernelSettings } from './kernels/specialise.js';
import { RECORD, STAGE } from './layouts.js';
import { Observation, observationOf, type Snapshot } from './observation.js';
import { Population, PRESENT } from './population.js';
import { Records, recordWordsFor, UNITS } from './records.js';
import { type PropagatorState, Recovery } from './recovery.js';
import type { Submitter } from './submitter.js';
import { addWindow, closeWindowIn, emptySums, REGIONS, SUM_NAMES, SUMMED_WORDS, type Sums, WINDOW_SPAN } from './sums.js';

export interface PropagatorSettings extends KernelSettings {
  clock: Clock;
  /** The latest time that will be asked for. */
  end: number;
  sharedTables?: SharedTables;
}

/** An object to carry, from its own time on. */
export interface Initial extends State, Pick<Start, 'fourth'> {
  time: number;
  /** How much later than the run's epoch its own is. All its times count from that. */
  delay?: number;
  surface: Surface;
  deviations?: State[];
  /** In which its resonant angle counts, if the elements are followed. */
  resonance?: Resonance;
}

export interface MeanPopulation {
  /** MEAN_NUMBERS for each id, to 2⁻²⁴. They are zero for an object that is not in orbit. They hold until the next call. */
  numbers: Float64Array;
  reentered: Uint32Array;
  escaped: Uint32Array;
  /** Those whose numbers have stopped being finite. */
  invalid: Uint32Array;
}

const MEAN_WORDS = range(MEAN_NUMBERS).map((k) => RECORD.countA + k);

/** The time of a visit that has not happened, as in shaders/orbit/regions.wgsl. */
const NEVER = 1e30;

export function emptyState(count: number, f64: boolean, tracking = NO_TRACKING): PropagatorState {
  const records = Records.absent(count * Math.max(1, tracking.vectors), f64, recordWordsFor(tracking));
  return { records, sums: emptySums(count, tracking), window: 0 };
}

/** The loop over time. Its objects have stable ids, and their records stay on the device. Close it when done. */
export class Propagator {
  /** Called after each job, with the time that it added, summed over its orbits. It may ask for a copy. */
  onJob?: (orbitTime: number) => Promise<void>;
  private readonly population: Population;
  private readonly jobs: Jobs;
  private readonly formulation: Formulation;
  private readonly ephemeris: EphemerisWindows;
  private readonly slotsPerObject: number;
  /** In TU. Callers give times in TU, and records, windows and jobs count in this. */
  private readonly clockUnit: number;
  private readonly recovery: Recovery;
  /** The slots whose orbits have ended, and whose last sums have been taken. */
  private readonly summedUp = new Set<number>();
  private readonly scratch = new Scratch();
  private observed?: Records;
  /** Work for the host that waits until the device is busy. */
  private deferred?: () => void;

  constructor(
    submitter: Submitter,
    private readonly settings: PropagatorSettings,
    state: PropagatorState,
  ) {
    this.slotsPerObject = Math.max(1, settings.tracking.vectors);
    const { integrator, clock, end, sharedTables } = settings;
    const model = carriedModelOf(settings);
    const unit = (this.clockUnit = integrator.method.clockUnit);
    this.formulation = formulationOf({ ...settings, model });
    const reach =
      (integrator.method.reach(integrator) + (settings.longestDelay ?? 0)) / unit + (settings.longestDelay ? SEGMENT_SPAN : 0);
    this.ephemeris = new EphemerisWindows(model, { ...clock, unit }, end / unit, reach, settings.longestDelay ?? 0, sharedTables);
    this.population = new Population(submitter, state.records.rowWords, this.formulation.costOfStep);
    this.population.grow(state.records.count);
    this.recovery = new Recovery(submitter, this.population, state, {
      // A copy must not be ahead of a sample that has not been used yet.
      beforeCopy: this.doDeferred.bind(this),
      onUpload: this.summedUp.clear.bind(this.summedUp),
      onLoss: () => this.jobs.shorten(),
    });
    this.jobs = new Jobs(submitter, this.population, kernelsOf(settings), {
      onSubmitted: () => {
        this.doDeferred();
        this.ephemeris.prepare(this.recovery.current.window + 1);
      },
      onAdvanced: async (time) => {
        await this.recovery.afterJob();
        await this.onJob?.((time * unit) / this.slotsPerObject);
      },
    });
  }

  get lastCopy(): PropagatorState {
    return this.recovery.lastCopy;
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
    this.recovery.lastCopy = { records: Records.absent(count, records.isF64, records.rowWords), sums: grown(sums), window };
    this.lastCopy.records.words.set(records.words);
    this.recovery.current.sums = grown(this.recovery.current.sums);
    this.population.grow(count);
  }

  /** Gives an id to a bound orbit, which waits until the loop comes to its time. That may not lie in the past. */
  add(id: number, initial: Initial): void {
    const { records } = this.lastCopy;
    const { direction } = this.settings.clock;
    const onClock = initial.time / this.clockUnit;
    const { position, velocity } = directed(initial, direction);
    const { a, e } = sizeAndShapeOf(initial);
    const day = dayAt(this.settings.clock, initial.time + (initial.delay ?? 0));
    const isPassing = !this.settings.integrator.method.holdsMeanElements && isInFlyby(this.settings.model, position, day);
    for (let vector = 0; vector < this.slotsPerObject; vector++) {
      const slot = id + vector * this.count;
      const deviation = initial.deviations?.[vector];
      if (this.recovery.isOnDevice) {
        records.erase(slot);
        this.recovery.added.add(slot);
      }
      records.setStage(slot, STAGE.INITIAL);
      records.setDelay(slot, (initial.delay ?? 0) / this.clockUnit);
      const sinceFirstSegment = onClock + records.float(slot, RECORD.delay.time);
      const segment = Math.floor(sinceFirstSegment / SEGMENT_SPAN);
      const time = sinceFirstSegment - segment * SEGMENT_SPAN;
      records.setInteger(slot, RECORD.progress.segment, segment);
      records.setFloat(slot, RECORD.progress.nextTime, time);
      records.setFloat(slot, RECORD.extremes.greatestEccentricity, isPassing ? 0 : e);
      records.setFloat(slot, RECORD.extremes.leastPerigee, isPassing ? norm(position) : a * (1 - e));
      records.setFloat(slot, RECORD.flyby.leastRange, NEVER);
      for (let region = 0; region < REGIONS; region++) records.setFloat(slot, RECORD.visits.entered + region, NEVER);
      if (initial.resonance) records.setResonance(slot, initial.resonance);
      records.setFloat(slot, RECORD.greatestApogee, isPassing || e >= 1 ? norm(position) : a * (1 + e));
      records.setSurface(slot, initial.surface, direction);
      const start = { position, velocity, time, deviation: deviation && directed(deviation, direction), fourth: initial.fourth };
      this.formulation.initialise(records, slot, start);
    }
    if (!this.recovery.isOnDevice) this.lastCopy.window = Math.min(this.lastCopy.window, Math.floor(onClock / WINDOW_SPAN));
  }

  /**
   * Advances every orbit to a time, and starts some of them anew there, with all that has been kept of their past.
   * `onDone` is called at the moment from which a copy holds the new starts.
   */
  async restart(time: number, anew: (id: number, seen: Observation) => Initial | undefined, onDone: () => void): Promise<void> {
    let isDone = false;
    await this.reach(time / this.clockUnit, async () => {
      if (isDone) return;
      const snapshot = await this.observe(time / this.clockUnit);
      await this.recovery.edit(({ records }) => {
        for (let id = 0; id < this.count; id++) {
          const seen = observationOf(snapshot, id);
          const initial = seen?.status === 'ok' ? anew(id, seen) : undefined;
          if (!initial) continue;
          this.add(id, initial);
          for (let slot = id; slot < records.count; slot += this.count) records.inheritPast(slot, snapshot.records);
        }
        isDone = true;
        onDone();
      });
    });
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
      this.lastCopy.records.setSurface(slot, surface, this.settings.clock.direction);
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
      const numbers = this.scratch.zeros('numbers', Float64Array, MEAN_NUMBERS * population.capacity);
      await population.inParts(population.slotsIn([STAGE.RUNNING]), async (part) => {
        const counts = await population.readWords(part, MEAN_WORDS);
        for (let row = 0; row < part.length; row++)
          for (let k = 0; k < MEAN_NUMBERS; k++) numbers[MEAN_NUMBERS * part[row] + k] = counts.integer(row, k + 1) / UNITS;
      });
      // A kernel ends an orbit that is not finite as it does one that escapes.
      const left = population.slotsIn([STAGE.ESCAPED]);
      const invalid = new Set<number>();
      await population.inParts(left, async (part) => {
        const { records } = await population.read(part);
        for (const [k, slot] of part.entries()) if (!records.numbers(k).every(Number.isFinite)) invalid.add(slot);
      });
      return {
        numbers,
        reentered: population.slotsIn([STAGE.REENTERED]),
        escaped: left.filter((slot) => !invalid.has(slot)),
        invalid: left.filter((slot) => invalid.has(slot)),
      };
    });
  }

  copy(): Promise<PropagatorState> {
    return this.recovery.copy();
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
    return (this.recovery.current.window + 1) * WINDOW_SPAN;
  }

  private intervalTo(stop: number): Interval {
    return { ...this.ephemeris.tablesOf(this.recovery.current.window), stop, growthReference: this.windowEnd };
  }

  private doDeferred(): void {
    const work = this.deferred;
    this.deferred = undefined;
    try {
      work?.();
    } catch (error) {
      // The device has gone past a sample that was not used, so its records must not be copied.
      this.recovery.isOnDevice = false;
      throw error;
    }
  }

  private reach<T>(time: number, read: () => Promise<T>): Promise<T> {
    return this.recovery.attempt(async () => {
      await this.advanceWithinWindow(Math.min(time, this.windowEnd));
      while (time > this.windowEnd) {
        await this.closeWindow();
        await this.advanceWithinWindow(Math.min(time, this.windowEnd));
      }
      return read();
    });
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

  private async closeWindow(): Promise<void> {
    const { tracking } = this.settings;
    const { current } = this.recovery;
    this.doDeferred();
    if (tracking.vectors > 1 || tracking.swing)
      return this.recovery.edit((state) => closeWindowIn(state.records, state.sums, state.window++, tracking, this.formulation));
    if (tracking.vectors === 1 || tracking.regions) current.sums = await this.takeSums(current.sums, current.window);
    current.window++;
  }

  /** `before` stays as it is, since the last copy shares it. */
  private async takeSums(before: Sums, window: number): Promise<Sums> {
    const { population, summedUp } = this;
    const sums = { ...before, growth: before.growth.slice(), visits: before.visits.slice() };
    const present = population.slotsIn(PRESENT).filter((slot) => !summedUp.has(slot));
    await population.inParts(present, async (part) => {
      const taken = await population.readWords(part, SUMMED_WORDS, 'take');
      for (let k = 0; k < part.length; k++) addWindow(sums, part[k], window, (word) => taken.float(k, word + 1));
    });
    for (const slot of present) if (population.stages[slot] >= STAGE.REENTERED) summedUp.add(slot);
    return sums;
  }

  private async observe(time: number): Promise<Snapshot> {
    const { population, formulation, count } = this;
    const { sums, window } = this.recovery.current;
    const { tracking, clock, model } = this.settings;
    this.doDeferred();
    if (this.observed?.count !== population.capacity)
      this.observed = Records.allocate(population.capacity, this.lastCopy.records.isF64, this.lastCopy.records.rowWords);
    const records = this.observed;
    const running = population.slotsIn([STAGE.RUNNING]);
    if (running.length) await this.jobs.observe(running, this.intervalTo(time), records);
    await population.readInto(
      records,
      PRESENT.filter((stage) => stage !== STAGE.RUNNING),
    );
    const moonAt = (at: number): Vector => model.ephemeris.moon(dayAt(clock, at));
    return { records, sums, count, tracking, window, time, clock: { ...clock, unit: this.clockUnit }, formulation, moonAt };
  }
}

function formulationOf({ model, integrator, tracking, system }: KernelSettings): Formulation {
  if (integrator.method.holdsMeanElements) return meanFormulation(model, integrator, tracking);
  const separable = asSeparable(system);
  if (separable || integrator.scheme.kind !== 'kepler') return cartesianFormulation(model, integrator, separable);
  return ksFormulation(model, integrator);
}
