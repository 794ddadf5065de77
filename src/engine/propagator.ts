import { directed, sizeAndShapeOf, type State } from '../basics/elements.js';
import type { ForceModel, Integrator, Surface } from '../models/forces/force-model.js';
import { NO_TRACKING, type Tracking } from '../models/indicators/tracking.js';
import { asSeparable, type ModelSystem } from '../models/systems/system.js';
import { buildEphemerisTable, dayAt, SEGMENT_SPAN, type Clock, type EphemerisTable } from './ephemeris-table.js';
import { cartesianFormulation } from './formulations/cartesian.js';
import type { Formulation, Start } from './formulations/formulation.js';
import { ksFormulation } from './formulations/ks.js';
import { Jobs, type Leg } from './jobs.js';
import { specialise } from './kernels/specialise.js';
import { Observation } from './observation.js';
import { Records, Stage, Word } from './records.js';
import type { Submitter } from './submitter.js';
import { closeTallies, emptyTallies, WINDOW_SEGMENTS, WINDOW_SPAN, type Tallies } from './sums.js';

export interface PropagatorSettings {
  model: ForceModel;
  integrator: Integrator;
  clock: Clock;
  tracking: Tracking;
  system?: ModelSystem;
  /** The latest time that will be asked for; no sky is computed beyond it. */
  end: number;
}

/** All that changes during a flight. It is whole between any two jobs, so a checkpoint is a copy of it. */
export interface PropagatorState {
  records: Records;
  /** Over the windows that are closed. */
  tallies: Tallies;
  window: number;
}

/** The time of a visit that has not happened, as in shaders/orbit/regions.wgsl. */
const NEVER = 1e30;
/** An orbit that pauses at a window's end is in an arc that began up to this many segments before. */
const MARGIN_SEGMENTS = 3;

/** Carries a list of orbits forwards on one clock. */
export class Propagator {
  /** Called after each job with the time that it added, summed over its orbits. */
  onAdvance?: (orbitTime: number) => void;
  private readonly jobs: Jobs;
  private readonly motion: Formulation;
  private readonly count: number;
  private readonly skies = new Map<number, EphemerisTable>();

  constructor(
    submitter: Submitter,
    private readonly plan: PropagatorSettings,
    readonly state: PropagatorState,
  ) {
    const { model, integrator, tracking } = plan;
    const system = asSeparable(plan.system);
    this.jobs = new Jobs(submitter, specialise(plan));
    this.motion =
      system || integrator.scheme.kind !== 'kepler'
        ? cartesianFormulation(model, integrator, system)
        : ksFormulation(model, integrator);
    this.count = state.records.count / Math.max(1, tracking.vectors);
  }

  static emptyState(count: number, f64: boolean, tracking = NO_TRACKING): PropagatorState {
    const records = Records.allocate(count * Math.max(1, tracking.vectors), f64);
    for (let i = 0; i < records.count; i++) records.setInteger(i, Word.status, Stage.absent);
    return { records, tallies: emptyTallies(count, tracking), window: 0 };
  }

  /** Puts a bound orbit in place `i`. It waits there until the flight comes to its time. */
  launch(i: number, state: State & Pick<Start, 'fourth'>, time: number, surface: Surface, deviations: State[] = []): void {
    const { records } = this.state;
    const { direction } = this.plan.clock;
    const segment = Math.floor(time / SEGMENT_SPAN);
    const { position, velocity } = directed(state, direction);
    const { a, e } = sizeAndShapeOf(state);
    for (let lane = i; lane < records.count; lane += this.count) {
      const deviation = deviations.at((lane - i) / this.count);
      records.setInteger(lane, Word.status, Stage.fresh);
      records.setInteger(lane, Word.segment, segment);
      records.setFloat(lane, Word.due, time - segment * SEGMENT_SPAN);
      records.setFloat(lane, Word.radiation, surface.radiation);
      records.setFloat(lane, Word.ballistic, direction * surface.ballistic);
      records.setFloat(lane, Word.eccentricitySeen, e);
      records.setFloat(lane, Word.perigeeSeen, a * (1 - e));
      for (let region = 0; region < 2; region++) records.setFloat(lane, Word.entered + region, NEVER);
      this.motion.launch(records, lane, {
        position,
        velocity,
        time: time - segment * SEGMENT_SPAN,
        deviation: deviation && directed(deviation, direction),
        fourth: state.fourth,
      });
    }
    this.state.window = Math.min(this.state.window, Math.floor(time / WINDOW_SPAN));
  }

