import { DAY, ESCAPE_AXIS, ESCAPE_RADIUS } from '../basics/constants.js';
import { displaced, type State } from '../basics/elements.js';
import { InputError } from '../basics/errors.js';
import { range } from '../basics/linear.js';
import type { Sketch } from '../basics/sketch.js';
import { dot, norm, scale } from '../basics/vector.js';
import { type Observation, observationOf } from '../engine/observation.js';
import { emptyState, type Initial, Propagator } from '../engine/propagator.js';
import type { PropagatorState } from '../engine/recovery.js';
import { convertStates, type StateList } from '../engine/short-period.js';
import type { Sample, Status } from '../engine/status.js';
import type { Submitter } from '../engine/submitter.js';
import { actsOn, surfaceAfter, withImpulse } from '../input/objects/change.js';
import { type Member, stateOfMember } from '../input/objects/member.js';
import { surfaceOf } from '../input/objects/surface.js';
import { type Plan, sampleTimes } from '../input/plan.js';
import { isInFlyby, type Surface } from '../models/forces/force-model.js';
import { reentryRadiusOf } from '../models/forces/reentry.js';
import { firstDeviations } from '../models/indicators/deviations.js';
import { NO_TRACKING } from '../models/indicators/tracking.js';
import { parseResonance, type Resonance } from '../models/theory/resonance.js';
import type { BatchPlan } from './batches.js';
import { STATE_WORDS, StateTable } from './state-table.js';
import { forEachInSlices, type Turn } from './turns.js';

/** Objects whose epochs are before and after the common one are brought to it; then all run on together. */
const NOT_BEGUN = -1;
const EARLIER = 0;
const LATER = 1;
const TOGETHER = 2;

/** The square of a speed, in DU and TU. The Moon cannot hold back anything that is so much too fast for the Earth. */
const FASTEST_FLYBY = 1.2;

/** A change and a sample of one date may differ by this share in their times. The sample is then taken just after the change. */
const SAME_TIME = 1e-12;
const SURFACE_WORDS = 6;
const NO_STATE: State = { position: [NaN, NaN, NaN], velocity: [NaN, NaN, NaN] };

/** All that a checkpoint holds of one batch. */
export interface BatchState {
  phase: number;
  /** The words of a StateTable, as far as the phases have come. */
  starts: Float64Array<ArrayBuffer>;
  propagator: PropagatorState;
  samplesTaken: number;
  /** Releases before 0.4 had no changes. */
  changesMade?: number;
  /** For each sample taken, what is kept of it in place of its states. */
  sketches: Sketch[][];
  /** The latest time that the run has headed for. */
  reach: number;
  /** Whether its records were set up under a model that has since been corrected. */
  hasStaleSurfaces?: boolean;
}

/** Each object of a batch at one time. One that has never been advanced stands as it started. `known` spares reading its state again. */
export type Samples = (i: number, known?: Sample) => Sample | Observation;

/** Something that follows the loop over time. */
export interface Observer {
  /** After each job. `orbitTime` is what the job added. */
  onJob?(orbitTime: number): void | Promise<void>;
  onSample?(sample: number, samples: Samples): void;
  /** `samples` are as the method holds them. `others` has the other kind of elements, if both kinds are wanted. */
  onEnd?(samples: Samples, others: StateTable | undefined): Promise<void>;
}

/** A part of a run that is small enough to hold in memory. Close it when done. */
export class Batch {
  readonly plan: Plan;
  readonly places: Uint32Array;
  readonly starts: StateTable;
  readonly sketches: Sketch[][];
  private readonly epochs?: Float64Array;
  private readonly surfaces: Float64Array;
  /** Whether each object was given in mean elements. */
  private readonly isGivenMean: Uint8Array;
  private propagator?: Propagator;
  private phase: number;
  private samplesTaken: number;
  private changesMade: number;
  private reach: number;

