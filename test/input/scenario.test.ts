import { expect, test } from 'vitest';
import { InputError, loadScenario, parseOverride, presetNames, withOverrides } from '../../src/index.js';
import { costsOf, shardPlaces } from '../../src/input/scenario/shard.js';
import { prepare } from '../../src/node/prepare.js';

const geoWith = (...assignments) => prepare(withOverrides(loadScenario('geo'), assignments.map(parseOverride)));

test.each(presetNames())('the preset %s is sound', (name) => {
  expect(prepare(loadScenario(name)).plan.ensemble.count).toBeGreaterThan(0);
});

test.each([
  ['forces.shadw=none', /forces.shadw is not a known key; did you mean shadow/],
  ['forces.shadow=round', /forces.shadow must be one of none, cylindrical, conical.* not "round"/],
  ['forces.degree=21', /forces.degree .* 0 to 20, not 21/],
  ['forces.order=3', /forces.order \(3\) is above/],
  ['orbit.e=1', /orbit.e .* below 1, not 1/],
  ['orbit.amr=nan', /orbit.amr/],
  ['epoch=2023-02-30', /epoch: "2023-02-30" is not a date that exists/],
  ['years=5000', /holds from 1000-01-01 to 3000-01-01.*"circular"/],
  ['years=1e9', /years .* 50000/],
  ['grid.x.count=100000', /grid.x.count .* 16384/],
  ['grid.y.from=100', /grid.y: from: a_km/],
  ['grid.x.key=a_km', /both a_km/],
  ['integrator.step=1', /integrator.step .*unit/],
  ['integrator.step=3 d', /integrator.step must be from/],
  ['output.field=megna', /output.field: there is no field "megna"/],
])('%s is refused by name', (assignment, message) => {
  expect(() => geoWith(assignment)).toThrow(message);
  expect(() => geoWith(assignment)).toThrow(InputError);
});

test('a fingerprint covers the model and not the span', () => {
  expect(geoWith('years=300').fingerprint).toBe(geoWith().fingerprint);
  for (const change of ['seed=2', 'orbit.amr=4', 'forces.moon=false', 'grid.x.count=8'])
    expect(geoWith(change).fingerprint).not.toBe(geoWith().fingerprint);
});

test('shards cover each orbit once, at equal cost', () => {
  const { plan } = geoWith('grid.y.from=7000', 'grid.y.count=40', 'grid.x.count=10');
  const costs = costsOf(plan);
  const parts = [1, 2, 3].map((index) => [...shardPlaces(plan, { index, count: 3 })]);
  expect(parts.flat().sort((a, b) => a - b)).toEqual([...costs.keys()]);
  const loads = parts.map((places) => places.reduce((sum, place) => sum + costs[place], 0));
  expect(Math.max(...loads) / Math.min(...loads)).toBeLessThan(1.01);
});
