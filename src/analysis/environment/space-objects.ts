// The objects of one future, and the books on them.
import { ESCAPE_RADIUS, REENTRY_RADIUS } from '../../basics/constants.js';
import { sizeAndShapeOf, type State } from '../../basics/elements.js';
import type { Propagator } from '../../engine/propagator.js';
import type { Kind } from '../../input/objects/object-schema.js';
import type { Surface } from '../../models/forces/force-model.js';
import { AXIS, MEAN_NUMBERS, stateOfMeanNumbers } from '../../models/integration/mean-elements.js';
import { TOTALS, type Totals } from './evolution.js';
import type { Rules } from './rules.js';

export interface SpaceObject {
  id: string;
  kind: Kind;
  massKg: number;
  diameterM: number;
  surface: Surface;
  /** A fragment has none. */
  rules?: Rules;
  /** In TU from the epoch, if it is known. */
  launchTime?: number;
  /** In TU. It stands while the object is active. */
  missionEnd?: number;
  /** Whether that end is a failure, after which there is no disposal. */
  fails?: boolean;
  /** Its place among the starting objects. */
  origin?: number;
}

/** An object with the state of its mean elements at a time. */
export interface Arrival {
  object: SpaceObject;
  state: State;
  time: number;
}

export const isDerelict = ({ kind, missionEnd, rules }: SpaceObject): boolean =>
  kind !== 'debris' && missionEnd === undefined && !rules?.isExempt;

/** Station keeping cancels drag and sunlight. */
const KEPT: Surface = { radiation: 0, ballistic: 0 };
const GROWTH = 1.5;

export class SpaceObjects {
  readonly totals = Object.fromEntries(Object.keys(TOTALS).map((name) => [name, 0])) as Totals;
  /** By the ids of the propagator, which are used again. */
  readonly slots: (SpaceObject | undefined)[] = [];
  /** By slot: its destructions to be expected in the last few years. */
  readonly hazards: number[] = [];
  /** By slot: the mean elements at the start of the step. They are zero for an object that has come since. */
  numbers: Float64Array = new Float64Array();
  /** By slot: what each step reads of every object, in lists that are much quicker to read than the objects are. */
  readonly massesKg: number[] = [];
  readonly diametersM: number[] = [];
  /** NaN for an object that is not active. */
  readonly missionEnds: number[] = [];
  readonly avoidances: number[] = [];
  readonly fleets: number[] = [];
  private readonly free: number[] = [];

  constructor(private readonly propagator: Propagator) {}

  get count(): number {
    return this.slots.length - this.free.length;
  }

  /** Takes the objects to a time, and books those that are gone by then. */
  async advanceTo(time: number): Promise<void> {
    const population = await this.propagator.advanceNear(time);
    this.numbers = population.numbers;
    for (const how of ['reentered', 'escaped', 'invalid'] as const)
      for (const slot of population[how]) this.bookGone(this.take(slot), how);
  }

  /** An orbit that cannot last one revolution is booked as gone at once. */
  add({ object, state, time }: Arrival): void {
    const { a, e } = sizeAndShapeOf(state);
    const isBound = a > 0 && a * (1 + e) < ESCAPE_RADIUS;
    if (!isBound || a * (1 - e) <= REENTRY_RADIUS) {
      this.bookGone(object, isBound ? 'reentered' : Number.isNaN(e) ? 'invalid' : 'escaped');
      return;
    }
    const slot = this.free.pop() ?? this.slots.length;
    if (slot >= this.propagator.count) this.propagator.grow(Math.ceil(GROWTH * (slot + 1)));
    this.slots[slot] = { ...object };
    this.hazards[slot] = 0;
    this.massesKg[slot] = object.massKg;
    this.diametersM[slot] = object.diameterM;
    this.missionEnds[slot] = object.missionEnd ?? NaN;
    const rules = object.missionEnd === undefined ? undefined : object.rules;
    this.avoidances[slot] = rules?.avoidance ?? 0;
    this.fleets[slot] = rules?.fleet ?? 0;
    const { position, velocity } = state;
    this.propagator.add(slot, { position, velocity, time, surface: rules?.hasPropulsion ? KEPT : object.surface });
  }

  bookLaunch({ massKg }: SpaceObject): void {
    this.totals.launched++;
    this.totals.launched_kg += massKg;
  }

  /** The caller books what becomes of it. */
  take(slot: number): SpaceObject {
    const object = this.at(slot);
    this.propagator.remove(slot);
    this.slots[slot] = undefined;
    this.numbers.fill(0, MEAN_NUMBERS * slot, MEAN_NUMBERS * (slot + 1));
    this.free.push(slot);
    return object;
  }

  bookGone(object: SpaceObject, how: 'reentered' | 'escaped' | 'invalid' | 'removed'): void {
    this.totals[how]++;
    this.totals.gone_kg += object.massKg;
  }

  at(slot: number): SpaceObject {
    const object = this.slots[slot];
    if (!object) throw new Error(`slot ${slot} holds no object`);
    return object;
  }

  /** Whether the slot holds the same object as at the start of the step. */
  hasOrbit(slot: number): boolean {
    return this.numbers[MEAN_NUMBERS * slot + AXIS] > 0;
  }

  /** The slots that have an orbit. */
  inOrbit(): Uint32Array {
    const found = new Uint32Array(this.slots.length);
    let count = 0;
    for (let slot = 0; slot < found.length; slot++) if (this.hasOrbit(slot)) found[count++] = slot;
    return found.subarray(0, count);
  }

  /** The slots that have an orbit, and whose objects are as wanted. */
  slotsWhere(isWanted: (object: SpaceObject) => boolean): number[] {
    return Array.from(this.inOrbit()).filter((slot) => isWanted(this.at(slot)));
  }

  stateOf(slot: number, meanAnomaly?: number): State {
    return stateOfMeanNumbers(this.numbers.subarray(MEAN_NUMBERS * slot), meanAnomaly);
  }
}
