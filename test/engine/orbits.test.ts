// The engine against a direct Cartesian integration, which shares no formula or table with it.
import fc from 'fast-check';
import { expect } from 'vitest';
import { MU_KM3_S2, DU_KM } from '../../src/basics/constants.js';
import { surfaceOf } from '../../src/input/objects/surface.js';
import { NO_FILES } from '../../src/input/scenario/inputs.js';
import { planRun } from '../../src/input/scenario/plan.js';
import { integrateDirectly } from '../../src/models/cartesian/direct.js';
import { onEveryAdapter, test } from '../support/machine.js';
import { distance, EPOCH, KEPLER, objectsOn } from '../support/running.js';

const known = new Map();

async function expectDirectAnswers(backend, scenario, toleranceKm) {
  const key = JSON.stringify(scenario);
  const { ensemble, model, clock, span } = planRun(scenario, NO_FILES);
  const solve = (member) => integrateDirectly(model, surfaceOf(member), member.state(0), clock.epoch, clock.direction * span);
  if (!known.has(key))
    known.set(
      key,
      scenario.objects.map((_, i) => solve(ensemble.member(i)).position.map((x) => x * DU_KM)),
    );
  for (const [i, { status, position_km }] of (await objectsOn(backend, scenario)).entries()) {
    expect(status).toBe('ok');
    expect(distance(position_km, known.get(key)[i]), JSON.stringify(scenario.objects[i])).toBeLessThan(toleranceKm);
  }
}

onEveryAdapter('singular elements, high eccentricities and long eclipses', (backend) => {
  const objects = [
    ...[0, 90, 180].map((i_deg) => ({ a_km: 20000, i_deg, amr: 1 })),
    { a_km: 80000, e: 0.91, i_deg: 63, argp_deg: 250, mean_anomaly_deg: 100, amr: 0.5 },
    { a_km: 150000, e: 0.95, i_deg: 110, argp_deg: 20, mean_anomaly_deg: 180 },
    { a_km: 7300, i_deg: 20, amr: 1 },
  ];
  return expectDirectAnswers(backend, { epoch: EPOCH, years: 0.03, forces: { degree: 4, sky: 'circular' }, objects }, 1);
});

onEveryAdapter('seeded orbits of every shape, backwards', (backend) => {
  const within = (min, max) => fc.integer({ min, max });
  const orbit = fc.record({
    perigee_height_km: within(800, 30000),
    apogee_height_km: within(30000, 90000),
    i_deg: within(0, 180),
    raan_deg: within(0, 359),
    argp_deg: within(0, 359),
    mean_anomaly_deg: within(0, 359),
    amr: within(0, 3),
  });
  const objects = fc.sample(orbit, { seed: 7, numRuns: 10 }).map((keys) => ({ ...keys }));
  return expectDirectAnswers(backend, { epoch: EPOCH, years: -0.05, forces: { degree: 4, sky: 'circular' }, objects }, 1);
});

onEveryAdapter('drag in a rotating atmosphere, while a shrinks by a tenth', async (backend) => {
  const objects = [{ perigee_height_km: 180, apogee_height_km: 30000, i_deg: 28, mean_anomaly_deg: 180, ballistic_m2_kg: 1 }];
  const scenario = { epoch: EPOCH, years: 0.03, forces: { ...KEPLER, degree: 2, drag: true }, objects };
  const finer = { ...scenario, integrator: { refinement: 4 } };
  const [lost, wanted] = await Promise.all(
    [scenario, finer].map(async (one) => 21468.1363 - (await objectsOn(backend, one))[0].a_km),
  );
  expect(lost).toBeGreaterThan(0.1 * 21468);
  expect(Math.abs(lost / wanted - 1)).toBeLessThan(1e-3);
  await expectDirectAnswers(backend, finer, 5);
});

onEveryAdapter('decay in a still, exponential atmosphere is -ρ (Cd A/m) √(μa)', async (backend) => {
  const [density, ballistic, a, years] = [1e-12, 0.05, 6378.1363 + 450, 0.02];
  const air = { density_kg_m3: density, height_km: 450, scale_height_km: 1e5 };
  const forces = { ...KEPLER, drag: true, rotating_atmosphere: false, exponential_atmosphere: air };
  const [end] = await objectsOn(backend, { years, forces, objects: [{ a_km: a, i_deg: 40, ballistic_m2_kg: ballistic }] });
  const wanted = -1000 * density * ballistic * Math.sqrt(MU_KM3_S2 * a) * years * 365.25 * 86400;
  expect(Math.abs((end.a_km - a) / wanted - 1)).toBeLessThan(0.01);
});

test('lifetimes shorten as solar activity rises', async () => {
  const lifetimes = [];
  for (const solar_activity of ['low', 'mean', 'high']) {
    const forces = { ...KEPLER, drag: true, solar_activity };
    const [end] = await objectsOn('cpu', { years: 10, forces, objects: [{ a_km: 6778, i_deg: 51, ballistic_m2_kg: 0.02 }] });
    expect(end.status).toBe('reentered');
    lifetimes.push(end.years);
  }
  expect(lifetimes[0]).toBeGreaterThan(2 * lifetimes[1]);
  expect(lifetimes[1]).toBeGreaterThan(1.5 * lifetimes[2]);
});

onEveryAdapter('a perigee just below 120 km is caught between steps, and one just above is not', async (backend) => {
  const objects = [119, 121].map((perigee_height_km) => ({ perigee_height_km, apogee_height_km: 35786, mean_anomaly_deg: 180 }));
  const [low, high] = await objectsOn(backend, { years: 0.01, forces: KEPLER, objects });
  expect([low.status, high.status]).toEqual(['reentered', 'ok']);
  expect(low.years * 365.25 * 86400).toBeCloseTo(Math.PI * Math.sqrt(low.a_km ** 3 / MU_KM3_S2), -2);
});

onEveryAdapter('however light an object is, the air brings it down at 120 km and after its start', async (backend) => {
  const objects = [3, 30, 1000].flatMap((ballistic_m2_kg) =>
    [0, 1, 2, 3, 4, 5].map((k) => ({
      perigee_height_km: 135 + 9 * k,
      apogee_height_km: k % 2 ? 280 : 3000,
      i_deg: 80,
      mean_anomaly_deg: 100 + 40 * k,
      ballistic_m2_kg,
    })),
  );
  for (const { status, years, position_km } of await objectsOn(backend, { epoch: '2022-01-01', years: 0.1, objects })) {
    expect([status, years > 0]).toEqual(['reentered', true]);
    expect(Math.hypot(...position_km)).toBeCloseTo(6378.1363 + 120, 0);
  }
});
