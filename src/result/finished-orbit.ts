import { LOW_REGION, RING_INNER, RING_OUTER, RING_SINE, YEAR, YEAR_DAYS } from '../basics/constants.js';
import { shapeOf, sizeAndShapeOf, type State } from '../basics/elements.js';
import { frameAxesAt } from '../basics/frames.js';
import { elementRow, stateRow } from '../basics/rows.js';
import { dot, norm, type Vector } from '../basics/vector.js';
import { Observation, type Ranges } from '../engine/observation.js';
import type { Sample } from '../engine/status.js';
import type { Member } from '../input/objects/member.js';
import { type Plan, timeUnitOf } from '../input/plan.js';
import { isInFlyby } from '../models/forces/force-model.js';
import { enlarged, unitsOf } from '../models/systems/system.js';
import { Batch } from './batch.js';

/** One orbit at the end of a run, as the columns read it. What takes some work is computed once, when it is asked for. */
export class FinishedOrbit {
  /** As the method holds it. */
  readonly start: Sample;
  /** Undefined if the orbit was never advanced. */
  readonly observed?: Observation;
  private readonly known: {
    member?: Member;
    state?: number[];
    mean?: number[];
    first?: number[];
    final?: number[];
    ranges?: Ranges;
    extremes?: [number, number, number];
  } = {};

  /** `other` is the end in the other kind of elements. `pole` is the Earth's, at the batch's epoch. */
  constructor(
    readonly plan: Plan,
    private readonly batch: Batch,
    private readonly i: number,
    readonly end: Sample,
    private readonly other: Sample | undefined,
    private readonly pole: Vector,
  ) {
    this.start = batch.starts.at(i);
    if (end instanceof Observation) this.observed = end;
  }

  get member(): Member {
    return (this.known.member ??= this.plan.ensemble.member(this.batch.places[this.i]));
  }

  /** The osculating state at the end, in the order of STATE_COLUMNS. */
  get state(): number[] {
    return (this.known.state ??= rowOf(this.plan, this.osculatingEnd));
  }

  /** The mean elements at the end, in the order of ELEMENT_COLUMNS, if the orbit lasts. */
  get mean(): number[] | undefined {
    if (!this.other || this.end.status !== 'ok') return undefined;
    return (this.known.mean ??= this.elementsOf(this.holdsMean ? this.end : this.other));
  }

  /** The osculating ones. */
  get finalElements(): number[] {
    return (this.known.final ??= this.elementsOf(this.osculatingEnd));
  }

  get firstElements(): number[] | undefined {
    return this.start.status === 'ok' ? (this.known.first ??= this.elementsOf(this.start)) : undefined;
  }

  /** As in shaders/orbit/extremes.wgsl, an orbit that is in a flyby or on its way out counts with its radius for a perigee. */
  get extremes(): [greatestEccentricity: number, growth: number, leastPerigee: number] {
    if (this.known.extremes) return this.known.extremes;
    let greatest = this.observed?.greatestEccentricity ?? 0;
    let least = this.observed?.leastPerigee ?? Infinity;
    const first = sizeAndShapeOf(this.start);
    for (let k = 0; k < 2; k++) {
      const seen = k ? this.end : this.start;
      const { a, e } = k ? sizeAndShapeOf(seen) : first;
      const isPassing = this.isPassing(seen);
      if (!isPassing) greatest = Math.max(greatest, e);
      least = Math.min(least, isPassing || seen.status === 'escaped' ? norm(seen.position) : a * (1 - e));
    }
    return (this.known.extremes = [greatest, Math.max(0, greatest - first.e), least]);
  }

  /** In the unit of a result's times. Adding 0 turns -0 into 0. */
  get endTime(): number {
    const { plan, end } = this;
    return end.status === 'ok' ? plan.years : plan.convertsOnly || end.status === 'invalid' ? 0 : end.time / timeUnitOf(plan) + 0;
  }

