import { expect, test } from 'vitest';
import { NO_FILES } from '../../src/input/scenario/inputs.js';
import { planRun } from '../../src/input/scenario/plan.js';
import { preset } from '../support/running.js';

function chosenFor(scenario) {
  const notices = [];
  const plan = planRun(scenario, { ...NO_FILES, notice: (text) => notices.push(text) });
  expect(plan.integrator.name).toBe(plan.scenario.integrator.method);
  return notices.find((text) => text.includes('is taken'));
}

const pushedBy = (size) => ({ 'forces.custom': [{ acceleration_m_s2: `${size} * normalize(velocity_km_s)` }] });

test.each([
  ['geo', {}, /averaged method is taken, at steps of 11 d, since .*resonance/],
  ['geo', { 'orbit.amr': 60 }, /direct method .*sunlight changes/],
  ['geo', { 'orbit.e': 0.3 }, /averaged method is taken, since/],
  ['geo', { indicators: ['swing'] }, /direct method .*swing/],
  ['geo', { 'output.field': 'x_km' }, /direct method .*x_km/],
  ['lunisolar-fli', {}, /secular method is taken/],
  ['lunisolar-fli', { years: 5 }, /averaged method .*too short/],
  ['lunisolar-fli', { 'forces.solid_tides': true }, /averaged method .*solid_tides/],
  ['lunisolar-fli', { 'orbit.a_km': 70_000 }, /direct method .*too near the Moon/],
  ['geo', pushedBy('1e-5 * max(0, sin(6.283185 * days))'), /direct method .*forces.custom changes/],
  ['geo', pushedBy('1e-8 * sin(days / 300)'), /averaged method is taken, since/],
  ['launch-window', {}, /averaged method .*air acts/],
  ['debris', {}, /direct method .*positions/],
  ['debris', { 'output.elements': 'mean' }, /averaged method is taken/],
])('auto on %s with %j', (name, keys, choice) => {
  expect(chosenFor(preset(name, { ...keys, 'integrator.method': 'auto' }))).toMatch(choice);
});

test('auto refuses a step that is named', () => {
  expect(() => chosenFor(preset('geo', { integrator: { method: 'auto', step: '1 h' } }))).toThrow('integrator.step cannot go');
});
