import { expect } from 'vitest';
import { compareFates } from '../../src/analysis/fates.js';
import { Submitter } from '../../src/engine/submitter.js';
import { prepare } from '../../src/node/prepare.js';
import { deviceOf, slowTest, test } from '../support/machine.js';
import { REFERENCES } from '../support/reference.js';
import { runOn } from '../support/running.js';

const { scenario } = Object.fromEntries(REFERENCES)['lunar-fates-90d'];

slowTest('the separate integration gives the reference fates, and finds one that is made up', async () => {
  const result = await runOn('simd', scenario, { verify: true });
  expect(result.verification.fates).toEqual({ compared: 10, differing: [] });
  expect(result.verification.message).toContain('The fates of 10 orbits were compared');

  result.status[1] = 1;
  result.columns.end_years[1] = 0.1;
  const one = { status: result.status.slice(1, 2), columns: { end_years: result.columns.end_years.slice(1, 2) } };
  const fates = await compareFates(prepare(scenario).plan, Uint32Array.of(1), one, new Submitter(await deviceOf('cpu'), {}));
  expect(fates).toEqual({ compared: 1, differing: ['orbit-2'] });
});

test('a run that is too long for it says so', async () => {
  const long = {
    years: 100,
    integrator: { method: 'secular' },
    forces: { sky: 'circular' },
    objects: [{ a_km: 29600, i_deg: 30 }],
  };
  expect((await runOn('simd', long, { verify: true })).verification.message).toContain('No fate was compared');
});
