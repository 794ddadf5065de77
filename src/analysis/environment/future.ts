// One future: the loop over steps, and what happens in each.
import { TAU, YEAR } from '../../basics/constants.js';
import { randomStream } from '../../basics/random.js';
import { PairFinder } from '../../engine/close-pairs.js';
import { emptyState, Propagator } from '../../engine/propagator.js';
import type { Submitter } from '../../engine/submitter.js';
import type { Plan } from '../../input/plan.js';
import type { EnvironmentKeys } from '../../input/scenario/environment-schema.js';
import { withDrawnSuns } from '../../models/atmosphere/solar-cycles.js';
import { Bodies, type Body } from './bodies.js';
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
  /** The longest, in UT. */
  step: number;
  heightEdgesKm: number[];
}

/** Each kind of draw has a stream of its own in each step, so that a change of policy changes no other draw. */
const STREAMS = { collisions: 21, explosions: 22, disposals: 23, launches: 24 };
/** The time over which the hazard that ranks objects for removal fades by a factor e. */
const HAZARD_MEMORY = 5 * YEAR;

const isDerelict = ({ kind, missionEnd }: Body): boolean => kind !== 'debris' && missionEnd === undefined;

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
  const run = new FutureRun(setting, number, new Bodies(propagator), new PairFinder(submitter, keys.cell_km));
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
    private readonly bodies: Bodies,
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
    this.breakups = new Breakups(bodies, this.future.events, {
      leastDiameterM: keys.min_diameter_m,
      mostObjects: keys.max_objects,
    });
  }

  async run(onStep: (share: number, orbitYears: number) => void): Promise<Future> {
    const { bodies, future } = this;
    const { start, years, step, plan } = this.setting;
    for (const arrival of start) bodies.add(arrival);
    await bodies.advanceTo(0);
    this.record(0);
    try {
      for (let sample = 1; sample < years.length; sample++) {
        const from = this.time;
        const interval = years[sample] * YEAR - from;
        const steps = Math.max(1, Math.ceil(interval / step - 1e-9));
        for (let k = 1; k <= steps; k++) {
          await this.stepTo(from + (interval * k) / steps);
          onStep(Math.min(1, this.time / plan.span), (bodies.count * interval) / steps / YEAR);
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
    const { bodies, future } = this;
    const values = { ...stocksOf(bodies), ...bodies.totals };
    for (const name of SERIES_NAMES) future.series[name][sample] = values[name];
    const densities = densitiesOf(bodies, this.setting.heightEdgesKm);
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
    await this.bodies.advanceTo(end);
    this.time = end;
    this.stepsTaken++;
  }

  private async collide(end: number, random: () => number): Promise<void> {
    const { bodies, future, time } = this;
    const duration = end - time;
    const found = await drawEncounters(bodies, this.finder, { duration, avoidance: this.setting.keys.avoidance }, random);
    const fading = Math.exp(-duration / HAZARD_MEMORY);
    for (let slot = 0; slot < bodies.slots.length; slot++) {
      const origin = bodies.slots[slot]?.origin;
      bodies.totals.expected_collisions += found.expected[slot] / 2;
      bodies.hazards[slot] = fading * bodies.hazards[slot] + found.expectedCatastrophic[slot];
      if (origin === undefined) continue;
      future.collisions[origin] += found.expected[slot];
      future.destructions[origin] += found.expectedCatastrophic[slot];
    }
    for (const collision of found.collisions) this.breakups.collide(collision, time + collision.delay, random);
  }

  private explode(end: number, random: () => number): void {
    const { bodies } = this;
    const wait = (): number => (-Math.log(random()) * YEAR) / this.setting.keys.explosions_per_year;
    for (let time = this.time + wait(); time < end; time += wait()) {
      const candidates = bodies.slotsWhere(isDerelict);
      if (candidates.length === 0) return;
      const slot = candidates[Math.floor(random() * candidates.length)];
      this.breakups.explode(slot, bodies.stateOf(slot, TAU * random()), time, random);
    }
  }

  /** Takes the derelicts with the greatest product of mass and hazard. */
  private remove(end: number): void {
    const { bodies, time } = this;
    const dueBy = (until: number): number => Math.floor((this.setting.keys.removals_per_year * until) / YEAR + 1e-9);
    const count = dueBy(end) - dueBy(time);
    if (count === 0) return;
    const riskOf = (slot: number): number => bodies.at(slot).massKg * bodies.hazards[slot];
    const ranked = bodies.slotsWhere(isDerelict).sort((one, other) => riskOf(other) - riskOf(one));
    for (const slot of ranked.slice(0, count)) {
      this.future.events.push(eventOf('removal', end, bodies.stateOf(slot), bodies.at(slot)));
      bodies.bookGone(bodies.take(slot), 'removed');
    }
  }

  /** A mission ends at the nearest start of a step. */
  private endMissions(end: number, random: () => number): void {
    const { bodies, time } = this;
    for (const slot of bodies.slotsWhere(({ missionEnd = Infinity }) => missionEnd < (time + end) / 2)) {
      const state = bodies.stateOf(slot);
      retire(bodies, { body: bodies.take(slot), state, time }, this.setting.disposal, random);
    }
  }

  private launch(end: number, random: () => number): void {
    const { bodies } = this;
    const { keys, schedules, disposal } = this.setting;
    for (const arrival of launchesBetween(schedules, this.time, end, random)) {
      const { body, time } = arrival;
      if (bodies.count >= keys.max_objects) throw new TooManyObjects();
      bodies.totals.launched++;
      bodies.totals.launched_kg += body.massKg;
      if (body.kind === 'payload' && keys.mission_years > 0)
        bodies.add({ ...arrival, body: { ...body, missionEnd: time + keys.mission_years * YEAR } });
      else retire(bodies, arrival, disposal, random);
    }
  }
}
