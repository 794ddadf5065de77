import { expect } from 'vitest';
import { FORCES } from '../../src/models/forces/table.js';
import { METHODS } from '../../src/models/methods/table.js';
import { test } from '../support/machine.js';
import { objectsOn } from '../support/running.js';

const NONE = { degree: 0, sun: false, moon: false, drag: false, shadow: 'none' };
const HIGH = { a_km: 30_000, e: 0.2, i_deg: 30, argp_deg: 40, elements: 'mean' };

/** For each force: the keys that turn it on, and an orbit that feels it. */
const CASES = {
  geopotential: [{ degree: 2 }, HIGH],
  moon: [{ moon: true }, HIGH],
  sun: [{ sun: true }, HIGH],
  planets: [{ planets: ['venus', 'jupiter'] }, HIGH],
  solid_tides: [{ solid_tides: true }, HIGH],
  drag: [{ drag: true }, { a_km: 7000, i_deg: 30, ballistic_m2_kg: 0.02, elements: 'mean' }],
  light: [{ shadow: 'conical' }, { ...HIGH, i_deg: 23, amr: 1 }],
  custom: [{ custom: [{ acceleration_m_s2: '1e-7 * normalize(velocity_km_s)' }] }, HIGH],
};

const pairs = METHODS.flatMap((method) => FORCES.map((force) => [force.shader, method.name, force, method]));
test.each(pairs)('%s acts by the %s method, or is named', async (name, _, force, method) => {
  const [keys, object] = CASES[name];
  const scenario = { epoch: '2020-01-01', years: 0.1, integrator: { method: method.name }, objects: [object] };
  const running = objectsOn('cpu', { ...scenario, forces: { ...NONE, ...keys } });
  if (name in (method.omitted ?? {})) return expect((await running)[0].averaging_limit).toMatch(name);
  if (method.forces?.includes(force) === false) return expect(running).rejects.toThrow(`forces.${Object.keys(keys)[0]} cannot`);
  const [[on], [off]] = await Promise.all([running, objectsOn('cpu', { ...scenario, forces: NONE })]);
  expect(on.position_km).not.toEqual(off.position_km);
});
