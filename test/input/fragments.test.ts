import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fragmentCount, fragmentsOf } from '../../src/models/breakup/fragments.js';
import { KEPLER, objectsOn } from '../support/running.js';

const DEFAULTS = { body: 'spacecraft', min_length_m: 0.1, max_length_m: 10, scale: 1 };
const total = (masses) => masses.reduce((sum, mass) => sum + mass, 0);

test('fragments never outweigh what broke up, and none is below the least length', () => {
  const mass = fc.double({ min: 0.5, max: 9000, noNaN: true });
  const kind = fc.constantFrom('explosion', 'collision');
  const property = fc.property(kind, mass, mass, fc.nat(), (kind, mass_kg, projectile_mass_kg, seed) => {
    const { count, fragment } = fragmentsOf({ ...DEFAULTS, kind, mass_kg, projectile_mass_kg, impact_speed_km_s: 10 }, seed);
    const all = Array.from({ length: count }, (_, rank) => fragment(rank));
    expect(total(all.map(({ massKg }) => massKg))).toBeLessThanOrEqual(mass_kg + (kind === 'collision' ? projectile_mass_kg : 0));
    for (const { lengthM, massKg, amr } of all) {
      expect(lengthM).toBeGreaterThanOrEqual(0.1);
      expect((massKg * amr) / (0.556945 * lengthM ** 2.0047077)).toBeCloseTo(1, 9);
    }
  });
  fc.assert(property, { seed: 8, numRuns: 30 });
});

test('a collision keeps the count of the model and the mass of its parents, and reports each mass', async () => {
  const breakup = { ...DEFAULTS, kind: 'collision', mass_kg: 900, projectile_mass_kg: 556, impact_speed_km_s: 11.7 };
  const fragments = await objectsOn('cpu', { years: 0, forces: KEPLER, orbit: { a_km: 7163 }, breakup });
  expect(fragments).toHaveLength(fragmentCount(breakup));
  expect(total(fragments.map(({ mass_kg }) => mass_kg))).toBeCloseTo(1456, 3);
});
