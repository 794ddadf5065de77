import { directed, type State } from '../basics/elements.js';
import { range } from '../basics/linear.js';
import type { Vector } from '../basics/vector.js';
import { mixtureOf, spannedVolume } from '../models/indicators/alignment.js';
import { addGrowth, type GrowthSums } from '../models/indicators/megno.js';
import { meansOfBins } from '../models/indicators/swing.js';
import { fallToMoon } from '../models/integration/moon-impact.js';
import type { Formulation } from './formulations/formulation.js';
import { Word, type Records } from './records.js';
import type { Sample, Status } from './status.js';
import { shareOf, WINDOW_SPAN, type Tallies } from './sums.js';

/** A flight at one instant. */
export interface View {
  /** Converted for that instant. */
  records: Records;
  tallies: Tallies;
  count: number;
  vectors: number;
  window: number;
  time: number;
  direction: number;
  motion: Formulation;
  moonAt: (time: number) => Vector;
}

/** One orbit of a view. What is seldom wanted is computed when asked for. */
export class Observation implements Sample {
  readonly status: Status;
  readonly position: Vector;
  readonly velocity: Vector;
  time: number;

  constructor(
    private readonly view: View,
    private readonly i: number,
  ) {
    let seen = view.motion.sight(view.records, i, view.time);
    if (seen.status === 'moon_impact') {
      const fallen = fallToMoon(seen, view.moonAt, view.time);
      seen = { ...fallen, status: fallen.hasHit ? 'moon_impact' : 'ok' };
    }
    ({ position: this.position, velocity: this.velocity } = directed(seen, view.direction));
    [this.status, this.time] = [seen.status, seen.time];
  }

  get greatestEccentricity(): number {
    return this.view.records.float(this.i, Word.eccentricitySeen);
  }

  get leastPerigee(): number {
    return this.view.records.float(this.i, Word.perigeeSeen);
  }

  get growth(): GrowthSums {
    return addGrowth(this.tally('growth'), this.view.records.growth(this.i), (this.view.window + 1) * WINDOW_SPAN);
  }

  get energyError(): number {
    return this.view.motion.energyError(this.view.records, this.i);
  }

  /** Means of the semi-major axis over equal times. */
  get axes(): { means: number[]; interval: number } {
    const { means, width } = meansOfBins(this.tally('axes'), this.view.window);
    return { means, interval: width * WINDOW_SPAN };
  }

  /** Of length 1. The logarithm of the first one's true length is growth[0]. */
  deviation(vector = 0): State {
    const { motion, records, count, time, direction } = this.view;
    return directed(motion.deviation(records, this.i + vector * count, time), direction);
  }

  /** GALI: the volume that the first `order` deviations span, each at length 1. */
  volume(order: number): number {
    const { records, count, vectors } = this.view;
    const deviations = range(order).map((v) => this.deviation(v));
    return spannedVolume(
      mixtureOf(this.tally('alignment'), vectors),
      deviations.map(({ position, velocity }) => [...position, ...velocity]),
      range(order).map((v) => records.growth(this.i + v * count)[0]),
    );
  }

  /** When it first entered a protected region (0 is the low one), and how long it has been inside. */
  visit(region: number): { entered: number; inside: number } {
    const { records } = this.view;
    return {
      entered: records.float(this.i, Word.entered + region),
      inside: this.tally('visits')[region] + records.float(this.i, Word.inside + region),
    };
  }

  private tally(name: keyof Tallies): Float64Array {
    return shareOf(this.view.tallies[name], this.i, this.view.count);
  }
}