  get endDay(): number {
    return this.batch.dayOf(this.i, this.end);
  }

  /** In years from its own epoch. A fall that is met on the way into the past is no lifetime. */
  get lifetime(): number {
    const { epoch } = this.plan.clock;
    const lived = this.end.time / YEAR - ((this.member.epoch ?? epoch) - epoch) / YEAR_DAYS;
    return this.end.status === 'reentered' && (lived > -1e-9 || this.start.status === 'reentered') ? Math.max(lived, 0) : NaN;
  }

  get averagingLimit(): number | undefined {
    const { start, end, plan } = this;
    const lifetime = end.status === 'reentered' && start.status === 'ok' ? Math.abs(end.time) : Infinity;
    const [greatestEccentricity] = this.extremes;
    const orbit = {
      start: shapeOf(start),
      end: shapeOf(end),
      greatestEccentricity,
      lifetime,
      surface: this.batch.surfaceAt(this.i),
    };
    return this.other && plan.integrator.method.limitOf?.(orbit, plan.model);
  }

  /** In years: when it first entered a protected region (0 is the low one), and how long it has been inside. */
  visit(region: number): { entered: number; inside: number } {
    const { position } = this.start;
    const radius = norm(position);
    const isInRing = radius >= RING_INNER && radius <= RING_OUTER && Math.abs(dot(this.pole, position)) <= RING_SINE * radius;
    const { entered, inside } = this.observed?.visit(region) ?? { entered: Infinity, inside: 0 };
    // The last step may have run a little past the end.
    const lasted = Math.abs(this.observed?.time ?? 0);
    const hasEntered = entered <= lasted || (region === 0 && this.observed?.status === 'reentered');
    const first = (region === 0 ? radius < LOW_REGION : isInRing) ? 0 : hasEntered ? Math.max(Math.min(entered, lasted), 0) : NaN;
    return {
      entered: (this.plan.clock.direction * first) / YEAR + 0,
      inside: first >= 0 ? Math.max(0, Math.min(inside, lasted)) / YEAR : 0,
    };
  }

  /** The device saw neither end of the run exactly. */
  get ranges(): Ranges {
    if (this.known.ranges) return this.known.ranges;
    const { least, greatest } = this.observed?.ranges ?? { least: [NaN, NaN, NaN, NaN], greatest: [NaN, NaN, NaN, NaN] };
    for (const seen of [this.start, this.end]) {
      if (this.isPassing(seen) || seen.status === 'escaped') continue;
      for (const [k, value] of this.elementsOf(seen).slice(0, 3).entries()) {
        if (!(least[k] < value)) least[k] = value;
        if (!(greatest[k] > value)) greatest[k] = value;
      }
    }
    if (this.end.status !== 'escaped') greatest[1] = Math.max(greatest[1], this.extremes[0]);
    if (this.plan.frame === 'ecliptic' && !this.batch.resonanceAt(this.i).isLunar) least[3] = greatest[3] = NaN;
    return (this.known.ranges = { least, greatest });
  }

  private isPassing(seen: Sample): boolean {
    return !this.holdsMean && isInFlyby(this.plan.model, seen.position, this.batch.dayOf(this.i, seen));
  }

  /** In the order of ELEMENT_COLUMNS, and in the run's frame. */
  private elementsOf(seen: Sample): number[] {
    return elementRow(stateRow(seen), frameAxesAt(this.plan.frame, this.batch.dayOf(this.i, seen)).axes);
  }

  private get osculatingEnd(): Sample {
    return this.holdsMean ? (this.other ?? this.end) : this.end;
  }

  private get holdsMean(): boolean {
    return this.plan.integrator.method.holdsMeanElements;
  }
}

/** In the units of a result. */
export function rowOf({ system }: Plan, state: State): number[] {
  if (!system) return stateRow(state);
  const { position, velocity } = enlarged(state, 1 / unitsOf(system).length);
  return [...position, ...velocity];
}
