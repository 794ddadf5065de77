import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { loadScenario, run, withOverrides, type Result, type ScenarioInput } from 'penumbra-orbits';
import { HEYOKA_PYTHON } from './heyoka.js';
import { short, timed, type Devices, type Row } from './measure.js';

const YEARS = 500;
const A_KM = 29_600;
const SIDES = { forError: 32, forRate: 128 };

const mapOf = (side: number, years = YEARS, refinement = 1): ScenarioInput =>
  withOverrides(loadScenario('lunisolar-fli'), [
    ['years', years],
    ['forces.sky', 'circular'],
    ['integrator.refinement', refinement],
    ['grid.x', { key: 'i_deg', from: 40, to: 50, count: side }],
    ['grid.y', { key: 'e', from: 0.001, to: 0.3, count: side }],
  ]);

/** Milankovitch's e and j. */
function vectorsOf({ columns }: Result): number[][] {
  const { cos, sin } = Math;
  return Array.from(columns.mean_e, (e, k) => {
    const [i, node, perigee] = ['i', 'raan', 'argp'].map((name) => (columns[`mean_${name}_deg`][k] * Math.PI) / 180);
    const [along, across, j] = [e * cos(perigee), e * sin(perigee), Math.sqrt(1 - e * e)];
    const towardsPerigee = [along * cos(node) - across * cos(i) * sin(node), along * sin(node) + across * cos(i) * cos(node)];
    return [...towardsPerigee, across * sin(i), j * sin(i) * sin(node), -j * sin(i) * cos(node), j * cos(i)];
  });
}

function rowOf(method: string, rate: number, found: number[][], known: number[][]): Row {
  const errors = known.map((vector, i) => Math.hypot(...vector.map((x, k) => x - found[i][k]))).filter(Number.isFinite);
  errors.sort((a, b) => a - b);
  const [median, ninth] = [0.5, 0.9].map((share) => short(errors[Math.floor(share * errors.length)]));
  return { method, orbit_years_per_cpu_second: short(rate), median_error: median, nine_in_ten_within: ninth };
}

/** Speed and error on the secular equations. Each integrator is held against itself at a far finer step. */
export async function secularRivals({ gpu, f64 }: Devices): Promise<Row[]> {
  const found = vectorsOf(await run(mapOf(SIDES.forError), { device: gpu }));
  const known = vectorsOf(await run(mapOf(SIDES.forError, YEARS, 6.37), { device: f64 }));
  const { result, rate } = await timed(gpu, mapOf(SIDES.forRate));
  const rows = [
    rowOf(`Secular, on ${gpu.info.adapter}`, rate, found, known),
    rowOf('Secular, the device alone', (result.status.length * YEARS) / result.timing.deviceCpuSeconds, found, known),
  ];
  if (!HEYOKA_PYTHON) return rows;
  const starts = await run(mapOf(SIDES.forError, 0), { device: f64 });
  const [exact, ...runs] = [1e-12, 1e-4, 1e-5].map((tolerance) => {
    const input = JSON.stringify({ epoch: starts.epoch, a_km: A_KM, vectors: vectorsOf(starts), years: YEARS, tolerance });
    const output = execFileSync(String(HEYOKA_PYTHON), [join('bench', 'heyoka_secular.py')], { input, encoding: 'utf8' });
    return { tolerance, ...(JSON.parse(output) as { vectors: number[][]; seconds: number }) };
  });
  const ofHeyoka = runs.map(({ tolerance, vectors, seconds }) =>
    rowOf(`Secular, heyoka at ${tolerance.toExponential(0)}`, (vectors.length * YEARS) / seconds, vectors, exact.vectors),
  );
  return [...rows, ...ofHeyoka];
}
