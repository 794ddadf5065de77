import { DAY, ESCAPE_AXIS, ESCAPE_RADIUS, REENTRY_RADIUS } from '../basics/constants.js';
import { sizeAndShapeOf, type State } from '../basics/elements.js';
import type { Sketch } from '../basics/sketch.js';
import { norm } from '../basics/vector.js';
import type { Observation } from '../engine/observation.js';
import { Propagator, type PropagatorState } from '../engine/propagator.js';
import { Stage } from '../engine/records.js';
import { STATUSES, type Sample } from '../engine/status.js';
import type { Submitter } from '../engine/submitter.js';
import { surfaceOf } from '../input/objects/surface.js';
import { sampleTimes, type Plan } from '../input/plan.js';
import { firstDeviations } from '../models/indicators/deviations.js';
import { NO_TRACKING } from '../models/indicators/tracking.js';

/** Objects whose epochs are before and after the common one are brought to it; then all run on together. */
const [EARLIER, LATER, TOGETHER] = [0, 1, 2];
export const START_WORDS = 8;

/** All that a checkpoint holds of one tile. */
export interface BatchState {
  phase: number;
  /** Each object's status, its time in UT from the epoch, and its state, as far as the phases have come. */
  starts: Float64Array<ArrayBuffer>;
  flight: PropagatorState;
  samplesTaken: number;
  /** For each sample taken, what is kept of it in place of its states. */
  sketches: Sketch[][];
  /** The latest time that the run has headed for. */
  reach: number;
  /** Whether its records were launched under a model that has since been corrected. */
  hasStaleSurfaces?: boolean;
}

export interface TileHooks {
  /** After each job. `orbitTime` is what the job added. */
  onAdvance(orbitTime: number): void;
  /** Times in these two are from the epoch, negative in the past. */
  onSample(sample: number, sightings: (Sample | Observation)[]): void;
  onEnd(i: number, start: Sample, end: Sample | Observation): void;
}

/** A part of a run that is small enough to hold in memory. */
export class Batch {
  readonly state: BatchState;

  constructor(
    private readonly plan: Plan,
    private readonly places: Uint32Array,
    private readonly submitter: Submitter,
    saved: BatchState | undefined,
  ) {
    const starts = saved?.starts ?? this.givenStarts();
    this.state = saved ?? { phase: -1, starts, flight: Propagator.emptyState(0, false), samplesTaken: 0, sketches: [], reach: 0 };
  }

  /** From 0 to 1, by the steps that are left. */
  get progress(): number {
    const { records } = this.state.flight;
    let [done, all] = [0, 0];
    for (let i = 0; this.state.phase === TOGETHER && i < records.count; i++) {
      if (records.stage(i) === Stage.absent) continue;
      all += 1 / records.step(i);
      done += (records.stage(i) >= Stage.reentered ? 1 : Math.min(1, records.due(i) / this.plan.span || 0)) / records.step(i);
    }
    return all ? done / all : 0;
  }

  async run(hooks: TileHooks): Promise<void> {
    const { plan, state } = this;
    for (const phase of [EARLIER, LATER]) {
      if (state.phase > phase || plan.convertsOnly) continue;
      const flight = this.flightFor(phase, hooks);
      if (!flight) continue;
      await flight.advanceTo(0);
      const arrivals = await this.observe(flight, 0, phase === EARLIER ? 1 : -1);
      for (const [i, arrival] of arrivals.entries()) if (arrival) writeStart(state.starts, i, arrival);
    }

    const flight = plan.span > 0 ? this.flightFor(TOGETHER, hooks) : undefined;
    const sightingsAt = async (time: number): Promise<(Sample | Observation)[]> => {
      state.reach = Math.max(state.reach, time);
      await flight?.advanceTo(time);
      const seen = flight && time > 0 ? await this.observe(flight, time, plan.clock.direction) : [];
      return Array.from(this.places, (_, i) => seen[i] ?? this.start(i));
    };
    // The end is not counted among the samples taken, since a longer run has none there.
    const times = sampleTimes(plan);
    for (; state.samplesTaken < times.length - 1; state.samplesTaken++)
      hooks.onSample(state.samplesTaken, await sightingsAt(times[state.samplesTaken]));
    const ends = await sightingsAt(plan.span);
    if (times.length) hooks.onSample(times.length - 1, ends);
    for (const [i, end] of ends.entries()) hooks.onEnd(i, this.start(i), end);
  }

