// One future: the loop over steps, and what happens in each.
import { EARTH_RADIUS_KM, TAU, YEAR } from '../../basics/constants.js';
import { randomStream } from '../../basics/random.js';
import { PairFinder } from '../../engine/close-pairs.js';
import { emptyState, Propagator } from '../../engine/propagator.js';
import type { Submitter } from '../../engine/submitter.js';
import { canonicalId } from '../../input/readers/tle.js';
import { withDrawnSuns } from '../../models/atmosphere/solar-cycles.js';
import { AXIS, MEAN_NUMBERS } from '../../models/integration/mean-elements.js';
import { fragmentYearsAt, type Setting } from './setting.js';
import { type Arrival, isDerelict, SpaceObjects } from './space-objects.js';
import { Breakups, eventOf, TooManyObjects } from './breakups.js';
import { densitiesOf, stocksOf } from './census.js';
import { retire } from './disposals.js';
import { drawEncounters, type Encounters } from './encounters.js';
import { byHeight, bySeries, type Future, SERIES_NAMES } from './evolution.js';
import { launchesBetween } from './launches.js';

/** Each kind of draw has a stream of its own for each step or object, so that a change of policy changes no other draw. */
const STREAMS = {
  collisions: 21,
  explosions: 22,
  disposals: 23,
  launches: 24,
  places: 25,
  failures: 26,
  fragments: 27,
  events: 28,
};
const LEAST_TRACKED_M = 0.1;
const MANOEUVRE_DISTANCE_KM = 0.2;
/** The time over which the hazard that ranks objects for removal fades by a factor e. */
const HAZARD_MEMORY = 5 * YEAR;

/** `onStep` is given the share that is done, and the orbit-years of the last step. */
export async function runFuture(
  setting: Setting,
  number: number,
  submitter: Submitter,
  onStep: (share: number, orbitYears: number) => void,
): Promise<Future> {
  const { plan, keys, start } = setting;
  const atmosphere = plan.model.atmosphere && withDrawnSuns(plan.model.atmosphere, plan.seed, [number]);
  const propagator = new Propagator(
    submitter,
    { ...plan, model: { ...plan.model, atmosphere }, end: plan.span },
    emptyState(start.length, submitter.info.kind === 'cpu'),
  );
  const run = new FutureRun(setting, number, new SpaceObjects(propagator), new PairFinder(submitter, keys.cell_km));
  return run.run(onStep).finally(() => propagator.close());
}

class FutureRun {
  private readonly future: Future;
  private readonly breakups: Breakups;
  private stepsTaken = 0;
  private time = 0;

  constructor(
    private readonly setting: Setting,
    number: number,
    private readonly objects: SpaceObjects,
    private readonly finder: PairFinder,
  ) {
    const { keys, start, years } = setting;
    this.future = {
      number,
      series: bySeries(() => new Float64Array(years.length).fill(NaN)),
      density: new Float64Array(years.length * keys.height_bins).fill(NaN),
      byHeight: byHeight(() => new Float64Array(keys.height_bins)),
      collisions: new Float64Array(start.length),
      destructions: new Float64Array(start.length),
      events: [],
    };
    this.breakups = new Breakups(objects, this.future.events, {
      leastDiameterM: keys.min_diameter_m,
      mostObjects: keys.max_objects,
    });
  }

  async run(onStep: (share: number, orbitYears: number) => void): Promise<Future> {
    const { objects, future } = this;
    const { start, years, step, plan } = this.setting;
    for (const arrival of start) this.deploy(arrival);
    await objects.advanceTo(0);
    this.record(0);
    try {
      for (let sample = 1; sample < years.length; sample++) {
        const from = this.time;
        const interval = years[sample] * YEAR - from;
        const steps = Math.max(1, Math.ceil(interval / step - 1e-9));
        for (let k = 1; k <= steps; k++) {
          await this.stepTo(from + (interval * k) / steps);
          onStep(Math.min(1, this.time / plan.span), (objects.count * interval) / steps / YEAR);
        }
        this.record(sample);
      }
    } catch (error) {
      if (!(error instanceof TooManyObjects)) throw error;
      future.stoppedYears = this.time / YEAR;
    }
    return future;
  }

