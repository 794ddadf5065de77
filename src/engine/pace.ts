/** The time that a submit should take. Some systems reset a GPU that is busy for two seconds. */
export const SUBMIT_SECONDS = 0.2;

/** Learns how much work, in kicks over all lanes, fits into one submit. */
export class Pace {
  constructor(
    /** Starts small, since nothing is known of the device yet. */
    public budget: number,
    private seconds: number,
  ) {}

  record(work: number, seconds: number): void {
    // A small job's time is mostly overhead, and says little.
    if (work < this.budget / 8 && seconds < this.seconds) return;
    const fitting = (work * this.seconds) / Math.max(seconds, 1e-4);
    this.budget = Math.max(this.budget / 4, Math.min(4 * this.budget, fitting));
  }

  shorten(): void {
    this.seconds /= 4;
    this.budget /= 4;
  }
}
