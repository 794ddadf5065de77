import { onEveryAdapter, onEveryBackend, slowTest, testWith } from './support/machine.js';
import { check, REFERENCES } from './support/reference.js';

for (const [name, reference] of REFERENCES) {
  const isShort = /-(1y|90d|7d|5y)$/.test(name);
  if (name.endsWith('-shadow-300y'))
    for (const backend of ['cpu', 'simd', 'webgpu'])
      slowTest(`${name}, on ${backend}`, () => check(name, reference, backend), backend);
  else (isShort ? onEveryAdapter : onEveryBackend)(name, (backend) => check(name, reference, backend));
  // The quick run shows that the machine's adapter is sound.
  if (/-(1y|7d)$/.test(name)) testWith('webgpu', `${name}, on webgpu`, () => check(name, reference, 'webgpu'));
  const method = { chaos: 'secular', air: 'averaged' }[name.split('-')[0]];
  const byOther = { ...reference, scenario: { ...reference.scenario, integrator: { method } } };
  if (method) onEveryBackend(`${name}, by the ${method} method`, (backend) => check(name, byOther, backend));
}
