// The fixtures were stored by release 0.3.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { evolve, loadScenario, objectsOf, readEvolution, readResult } from '../../src/index.js';
import { deviceOf, ROOT, test } from '../support/machine.js';
import { distance, runOn, scratch } from '../support/running.js';

const FIXTURES = join(ROOT, 'test', 'fixtures', 'format-3');
const scenarioOf = (name) => loadScenario(join(FIXTURES, `${name}.json`));
function stored(name) {
  const out = scratch();
  cpSync(join(FIXTURES, name), out, { recursive: true });
  return out;
}

test.each([
  ['secular', 'cpu'],
  ['secular-f32', 'simd'],
])('the checkpoint %s goes on', async (name, backend) => {
  const longer = { ...scenarioOf('secular'), years: 40 };
  const resumed = [...objectsOf(await runOn(backend, longer, { out: stored(name), resume: true }))];
  for (const [i, fresh] of [...objectsOf(await runOn(backend, longer))].entries()) {
    expect(resumed[i].status).toBe(fresh.status);
    expect(Math.abs(resumed[i].mean.e - fresh.mean.e)).toBeLessThan(2e-3);
    expect(Math.abs(resumed[i].mean.i_deg - fresh.mean.i_deg)).toBeLessThan(0.1);
    expect(Math.abs(resumed[i].fli - fresh.fli)).toBeLessThan(0.3);
  }
});

test("a run with a user's force opens, and goes on", async () => {
  const out = stored('thrust');
  expect([...objectsOf(await readResult(out))][0].a_km).toBeGreaterThan(10_040);
  const longer = { ...scenarioOf('thrust'), years: 0.1 };
  const [resumed] = objectsOf(await runOn('cpu', longer, { out, resume: true }));
  const [fresh] = objectsOf(await runOn('cpu', longer));
  expect(distance(resumed.position_km, fresh.position_km)).toBeLessThan(1e-6);
});

test('futures open, and more are added to them', async () => {
  const out = stored('futures');
  const before = await readEvolution(out);
  const scenario = scenarioOf('futures');
  const more = { ...scenario, environment: { ...scenario.environment, runs: 3 } };
  const after = await evolve(more, { out, resume: true, device: await deviceOf('cpu') });
  expect([before.futures.length, after.futures.length]).toEqual([2, 3]);
});

test('a refused resume names the key that differs', async () => {
  const out = scratch();
  const scenario = { epoch: '2020-01-01', years: 0.01, forces: { degree: 4 }, objects: [{ a_km: 30_000 }] };
  await runOn('cpu', scenario, { out });
  await expect(runOn('cpu', { ...scenario, forces: { degree: 3 } }, { out, resume: true })).rejects.toThrow(
    'forces.degree was 4, and is now 3',
  );
});
