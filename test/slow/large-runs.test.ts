import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { countStatuses, objectAt } from '../../src/index.js';
import { publicFile, ROOT, testWith } from '../support/machine.js';
import { geoMap, KEPLER, objectsOn, penumbra, runOn, scratch, start } from '../support/running.js';

test("the thesis's examples run in their short form, and draw", async () => {
  const out = scratch();
  const { status, stderr } = await start(process.execPath, [
    join(ROOT, 'build', 'examples', 'main.js'),
    'all',
    '--short',
    '--out',
    out,
  ]);
  expect(status, stderr).toBe(0);
  expect(readdirSync(out)).toHaveLength(27);
});

testWith('public files', 'a whole real catalogue runs with drag, and every number has a status', async () => {
  const catalogue = publicFile('catalogues', 'spacetrack-2022-01.3le.gz');
  const objects = await objectsOn('webgpu', { catalogue, years: 30 / 365.25 });
  expect(objects).toHaveLength(23939);
  expect(objects.filter(({ status }) => status === 'ok').length).toBeGreaterThan(23000);
  expect(objects.filter(({ status, position_km }) => status !== 'invalid' && !position_km?.every(Number.isFinite))).toEqual([]);
});

testWith('webgpu', 'a map of 1024 x 1024 is computed to the last cell', async () => {
  const scenario = (side) => geoMap(side, side, 0.001, { forces: KEPLER, 'orbit.amr': 0 });
  const [large, corners] = [await runOn('webgpu', scenario(1024)), await runOn('webgpu', scenario(2))];
  expect(countStatuses(large).ok).toBe(1024 ** 2);
  expect(large.columns.megno.every(Number.isFinite)).toBe(true);
  expect(objectAt(large, 1024 ** 2 - 1).position_km).toEqual(objectAt(corners, 3).position_km);
});

testWith('webgpu', 'a batch that needs several buffers is computed to the last vector', async () => {
  const scenario = (columns, rows) => geoMap(columns, rows, 0.001, { forces: KEPLER, 'orbit.amr': 0, indicators: ['gali'] });
  const [large, corners] = [await runOn('webgpu', scenario(300, 300)), await runOn('webgpu', scenario(2, 2))];
  expect(large.columns.gali.at(-1)).toBe(corners.columns.gali[3]);
});

test('bench scores each workload within its bound, and compares two reports', async () => {
  const cwd = scratch();
  const { workloads, ...report } = JSON.parse(
    (await penumbra(['bench', '--seconds', '0.02', '--json', '--out', '.'], { cwd })).stdout,
  );
  expect(6 * Math.log(report.score)).toBeCloseTo(
    workloads.reduce((sum, { score }) => sum + Math.log(score), 0),
    8,
  );
  expect(Math.abs(Date.parse(report.date) - Date.now())).toBeLessThan(3_600_000);
  expect([report.backend.api, report.backend.driver, report.machine.cpu, report.machine.system]).toEqual(
    Array(4).fill(expect.stringMatching(/\w/)),
  );
  expect(workloads.map(({ error_km, error_bound_km, score }) => error_km < error_bound_km && score > 0)).toEqual(
    Array(6).fill(true),
  );
  const compared = JSON.parse((await penumbra(['bench', '--compare', 'bench.json', 'bench.json', '--json'], { cwd })).stdout);
  expect(compared.workloads.map(({ ratio }) => ratio)).toEqual(Array(6).fill(1));
  const released = join(ROOT, 'test', 'fixtures', 'format-1', 'bench.json');
  const since = JSON.parse((await penumbra(['bench', '--compare', released, 'bench.json', '--json'], { cwd })).stdout);
  expect(since.workloads.map(({ ratio }) => ratio > 0)).toEqual(Array(4).fill(true));
});

testWith('webgpu', 'a decaying transfer orbit is never called converged while it ends far from the finer runs', async () => {
  const objects = [{ perigee_height_km: 250, apogee_height_km: 35786, i_deg: 7, amr: 0.02, raan_deg: 180 }];
  const warnings = [];
  const scenario = { epoch: '2022-01-01', years: 3, indicators: ['megno'], objects };
  const { verification } = await runOn('webgpu', scenario, { verify: true, onWarning: (text) => warnings.push(text) });
  expect(verification.worst_difference).toBeGreaterThan(500);
  expect(verification.converged).toBe(false);
  expect(warnings.join()).toMatch(/no test of chaos under drag/);
});
