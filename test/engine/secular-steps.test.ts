import { expect } from 'vitest';
import { onEveryBackend, test } from '../support/machine.js';
import { bitsOf, objectsOn, runOn } from '../support/running.js';

const scenarioOf = (orbit, years, integrator = {}, forces = {}) => ({
  epoch: '2020-01-01',
  years,
  regions: false,
  indicators: ['fli'],
  integrator: { method: 'secular', ...integrator },
  forces: { degree: 2, order: 0, sky: 'circular', ...forces },
  objects: [{ raan_deg: 120, argp_deg: 30, elements: 'mean', ...orbit }],
});

// The terms of J2 squared are of second order, so this orbit has no J2.
test('the error falls as the fourth power of the step', async () => {
  const perigeeAt = async (days) =>
    (await objectsOn('cpu', scenarioOf({ a_km: 29_600, e: 0.2, i_deg: 15 }, 100, { step: `${days} d` }, { degree: 0 })))[0].mean
      .argp_deg;
  const [coarse, fine, finest] = await Promise.all([400, 200, 40].map(perigeeAt));
  expect(Math.abs((coarse - finest) / (fine - finest))).toBeGreaterThan(10);
});

onEveryBackend("J2's fast turning takes nothing from e or i in thousands of steps", async (backend) => {
  const [{ mean }] = await objectsOn(
    backend,
    scenarioOf({ a_km: 9000, e: 0.2, i_deg: 30 }, 100, {}, { sun: false, moon: false }),
  );
  expect(mean.e).toBeCloseTo(0.2, 3);
  expect(mean.i_deg).toBeCloseTo(30, 1);
});

/** The tides bring it down, and on the way its Sun stops being a ring. */
const SINKING = { a_km: 29_600, e: 0.68, i_deg: 63, argp_deg: 40, raan_deg: 300 };

test('an orbit that sinks ends when it does by the averaged method', async () => {
  const [[secular], [averaged]] = await Promise.all(
    ['secular', 'averaged'].map((method) => objectsOn('cpu', scenarioOf(SINKING, 60, { method }))),
  );
  expect(secular.status).toBe('reentered');
  expect(Math.abs(secular.years - averaged.years)).toBeLessThan(0.3);
});

onEveryBackend('samples on the way change no bit of an orbit whose step shrinks', async (backend) => {
  const scenario = scenarioOf({ ...SINKING, a_km: 24_000, e: 0.55 }, 150);
  const [whole, sampled] = [await runOn(backend, scenario), await runOn(backend, { ...scenario, output: { sample: '100 d' } })];
  expect(bitsOf(sampled).columns).toEqual(bitsOf(whole).columns);
});
