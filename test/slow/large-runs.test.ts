import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { publicFile, ROOT, testWith } from '../support/machine.js';
import { objectsOn, scratch, start } from '../support/running.js';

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
