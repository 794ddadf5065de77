import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { environmentOf, evolve } from '../../src/index.js';
import { prepare } from '../../src/node/prepare.js';
import { deviceOf, slowTest, test } from '../support/machine.js';
import { inputPath, inputScenario, MAIN, penumbra, scratch, start, withWarnings } from '../support/running.js';

const evolved = async (scenario, rest) => {
  const device = await deviceOf('simd');
  return withWarnings((options) => evolve(scenario, { ...options, device, ...rest }));
};
const stages = (environment, rest) => ({
  epoch: '2026-01-01',
  years: 1,
  environment: { runs: 1, population: [{ kind: 'rocket body', count: 3, height_km: 900 }], ...environment },
  ...rest,
});

test('orbits that stop being finite are counted apart, with a warning', async () => {
  const evolution = await evolved(inputScenario('future-not-finite.toml'));
  const { invalid, escaped } = environmentOf(evolution);
  expect([invalid.mean.at(-1), escaped.mean.at(-1)]).toEqual([10, 0]);
  expect(evolution.warnings).toContain('10 orbits in all futures stopped being finite');
});

test('it says what a rate, an event or a launch passes over', async () => {
  expect((await evolved(inputScenario('unknown-age.toml'))).warnings).toContain('skips 3 objects of unknown age');
  const events = ['2026-02-01', '2026-09-01'].map((date) => ({ date, id: 'shell-1-1', kind: 'explosion', scale: 0.01 }));
  const launches = { constellations: [{ count: 7, height_km: 600, i_deg: 50, start_years: 3 }] };
  const { warnings } = await evolved(stages({ events, launches }));
  expect(warnings.match(/events\[\d\] did not happen/g)).toEqual(['events[1] did not happen']);
  expect(warnings).toContain('7 objects would go up after the end');
});

test('a table of launches has the names and units of all others', () => {
  const rowsIn = (table) => prepare(stages({ launches: { table } })).plan.datedLaunches;
  expect(rowsIn(inputPath('launches-other-names.csv'))).toMatchObject([{ mass_kg: 5, diameter_m: 0.2 }]);
  const folder = scratch({
    'a.csv': 'Date,Count,Altitude [m],Inc,mass (t),area\n2026-06-01,2,9e5,60,2,10',
    'b.csv': 'launch_date,count,height_km,i_deg,mass (stone)\n2026-06-01,1,900,60,5',
  });
  expect(rowsIn(join(folder, 'a.csv'))).toMatchObject([{ count: 2, height_km: 900, i_deg: 60, mass_kg: 2000, amr: 0.005 }]);
  expect(() => rowsIn(join(folder, 'b.csv'))).toThrow('(stone)');
});

test('a checkpoint that cannot be written does not end the run, and plot warns of other seeds', async () => {
  const [blocked, other] = [scratch(), scratch()];
  const onProgress = () => mkdirSync(join(blocked, 'checkpoint', 'future-1.nc', 'in-the-way'), { recursive: true });
  const { warnings, futures } = await evolved(stages(), { out: blocked, onProgress });
  expect([warnings, futures.length]).toEqual([expect.stringContaining('goes on without this checkpoint'), 1]);
  await evolved(stages({}, { seed: 2 }), { out: other });
  expect((await penumbra(['plot', blocked, other])).stderr).toContain('the seeds are 1 and 2');
});

slowTest(
  'the longest table of launches runs under the documented limit of addresses',
  async () => {
    const cwd = scratch({ 'futures.json': stages({ launches: { table: 'launches.csv' } }, { years: 0.1 }) });
    const rows = Array.from(
      { length: 2e6 },
      (_, k) => `s${k},${2026 + (k % 50)}-${1 + (k % 12)}-15,1,${300 + (k % 200)},53,260,2`,
    );
    writeFileSync(join(cwd, 'launches.csv'), `name,launch_date,count,height_km,i_deg,mass_kg,diameter_m\n${rows.join('\n')}`);
    const command = [process.execPath, MAIN, 'evolve', 'futures.json', '--backend', 'simd', '--threads', '64'];
    const { status, stderr } = await start('bash', ['-c', 'ulimit -v 8000000; exec "$@"', '-', ...command], { cwd });
    expect(status, stderr).toBe(0);
  },
  'Linux',
);
