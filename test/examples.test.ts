import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { evolve, loadScenario, presetNames } from '../src/index.js';
import { prepare } from '../src/node/prepare.js';
import { deviceOf, ROOT, slowTest, test } from './support/machine.js';
import { preset, runOn, scratch } from './support/running.js';

async function runsInShortForm(name) {
  const [out, { grid, cloud, risk, environment, system }] = [scratch(), loadScenario(name)];
  const scenario = preset(name, {
    ...(system ? { time: 100 } : { years: 1 }),
    ...(grid ? { 'grid.x.count': 5, 'grid.y.count': 4 } : { 'output.sample': '0.25 y' }),
    ...(cloud && { 'cloud.count': 20 }),
    ...(risk && { 'breakup.min_length_m': 0.2 }),
    ...(environment && { 'environment.runs': 1 }),
  });
  if (environment) {
    const { futures } = await evolve(scenario, { device: await deviceOf('cpu'), out });
    expect(futures).toHaveLength(1);
  } else {
    expect((await runOn('cpu', scenario, { out })).status).toContain(0);
  }
  expect(readdirSync(out).some((file) => file.endsWith('.png'))).toBe(true);
}

for (const name of presetNames()) slowTest(`the preset ${name} runs in a short form`, () => runsInShortForm(name));

test("the explorer's first map is what the preset geo gives", async () => {
  const { fingerprint, columns } = JSON.parse(readFileSync(join(ROOT, 'src', 'explorer', 'first-map.json'), 'utf8'));
  expect(fingerprint).toBe(prepare(loadScenario('geo')).fingerprint);
  const corners = (await runOn('cpu', preset('geo', { 'grid.x.count': 2, 'grid.y.count': 2 }))).columns;
  for (const [k, cell] of [0, 159, 160 * 159, 160 * 160 - 1].entries()) {
    expect(columns.max_eccentricity[cell]).toBeCloseTo(corners.max_eccentricity[k], 3);
    expect(columns.megno[cell]).toBeCloseTo(corners.megno[k], 1);
  }
});
