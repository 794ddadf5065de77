import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { merge, readResult } from '../../src/index.js';
import { onEveryBackend, ROOT, test } from '../support/machine.js';
import { bitsOf, geoMap, penumbra, runOn, scratch, start } from '../support/running.js';

async function runShards(backend, scenario, count) {
  const folder = scratch();
  const outs = Array.from({ length: count }, (_, k) => join(folder, `part-${k + 1}`));
  for (const [k, out] of outs.entries()) await runOn(backend, scenario, { out, shard: { index: k + 1, count } });
  return outs;
}

onEveryBackend('merged shards of a map are the whole map, to the bit', async (backend) => {
  const [scenario, out] = [geoMap(7, 5, 1), scratch()];
  const outs = await runShards(backend, scenario, 3);
  const { stdout } = await penumbra(['merge', ...outs.reverse(), '--out', out, '--json']);
  expect(bitsOf(await readResult(out))).toEqual(bitsOf(await runOn(backend, scenario)));
  expect(JSON.parse(stdout).objects.at(-1).id).toBe('cell-34');
  expect(existsSync(join(out, 'map.png'))).toBe(true);
});

test('a population merges with its history, also from more shards than objects', async () => {
  const scenario = { catalogue: join(ROOT, 'examples', 'sample.tle'), years: 0.05, output: { sample: '5 d' } };
  const [merged, whole] = [await merge(await runShards('cpu', scenario, 7)), await runOn('cpu', scenario)];
  expect(bitsOf(merged)).toEqual(bitsOf(whole));
  expect(merged.labels).toEqual(whole.labels);
});

test('shards that are missing, doubled or foreign are named', async () => {
  const [first, second] = await runShards('cpu', geoMap(3, 3, 0.1), 3);
  const [, , foreign] = await runShards('cpu', geoMap(3, 3, 0.1, { seed: 2 }), 3);
  await expect(merge([first, second])).rejects.toThrow('shard 3/3 is missing');
  await expect(merge([first, second, second])).rejects.toThrow(/shard 2\/3 is doubled/);
  await expect(merge([first, second, foreign])).rejects.toThrow(`${foreign} (shard 3/3) is from another scenario`);
});

test("users' text stays text in the printed scripts", async () => {
  const cwd = scratch({ 'list.json': { years: 0, objects: [{ name: '$(touch pwned)\nSCENARIO\ntouch pwned', a_km: 42164 }] } });
  const out = "it's $(touch pwned)";
  const { stdout } = await penumbra(
    [
      'slurm',
      'list.json',
      '--shards',
      '1',
      '--out',
      out,
      '--partition',
      'gpu',
      '--gpus',
      '1',
      '--backend',
      'cpu',
      '--print',
      '--json',
    ],
    { cwd },
  );
  const { task } = JSON.parse(stdout).scripts;
  expect(task).toMatch(/#SBATCH --partition=gpu\n#SBATCH --gpus=1/);
  expect((await start('bash', ['-c', task], { cwd, env: { SLURM_ARRAY_TASK_ID: '1' } })).status).toBe(0);
  expect([existsSync(join(cwd, out, 'shard-1', 'shard.nc')), existsSync(join(cwd, 'pwned'))]).toEqual([true, false]);
  expect((await penumbra(['slurm', 'geo', '--shards', '2', '--time', '1\ntouch pwned', '--print'], { cwd })).status).toBe(2);
});
