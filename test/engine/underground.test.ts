import { expect } from 'vitest';
import { randomStream } from '../../src/basics/random.js';
import { onEveryBackend } from '../support/machine.js';
import { inputScenario, objectsOn } from '../support/running.js';

onEveryBackend(
  'an orbit whose perigee is underground re-enters by every method, within its first revolution',
  async (backend) => {
    const random = randomStream(29);
    const drawn = Array.from({ length: 60 }, () => {
      const [perigee, apogee] = [5000 + 1350 * random(), 7800 + 40_000 * random() ** 3];
      const shape = { a_km: (perigee + apogee) / 2, e: (apogee - perigee) / (apogee + perigee) };
      return { ...shape, i_deg: 180 * random(), mean_anomaly_deg: 170 + 20 * random(), amr: 0.01 };
    });
    const objects = [...inputScenario('perigee-underground.toml').objects, ...drawn];
    const by = (method) =>
      objectsOn(backend, inputScenario('perigee-underground.toml', { objects, 'integrator.method': method }));
    const direct = await by('direct');
    for (const method of ['averaged', 'secular'])
      for (const [k, { status, years }] of (await by(method)).entries()) {
        expect(status).toBe('reentered');
        expect(Math.abs(years - direct[k].years) * 525_960).toBeLessThan(3);
      }
  },
);

onEveryBackend('a break-up in low orbit loses no fragment by the averaged method', async (backend) => {
  const breakup = { kind: 'explosion', min_length_m: 0.05 };
  const scenario = {
    epoch: '2027-01-01',
    years: 0.1,
    integrator: { method: 'averaged' },
    orbit: { height_km: 350, i_deg: 51, mass_kg: 1500 },
    breakup,
  };
  expect((await objectsOn(backend, scenario)).filter(({ status }) => status === 'invalid')).toEqual([]);
});