  private record(sample: number): void {
    const { objects, future } = this;
    const values = { ...stocksOf(objects), ...objects.totals };
    for (const name of SERIES_NAMES) future.series[name][sample] = values[name];
    const densities = densitiesOf(objects, this.setting.heightEdgesKm);
    future.density.set(densities, sample * densities.length);
  }

  private drawsInStep(name: keyof typeof STREAMS, ...keys: number[]): () => number {
    return randomStream(this.setting.plan.seed, STREAMS[name], this.future.number, this.stepsTaken, ...keys);
  }

  private drawsOfObject(name: keyof typeof STREAMS, id: string): () => number {
    let hash = 0;
    for (let k = 0; k < id.length; k++) hash = (hash * 131 + id.charCodeAt(k)) % 2 ** 45;
    return randomStream(this.setting.plan.seed, STREAMS[name], this.future.number, hash);
  }

  /** Every event of a step is drawn from the orbits at its start. */
  private async stepTo(end: number): Promise<void> {
    await this.collide(end);
    this.breakUpNamed(end);
    this.explode(end);
    this.remove(end);
    this.endMissions(end);
    this.launch(end);
    await this.objects.advanceTo(end);
    this.time = end;
    this.stepsTaken++;
  }

  private async collide(end: number): Promise<void> {
    const { min_tracked_m: leastTrackedM = LEAST_TRACKED_M, manoeuvre_distance_km: km = MANOEUVRE_DISTANCE_KM } =
      this.setting.keys;
    const settings = { duration: end - this.time, leastTrackedM, manoeuvreDistanceM: 1000 * km };
    const found = await drawEncounters(
      this.objects,
      this.finder,
      settings,
      this.drawsInStep('places'),
      this.drawsInStep('collisions'),
    );
    this.book(found, Math.exp(-settings.duration / HAZARD_MEMORY));
    for (const [k, collision] of found.collisions.entries())
      this.breakups.collide(collision, this.time + collision.delay, this.drawsInStep('fragments', k));
  }

  private book({ expected, expectedCatastrophic, manoeuvres, radiiKm }: Encounters, fading: number): void {
    const { objects, future } = this;
    const [lowest, next] = this.setting.heightEdgesKm;
    const sums = { collisions: 0, manoeuvres: 0, lost: 0 };
    for (let slot = 0; slot < objects.slots.length; slot++) {
      const lost = Number.isNaN(objects.missionEnds[slot]) ? 0 : expected[slot];
      const bin = Math.floor((radiiKm[slot] - EARTH_RADIUS_KM - lowest) / (next - lowest));
      sums.collisions += expected[slot] / 2;
      sums.manoeuvres += manoeuvres[slot];
      sums.lost += lost;
      if (bin >= 0 && bin < future.byHeight.manoeuvres.length) {
        future.byHeight.expected_collisions[bin] += expected[slot] / 2;
        future.byHeight.manoeuvres[bin] += manoeuvres[slot];
        future.byHeight.satellites_lost[bin] += lost;
      }
      objects.hazards[slot] = fading * objects.hazards[slot] + expectedCatastrophic[slot];
      const origin = objects.slots[slot]?.origin;
      if (origin === undefined) continue;
      future.collisions[origin] += expected[slot];
      future.destructions[origin] += expectedCatastrophic[slot];
    }
    objects.totals.expected_collisions += sums.collisions;
    objects.totals.manoeuvres += sums.manoeuvres;
    objects.totals.satellites_lost += sums.lost;
  }

  /** Nothing happens if the object is gone by then. */
  private breakUpNamed(end: number): void {
    const { objects, breakups } = this;
    for (const [k, event] of this.setting.events.entries()) {
      if (event.time < this.time || event.time >= end) continue;
      const random = this.drawsInStep('events', k);
      for (const slot of objects.slotsWhere(({ id }) => canonicalId(id) === canonicalId(event.id)))
        breakups[event.kind === 'explosion' ? 'explode' : 'shoot'](
          slot,
          objects.stateOf(slot, TAU * random()),
          event.time,
          random,
          event,
        );
    }
  }

