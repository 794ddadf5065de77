import { expect } from 'vitest';
import { DU_KM } from '../../src/basics/constants.js';
import { surfaceOf } from '../../src/input/objects/surface.js';
import { NO_FILES } from '../../src/input/scenario/inputs.js';
import { planRun } from '../../src/input/scenario/plan.js';
import { integrateDirectly } from '../../src/models/cartesian/direct.js';
import { SCHEMES, withCorrector } from '../../src/models/integration/schemes.js';
import { run, trackOf } from '../../src/index.js';
import { onEveryBackend, test } from '../support/machine.js';
import { distance, EPOCH, KEPLER, objectsOn, runOn } from '../support/running.js';

const ORBIT = { a_km: 42164, e: 0.2, i_deg: 20, raan_deg: 30, argp_deg: 50 };
const scenarioOf = (forces, object, years) => ({
  epoch: EPOCH,
  years,
  forces: { ...KEPLER, shadow: 'none', ...forces },
  objects: [object],
});

function directly(scenario) {
  const { ensemble, model, clock, span } = planRun(scenario, NO_FILES);
  const member = ensemble.member(0);
  return integrateDirectly(model, surfaceOf(member), member.state(0), clock.epoch, clock.direction * span).position.map(
    (x) => x * DU_KM,
  );
}

const endOf = async (backend, scenario, integrator) => (await objectsOn(backend, { ...scenario, integrator }))[0].position_km;

test.each([
  ['s2', 2, 0.01],
  ['s4', 4, 0.04],
  ['s6', 6, 0.08],
  ['rk4', 4, 0.01],
])('%s has order %i', async (method, order, step) => {
  const scenario = scenarioOf({ degree: 2, moon: true }, ORBIT, 0.004);
  const known = directly(scenario);
  const [coarse, fine] = await Promise.all(
    [step, step / 2].map(async (ut) => distance(await endOf('cpu', scenario, { method, step: `${ut} ut` }), known)),
  );
  expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.2);
});

const FAMILIES = ['saba', 'sbab'].flatMap((family) => Array.from({ length: 10 }, (_, k) => [`${family}${k + 1}`, k + 1]));

// To first order in the perturbation a step is a quadrature of it. From n = 4 on, an orbit's error is under f64's rounding at any usable step.
test.each(FAMILIES)('%s has order 2 x %i in the perturbation, with or without its corrector', (method, n) => {
  for (const { stages } of [SCHEMES[method], withCorrector(SCHEMES[method])]) {
    const error = (power) =>
      Math.abs(
        stages.reduce((sum, [place, weight]) => sum + weight * (2 * place - 1) ** power, 0) - (power % 2 ? 0 : 1 / (power + 1)),
      );
    for (let power = 0; power < 2 * n; power++) expect(error(power)).toBeLessThan(1e-13);
    expect(error(2 * n)).toBeGreaterThan(1e-7);
  }
});

async function energyError(backend, scenario, integrator) {
  const result = await runOn(backend, {
    ...scenario,
    integrator,
    indicators: ['energy'],
    output: { sample: `${scenario.years / 37} y` },
  });
  return Math.max(...trackOf(result).map(({ energy_error }) => Math.abs(energy_error)));
}

async function orderOf(scenario, integrator, step) {
  const [coarse, fine] = await Promise.all(
    [step, step / 2].map((ut) => energyError('cpu', scenario, { ...integrator, step: `${ut} ut` })),
  );
  return Math.log2(coarse / fine);
}

test.each(FAMILIES.filter(([, n]) => n <= 3))('%s shows order 2 x %i on an orbit', async (method, n) => {
  const order = await orderOf(
    scenarioOf({ degree: 2, order: 0 }, ORBIT, 0.05),
    { method, corrector: n > 1 },
    n === 1 ? 0.2 : 0.5,
  );
  expect(Math.abs(order - 2 * n)).toBeLessThan(0.6);
});

test.each(['saba4', 'sbab4', 'saba5'])('the corrector takes the error of order 2 out of %s', async (method) => {
  const pushed = scenarioOf({}, { ...ORBIT, amr: 100 }, 0.05);
  expect(Math.abs((await orderOf(pushed, { method }, 1)) - 2)).toBeLessThan(0.3);
  expect(await orderOf(pushed, { method, corrector: true }, 1)).toBeGreaterThan(3.5);
});

const FULL = scenarioOf({ degree: 4, sun: true, moon: true, shadow: 'conical' }, { ...ORBIT, i_deg: 3, amr: 10 }, 0.03);
const IN_SEASON = { ...FULL, epoch: '1991-03-15T00:00:00 TT' };

for (const integrator of [
  { method: 's2' },
  { method: 's4' },
  { method: 's6' },
  { method: 'rk4' },
  { method: 'sbab3', corrector: true },
  { method: 'saba10' },
  { eclipses: 'sampled' },
]) {
  onEveryBackend(`${JSON.stringify(integrator)} follows an eclipsed orbit at its default step`, async (backend) => {
    expect(distance(await endOf(backend, IN_SEASON, integrator), directly(IN_SEASON))).toBeLessThan(1);
  });
}

test('Bulirsch-Stoer follows it to a metre, forwards and backwards, and only in f64', async () => {
  const integrator = { method: 'bulirsch-stoer' };
  for (const scenario of [IN_SEASON, { ...IN_SEASON, years: -0.02 }])
    expect(distance(await endOf('cpu', scenario, integrator), directly(scenario))).toBeLessThan(0.01);
  await expect(run({ ...FULL, integrator }, { backend: 'simd' })).rejects.toThrow(/f64 only/);
});

onEveryBackend("Montenbruck and Gill's function is the host's", async (backend) => {
  const scenario = { ...IN_SEASON, forces: { ...FULL.forces, shadow: 'montenbruck-gill' } };
  expect(distance(await endOf(backend, scenario, {}), directly(scenario))).toBeLessThan(0.1);
});

onEveryBackend('the extended energy is kept under moving bodies, eclipses and drag', async (backend) => {
  const low = scenarioOf({ degree: 4, moon: true, drag: true }, { a_km: 6800, i_deg: 50, amr: 0.1 }, 0.002);
  for (const scenario of [IN_SEASON, low]) {
    expect(await energyError(backend, scenario, {})).toBeLessThan(2e-6);
    expect(await energyError(backend, scenario, { method: 's6' })).toBeLessThan(5e-6);
  }
  expect(await energyError(backend, FULL, { method: 's2', step: '0.05 ut' })).toBeGreaterThan(1e-4);
});

test('with its accumulators, s4 in f32 keeps a to 200 m over 10 years', async () => {
  const scenario = { ...scenarioOf({}, { a_km: 42164, e: 0.002 }, 10), integrator: { method: 's4', step: '0.05 ut' } };
  const [[single], [double]] = [await objectsOn('simd', scenario), await objectsOn('cpu', scenario)];
  expect(Math.abs(single.a_km - double.a_km)).toBeLessThan(0.2);
});

test('the planets move an orbit as their full attraction does', async () => {
  // Venus passed closest on 22 August 1991.
  const [near, bare] = [['venus', 'jupiter'], []].map((planets) => ({
    ...scenarioOf({ sky: 'real', planets }, { ...ORBIT, a_km: 100000 }, 0.1),
    epoch: '1991-08-05',
  }));
  const shift = async (solve) => {
    const [after, before] = [await solve(near), await solve(bare)];
    return after.map((part, k) => part - before[k]);
  };
  const wanted = await shift(directly);
  expect(distance(await shift((scenario) => endOf('cpu', scenario, {})), wanted) / Math.hypot(...wanted)).toBeLessThan(0.02);
});
