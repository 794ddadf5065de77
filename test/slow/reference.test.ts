import { test } from 'vitest';
import { testWith } from '../support/machine.js';
import { check, REFERENCES } from '../support/reference.js';

for (const [name, reference] of REFERENCES) {
  for (const backend of ['inexact above', 'inexact below'])
    test(`${name}, in f32 that is ${backend}`, () => check(name, reference, backend));
  if (/^(geo|regimes|mean-low|reentry)/.test(name))
    testWith('Vulkan', `${name}, on a current Mesa`, () => check(name, reference, 'Vulkan'));
  if (!name.startsWith('chaos')) continue;
  const by = (method) => ({ ...reference, scenario: { ...reference.scenario, integrator: { method } } });
  testWith('webgpu', `${name}, by the direct method`, () => check(name, by('direct'), 'webgpu'));
  testWith('SwiftShader', `${name}, by the secular method on SwiftShader`, () => check(name, by('secular'), 'SwiftShader'));
}
