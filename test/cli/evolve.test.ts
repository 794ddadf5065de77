import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import { environmentOf, evolve, mergeFutures, readEvolution } from '../../src/index.js';
import { deviceOf, slowTest, test } from '../support/machine.js';
import { KEPLER, penumbra, scratch, start } from '../support/running.js';

const population = [
  { name: '=SUM(A1)', kind: 'payload', count: 200, height_km: [700, 740], mass_kg: 300, diameter_m: 100, amr: 0.01 },
];
const futuresOf = (runs, keys) => ({
  epoch: '2030-01-01',
  years: 2.5,
  forces: KEPLER,
  environment: { runs, population, min_diameter_m: 0.6, ...keys },
});

test('shards, a stopped run and a longer list of futures all give the same futures to the bit', async () => {
  const [folder, device] = [scratch(), await deviceOf('cpu')];
  const { futures } = await evolve(futuresOf(3), { device });
  expect(futures.every(({ events }) => events.length > 0)).toBe(true);

  const parts = [1, 2, 3, 4].map((index) => join(folder, 'parts', String(index)));
  for (const [k, out] of parts.entries()) await evolve(futuresOf(3), { device, out, shard: { index: k + 1, count: 4 } });
  expect((await mergeFutures([join(folder, 'parts')])).futures).toEqual(futures);
  await expect(mergeFutures(parts.slice(1))).rejects.toThrow('future 1 among them');

  const [out, stop] = [join(folder, 'stopped'), new AbortController()];
  const stopping = {
    ...device,
    run(job) {
      // Two futures run at once, and the third starts when one of them ends.
      if ([1, 2].every((k) => existsSync(join(out, 'checkpoint', `future-${k}.nc`)))) stop.abort(new Error('enough'));
      return device.run(job);
    },
  };
  await expect(evolve(futuresOf(3), { device: stopping, out, signal: stop.signal })).rejects.toThrow('enough');
  await expect(evolve(futuresOf(3), { device, out })).rejects.toThrow('--resume');
  await expect(evolve(futuresOf(3, { avoidance: 0 }), { device, out, resume: true })).rejects.toThrow('another scenario');
  const notices = [];
  for (const runs of [3, 4]) await evolve(futuresOf(runs), { device, out, resume: true, onNotice: (text) => notices.push(text) });
  expect(notices).toEqual(['Resuming with 2 of 3 futures done.', 'Resuming with 3 of 4 futures done.']);
  expect((await readEvolution(out)).futures.slice(0, 3)).toEqual(futures);
});

slowTest('the command prints its bands, writes its tables and figures, and plot lays two results over each other', async () => {
  const cwd = scratch({ 'shell.json': futuresOf(2) });
  const run = (...args) => penumbra(['evolve', 'shell.json', '--backend', 'cpu', '--json', ...args], { cwd });
  const [plain, removing] = await Promise.all([
    run('--out', 'a'),
    run('--out', 'b', '--set', 'environment.removals_per_year=40'),
  ]);
  expect(plain.status, plain.stderr).toBe(0);
  expect(plain.stderr).toMatch(/Left out: .*launches.*explosions/);
  const { environment } = JSON.parse(plain.stdout);
  expect(environment).toMatchObject({ runs: 2, years: [0, 1, 2, 2.5] });
  expect(environment).toEqual(environmentOf(await readEvolution(join(cwd, 'a'))));
  expect(JSON.parse(removing.stdout).environment.removed.mean.at(-1)).toBe(100);

  const table = (name) => parse(readFileSync(join(cwd, 'a', name)), { columns: true });
  expect(table('events.csv')).toHaveLength(2 * environment.collisions.mean.at(-1));
  expect(table('environment.csv').map((row) => Number(row.objects_p95))).toEqual(environment.objects.p95);
  expect(table('risk.csv')[0].name).toBe("'=SUM(A1)");
  expect(readdirSync(join(cwd, 'a'))).toEqual(expect.arrayContaining(['environment.png', 'density.png', 'density.csv']));

  const plotted = await penumbra(['plot', 'a', 'b', '--out', 'both.svg'], { cwd });
  expect(plotted.status, plotted.stderr).toBe(0);
  expect(readFileSync(join(cwd, 'both.svg'), 'utf8')).toMatch(/0 removals[^]*40 removals/);
  const refused = await penumbra(['propagate', 'shell.json'], { cwd });
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('penumbra evolve')]);
});

slowTest("Slurm's scripts run the futures in shards, and merge them", async () => {
  const cwd = scratch({ 'shell.json': futuresOf(2) });
  const submit = async () =>
    JSON.parse((await penumbra('slurm shell.json --shards 2 --out out --backend cpu --print --json'.split(' '), { cwd })).stdout);
  const { task, merge } = (await submit()).scripts;
  await Promise.all(['1', '2'].map((index) => start('bash', ['-c', task], { cwd, env: { SLURM_ARRAY_TASK_ID: index } })));
  expect((await start('bash', ['-c', merge], { cwd })).status).toBe(0);
  expect((await readEvolution(join(cwd, 'out'))).futures).toEqual(
    (await evolve(futuresOf(2), { device: await deviceOf('cpu') })).futures,
  );
  expect((await submit()).tasks).toEqual([]);
});
