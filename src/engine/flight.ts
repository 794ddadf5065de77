import { TAU } from '../astro/constants.js';
import { directed, elementsOf, type State } from '../astro/elements.js';
import type { ForceModel, Integrator, Surface } from '../dynamics/model.js';
import { deviationAt, oscillatorChange, oscillatorOf, shapeOf, type Oscillator } from '../dynamics/oscillator.js';
import { StepRule } from '../dynamics/step-rule.js';
import { addGrowth, type GrowthSums } from '../indicators/megno.js';
import { buildSkyTable, SEGMENT_SPAN, type Clock, type SkyTable } from '../sky/table.js';
import { Jobs, type Leg } from './jobs.js';
import { specialise } from './kernels.js';
import { readSighting, type Sighting } from './readout.js';
import { Records, Stage, Word } from './records.js';
import type { Submitter } from './submitter.js';

export interface FlightPlan {
  model: ForceModel;
  integrator: Integrator;
  clock: Clock;
  /** Whether each orbit carries a deviation. */
  deviation: boolean;
  /** The latest time that will be asked for; no sky is computed beyond it. */
  end: number;
}

/** All that changes during a flight. It is whole between any two jobs, so a checkpoint is a copy of it. */
export interface FlightState {
  records: Records;
  /** Three GrowthSums an orbit, over the windows that are closed. */
  growth: Float64Array<ArrayBuffer>;
  window: number;
}

export interface Observation extends Sighting {
  greatestEccentricity: number;
  leastPerigee: number;
  growth: GrowthSums;
  /** Of length 1; the logarithm of its true length is growth[0]. */
  deviation(): State;
}

/** The sky is tabulated, and the kernel's sums are taken, in fixed windows of about 11 months. */
const WINDOW_SEGMENTS = 256;
const WINDOW_SPAN = WINDOW_SEGMENTS * SEGMENT_SPAN;
/** An orbit that pauses at a window's end is in an arc that began up to this many segments before. */
const MARGIN_SEGMENTS = 3;

/** Carries a list of orbits forwards on one clock. */
export class Flight {
  /** Called after each job with the time that it added, summed over its orbits. */
  onAdvance?: (orbitTime: number) => void;
  private readonly jobs: Jobs;
  private readonly rule: StepRule;
  private readonly skies = new Map<number, SkyTable>();

  constructor(
    submitter: Submitter,
    private readonly plan: FlightPlan,
    readonly state: FlightState,
  ) {
    this.jobs = new Jobs(submitter, specialise(plan.model, plan.integrator.scheme, plan.deviation));
    this.rule = new StepRule(plan.model);
  }

  static emptyState(count: number, f64: boolean): FlightState {
    const records = Records.allocate(count, f64);
    for (let i = 0; i < count; i++) records.setInteger(i, Word.status, Stage.absent);
    return { records, growth: new Float64Array(3 * count), window: 0 };
  }

  /** Puts a bound orbit in place `i`. It waits there until the flight comes to its time. */
  launch(i: number, state: State, time: number, surface: Surface, deviation?: State): void {
    const { records } = this.state;
    const { direction } = this.plan.clock;
    const segment = Math.floor(time / SEGMENT_SPAN);
    const start = directed(state, direction);
    const { a, e } = elementsOf(state);
    records.setInteger(i, Word.status, Stage.fresh);
    records.setInteger(i, Word.segment, segment);
    records.setFloat(i, Word.due, time - segment * SEGMENT_SPAN);
    records.setFloat(i, Word.push, surface.push);
    records.setFloat(i, Word.ballistic, direction * surface.ballistic);
    records.setFloat(i, Word.eccentricitySeen, e);
    records.setFloat(i, Word.perigeeSeen, a * (1 - e));
    this.chooseStep(
      i,
      oscillatorOf(start, time - segment * SEGMENT_SPAN),
      deviation && oscillatorChange(start, directed(deviation, direction)),
    );
    this.state.window = Math.min(this.state.window, Math.floor(time / WINDOW_SPAN));
  }

  /** Stopping on the way changes no bit of what follows. */
  async advanceTo(time: number): Promise<void> {
    for (;;) {
      const windowEnd = (this.state.window + 1) * WINDOW_SPAN;
      await this.advanceWithinWindow(Math.min(time, windowEnd));
      if (time <= windowEnd) return;
      this.closeWindow(windowEnd);
    }
  }

