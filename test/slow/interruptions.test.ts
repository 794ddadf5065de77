import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { readResult } from '../../src/index.js';
import { testWith } from '../support/machine.js';
import { bitsOf, geoMap, penumbra, runOn, scratch, start, until } from '../support/running.js';

test('a run that is stopped again and again by signals ends with the unbroken result', async () => {
  const scenario = geoMap(8, 8, 80);
  const cwd = scratch({ 'map.json': scenario });
  const command = ['map', 'map.json', '--backend', 'cpu', '--threads', '1', '--out', 'out', '--resume'];
  const tile = join(cwd, 'out', 'checkpoint', 'tile-0.ckpt');
  const saved = () => existsSync(tile) && readFileSync(tile, 'base64');
  for (const signal of ['SIGKILL', 'SIGINT', 'SIGTERM']) {
    const [before, running] = [saved(), penumbra(command, { cwd })];
    await until(() => (signal === 'SIGKILL' ? saved() !== before : running.output.stderr.includes('%')));
    running.child.kill(signal);
    const { status, stderr } = await running;
    if (signal !== 'SIGKILL') expect([status, stderr]).toEqual([1, expect.stringMatching(/Resuming[^]*--resume/)]);
  }
  expect((await penumbra(command, { cwd })).status).toBe(0);
  expect(bitsOf(await readResult(join(cwd, 'out')))).toEqual(bitsOf(await runOn('cpu', scenario)));
});

testWith(
  'Slurm',
  'a job array with a killed and requeued task gives the whole map, and only what is unfinished is submitted again',
  async () => {
    const scenario = geoMap(10, 10, 80);
    const cwd = scratch({ 'map.json': scenario });
    const out = join(cwd, 'out');
    const submit = async () =>
      JSON.parse(
        (
          await penumbra(['slurm', 'map.json', '--shards', '2', '--out', out, '--backend', 'cpu', '--threads', '1', '--json'], {
            cwd,
          })
        ).stdout,
      );
    const isOver = async (job) => (await start('squeue', ['--noheader', '--jobs', job])).stdout === '';
    const { arrayJob, mergeJob } = await submit();
    const victim = `${arrayJob}_1`;
    await until(() => existsSync(join(out, 'shard-1', 'checkpoint', 'tile-0.ckpt')));
    expect((await start('scontrol', ['requeue', victim])).status).toBe(0);
    // Slurm holds a requeued job back for a while, unless it is told not to.
    await until(async () => {
      await sleep(2000);
      await start('scontrol', ['update', `JobId=${victim}`, 'StartTime=now']);
      return readFileSync(join(out, 'slurm', 'shard-1.log'), 'utf8').includes('Resuming from the checkpoint');
    });
    await until(() => isOver(mergeJob), 240);
    const whole = bitsOf(await runOn('cpu', scenario));
    expect(bitsOf(await readResult(out))).toEqual(whole);

    expect((await submit()).tasks).toEqual([]);
    for (const path of ['map.nc', 'shard-2/shard.nc']) rmSync(join(out, path));
    const again = await submit();
    expect(again.tasks).toEqual([2]);
    await until(() => isOver(again.mergeJob));
    expect(bitsOf(await readResult(out))).toEqual(whole);
  },
  400_000,
);
