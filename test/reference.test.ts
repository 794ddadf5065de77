import { onBothBackends, onEveryAdapter } from './support/machine.js';
import { check, REFERENCES } from './support/reference.js';

for (const [name, reference] of REFERENCES) {
  const onAdapters = /-(1y|90d|7d|5y)$/.test(name) ? onEveryAdapter : onBothBackends;
  onAdapters(name, (backend) => check(name, reference, backend));
  if (!name.startsWith('chaos')) continue;
  const secular = { ...reference, scenario: { ...reference.scenario, integrator: { method: 'secular' } } };
  onBothBackends(`${name}, by the secular method`, (backend) => check(name, secular, backend));
}
