import { expect, test } from 'vitest';
import { keyOf } from '../../src/explorer/view.js';

test('a kept map serves another field or title, but not another statistic of its draws', () => {
  const scenario = { years: 1, cloud: { count: 4 }, output: { field: 'megno' } };
  const keyWith = (output) => keyOf({ ...scenario, output });
  expect(keyWith({ field: 'fli', title: 'Another' })).toBe(keyOf(scenario));
  expect(keyWith({ field: 'megno', statistic: 'max' })).not.toBe(keyOf(scenario));
});
