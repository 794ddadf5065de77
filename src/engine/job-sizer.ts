/** The time that a submit should keep a device busy. Some systems reset a GPU that is busy for two seconds. */
export const SUBMIT_SECONDS = 0.2;

const FIRST_KICKS_PER_LANE = 64;
/** Firefox reports finished work on a timer of 100 ms, and a job may wait for it more than once. */
const LONGEST_LATENCY_SECONDS = 0.35;
const GREATEST_CHANGE = 4;
const FIRST_RECOVERY_JOBS = 8;

/**
 * Learns how much fits into one submit. A job takes a latency, and then as long as its longest lane or all its lanes
 * together need. How many lanes a GPU runs at once is not known, so each of the two has a budget of its own.
 */
export class JobSizer {
  /** Both start small, since nothing is known of the device yet. */
  private kicksPerLane = FIRST_KICKS_PER_LANE;
  private kicks: number;
  private latency = LONGEST_LATENCY_SECONDS;
  private seconds: number;
  /** After a loss, submits double in length again each time that this many have gone well. */
  private recoveryJobs = FIRST_RECOVERY_JOBS / 2;
  private soundJobs = 0;

  constructor(
    private readonly width: number,
    private readonly usualSeconds: number,
  ) {
    this.kicks = width * FIRST_KICKS_PER_LANE;
    this.seconds = usualSeconds;
  }

  /** The size of the next job, if up to `lanes` each need `kicksPerLane`. */
  fit(lanes: number, kicksPerLane: number): { lanes: number; kicksPerLane: number } {
    const wanted = Math.min(kicksPerLane, this.kicksPerLane);
    const taken = Math.min(lanes, this.width * Math.max(1, Math.floor(this.kicks / wanted / this.width)));
    return { lanes: taken, kicksPerLane: Math.min(wanted, this.kicks / taken) };
  }

  record(lanes: number, kicksPerLane: number, seconds: number): void {
    this.latency = Math.min(this.latency, seconds);
    const ratio = Math.min(GREATEST_CHANGE, this.seconds / (seconds - this.latency));
    if (ratio < 1) this.scale(Math.max(ratio, 1 / GREATEST_CHANGE));
    this.kicksPerLane = Math.max(this.kicksPerLane, ratio * kicksPerLane);
    this.kicks = Math.max(this.kicks, ratio * lanes * kicksPerLane);
    if (++this.soundJobs % this.recoveryJobs === 0) this.seconds = Math.min(this.usualSeconds, 2 * this.seconds);
  }

  /** After a lost job. A device that is lost again and again is tried with longer submits ever more seldom. */
  shorten(): void {
    this.seconds /= GREATEST_CHANGE;
    this.scale(1 / GREATEST_CHANGE);
    this.recoveryJobs *= 2;
    this.soundJobs = 0;
  }

  private scale(factor: number): void {
    this.kicksPerLane = Math.max(1, factor * this.kicksPerLane);
    this.kicks = Math.max(1, factor * this.kicks);
  }
}
