/** A copy is made once the run has worked this many times as long as the last one took. */
const WORK_PER_COPY = 100;
const LEAST_INTERVAL_MS = 30_000;

/** Decides when to copy a population to the host, so that a lost device costs little of a run. */
export class CopySchedule {
  private copiedAt = performance.now();
  private copyMs = 0;
  private jobs = 0;
  /** After a loss, copies follow after 1, 2, 4 and so on jobs, so that even a device that is often lost gets on. */
  private jobsBetweenCopies = Infinity;

  isDueAfterJob(): boolean {
    const intervalMs = Math.max(LEAST_INTERVAL_MS, WORK_PER_COPY * this.copyMs);
    return ++this.jobs >= this.jobsBetweenCopies || performance.now() - this.copiedAt > intervalMs;
  }

  noteCopy(startedAt: number): void {
    this.copiedAt = performance.now();
    this.copyMs = this.copiedAt - startedAt;
    this.jobs = 0;
    this.jobsBetweenCopies *= 2;
  }

  noteLoss(): void {
    this.jobsBetweenCopies = 1;
  }
}