  constructor(
    { plan, places, epochs }: BatchPlan,
    private readonly submitter: Submitter,
    private saved?: BatchState,
    private readonly turn?: Turn,
  ) {
    this.plan = plan;
    this.places = places;
    this.epochs = epochs;
    this.surfaces = new Float64Array(SURFACE_WORDS * places.length);
    this.isGivenMean = new Uint8Array(places.length);
    this.starts = new StateTable(new Float64Array(STATE_WORDS * places.length));
    this.phase = saved?.phase ?? NOT_BEGUN;
    this.samplesTaken = saved?.samplesTaken ?? 0;
    this.changesMade = saved?.changesMade ?? 0;
    this.sketches = saved?.sketches ?? [];
    this.reach = saved?.reach ?? 0;
  }

  /** From 0 to 1, by the steps that are left. */
  get progress(): number {
    return this.phase === TOGETHER ? (this.propagator?.shareDone(this.plan.span) ?? 0) : 0;
  }

  /** The size of its records. */
  get bytes(): number {
    return this.propagator?.lastCopy.records.words.byteLength ?? 0;
  }

  async run(observers: Observer[]): Promise<void> {
    const { plan, starts } = this;
    await forEachInSlices(this.places.length, (i) => this.setUpStart(i));
    if (this.saved) starts.words.set(this.saved.starts);
    const holdsMean = plan.integrator.method.holdsMeanElements;
    if (this.phase === NOT_BEGUN) await this.convert(starts, holdsMean, (i) => Boolean(this.isGivenMean[i]) !== holdsMean);
    if (!plan.convertsOnly) for (const phase of [EARLIER, LATER]) await this.bringToEpoch(phase, observers);
    const propagator = plan.span > 0 ? await this.begin(TOGETHER, observers) : undefined;
    let useSample: (() => void) | undefined;
    const samplesAt = async (time: number): Promise<Samples> => {
      this.reach = Math.max(this.reach, time);
      if (!propagator || time === 0) {
        useSample?.();
        return (i) => starts.at(i);
      }
      const stop = plan.changes?.find((change) => Math.abs(change.time - time) < SAME_TIME * time)?.time ?? time;
      while ((plan.changes?.at(this.changesMade)?.time ?? Infinity) <= stop) {
        useSample?.();
        useSample = undefined;
        await this.makeChange(propagator);
      }
      const snapshot = await propagator.advanceTo(stop, useSample);
      return (i, known) => observationOf(snapshot, i, known) ?? starts.at(i);
    };

    const showsOthers = Boolean(plan.samplesMeanElements) !== holdsMean;

    // The end is not counted among the samples taken, since a longer run has none there.
    const times = sampleTimes(plan);
    for (let sample = this.samplesTaken; sample < times.length - 1; sample++) {
      const held = await samplesAt(times[sample]);
      const samples = showsOthers ? withStates(held, await this.otherKindOf(await this.tableOf(held))) : held;
      useSample = () => {
        for (const observer of observers) observer.onSample?.(sample, samples);
        this.samplesTaken = sample + 1;
      };
    }
    const last = await samplesAt(plan.span);
    this.turn?.end();
    const held = holdsMean || showsOthers ? await this.tableOf(last) : undefined;
    const ends: Samples = held ? (i) => last(i, held.at(i)) : last;
    const others = held && (await this.otherKindOf(new StateTable(held.words.slice())));
    const shown = others && showsOthers ? withStates(ends, others) : ends;
    for (const observer of observers) if (times.length) observer.onSample?.(times.length - 1, shown);
    for (const observer of observers) await observer.onEnd?.(ends, others);
  }

  /** Undefined if nothing has been advanced. */
  async copy(): Promise<BatchState | undefined> {
    const propagator = await this.propagator?.copy();
    const { phase, starts, samplesTaken, changesMade, sketches, reach } = this;
    return propagator && { phase, starts: starts.words, propagator, samplesTaken, changesMade, sketches, reach };
  }

  async close(): Promise<void> {
    await this.propagator?.close();
  }

