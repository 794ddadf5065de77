import { rounded } from '../../basics/wording.js';
import type { BenchReport } from '../../input/readers/bench-report.js';
import { plotOf, type Series } from './chart.js';
import { drawPlot, legendOf } from './sheet.js';
import { element, figure, PALETTE, text } from './svg.js';

const ROW_HEIGHT = 50;
const RATE = 'orbit-years per second';

function setUpOf({ backend: { adapter, driver, api }, machine, release, date }: BenchReport): string {
  const facts = [adapter, driver, api, machine?.cpu, machine?.system, `Penumbra ${release}`, date?.slice(0, 10)];
  return `${facts.filter((fact) => fact && fact !== 'none').join(', ')}.`;
}

/** The scores of one or two reports, and their throughput against the ensemble's size, as SVG. */
export function drawBench(reports: BenchReport[]): string {
  const series = reports.map(({ backend, scaling, score, peak_gflops }): Series => ({
    name: `${backend.adapter}, ${score ? `score ${rounded(score)}, ` : ''}peak ${peak_gflops.toPrecision(3)} GFLOPS`,
    points: scaling.map(({ orbits, orbit_years_per_second: rate }) => [orbits, rate]),
    style: 'both',
  }));
  const best = Math.max(1, ...reports.flatMap(({ workloads }) => workloads.map(({ score }) => score ?? 0)));
  const names = [...new Set(reports.flatMap(({ workloads }) => workloads.map(({ name }) => name)))];
  const bars = reports.flatMap(({ workloads }, k) =>
    workloads.map(({ name, score }) => {
      const y = 84 + ROW_HEIGHT * names.indexOf(name) + 22 * k;
      const width = (220 * Math.log1p(score ?? 0)) / Math.log1p(best);
      const label = score === null ? 'error out of bounds' : rounded(score);
      return (
        element('rect', { x: 120, y, width, height: 19, fill: PALETTE[k] }) +
        text(126 + width, y + 14, label, { 'font-size': 12 })
      );
    }),
  );
  const scaling = plotOf({ x: { title: 'orbits in geo-sunlit', log: true }, y: { title: RATE, log: true }, series });
  return figure(910, 396, {
    title: 'Penumbra benchmark',
    body: [
      text(120, 66, `${RATE}, on a logarithmic scale`),
      ...names.map((name, row) => text(112, 98 + ROW_HEIGHT * row, name, { 'text-anchor': 'end' })),
      ...bars,
      drawPlot(scaling, { x: 520, y: 56, width: 360, height: 280 }),
    ],
    legend: legendOf([scaling]),
    caption: `${reports.map(setUpOf).join(' ')} Workloads version ${reports[0].workloads_version}. A score counts only if the positions agree with f64 within the workload's bound.`,
  });
}
