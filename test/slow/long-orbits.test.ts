import { expect } from 'vitest';
import { testWith } from '../support/machine.js';
import { EPOCH, KEPLER, objectsOn, preset } from '../support/running.js';

testWith('webgpu', 'a chaotic orbit stays finite past ln|δ| = 100', async () => {
  const objects = [163, 164, 165, 166].map((angle) => ({ a_km: 42164, e: 0.002, resonant_angle_deg: angle, amr: 20 }));
  const found = await objectsOn('webgpu', {
    epoch: EPOCH,
    years: 2000,
    indicators: ['megno'],
    forces: { sky: 'circular' },
    objects,
  });
  // Mean MEGNO tends to half the logarithm of the growth.
  expect(found.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok', 'ok']);
  expect(Math.max(...found.map(({ megno }) => megno))).toBeGreaterThan(55);
});

testWith('webgpu', 'at amr 20 the shadow swings a by 271 km in 1,409 years', async () => {
  const [swing] = await objectsOn('webgpu', {
    epoch: EPOCH,
    years: 2600,
    forces: { ...KEPLER, shadow: 'conical' },
    objects: [{ a_km: 42164.14, amr: 20 }],
    indicators: ['swing'],
    regions: false,
  });
  expect(Math.abs(swing.swing_amplitude_km / 271 - 1)).toBeLessThan(0.03);
  expect(Math.abs(swing.swing_period_years / 1409 - 1)).toBeLessThan(0.03);
});

testWith('webgpu', "Kozai's equilibrium is regular and the separatrix chaotic", async () => {
  const [stable, ...layer] = await objectsOn(
    'webgpu',
    preset('kozai', {
      grid: undefined,
      indicators: ['megno', 'energy'],
      starts: [0.4, 0, 0.0001, -0.0002].map((e_sin_argp) => ({ e_sin_argp })),
    }),
  );
  expect([stable.megno < 2.5, layer.some(({ megno }) => megno > 4), Math.abs(stable.energy_error) < 1e-6]).toEqual([
    true,
    true,
    true,
  ]);
});