  private makeChange(propagator: Propagator): Promise<void> {
    const { changes = [], ensemble, tracking, integrator } = this.plan;
    const made = changes.slice(0, this.changesMade + 1);
    const change = changes[this.changesMade];
    const kicked = (state: State): State => withImpulse(state, change.impulse ?? [0, 0, 0]);
    const anew = (i: number, seen: Observation): Initial | undefined => {
      const member = ensemble.member(this.places[i]);
      if (!actsOn(change, member)) return undefined;
      const after = kicked(seen);
      if (integrator.method.holdsMeanElements && !isBound(after))
        throw new InputError(
          `changes: an impulse makes ${member.id} escape, and mean elements cannot follow that; use integrator.method = "direct"`,
        );
      const deviations = range(tracking.vectors).map((vector) => derivativeOf(kicked, seen, seen.deviation(vector)));
      return { ...after, time: change.time, delay: this.delayOf(i), surface: surfaceAfter(made, member), deviations };
    };
    return propagator.restart(change.time, anew, () => this.changesMade++);
  }

  private async tableOf(samples: Samples): Promise<StateTable> {
    const table = new StateTable(new Float64Array(this.starts.words.length));
    await forEachInSlices(this.places.length, (i) => {
      const seen = samples(i);
      table.set(i, seen.status, seen.time, seen);
    });
    return table;
  }

  /** Turns a table into mean elements for the direct method, and into osculating ones for the averaged. */
  private async otherKindOf(table: StateTable): Promise<StateTable> {
    await this.convert(table, !this.plan.integrator.method.holdsMeanElements, () => true);
    return table;
  }

  /** Converts the chosen objects that are in orbit. */
  private async convert(table: StateTable, toMean: boolean, isChosen: (i: number) => boolean): Promise<void> {
    const states: StateList = {
      count: this.places.length,
      isChosen: (i) => table.isOk(i) && isChosen(i),
      timeOf: (i) => table.timeOf(i) + this.delayOf(i),
      radiationOf: (i) => this.surfaces[SURFACE_WORDS * i],
      at: (i) => table.at(i),
      replace: (i, state) => table.set(i, 'ok', table.timeOf(i), state),
    };
    await convertStates(this.submitter, this.plan.model, this.plan.clock.epoch, states, toMean);
  }

  private async bringToEpoch(phase: number, observers: Observer[]): Promise<void> {
    const snapshot = this.phase > phase ? undefined : await (await this.begin(phase, observers))?.advanceTo(0);
    for (let i = 0; snapshot && i < this.places.length; i++) {
      const arrival = observationOf(snapshot, i);
      if (arrival) this.starts.set(i, arrival.status, arrival.time, arrival);
    }
  }

  /** The propagator of a phase, as it was saved or else new. Undefined if no object takes part. */
  private async begin(phase: number, observers: Observer[]): Promise<Propagator | undefined> {
    const { plan, places, starts } = this;
    const isTogether = phase === TOGETHER;
    const direction = isTogether ? plan.clock.direction : phase === EARLIER ? 1 : -1;
    const takesPart = (i: number): boolean => starts.isOk(i) && (isTogether || direction * starts.timeOf(i) < 0);
    const saved = this.saved?.phase === phase ? this.saved : undefined;
    if (!saved && !places.some((_, i) => takesPart(i))) return undefined;

    await this.close();
    const tracking = isTogether ? plan.tracking : NO_TRACKING;
    const propagator = new Propagator(
      this.submitter,
      { ...plan, clock: { epoch: plan.clock.epoch, direction }, tracking, end: isTogether ? plan.span : 0 },
      saved?.propagator ?? emptyState(places.length, this.submitter.info.kind === 'cpu', tracking),
    );
    propagator.onJob = async (orbitTime) => {
      for (const observer of observers) await observer.onJob?.(orbitTime);
    };
    const deviationsOf = firstDeviations(plan.seed, tracking, plan.system?.degreesOfFreedom);
    await forEachInSlices(saved ? 0 : places.length, (i) => {
      if (!takesPart(i)) return;
      const start = starts.at(i);
      propagator.add(i, {
        position: start.position,
        velocity: start.velocity,
        time: isTogether ? 0 : direction * start.time,
        delay: direction * this.delayOf(i) + 0,
        surface: this.surfaceAt(i),
        deviations: deviationsOf(start),
        resonance: tracking.elements && this.resonanceAt(i),
        fourth: plan.system && plan.ensemble.member(places[i]).fourth,
      });
    });
    if (saved?.hasStaleSurfaces) for (const i of places.keys()) propagator.replaceSurface(i, this.surfaceAt(i));
    await this.turn?.take();
    this.saved = undefined;
    this.phase = phase;
    this.propagator = propagator;
    return propagator;
  }

