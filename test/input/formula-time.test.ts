import fc from 'fast-check';
import { expect } from 'vitest';
import { DAY } from '../../src/basics/constants.js';
import { objectAt } from '../../src/index.js';
import { prepare } from '../../src/node/prepare.js';
import { slowTest, test } from '../support/machine.js';
import { inputScenario, KEPLER, objectsOn, runOn, scratch, withWarnings } from '../support/running.js';

const pushed = (size, years, rest) => ({
  epoch: '2027-01-01',
  years,
  forces: { ...KEPLER, custom: [{ acceleration_m_s2: `(${size}) * normalize(velocity_km_s)` }] },
  objects: [{ a_km: 10_000 }],
  ...rest,
});
const daysToFollow = (size, years = 30) => prepare(pushed(size, years)).plan.model.custom.longestStep / DAY;
const namedStep = ({ warnings }) => /integrator.step = "(.*?)"/.exec(warnings)[1];

test('a pulse of any form, width and date is found', () => {
  const forms = [
    (at, width) => `select(0, 1e-4, days > ${at} && days < ${at + width})`,
    (at, width) => `1e-4 * f32(position_km.z > 9e9 && days > ${at} && days < ${at + width})`,
    (at, width) => `1e-6 + 1e-4 * exp(-pow((days - ${at}) / ${width}, 2))`,
    (at, width) => `1e-4 / (1 + pow((days - ${at}) / ${width}, 2))`,
    (at, width) => `1e-4 * (tanh((days - ${at}) / ${width}) - tanh((days - ${at}) / ${width} - 5))`,
    (at, width) => `1e-4 * f32(days % ${at} < ${width})`,
  ];
  const isFound = (form, at, power) => {
    const step = daysToFollow(form(at, 10 ** power));
    return step < 10 ** power && step > 10 ** power / 60;
  };
  fc.assert(
    fc.property(fc.constantFrom(...forms), fc.integer({ min: 30, max: 9000 }), fc.integer({ min: -5, max: 0 }), isFound),
    { seed: 29, numRuns: 30 },
  );
});

test.each([
  'select(0, 1e-5, days < 400)',
  '1e-9 * days',
  '1e-9 * pow(days, 1.5)',
  '1e-5 * sin(days / 58)',
  'select(1e-6, 1e-5, days >= 300) * f32(days < 300 || days > 900)',
])('%s needs no shorter step', (size) => expect(daysToFollow(size, 5)).toBeGreaterThan(4));

test('a short burn is never converged, and the step that is named follows it', async () => {
  const missed = await withWarnings((options) => runOn('cpu', inputScenario('short-burn.toml'), { ...options, verify: true }));
  expect(missed.verification.verdict).toBe('not converged');
  const [followed] = await objectsOn('cpu', inputScenario('short-burn.toml', { 'integrator.step': namedStep(missed) }));
  expect(Math.abs(followed.a_km - 7201.936)).toBeLessThan(0.02 * 1.936);
});

slowTest('a daily thrust by the averaged method is followed at the step that is named', async () => {
  const by = (step) => pushed('1e-5 * max(0, sin(6.283185 * days))', 0.2, { integrator: { method: 'averaged', step } });
  const step = namedStep(await withWarnings((options) => runOn('cpu', by(), options)));
  const result = await withWarnings((options) => runOn('cpu', by(step), { ...options, verify: true }));
  // The speed of a slow spiral falls by the sum of the thrust.
  const axis = 398600.4415 / (Math.sqrt(39.86004415) - (1e-8 * 86400 * 73.05) / Math.PI) ** 2;
  expect(Math.abs(objectAt(result, 0).a_km - axis)).toBeLessThan(0.02 * (axis - 10_000));
  expect([result.warnings, result.verification.verdict]).toEqual(['', 'converged']);
});

test.each(['direct', 'averaged', 's4'])('a formula that is finite only within the span runs by %s', async (method) => {
  const scenario = pushed('1e-7 * sqrt(days) * sqrt(18.2625 - days)', 0.0499999, { integrator: { method } });
  expect((await objectsOn('simd', scenario))[0].status).toBe('ok');
});

test('an extended run whose formula uses days is the unbroken one, or says that it is not', async () => {
  for (const method of ['direct', 'averaged']) {
    const [out, over] = [scratch(), (years) => pushed('1e-6 * days', years, { integrator: { method } })];
    await runOn('cpu', over(0.05), { out });
    const extended = await withWarnings((options) => runOn('cpu', over(0.1), { ...options, out, resume: true }));
    expect(extended.warnings.includes('cannot be extended')).toBe(method === 'direct');
    if (method === 'averaged') expect(extended.columns).toEqual((await runOn('cpu', over(0.1))).columns);
  }
});

test('a constant that f32 cannot hold is refused, and one select takes two comparisons', async () => {
  expect(() => prepare(pushed('1e-45 * pow(length(position_km), 9)', 1))).toThrow('1e-45, which f32 cannot hold');
  const gainBy = async (size) => (await objectsOn('cpu', pushed(`1e-6 * ${size}`, 0.05)))[0].a_km;
  expect(await gainBy('select(select(0, 1, days < 5), 2, days > 10)')).toBeCloseTo(
    await gainBy('(f32(5 > days) + 2 * f32(days > 10))'),
    9,
  );
  expect(await gainBy('select(0, f32(days < 5), days > 1)')).toBeCloseTo(await gainBy('f32(5 > days && days > 1)'), 9);
});