  /** Reports each orbit at the time to which the flight was last advanced, in no fixed order. */
  async observe(time: number, visit: (i: number, observation: Observation) => void): Promise<void> {
    const { records, growth, window } = this.state;
    const { direction } = this.plan.clock;
    const report = (i: number, from: Records, k: number): void => {
      const { status, position, velocity, time: when } = readSighting(from, k, time, direction);
      visit(i, {
        status,
        position,
        velocity,
        time: when,
        greatestEccentricity: from.float(k, Word.eccentricitySeen),
        leastPerigee: from.float(k, Word.perigeeSeen),
        growth: addGrowth(growth.subarray(3 * i), from.growth(k), (window + 1) * WINDOW_SPAN),
        deviation: () => directed(deviationAt(from.oscillator(k), from.change(k), time - from.segmentStart(k)), direction),
      });
    };
    for (const i of this.select((i) => records.stage(i) === Stage.reentered || records.stage(i) === Stage.escaped))
      report(i, records, i);
    const running = this.select((i) => records.stage(i) === Stage.running);
    if (running.length === 0) return;
    await this.jobs.convert(records, running, this.legTo(time), (indices, part) => {
      for (const [k, i] of indices.entries()) report(i, part, k);
    });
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
        this.onAdvance?.(added);
      });
      await Promise.all([advancing, this.prepareNextSky()]);
    }
  }

  private afterConversion(i: number): void {
    const { records } = this.state;
    records.setInteger(i, Word.arrived, 0);
    if (records.stage(i) === Stage.osculating) this.chooseStep(i, records.oscillator(i), records.change(i));
  }

  private chooseStep(i: number, oscillator: Oscillator, change: Oscillator | undefined): void {
    const { records } = this.state;
    const { scheme, step, refinement } = this.plan.integrator;
    const { axis, e } = shapeOf(oscillator);
    if (!Number.isFinite(axis + e)) {
      // It stands as it is, and is read out as invalid.
      records.setInteger(i, Word.status, Stage.escaped);
      return;
    }
    const found = this.rule.classify(axis, e, records.surface(i));
    const steps =
      step === undefined ? (found.kicksPerRevolution * scheme.appetite) / scheme.stages.length : (TAU * axis ** 1.5) / step;
    records.setOscillator(i, oscillator, change, Math.max(steps * refinement, 1));
    records.setFloat(i, Word.leastEccentricity, step === undefined ? found.leastEccentricity : -1);
    records.setFloat(i, Word.greatestEccentricity, step === undefined ? found.greatestEccentricity : 2);
    records.setFloat(i, Word.leastPerigee, step === undefined ? found.leastPerigee : -1);
  }

  private closeWindow(windowEnd: number): void {
    const { records, growth } = this.state;
    for (let i = 0; this.plan.deviation && i < records.count; i++) {
      growth.set(addGrowth([growth[3 * i], growth[3 * i + 1], growth[3 * i + 2]], records.growth(i), windowEnd), 3 * i);
      for (let k = 0; k < 3; k++) records.setFloat(i, Word.growth + k, 0);
    }
    this.skies.delete(this.state.window++);
  }

  private legTo(stop: number): Leg {
    return { sky: this.skyOf(this.state.window), stop, growthReference: (this.state.window + 1) * WINDOW_SPAN };
  }

  /** Runs once the first jobs are on their way, so that the device does not wait for it. */
  private async prepareNextSky(): Promise<void> {
    const next = this.state.window + 1;
    if (next * WINDOW_SPAN >= this.plan.end || this.skies.has(next)) return;
    await new Promise((resolve) => setTimeout(resolve));
    this.skyOf(next);
  }

  private skyOf(window: number): SkyTable {
    let table = this.skies.get(window);
    if (!table) {
      const { model, clock, end } = this.plan;
      const last = Math.min((window + 1) * WINDOW_SEGMENTS, Math.floor(end / SEGMENT_SPAN)) + MARGIN_SEGMENTS;
      this.skies.set(
        window,
        (table = buildSkyTable(model.sky, model.atmosphere, clock, window * WINDOW_SEGMENTS - MARGIN_SEGMENTS, last)),
      );
    }
    return table;
  }

  private select(chosen: (i: number) => boolean): number[] {
    const indices: number[] = [];
    for (let i = 0; i < this.state.records.count; i++) if (chosen(i)) indices.push(i);
    return indices;
  }
}
