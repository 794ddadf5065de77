import { expect } from 'vitest';
import { DU_KM, MU_KM3_S2, SPEED_KM_S, TU_SECONDS, YEAR, YEAR_DAYS } from '../../src/basics/constants.js';
import { elementsOf, stateFromKm } from '../../src/basics/elements.js';
import { remembered } from '../../src/basics/remembered.js';
import { parseInstant } from '../../src/basics/time.js';
import { add, cross, dot, norm, scale, subtract, unit } from '../../src/basics/vector.js';
import { drawFigures } from '../../src/index.js';
import { extrapolate } from '../../src/models/cartesian/extrapolation.js';
import { REAL_EPHEMERIS } from '../../src/models/ephemeris/real.js';
import { starkMotion } from '../../src/models/theory/stark.js';
import { prepare } from '../../src/node/prepare.js';
import { onEveryAdapter, onEveryBackend, test } from '../support/machine.js';
import { distance, EPOCH, KEPLER, objectsOn, runOn } from '../support/running.js';

const SECONDS_IN_YEAR = 86400 * YEAR_DAYS;
const THRUST = 'push * normalize(velocity_km_s)';
const START = { position_km: [15000, 2000, 1000], velocity_km_s: [-0.5, 4.5, 3] };

const scenarioOf = (acceleration_m_s2, parameters, keys) => ({
  epoch: EPOCH,
  years: 0.1,
  objects: [START],
  ...keys,
  forces: { ...KEPLER, ...keys?.forces, custom: [{ acceleration_m_s2, parameters }] },
});

/** A slow spiral loses circular speed at the rate of its thrust. */
const spiralKm = (axisKm, push, years) =>
  MU_KM3_S2 / (Math.sqrt(MU_KM3_S2 / axisKm) - 1e-3 * push * years * SECONDS_IN_YEAR) ** 2;

for (const method of ['direct', 'averaged']) {
  onEveryAdapter(
    `thrust along the track gives the closed form of a spiral, in both directions of time, ${method}`,
    async (backend) => {
      for (const years of [0.5, -0.1]) {
        const objects = [8000, 42164].map((a_km) => ({ a_km, i_deg: 30 }));
        const ends = await objectsOn(backend, scenarioOf(THRUST, { push: 5e-5 }, { years, objects, integrator: { method } }));
        for (const [k, { a_km }] of objects.entries())
          expect(Math.abs(ends[k].a_km - spiralKm(a_km, 5e-5, years))).toBeLessThan(2e-4 * Math.abs(ends[k].a_km - a_km));
      }
    },
  );

  onEveryBackend(`a constant force gives Stark's motion, ${method}`, async (backend) => {
    const [end] = await objectsOn(backend, scenarioOf('vec3f(0, 0, 2e-4)', {}, { integrator: { method } }));
    const exact = starkMotion(stateFromKm(START.position_km, START.velocity_km_s), (2e-7 * TU_SECONDS ** 2) / DU_KM, 0.1 * YEAR);
    const { e, i } = elementsOf(exact);
    if (method === 'direct') expect(distance(end.position_km, scale(DU_KM, exact.position))).toBeLessThan(0.2);
    expect(Math.hypot(end.e - e, (Math.PI * end.i_deg) / 180 - i)).toBeLessThan(method === 'direct' ? 1e-6 : 5e-4);
  });

  onEveryBackend(
    `a parameter is an axis of a map, beside a key of the orbit or another parameter, ${method}`,
    async (backend) => {
      const x = { key: 'push', from: -1e-4, to: -4e-4, count: 3 };
      const keys = { objects: undefined, indicators: [], integrator: { method }, output: { field: 'lifetime_years' } };
      const lifetimeOf = (heightKm, push) =>
        (Math.sqrt(MU_KM3_S2 / (6378.1363 + heightKm)) - Math.sqrt(MU_KM3_S2 / 6498.1363)) / (1e-3 * push * SECONDS_IN_YEAR);
      const grid = { x, y: { key: 'height_km', from: 400, to: 600, count: 2 } };
      const result = await runOn(backend, scenarioOf(THRUST, { push: 1 }, { ...keys, grid }));
      const expected = [400, 600].flatMap((height) => [-1e-4, -2.5e-4, -4e-4].map((push) => lifetimeOf(height, push)));
      for (const [i, years] of expected.entries()) expect(result.columns.end_years[i] / years).toBeCloseTo(1, 1.5);
      expect(drawFigures(result).map).toMatch(/normalize\(velocity_km_s\)/);
      expect(drawFigures(result).map).not.toMatch(/push = 1/);

      const delays = {
        grid: { x, y: { key: 'from', from: 0, to: 8, count: 2 } },
        orbit: { height_km: 400 },
        cloud: { count: 2, spread: { raan_deg: { uniform: 90 } } },
      };
      const delayed = await runOn(
        backend,
        scenarioOf(`step(from, days) * ${THRUST}`, { push: 1, from: 0 }, { ...keys, ...delays }),
      );
      expect(YEAR_DAYS * (delayed.columns.end_years[3] - delayed.columns.end_years[0])).toBeCloseTo(8, 0);
    },
  );
}

const normalOf = ({ position, velocity }) => unit(cross(position, velocity));