  private async observe(flight: Propagator, time: number, direction: number): Promise<(Observation | undefined)[]> {
    const seen = await flight.observe(time);
    for (const observation of seen) if (observation) observation.time *= direction;
    return seen;
  }

  /** The flight of a phase, as it was saved or else new. Undefined if no object takes part. */
  private flightFor(phase: number, hooks: TileHooks): Propagator | undefined {
    const { plan, state, places } = this;
    const together = phase === TOGETHER;
    const direction = together ? plan.clock.direction : phase === EARLIER ? 1 : -1;
    const takesPart = (i: number): boolean =>
      state.starts[START_WORDS * i] === 0 && (together || direction * state.starts[START_WORDS * i + 1] < 0);
    const resumed = state.phase === phase;
    if (!resumed && !places.some((_, i) => takesPart(i))) return undefined;

    const tracking = together ? plan.tracking : NO_TRACKING;
    const deviations = firstDeviations(plan.seed, tracking.vectors, plan.system?.degreesOfFreedom);
    if (!resumed)
      [state.phase, state.flight] = [phase, Propagator.emptyState(places.length, this.submitter.info.kind === 'cpu', tracking)];
    const flight = new Propagator(
      this.submitter,
      { ...plan, clock: { epoch: plan.clock.epoch, direction }, tracking, end: together ? plan.span : 0 },
      state.flight,
    );
    flight.onAdvance = (orbitTime) => {
      hooks.onAdvance(orbitTime);
    };
    for (let i = 0; resumed && state.hasStaleSurfaces && i < places.length; i++)
      flight.replaceSurface(i, surfaceOf(plan.ensemble.member(places[i])));
    for (let i = 0; !resumed && i < places.length; i++) {
      if (!takesPart(i)) continue;
      const start = this.start(i);
      const member = plan.ensemble.member(places[i]);
      flight.launch(
        i,
        member.fourth ? { ...start, fourth: member.fourth } : start,
        together ? 0 : direction * start.time,
        surfaceOf(member),
        deviations(start),
      );
    }
    return flight;
  }

  private givenStarts(): Float64Array<ArrayBuffer> {
    const { ensemble, clock, model } = this.plan;
    const starts = new Float64Array(START_WORDS * this.places.length);
    for (const [i, place] of this.places.entries()) {
      const { epoch = clock.epoch, state } = ensemble.member(place);
      const { position, velocity }: State = state?.(model.ephemeris.rotation(epoch)) ?? {
        position: [NaN, NaN, NaN],
        velocity: [NaN, NaN, NaN],
      };
      writeStart(starts, i, {
        position,
        velocity,
        status: !state ? 'invalid' : this.plan.system ? 'ok' : statusAtStart({ position, velocity }),
        time: (epoch - clock.epoch) * DAY,
      });
    }
    return starts;
  }

  /** Where object i stands at the run's epoch. */
  start(i: number): Sample {
    const [s, k] = [this.state.starts, START_WORDS * i];
    return {
      status: STATUSES[s[k]],
      time: s[k + 1],
      position: [s[k + 2], s[k + 3], s[k + 4]],
      velocity: [s[k + 5], s[k + 6], s[k + 7]],
    };
  }
}

function writeStart(starts: Float64Array, i: number, { status, time, position, velocity }: Sample): void {
  starts.set([STATUSES.indexOf(status), time, ...position, ...velocity], START_WORDS * i);
}

function statusAtStart(state: State): Sample['status'] {
  const radius = norm(state.position);
  if (radius < REENTRY_RADIUS) return 'reentered';
  return radius > ESCAPE_RADIUS || !(1 / sizeAndShapeOf(state).a > 1 / ESCAPE_AXIS) ? 'escaped' : 'ok';
}
