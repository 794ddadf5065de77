// One future: the loop over steps, and what happens in each.
import { TAU, YEAR } from '../../basics/constants.js';
import { randomStream } from '../../basics/random.js';
import { PairFinder } from '../../engine/close-pairs.js';
import { emptyState, Propagator } from '../../engine/propagator.js';
import type { Submitter } from '../../engine/submitter.js';
import type { Plan } from '../../input/plan.js';
import type { EnvironmentKeys } from '../../input/scenario/environment-schema.js';
import { withDrawnSuns } from '../../models/atmosphere/solar-cycles.js';
import { SpaceObjects, type SpaceObject } from './space-objects.js';
import { Breakups, eventOf, TooManyObjects } from './breakups.js';
import { densitiesOf, stocksOf } from './census.js';
import { retire, type DisposalRule } from './disposals.js';
import { drawEncounters } from './encounters.js';
import { bySeries, SERIES_NAMES, type Future } from './evolution.js';
import { launchesBetween, type Schedule } from './launches.js';
import type { StartingArrival } from './start.js';

/** What all futures share. */
export interface Setting {
  plan: Plan;
  keys: EnvironmentKeys;
  start: StartingArrival[];
  schedules: Schedule[];
  disposal: DisposalRule;
  /** Of the samples. */
  years: number[];
  /** The longest, in TU. */
  step: number;
  heightEdgesKm: number[];
}

/** Each kind of draw has a stream of its own in each step, so that a change of policy changes no other draw. */
const STREAMS = { collisions: 21, explosions: 22, disposals: 23, launches: 24 };
/** The time over which the hazard that ranks objects for removal fades by a factor e. */
const HAZARD_MEMORY = 5 * YEAR;

const isDerelict = ({ kind, missionEnd }: SpaceObject): boolean => kind !== 'debris' && missionEnd === undefined;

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
    for (const arrival of start) objects.add(arrival);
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

  /** Every event of a step is drawn from the orbits at its start. */
  private async stepTo(end: number): Promise<void> {
    const streamOf = (name: keyof typeof STREAMS): (() => number) =>
      randomStream(this.setting.plan.seed, STREAMS[name], this.future.number, this.stepsTaken);
    await this.collide(end, streamOf('collisions'));
    this.explode(end, streamOf('explosions'));
    this.remove(end);
    this.endMissions(end, streamOf('disposals'));
    this.launch(end, streamOf('launches'));
    await this.objects.advanceTo(end);
    this.time = end;
    this.stepsTaken++;
  }

  private async collide(end: number, random: () => number): Promise<void> {
    const { objects, future, time } = this;
    const duration = end - time;
    const found = await drawEncounters(objects, this.finder, { duration, avoidance: this.setting.keys.avoidance }, random);
    const fading = Math.exp(-duration / HAZARD_MEMORY);
    for (let slot = 0; slot < objects.slots.length; slot++) {
      const origin = objects.slots[slot]?.origin;
      objects.totals.expected_collisions += found.expected[slot] / 2;
      objects.hazards[slot] = fading * objects.hazards[slot] + found.expectedCatastrophic[slot];
      if (origin === undefined) continue;
      future.collisions[origin] += found.expected[slot];
      future.destructions[origin] += found.expectedCatastrophic[slot];
    }
    for (const collision of found.collisions) this.breakups.collide(collision, time + collision.delay, random);
  }

  private explode(end: number, random: () => number): void {
    const { objects } = this;
    const wait = (): number => (-Math.log(random()) * YEAR) / this.setting.keys.explosions_per_year;
    for (let time = this.time + wait(); time < end; time += wait()) {
      const candidates = objects.slotsWhere(isDerelict);
      if (candidates.length === 0) return;
      const slot = candidates[Math.floor(random() * candidates.length)];
      this.breakups.explode(slot, objects.stateOf(slot, TAU * random()), time, random);
    }
  }

  /** Takes the derelicts with the greatest product of mass and hazard. */
  private remove(end: number): void {
    const { objects, time } = this;
    const dueBy = (until: number): number => Math.floor((this.setting.keys.removals_per_year * until) / YEAR + 1e-9);
    const count = dueBy(end) - dueBy(time);
    if (count === 0) return;
    const riskOf = (slot: number): number => objects.at(slot).massKg * objects.hazards[slot];
    const ranked = objects.slotsWhere(isDerelict).sort((one, other) => riskOf(other) - riskOf(one));
    for (const slot of ranked.slice(0, count)) {
      this.future.events.push(eventOf('removal', end, objects.stateOf(slot), objects.at(slot)));
      objects.bookGone(objects.take(slot), 'removed');
    }
  }

  /** A mission ends at the nearest start of a step. */
  private endMissions(end: number, random: () => number): void {
    const { objects, time } = this;
    for (let slot = 0; slot < objects.slots.length; slot++) {
      if (objects.missionEnds[slot] >= (time + end) / 2 || !objects.hasOrbit(slot)) continue;
      const state = objects.stateOf(slot);
      retire(objects, { object: objects.take(slot), state, time }, this.setting.disposal, random);
    }
  }

  private launch(end: number, random: () => number): void {
    const { objects } = this;
    const { keys, schedules, disposal } = this.setting;
    for (const arrival of launchesBetween(schedules, this.time, end, random)) {
      const { object, time } = arrival;
      if (objects.count >= keys.max_objects) throw new TooManyObjects();
      objects.totals.launched++;
      objects.totals.launched_kg += object.massKg;
      if (object.kind === 'payload' && keys.mission_years > 0)
        objects.add({ ...arrival, object: { ...object, missionEnd: time + keys.mission_years * YEAR } });
      else retire(objects, arrival, disposal, random);
    }
  }
}
