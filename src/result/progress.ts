export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  orbitYearsPerSecond: number;
  /** Null until it can be told. */
  secondsLeft: number | null;
  /** It stands while kernels are compiled, which on some drivers takes many seconds. */
  stage?: 'compiling';
}

export const NOT_BEGUN: Progress = { fraction: 0, orbitYearsPerSecond: 0, secondsLeft: null };

const PROGRESS_MS = 100;

/** Rates count from the first job's end, so that compiling and a resumed run's earlier work stay out of them. */
export class ProgressMeter {
  private readonly created = performance.now();
  private first?: { at: number; fraction: number; orbitYears: number };
  private orbitYears = 0;
  private reportedAt = -Infinity;
  private fraction = 0;

  constructor(private readonly onProgress?: (progress: Progress) => void) {}

  add(orbitYears: number, fraction: () => number): void {
    this.orbitYears += orbitYears;
    if (this.onProgress && performance.now() - this.reportedAt >= PROGRESS_MS) this.report(fraction());
  }

  report(fraction: number): void {
    this.reportedAt = performance.now();
    this.fraction = Math.max(this.fraction, fraction);
    // Bringing objects to the common epoch adds nothing to the fraction.
    if (!this.first || this.fraction === 0) this.first = { at: this.reportedAt, fraction, orbitYears: this.orbitYears };
    const seconds = (this.reportedAt - this.first.at) / 1000;
    const gained = this.fraction - this.first.fraction;
    this.onProgress?.({
      fraction: this.fraction,
      orbitYearsPerSecond:
        seconds > 0.5
          ? (this.orbitYears - this.first.orbitYears) / seconds
          : (1000 * this.orbitYears) / (this.reportedAt - this.created),
      secondsLeft: fraction === 1 ? 0 : gained > 0 && seconds > 0.5 ? (seconds * (1 - this.fraction)) / gained : null,
    });
  }
}
