import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadScenario, presetNames } from '../src/index.js';
import { penumbra, scratch } from './support/running.js';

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
