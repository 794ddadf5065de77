import { DU_KM, EARTH_RADIUS_KM, ESCAPE_RADIUS, MOON_RADIUS } from '../basics/constants.js';
import { directed, type State } from '../basics/elements.js';
import { range } from '../basics/linear.js';
import type { Vector } from '../basics/vector.js';
import { mixtureOf, spannedVolume } from '../models/indicators/alignment.js';
import { slowPartOf } from '../models/indicators/deviations.js';
import type { Turning } from '../models/indicators/frequencies.js';
import { addGrowth, type GrowthSums } from '../models/indicators/megno.js';
import { fitSine, meansOfBins, SWING_BINS } from '../models/indicators/swing.js';
import type { Tracking } from '../models/indicators/tracking.js';
import { fallToMoon } from '../models/integration/moon-impact.js';
import { GREATEST_RESOLVED_STRIDE } from '../models/integration/step-rule.js';
import type { Clock } from './ephemeris-table.js';
import type { Formulation } from './formulations/formulation.js';
import { RECORD, STAGE } from './layouts.js';
import type { Records } from './records.js';
import type { Sample, Status } from './status.js';
import { growthIn, REGIONS, shareOf, type Sums, WINDOW_SPAN } from './sums.js';

/** A population at one instant. */
export interface Snapshot {
  /** Converted for that instant. */
  records: Records;
  sums: Sums;
  /** Of orbits. Vector v of orbit i is in slot i + v count. */
  count: number;
  tracking: Tracking;
  window: number;
  /** On the clock, as the records' and the sums' times are. An Observation gives its times in TU. */
  time: number;
  clock: Required<Clock>;
  formulation: Formulation;
  moonAt: (time: number) => Vector;
}

/** Of a in km, e, and i and the resonant angle in degrees. */
export type Ranges = Record<'least' | 'greatest', number[]>;

/** As in shaders/orbit/followed_elements.wgsl. */
const FOLLOWED_COUNTS = 4096;

/** Orbit i of a snapshot. Undefined if it is absent, or has not started. */
export function observationOf(snapshot: Snapshot, i: number, known?: Sample): Observation | undefined {
  const stage = snapshot.records.stage(i);
  return stage === STAGE.ABSENT || stage === STAGE.INITIAL
    ? undefined
    : new Observation(snapshot, i, known ?? sampleIn(snapshot, i));
}

function sampleIn({ formulation, records, time, clock, moonAt }: Snapshot, i: number): Sample {
  let seen = formulation.sample(records, i, time);
  if (seen.status === 'moon_impact') {
    const fallen = fallToMoon(seen, (at) => moonAt(at + records.delay(i)), time);
    seen = { ...fallen, status: fallen.hasHit ? 'moon_impact' : 'ok' };
  }
  seen.velocity = directed(seen, clock.direction).velocity;
  seen.time *= clock.direction * clock.unit;
  return seen;
}

/** One orbit of a snapshot. What is seldom wanted is computed when asked for. */
export class Observation implements Sample {
  readonly status: Status;
  readonly position: Vector;
  readonly velocity: Vector;
  /** From the epoch, negative in the past. */
  readonly time: number;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly i: number,
    seen: Sample,
  ) {
    this.status = seen.status;
    this.position = seen.position;
    this.velocity = seen.velocity;
    this.time = seen.time;
  }

  /** An f32 of its record. */
  word(place: number): number {
    return this.snapshot.records.float(this.i, place);
  }

  get greatestEccentricity(): number {
    return this.word(RECORD.extremes.greatestEccentricity);
  }

  get leastPerigee(): number {
    return this.word(RECORD.extremes.leastPerigee);
  }

  /** Its height. This and the next are NaN if the start of the run is not known. */
  get greatestApogeeKm(): number {
    return (this.word(RECORD.greatestApogee) || NaN) * DU_KM - EARTH_RADIUS_KM;
  }

  get leastMoonKm(): number {
    const range = this.word(RECORD.flyby.leastRange);
    return DU_KM * (this.status === 'moon_impact' ? MOON_RADIUS : range > 0 && range < ESCAPE_RADIUS * 2 ? range : NaN);
  }

  get hasUnresolvedFlyby(): boolean {
    return this.word(RECORD.flyby.greatestStride) > GREATEST_RESOLVED_STRIDE && this.status !== 'moon_impact';
  }

  get growth(): GrowthSums {
    const { sums, records, window, clock } = this.snapshot;
    const [total, byTime, byLogTime, greatest] = addGrowth(
      growthIn(sums, this.i),
      records.growth(this.i),
      (window + 1) * WINDOW_SPAN,
    );
    return [total, clock.unit * byTime, clock.unit * (byLogTime + Math.log(clock.unit) * byTime), greatest];
  }

  /** Undefined if it was never seen outside a flyby. */
  get ranges(): Ranges | undefined {
    const inUnits = (first: number): number[] => [DU_KM, 1, 360, 360].map((unit, k) => unit * this.word(first + k));
    const { least, greatest } = RECORD.followed;
    return this.word(greatest) > 0 ? { least: inUnits(least), greatest: inUnits(greatest) } : undefined;
  }

  get turning(): Turning {
    const { followed } = RECORD;
    const sumAt = (counts: number, remainders: number): number =>
      this.snapshot.records.integer(this.i, counts) / FOLLOWED_COUNTS + this.word(remainders);
    const [first, second, ...perigee] = range(4).map(
      (k) =>
        sumAt(followed.turnCounts + k, followed.turnRemainders + k) /
        sumAt(followed.timeCounts + (k % 2), followed.timeRemainders + (k % 2)),
    );
    const [lacksNode, lacksPerigee] = [0, 1].map((k) => this.word(followed.undefined + k) > 0);
    return { node: lacksNode ? [NaN, NaN] : [first, second], perigee: lacksNode || lacksPerigee ? [NaN, NaN] : perigee };
  }

  get energyError(): number {
    return this.snapshot.formulation.energyError(this.snapshot.records, this.i);
  }

  /** Of the sine that best fits the semi-major axis. */
  get swing(): { amplitude: number; period: number } {
    const { means, width } = meansOfBins(shareOf(this.snapshot.sums.axes, this.i, SWING_BINS), this.snapshot.window);
    const { amplitude = NaN, period = NaN } = fitSine(means) ?? {};
    return { amplitude, period: period * (width * WINDOW_SPAN) };
  }

  /** Of length 1. The logarithm of the first one's true length is growth[0]. */
  deviation(vector = 0): State {
    const { formulation, records, count, time, clock } = this.snapshot;
    return directed(formulation.deviation(records, this.i + vector * count, time), clock.direction);
  }

  /** GALI: the volume that the first `order` deviations span, each at length 1. */
  volume(order: number): number {
    const { records, sums, count, tracking } = this.snapshot;
    const { vectors } = tracking;
    const deviations = range(order).map((vector) => this.deviation(vector));
    return spannedVolume(
      mixtureOf(shareOf(sums.alignment, this.i, vectors * vectors), vectors),
      deviations.map((one) => (tracking.deviation === 'slow' ? slowPartOf(this, one) : [...one.position, ...one.velocity])),
      range(order).map((vector) => records.growth(this.i + vector * count)[0]),
    );
  }

  /** When it first entered a protected region (0 is the low one), and how long it has been inside. */
  visit(region: number): { entered: number; inside: number } {
    const { records, sums, clock } = this.snapshot;
    return {
      entered: clock.unit * records.float(this.i, RECORD.visits.entered + region),
      inside: clock.unit * (sums.visits[REGIONS * this.i + region] + records.float(this.i, RECORD.visits.inside + region)),
    };
  }
}
