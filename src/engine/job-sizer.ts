import type { DeviceInfo } from './devices/device.js';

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
    private readonly device: Pick<DeviceInfo, 'width' | 'hardware'>,
    private readonly usualSeconds: number,
  ) {
    this.kicks = device.width * FIRST_KICKS_PER_LANE;
    this.seconds = usualSeconds;
  }

  /** The size of the next job, if up to `lanes` each need `kicksPerLane`. A lane that turns out to need more may go on to `mostKicksPerLane`. */
  fit(lanes: number, kicksPerLane: number): { lanes: number; kicksPerLane: number; mostKicksPerLane: number } {
    const { width, hardware } = this.device;
    const wanted = Math.min(kicksPerLane, this.kicksPerLane);
    // A GPU may be far wider than it is taken for. So it gets all the lanes that it can afford, each for a shorter run.
    const least = hardware ? Math.min(wanted, FIRST_KICKS_PER_LANE) : wanted;
    const taken = Math.min(lanes, width * Math.max(1, Math.floor(this.kicks / least / width)));
    const affordable = this.kicks / taken;
    return {
      lanes: taken,
      kicksPerLane: Math.min(wanted, affordable),
      mostKicksPerLane: Math.min(this.kicksPerLane, GREATEST_CHANGE * affordable),
    };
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
