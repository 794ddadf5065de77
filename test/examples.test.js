import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScenario, presetNames } from '../dist/index.js';
import { ROOT } from './support/machine.js';
import { penumbra, scratch, start } from './support/running.js';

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

test.each(presetNames())('the preset %s runs in a short form', async (name) => {
  const [out, { grid, cloud, risk, environment }] = [scratch(), loadScenario(name)];
  const smaller = grid
    ? ['--size', '5x4']
    : [
        ...(cloud ? ['--set', 'cloud.count=20'] : []),
        ...(risk ? ['--set', 'breakup.min_length_m=0.2'] : []),
        ...(environment ? ['--runs', '1'] : []),
        '--sample',
        '0.25 y',
      ];
  const { status, stdout, stderr } = await penumbra([
    environment ? 'evolve' : grid ? 'map' : 'propagate',
    name,
    '--years',
    '1',
    '--backend',
    'cpu',
    '--json',
    '--out',
    out,
    ...smaller,
  ]);
  expect(status, stderr).toBe(0);
  const result = JSON.parse(stdout);
  expect(environment ? result.environment.objects.mean.at(-1) > 0 : result.objects.some((object) => object.status === 'ok')).toBe(
    true,
  );
  expect(readdirSync(out).some((file) => file.endsWith('.png'))).toBe(true);
});
