import { join } from 'node:path';
import { run, saveFigure, type ScenarioInput } from 'penumbra-orbits';
import { drawChart, type Point, type Series } from 'penumbra-orbits/theory';
import { geoMap, positionsOf, short, timed, truthOf, worstError, type Devices, type Row } from './measure.js';

const STEPS: [string, number[], boolean?][] = [
  ['wisdom-holman', [1.09, 0.85, 0.67, 0.47, 0.33, 0.23]],
  ['saba2', [1.09, 0.67, 0.47, 0.33, 0.17]],
  ['saba4', [2.3, 1.7, 1.09, 0.67, 0.33]],
  ['saba4', [2.3, 1.7, 1.09, 0.67], true],
  ['s4', [0.05, 0.02, 0.01]],
  ['s6', [0.15, 0.1, 0.05]],
];

/** Error against cost on the sunlit geo map. The default is wisdom-holman at about 0.67. */
export async function schemes(devices: Devices): Promise<Row[]> {
  const map = (side: number, years: number, integrator = {}): ScenarioInput =>
    geoMap(side, years, { 'forces.shadow': 'none', integrator });
  const truth = await truthOf(devices, map(4, 1));
  const rows: Row[] = [];
  const series: Series[] = [];
  for (const [method, steps, corrector] of STEPS) {
    const name = corrector ? `${method} with its corrector` : method;
    const points: Point[] = [];
    for (const step of steps) {
      const integrator = { method, corrector, step: `${step} ut` };
      const error = worstError(positionsOf(await run(map(4, 1, integrator), { device: devices.gpu })), truth);
      const { rate } = await timed(devices.gpu, map(32, 8 * step, integrator));
      rows.push({ method: name, step_ut: step, orbit_years_per_cpu_second: short(rate), error_km: short(error) });
      points.push([1000 / rate, error]);
    }
    series.push({ name, points, style: 'both' });
  }
  const chart = {
    title: 'Error against cost',
    caption: `The geo map with MEGNO and no shadow, on ${devices.gpu.info.adapter}. The error is the worst of 16 cells after a year.`,
    series,
    x: { title: 'CPU milliseconds for an orbit-year', log: true },
    y: { title: 'position error (km)', log: true },
  };
  await saveFigure(join('docs', 'pictures', 'schemes.png'), drawChart(chart));
  return rows;
}