  private explode(end: number): void {
    const { objects, time } = this;
    const { explosions_per_year: perYear, explosion_rates: rates = [] } = this.setting.keys;
    if (perYear > 0) this.explodeAmong(objects.slotsWhere(isDerelict), () => perYear, end, this.drawsInStep('explosions'));
    for (const [k, { kind, age_years: [least, greatest] = [0, Infinity], per_object_year: rate }] of rates.entries()) {
      const candidates = objects.slotsWhere((object) => {
        const age = (time - (object.launchTime ?? -Number.MAX_VALUE)) / YEAR;
        return object.kind === kind && !object.rules?.isExempt && age >= least && age < greatest;
      });
      this.explodeAmong(candidates, () => rate * candidates.length, end, this.drawsInStep('explosions', k));
    }
  }

  private explodeAmong(candidates: number[], perYear: () => number, end: number, random: () => number): void {
    const wait = (): number => (-Math.log(random()) * YEAR) / perYear();
    for (let time = this.time + wait(); time < end && candidates.length; time += wait()) {
      const [slot] = candidates.splice(Math.floor(random() * candidates.length), 1);
      this.breakups.explode(slot, this.objects.stateOf(slot, TAU * random()), time, random);
    }
  }

  /** Takes the derelicts with the greatest product of mass, hazard and the lifetime of their fragments. */
  private remove(end: number): void {
    const { objects, time } = this;
    const { keys, removalsFrom, planner } = this.setting;
    const dueBy = (until: number): number =>
      Math.floor((keys.removals_per_year * Math.max(0, until - removalsFrom)) / YEAR + 1e-9);
    const count = dueBy(end) - dueBy(time);
    if (count === 0) return;
    const risks = objects.slotsWhere(isDerelict).map((slot) => {
      const years = fragmentYearsAt(objects.numbers[MEAN_NUMBERS * slot + AXIS], planner);
      return { slot, risk: objects.massesKg[slot] * objects.hazards[slot] * years };
    });
    for (const { slot } of risks.sort((one, other) => other.risk - one.risk).slice(0, count)) {
      this.future.events.push(eventOf('removal', end, objects.stateOf(slot), objects.at(slot)));
      objects.bookGone(objects.take(slot), 'removed');
    }
  }

  /** A mission ends at the nearest start of a step. */
  private endMissions(end: number): void {
    const { objects, time } = this;
    for (let slot = 0; slot < objects.slots.length; slot++) {
      if (!(objects.missionEnds[slot] < (time + end) / 2) || !objects.hasOrbit(slot)) continue;
      const state = objects.stateOf(slot);
      this.retire({ object: objects.take(slot), state, time });
    }
  }

  private launch(end: number): void {
    const { keys, schedules } = this.setting;
    for (const arrival of launchesBetween(schedules, this.time, end, (id) => this.drawsOfObject('launches', id))) {
      const { object, time } = arrival;
      if (this.objects.count >= keys.max_objects) throw new TooManyObjects();
      this.objects.bookLaunch(object);
      const mission = object.kind === 'payload' ? object.rules?.mission : 0;
      if (mission) this.deploy({ ...arrival, object: { ...object, missionEnd: time + mission } });
      else this.retire(arrival);
    }
  }

  /** Adds an object. If it is active, it may fail before its mission ends. */
  private deploy(arrival: Arrival): void {
    const { object, time } = arrival;
    const rate = object.rules?.failuresPerYear;
    const failure = rate ? time - (YEAR * Math.log(this.drawsOfObject('failures', object.id)())) / rate : Infinity;
    const fails = failure < (object.missionEnd ?? 0);
    this.objects.add(fails ? { ...arrival, object: { ...object, missionEnd: failure, fails } } : arrival);
  }

  private retire(arrival: Arrival): void {
    retire(this.objects, arrival, this.setting.planner, this.drawsOfObject('disposals', arrival.object.id));
  }
}