  /** Gives orbit `i` another surface from here on, and a step that suits it. */
  replaceSurface(i: number, surface: Surface): void {
    const { records } = this.state;
    for (let lane = i; lane < records.count; lane += this.count) {
      records.setFloat(lane, Word.ballistic, this.plan.clock.direction * surface.ballistic);
      records.setFloat(lane, Word.radiation, surface.radiation);
      // No orbit fits this envelope, so its next kick asks for a new step.
      records.setFloat(lane, Word.leastEccentricity, 2);
    }
  }

  /** Stopping on the way changes no bit of what follows. */
  async advanceTo(time: number): Promise<void> {
    for (;;) {
      const windowEnd = (this.state.window + 1) * WINDOW_SPAN;
      await this.advanceWithinWindow(Math.min(time, windowEnd));
      if (time <= windowEnd) return;
      closeTallies(this.state.tallies, {
        ...this.state,
        count: this.count,
        vectors: this.plan.tracking.vectors,
        motion: this.motion,
      });
      this.skies.delete(this.state.window++);
    }
  }

  /** Each orbit that has started, at the time to which the flight was last advanced. */
  async observe(time: number): Promise<(Observation | undefined)[]> {
    const { count, motion, plan } = this;
    const records = new Records(this.state.records.words.slice());
    const running = this.select((i) => records.stage(i) === Stage.running);
    if (running.length) {
      await this.jobs.convert(this.state.records, running, this.legTo(time), (indices, part) => {
        records.scatter(indices, part);
      });
    }
    const view = {
      ...this.state,
      records,
      count,
      motion,
      time,
      vectors: plan.tracking.vectors,
      direction: plan.clock.direction,
      moonAt: (at: number) => plan.model.ephemeris.moon(dayAt(plan.clock, at)),
    };
    const hasStarted = (i: number): boolean => records.stage(i) !== Stage.absent && records.stage(i) !== Stage.fresh;
    return Array.from({ length: count }, (_, i) => (hasStarted(i) ? new Observation(view, i) : undefined));
  }

  private async advanceWithinWindow(stop: number): Promise<void> {
    const { records } = this.state;
    const store = (indices: number[], part: Records): void => {
      records.scatter(indices, part);
    };
    for (let i = 0; i < records.count; i++) records.setInteger(i, Word.arrived, 0);
    for (;;) {
      const changing = this.select((i) => {
        const stage = records.stage(i);
        return stage === Stage.outgrown || stage === Stage.osculating || (stage === Stage.fresh && records.due(i) <= stop + 1e-5);
      });
      if (changing.length) {
        await this.jobs.convert(records, changing, this.legTo(stop), (indices, part) => {
          store(indices, part);
          for (const i of indices) this.afterConversion(i);
        });
        continue;
      }
      const moving = this.select((i) => records.stage(i) === Stage.running && records.integer(i, Word.arrived) === 0);
      if (moving.length === 0) return;
      const advancing = this.jobs.advance(records, moving, this.legTo(stop), (indices, part) => {
        const added = indices.reduce((sum, i, k) => sum + (part.due(k) - records.due(i) || 0), 0);
        store(indices, part);
        this.onAdvance?.((added * this.count) / records.count);
      });
      await Promise.all([advancing, this.prepareNextSky()]);
    }
  }

  private afterConversion(i: number): void {
    const { records } = this.state;
    records.setInteger(i, Word.arrived, 0);
    if (records.stage(i) === Stage.osculating) this.motion.restep(records, i);
  }

  private legTo(stop: number): Leg {
    return { sky: this.ephemerisOf(this.state.window), stop, growthReference: (this.state.window + 1) * WINDOW_SPAN };
  }

  /** Runs once the first jobs are on their way, so that the device does not wait for it. */
  private async prepareNextSky(): Promise<void> {
    const next = this.state.window + 1;
    if (next * WINDOW_SPAN >= this.plan.end || this.skies.has(next)) return;
    await new Promise((resolve) => setTimeout(resolve));
    this.ephemerisOf(next);
  }

  private ephemerisOf(window: number): EphemerisTable {
    let table = this.skies.get(window);
    if (!table) {
      const { model, clock, end } = this.plan;
      const last = Math.min((window + 1) * WINDOW_SEGMENTS, Math.floor(end / SEGMENT_SPAN)) + MARGIN_SEGMENTS;
      this.skies.set(window, (table = buildEphemerisTable(model, clock, window * WINDOW_SEGMENTS - MARGIN_SEGMENTS, last)));
    }
    return table;
  }

  private select(chosen: (i: number) => boolean): number[] {
    const indices: number[] = [];
    for (let i = 0; i < this.state.records.count; i++) if (chosen(i)) indices.push(i);
    return indices;
  }
}
