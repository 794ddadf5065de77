// What collisions and explosions do to a population.
import { EARTH_RADIUS_KM, DU_KM, YEAR } from '../../basics/constants.js';
import { displaced, stateFromKm, type State } from '../../basics/elements.js';
import { range } from '../../basics/linear.js';
import { norm, scale, type Vector } from '../../basics/vector.js';
import { surfaceOf } from '../../input/objects/surface.js';
import { discArea } from '../../input/objects/usual-properties.js';
import { type Breakup, fragmentCount, fragmentsOf, isCatastrophic, kickOf, massBudget } from '../../models/breakup/fragments.js';
import type { SpaceObjects, SpaceObject } from './space-objects.js';
import type { Collision } from './encounters.js';
import type { EnvironmentEvent } from './evolution.js';

/** The population would grow past its limit. */
export class TooManyObjects extends Error {}

/** The model's pieces weigh far less than a large parent. The rest of it stays in this many remnants, each of at least this size. */
const REMNANTS = { most: 3, leastM: 1 };

/** What a named break-up sets of the model. */
type Overrides = Partial<Breakup>;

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
    if (!slots.every((slot) => this.objects.hasOrbit(slot))) return;
    const pair = slots.map((slot, k) => ({ object: this.objects.take(slot), state: states[k] }));
    this.smash(pair, speedKmS, time, random);
  }

  /** A projectile that is not of the population is booked as launched. */
  shoot(slot: number, state: State, time: number, random: () => number, given: Overrides): void {
    const { projectile_mass_kg: massKg = 0, impact_speed_km_s: speedKmS = 0 } = given;
    const projectile: SpaceObject = { id: 'projectile', kind: 'debris', massKg, diameterM: 0, surface: surfaceOf({}) };
    this.objects.bookLaunch(projectile);
    this.smash(
      [
        { object: this.objects.take(slot), state },
        { object: projectile, state },
      ],
      speedKmS,
      time,
      random,
      given,
    );
  }

  explode(slot: number, state: State, time: number, random: () => number, given?: Overrides): void {
    const object = this.objects.take(slot);
    const parents = [{ object, state, lostKg: object.massKg }];
    this.scatter(this.modelOf('explosion', [object], given), parents, eventOf('explosion', time, state, object), random);
    this.objects.totals.explosions++;
  }

  private smash(pair: Omit<Parent, 'lostKg'>[], speedKmS: number, time: number, random: () => number, given?: Overrides): void {
    const [heavier, lighter] = pair.sort((one, other) => other.object.massKg - one.object.massKg);
    const breakup: Breakup = {
      ...this.modelOf('collision', [heavier.object, lighter.object], given),
      projectile_mass_kg: lighter.object.massKg,
      impact_speed_km_s: speedKmS,
    };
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
    this.objects.totals.collisions++;
    if (isWhole) this.objects.totals.catastrophic_collisions++;
  }

  /** The heaviest parent comes first. */
  private modelOf(kind: Breakup['kind'], parents: SpaceObject[], given: Overrides = {}): Breakup {
    return {
      kind,
      body: given.body ?? (parents[0].kind === 'rocket body' ? 'rocket-body' : 'spacecraft'),
      min_length_m: given.min_length_m ?? this.limits.leastDiameterM,
      max_length_m: given.max_length_m ?? Math.max(...parents.map(({ diameterM }) => diameterM)),
      scale: given.scale ?? 1,
      mass_kg: parents[0].massKg,
    };
  }

  /** Each fragment leaves a parent that is drawn by the mass that it loses. */
  private scatter(breakup: Breakup, parents: Parent[], event: EnvironmentEvent, random: () => number): void {
    const { objects, events } = this;
    const isLargeEnough = breakup.max_length_m >= breakup.min_length_m;
    if (isLargeEnough && objects.count + REMNANTS.most * parents.length + fragmentCount(breakup) > this.limits.mostObjects)
      throw new TooManyObjects();
    const fragments = fragmentsOf({ ...breakup, scale: isLargeEnough ? breakup.scale : 0 }, Math.floor(2 ** 32 * random()));
    const time = event.years * YEAR;
    events.push(event);
    const release = (piece: Pick<SpaceObject, 'massKg' | 'diameterM' | 'surface'>, { state }: Parent, kick: Vector): void => {
      event.fragments++;
      event.fragments_kg += piece.massKg;
      objects.totals.fragments++;
      const object: SpaceObject = { ...piece, id: `event-${events.length}-${event.fragments}`, kind: 'debris' };
      objects.add({ object, state: displaced(state, 1, stateFromKm([0, 0, 0], scale(1e-3, kick))), time });
    };

    const budget = massBudget(breakup);
    const lighter = parents[parents.length - 1];
    let leftOfLighter = lighter.lostKg;
    for (let rank = 0; rank < fragments.count; rank++) {
      const { lengthM, amr, massKg, kick } = fragments.fragment(rank);
      const parent = random() * budget < lighter.lostKg && massKg <= leftOfLighter ? lighter : parents[0];
      if (parent === lighter) leftOfLighter -= massKg;
      release({ massKg, diameterM: lengthM, surface: surfaceOf({ amr }) }, parent, kick);
    }

    const remainder = Math.max(0, budget - fragments.totalKg);
    const ofLighter = parents.length > 1 ? Math.min(leftOfLighter, remainder) : remainder;
    for (const parent of parents) {
      const { object, state, lostKg } = parent;
      const leftKg = parent === lighter ? ofLighter : remainder - ofLighter;
      if (lostKg < object.massKg) {
        // A satellite that is hit stops working, and is not disposed of. A station is repaired.
        const missionEnd = object.missionEnd === Infinity ? Infinity : undefined;
        objects.add({ object: { ...object, massKg: object.massKg - lostKg + leftKg, missionEnd }, state, time });
        continue;
      }
      objects.totals.destroyed++;
      const remnants = remnantsOf(object, leftKg, Math.max(REMNANTS.leastM, breakup.min_length_m));
      if (remnants.length === 0) objects.totals.untracked_kg += leftKg;
      for (const remnant of remnants)
        release(remnant, parent, kickOf(breakup.kind, Math.log10(discArea(remnant.diameterM) / remnant.massKg), random));
    }
    // Rounding in the sum must not report more than was broken up.
    event.fragments_kg = Math.min(event.fragments_kg, budget);
  }
}

/** Equal pieces of an intact object's shape and density. Debris leaves none. */
function remnantsOf(
  parent: SpaceObject,
  leftKg: number,
  leastM: number,
): Pick<SpaceObject, 'massKg' | 'diameterM' | 'surface'>[] {
  const share = leftKg / parent.massKg;
  const count = parent.kind === 'debris' ? 0 : Math.min(REMNANTS.most, Math.floor(share * (parent.diameterM / leastM) ** 3));
  const shrinking = Math.cbrt(share / count);
  const { radiation, ballistic, amr = 0 } = parent.surface;
  const surface = { radiation: radiation / shrinking, ballistic: ballistic / shrinking, amr: amr / shrinking };
  return range(count).map(() => ({ massKg: leftKg / count, diameterM: parent.diameterM * shrinking, surface }));
}