// Each formula beside the same in JavaScript, and the error in km that is allowed.
const FORMULAS = [
  ['across the track', '2e-4 * normalize(cross(position_km, velocity_km_s))', (at) => scale(2e-4, normalOf(at)), 0.3],
  [
    'with the Sun, the Moon and the area',
    '1e-3 * amr * normalize(position_km - sun_km) + 1e-10 * moon_km.zxy',
    ({ position, sun, moon }) => add(scale(1e-4, unit(subtract(position, sun))), scale(1e-10, [moon[2], moon[0], moon[1]])),
    0.3,
  ],
  [
    'with the time and a steep power',
    '1e13 * sin(days / 3) * pow(length(position_km), -5) * position_km',
    ({ position, days }) => scale(1e13 * Math.sin(days / 3) * norm(position) ** -5, position),
    0.3,
  ],
  [
    'with a switch',
    'select(0.0, 2e-6, dot(position_km, sun_km) > 0) * velocity_km_s',
    ({ position, velocity, sun }) => scale(dot(position, sun) > 0 ? 2e-6 : 0, velocity),
    20,
  ],
];

function integrated(acceleration, years) {
  const derivative = (time, y) => {
    const days = (time * TU_SECONDS) / 86400;
    const [sun, moon] = [REAL_EPHEMERIS.sun, REAL_EPHEMERIS.moon].map((body) => scale(DU_KM, body(parseInstant(EPOCH) + days)));
    const own = acceleration({ position: scale(DU_KM, y), velocity: scale(SPEED_KM_S, y.slice(3)), sun, moon, days });
    return [...y.slice(3), ...add(scale(-(norm(y) ** -3), y), scale((1e-3 * TU_SECONDS ** 2) / DU_KM, own))];
  };
  const { position, velocity } = stateFromKm(START.position_km, START.velocity_km_s);
  const end = extrapolate(derivative, [...position, ...velocity], 0, years * YEAR, { tolerance: 1e-11 });
  return { position: end.slice(0, 3), velocity: end.slice(3) };
}

for (const [name, formula, acceleration, toleranceKm] of FORMULAS) {
  const exactAfter = remembered((years) => integrated(acceleration, years));
  onEveryBackend(`a force ${name} agrees with an independent integration`, async (backend) => {
    const years = name.includes('time') ? -0.03 : 0.03;
    const exact = exactAfter(years);
    const keys = { years, objects: [{ ...START, amr: 0.1, cr: 0 }], forces: { sky: 'real' } };
    const [direct] = await objectsOn(backend, scenarioOf(formula, {}, keys));
    expect(distance(direct.position_km, scale(DU_KM, exact.position))).toBeLessThan(toleranceKm);
    const [averaged] = await objectsOn(backend, scenarioOf(formula, {}, { ...keys, integrator: { method: 'averaged' } }));
    const momentumOf = ({ position, velocity }) => cross(position, velocity);
    const [first, last] = [START, averaged].map((keys) => momentumOf(stateFromKm(keys.position_km, keys.velocity_km_s)));
    expect(distance(last, momentumOf(exact))).toBeLessThan(0.03 * distance(first, momentumOf(exact)) + 1e-5);
  });
}

test.each(['saba4', 's6', 'rk4', 'bulirsch-stoer'])('the scheme %s has the force too', async (method) => {
  const [, formula, acceleration] = FORMULAS[0];
  const step = ['s6', 'rk4'].includes(method) ? '0.002 ut' : undefined;
  const [end] = await objectsOn('cpu', scenarioOf(formula, {}, { years: 0.005, integrator: { method, step } }));
  expect(distance(end.position_km, scale(DU_KM, integrated(acceleration, 0.005).position))).toBeLessThan(0.05);
});

test.each(['direct', 'averaged'])('on an axis of the epoch, days count from the date of each cell, %s', async (method) => {
  const grid = {
    x: { key: 'epoch', from: '2026-01-01', to: '2027-03-05', count: 3 },
    y: { key: 'a_km', from: 9e3, to: 9e3, count: 1 },
  };
  const keys = { epoch: undefined, objects: undefined, grid, indicators: [], integrator: { method } };
  const ends = await objectsOn('simd', scenarioOf(`days * ${THRUST}`, { push: 1e-6 }, keys));
  for (const { a_km } of ends) expect(a_km).toBeCloseTo(spiralKm(9000, 1e-6 * 0.05 * YEAR_DAYS, 0.1), 0);
});

test('a force and its parameters are part of the fingerprint, and several add up', async () => {
  const prints = [
    [THRUST, { push: 1e-6 }],
    [THRUST, { push: 2e-6 }],
    [`-${THRUST}`, { push: 1e-6 }],
  ].map(([formula, parameters]) => prepare(scenarioOf(formula, parameters)).fingerprint);
  expect(new Set(prints).size).toBe(3);
  const half = scenarioOf(THRUST, { push: 1e-5 });
  half.forces.custom.push(...half.forces.custom);
  const [[twice], [whole]] = [await objectsOn('cpu', half), await objectsOn('cpu', scenarioOf(THRUST, { push: 2e-5 }))];
  expect(distance(twice.position_km, whole.position_km)).toBeLessThan(1e-6);
});

for (const method of ['direct', 'averaged'])
  onEveryAdapter(`an orbit on which the formula stops being finite is invalid, with a warning, ${method}`, async (backend) => {
    const warnings = [];
    const formula = '1e-6 * sqrt(8100 - length(position_km)) * normalize(velocity_km_s) + 1e-4 * normalize(velocity_km_s)';
    const scenario = scenarioOf(formula, {}, { objects: [{ a_km: 8000 }, { a_km: 7000 }], integrator: { method } });
    const ends = await objectsOn(backend, scenario, { onWarning: (message) => warnings.push(message) });
    expect(ends.map(({ status }) => status)).toEqual(['invalid', 'ok']);
    expect(warnings.join()).toMatch(/forces.custom/);
  });
