import { percent, rounded } from '../basics/wording.js';
import type { BenchReport } from '../input/readers/bench-report.js';

export const scoreText = (score: number | null): string => (score === null ? 'does not count' : rounded(score));

/** The header and the rows that both the command and the page show. */
export const workloadTableOf = ({ workloads }: BenchReport): string[][] => [
  ['workload', 'orbit-years/s', 'spread', 'error / bound (km)', 'of peak', 'compile (s)', 'host', 'orbits'],
  ...workloads.map((workload) => [
    workload.name,
    scoreText(workload.score),
    percent(workload.spread, 0),
    `${workload.error_km === null ? 'lost' : rounded(workload.error_km)} / ${workload.error_bound_km}`,
    percent(workload.share_of_peak, 0),
    workload.compile_seconds.toFixed(1),
    percent(workload.host_share, 0),
    String(workload.orbits),
  ]),
];
