// What collisions and explosions do to a population.
import { EARTH_RADIUS_KM, DU_KM, YEAR } from '../../basics/constants.js';
import { displaced, stateFromKm, type State } from '../../basics/elements.js';
import { norm, scale } from '../../basics/vector.js';
import { surfaceOf } from '../../input/objects/surface.js';
import { fragmentCount, fragmentsOf, isCatastrophic, massBudget, type Breakup } from '../../models/breakup/fragments.js';
import type { SpaceObjects, SpaceObject } from './space-objects.js';
import type { Collision } from './encounters.js';
import type { EnvironmentEvent } from './evolution.js';

/** The population would grow past its limit. Nothing of that event has been booked. */
export class TooManyObjects extends Error {}

interface Parent {
  object: SpaceObject;
  state: State;
  /** What it loses to the break-up. */
  lostKg: number;
}

export function eventOf(
  event: EnvironmentEvent['event'],
  time: number,
  state: State,
  first: SpaceObject,
  second?: SpaceObject,
): EnvironmentEvent {
  return {
    years: time / YEAR,
    event,
    height_km: DU_KM * norm(state.position) - EARTH_RADIUS_KM,
    id: first.id,
    kind: first.kind,
    mass_kg: first.massKg,
    other_id: second?.id ?? '',
    other_kind: second?.kind ?? '',
    other_mass_kg: second?.massKg ?? NaN,
    speed_km_s: NaN,
    fragments: 0,
    fragments_kg: 0,
  };
}

export class Breakups {
  constructor(
    private readonly objects: SpaceObjects,
    private readonly events: EnvironmentEvent[],
    private readonly limits: { leastDiameterM: number; mostObjects: number },
  ) {}

  /** Nothing happens if either object has met with something earlier in the step. */
  collide({ slots, states, speedKmS }: Collision, time: number, random: () => number): void {
    const { objects } = this;
    if (!slots.every((slot) => objects.hasOrbit(slot))) return;
    const [heavier, lighter] = slots
      .map((slot, k) => ({ object: objects.at(slot), state: states[k] }))
      .sort((one, other) => other.object.massKg - one.object.massKg);
    const breakup: Breakup = {
      ...this.modelOf('collision', [heavier.object, lighter.object]),
      projectile_mass_kg: lighter.object.massKg,
      impact_speed_km_s: speedKmS,
    };
    for (const slot of slots) objects.take(slot);

    const isWhole = isCatastrophic(heavier.object.massKg, lighter.object.massKg, speedKmS);
    // Where less than both is broken, the lighter one goes first.
    const ofLighter = isWhole ? lighter.object.massKg : Math.min(lighter.object.massKg, massBudget(breakup));
    const ofHeavier = isWhole ? heavier.object.massKg : massBudget(breakup) - ofLighter;
    const name = isWhole ? 'catastrophic collision' : 'non-catastrophic collision';
    const event = { ...eventOf(name, time, heavier.state, heavier.object, lighter.object), speed_km_s: speedKmS };
    const parents = [
      { ...heavier, lostKg: ofHeavier },
      { ...lighter, lostKg: ofLighter },
    ];
    this.scatter(breakup, parents, event, random);
    objects.totals.collisions++;
    if (isWhole) objects.totals.catastrophic_collisions++;
  }

  explode(slot: number, state: State, time: number, random: () => number): void {
    const breakup = this.modelOf('explosion', [this.objects.at(slot)]);
    const object = this.objects.take(slot);
    this.scatter(breakup, [{ object, state, lostKg: object.massKg }], eventOf('explosion', time, state, object), random);
    this.objects.totals.explosions++;
  }

  /** The heaviest parent comes first. */
  private modelOf(kind: Breakup['kind'], parents: SpaceObject[]): Breakup {
    return {
      kind,
      body: parents[0].kind === 'rocket body' ? 'rocket-body' : 'spacecraft',
      min_length_m: this.limits.leastDiameterM,
      max_length_m: Math.max(...parents.map(({ diameterM }) => diameterM)),
      scale: 1,
      mass_kg: parents[0].massKg,
    };
  }

  /** Each fragment leaves a parent that is drawn by the mass that it loses. */
  private scatter(breakup: Breakup, parents: Parent[], event: EnvironmentEvent, random: () => number): void {
    const { objects, events } = this;
    const isLargeEnough = breakup.max_length_m >= breakup.min_length_m;
    if (isLargeEnough && objects.count + parents.length + fragmentCount(breakup) > this.limits.mostObjects)
      throw new TooManyObjects();
    const fragments = fragmentsOf({ ...breakup, scale: isLargeEnough ? 1 : 0 }, Math.floor(2 ** 32 * random()));
    const time = event.years * YEAR;
    const budget = massBudget(breakup);
    const lighter = parents[parents.length - 1];
    let leftOfLighter = lighter.lostKg;
    events.push({ ...event, fragments: fragments.count, fragments_kg: fragments.totalKg });
    for (let rank = 0; rank < fragments.count; rank++) {
      const { lengthM, amr, massKg, kick } = fragments.fragment(rank);
      const parent = random() * budget < lighter.lostKg && massKg <= leftOfLighter ? lighter : parents[0];
      if (parent === lighter) leftOfLighter -= massKg;
      objects.add({
        object: {
          id: `event-${events.length}-${rank + 1}`,
          kind: 'debris',
          massKg,
          diameterM: lengthM,
          surface: surfaceOf({ amr }),
        },
        state: displaced(parent.state, 1, stateFromKm([0, 0, 0], scale(1e-3, kick))),
        time,
      });
    }
    objects.totals.fragments += fragments.count;
    objects.totals.untracked_kg += budget - fragments.totalKg;

    for (const { object, state, lostKg } of parents) {
      // A satellite that is hit stops working, and is not disposed of.
      if (lostKg < object.massKg)
        objects.add({ object: { ...object, massKg: object.massKg - lostKg, missionEnd: undefined }, state, time });
      else objects.totals.destroyed++;
    }
  }
}
