import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadScenario, run, type ScenarioInput } from 'penumbra-orbits';
import { command, geoMap, ownCpuSeconds, short, timed, type Devices, type Row, type Usage } from './measure.js';

const REPEATS = 3;

/** The median of a ratio whose two sides are measured in turn, so that the machine's moods cancel. */
async function ratio(above: () => Promise<number>, below: () => Promise<number>): Promise<number> {
  const ratios: number[] = [];
  while (ratios.length < REPEATS) ratios.push((await above()) / (await below()));
  return short(ratios.sort((a, b) => a - b)[REPEATS >> 1]);
}

/** The first prototype of the kernel prints its orbit-years per CPU second last. */
function spikeRate(path: string, shadow: string): Promise<number> {
  const { stdout } = spawnSync(
    process.execPath,
    [path, '--size', '32', '--years', '20', ...(shadow === 'none' ? [] : ['--shadow'])],
    { encoding: 'utf8' },
  );
  return Promise.resolve(Number(stdout.trim().split('\n').at(-1)));
}

export async function targets({ gpu }: Devices, spike: string | undefined): Promise<Row[]> {
  const rate = (scenario: ScenarioInput) => async (): Promise<number> => (await timed(gpu, scenario)).rate;
  const rows: Row[] = [];
  const add = (measure: string, target: string, value: number): number => rows.push({ measure, target, value: short(value) });

  for (const shadow of spike ? ['none', 'conical'] : []) {
    add(
      `geo, shadow ${shadow}: rate over the prototype's`,
      '>= 2.5',
      await ratio(rate(geoMap(64, 60, { 'forces.shadow': shadow })), () => spikeRate(spike ?? '', shadow)),
    );
  }
  add(
    "the real sky's cost over the circular one's",
    '<= 1.15',
    await ratio(rate(geoMap(64, 10)), rate(geoMap(64, 10, { 'forces.sky': 'real' }))),
  );

  // Rates are by the year, and a transfer orbit makes 2.28 revolutions for one in the ring.
  const ring = (a_km: number, e: number, years: number): ScenarioInput => ({
    epoch: '1991-01-25',
    years,
    indicators: [],
    regions: false,
    forces: { degree: 4, sky: 'circular' },
    orbit: { a_km, e, i_deg: 7, amr: 0.05 },
    grid: { x: { key: 'raan_deg', from: 0, to: 350, count: 48 }, y: { key: 'argp_deg', from: 0, to: 350, count: 48 } },
  });
  add(
    "a transfer orbit's revolution over a geostationary one",
    '<= 8',
    (await ratio(rate(ring(42164, 0.002, 10)), rate(ring(24700, 0.73, 0.5)))) * (24700 / 42164) ** 1.5,
  );

  const out = mkdtempSync(join(tmpdir(), 'penumbra-bench-'));
  const before = ownCpuSeconds();
  const { timing } = await run(loadScenario('geo'), { device: gpu, out });
  add('host CPU seconds for the whole geo map', '< 2', ownCpuSeconds() - before);
  add("the host's CPU time over the driver's", '', (ownCpuSeconds() - before) / timing.deviceCpuSeconds);
  rmSync(out, { recursive: true });

  const map = (size: string, years: number): Promise<Usage> => command('map', '--size', size, '--years', String(years));
  await map('8x8', 1);
  const start = await map('160x160', 0.1);
  add('seconds to the progress bar', '< 2', start.firstProgressSeconds);
  add('seconds to the first orbits advanced', '< 2', start.firstAdvanceSeconds);
  const base = await map('32x32', 20);
  const wide = await map('320x32', 20);
  const long = await map('32x32', 200);
  add('time for ten times the orbits', '<= 11', wide.seconds / base.seconds);
  add('time for ten times the span', '<= 11', long.seconds / base.seconds);
  add('memory for ten times the span', 'flat', long.peakMegabytes / base.peakMegabytes);
  return rows;
}