  surfaceAt(i: number): Surface {
    const at = (word: number): number => this.surfaces[SURFACE_WORDS * i + word];
    return { radiation: at(0), ballistic: at(1), solarDraw: at(2), amr: at(3), xParameter: at(4), yParameter: at(5) };
  }

  resonanceAt(i: number): Resonance {
    const { ensemble } = this.plan;
    return parseResonance((ensemble.probes?.find(({ state }) => state) ?? ensemble.member(this.places[i])).resonance);
  }

  /** In days: the date of a sample of object i. */
  dayOf(i: number, { time }: Sample): number {
    return (this.epochs?.[i] ?? this.plan.clock.epoch) + time / DAY;
  }

  private delayOf(i: number): number {
    return this.epochs ? DAY * (this.epochs[i] - this.plan.clock.epoch) : 0;
  }

  private setUpStart(i: number): void {
    const { ensemble, clock, model, system, convertsOnly } = this.plan;
    const day = this.epochs?.[i] ?? clock.epoch;
    const rotation = model.ephemeris.rotation(day);
    const given: Given = ensemble.cell?.(this.places[i], rotation) ?? givenOf(ensemble.member(this.places[i]), day, this.plan);
    const { state, surface, epoch = day, decayDay = Infinity } = given;
    // A catalogue gives the day of a decay, and not its hour.
    const isDown = decayDay + 1 <= day && !convertsOnly;
    const status = !state ? 'invalid' : system ? 'ok' : isDown ? 'reentered' : statusAtStart(state, surface, epoch, this.plan);
    this.starts.set(i, status, ((isDown ? decayDay : epoch) - day) * DAY, state ?? NO_STATE);
    const words = [surface.radiation, surface.ballistic, surface.solarDraw, surface.amr, surface.xParameter, surface.yParameter];
    for (let k = 0; k < SURFACE_WORDS; k++) this.surfaces[SURFACE_WORDS * i + k] = words[k] ?? 0;
    this.isGivenMean[i] = Number(given.isMean ?? false);
  }
}

/** Of a map that keeps the position, along a deviation, by a central difference. */
function derivativeOf(map: (state: State) => State, state: State, deviation: State): State {
  const step = 1e-6 / Math.hypot(...deviation.position, ...deviation.velocity);
  const difference = displaced(map(displaced(state, step, deviation)), -1, map(displaced(state, -step, deviation)));
  return { position: deviation.position, velocity: scale(0.5 / step, difference.velocity) };
}

interface Given extends Pick<Member, 'epoch' | 'isMean' | 'decayDay'> {
  state?: State;
  surface: Surface;
}

function givenOf(member: Member, day: number, { model }: Plan): Given {
  const { epoch = day, isMean, decayDay } = member;
  return { state: stateOfMember(member, epoch, model.ephemeris), surface: surfaceOf(member), epoch, isMean, decayDay };
}

/** The same samples, with the states of a table. */
const withStates =
  (samples: Samples, table: StateTable): Samples =>
  (i) =>
    Object.assign(samples(i), table.at(i));

const inverseAxisOf = ({ position, velocity }: State): number => 2 / norm(position) - dot(velocity, velocity);
const isBound = (state: State): boolean => inverseAxisOf(state) > 1 / ESCAPE_AXIS;

function statusAtStart(state: State, { ballistic }: Surface, day: number, { model, integrator }: Plan): Status {
  const radius = norm(state.position);
  const inverseAxis = inverseAxisOf(state);
  if (radius < reentryRadiusOf(model, ballistic, 1 / inverseAxis)) return 'reentered';
  if (radius > ESCAPE_RADIUS) return 'escaped';
  if (isBound(state)) return 'ok';
  const followsFlybys = !integrator.method.holdsMeanElements && inverseAxis > -FASTEST_FLYBY;
  return followsFlybys && isInFlyby(model, state.position, day) ? 'ok' : 'escaped';
}
