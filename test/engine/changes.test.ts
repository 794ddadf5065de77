import { expect } from 'vitest';
import { trackOf } from '../../src/index.js';
import { onEveryBackend, slowTest, test } from '../support/machine.js';
import { bitsOf, distance, geoMap, KEPLER, objectsOn, runOn, scratch } from '../support/running.js';

const METHODS = ['direct', 'averaged'];

onEveryBackend(
  'a burn of 1 m/s along a geostationary orbit raises a by 27.45 km, on the objects that it names',
  async (backend) => {
    for (const method of [...METHODS, 's4']) {
      const found = await objectsOn(backend, {
        epoch: '2031-01-01',
        years: 0.5,
        forces: KEPLER,
        integrator: { method },
        objects: ['burns', 'coasts'].map((id) => ({ id, a_km: 42164.17 })),
        changes: [{ date: '2031-03-01T07:00', delta_v_rtn_m_s: [0, 1, 0], ids: 'burns' }],
      });
      expect(found[0].a_km - 42164.17, method).toBeCloseTo(27.45, 1);
      expect(found[1].a_km, method).toBeCloseTo(42164.17, 1);
    }
  },
);

test.each(METHODS)('a change is the same as a second run from the state at its date: %s', async (method) => {
  const common = { forces: { degree: 4, solar_activity: 'mean' }, integrator: { method } };
  const orbit = { height_km: 500, i_deg: 60, mass_kg: 4, area_m2: 0.03 };
  const changes = [
    { days: 36.525, area_m2: 0.1, delta_v_rtn_m_s: [3, -20, 5] },
    { days: 36.525, mass_kg: 3 },
  ];
  const [whole] = await objectsOn('cpu', { ...common, epoch: '2030-01-01', years: 0.2, objects: [orbit], changes });
  const [half] = await objectsOn('cpu', { ...common, epoch: '2030-01-01', years: 0.1, objects: [orbit] });
  const [r, v] = [half.position_km, half.velocity_km_s];
  const cross = (a, b) => [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
  const axes = [r, cross(cross(r, v), r), cross(r, v)].map((axis) => axis.map((part) => part / Math.hypot(...axis)));
  const velocity_km_s = v.map((part, k) => part + (3 * axes[0][k] - 20 * axes[1][k] + 5 * axes[2][k]) / 1000);
  const objects = [{ position_km: r, velocity_km_s, mass_kg: 3, area_m2: 0.1 }];
  const [second] = await objectsOn('cpu', { ...common, epoch: half.epoch, years: 0.1, objects, output: { elements: 'mean' } });
  expect(second.mean.a_km).toBeLessThan(6845);
  expect(Math.abs((whole.mean ?? whole).a_km - (whole.mean ? second.mean : second).a_km)).toBeLessThan(0.5);
  expect(whole.min_perigee_height_km).toBeCloseTo(second.min_perigee_height_km, -0.5);
});

async function changeNothing(method) {
  const map = geoMap(2, 2, 1, {
    'integrator.method': method,
    'forces.shadow': 'none',
    indicators: ['megno', 'fli', 'sali', 'ranges'],
    regions: true,
  });
  const plain = await runOn('cpu', map);
  const changed = await runOn('cpu', { ...map, changes: [100, 200.3].map((days) => ({ days, delta_v_rtn_m_s: [0, 0, 0] })) });
  for (const name of ['megno', 'fli', 'max_eccentricity', 'range_resonant_angle_deg', 'in_geo_region_years'])
    for (const [k, value] of plain.columns[name].entries())
      expect(Math.abs(changed.columns[name][k] - value), name).toBeLessThan(0.02 * Math.abs(value) + 1e-3);
}

test.each(METHODS)('a change of nothing leaves the indicators and the visits as they were: %s', changeNothing);
slowTest('a change of nothing leaves a splitting as it was too', () => changeNothing('s4'));

test('the deviation across an impulse is the difference of two neighbours', async () => {
  const scenario = { years: 0.02, forces: KEPLER, deviation: 'full', changes: [{ days: 6.9, delta_v_rtn_m_s: [100, 400, 300] }] };
  const growthsOf = async (changes) => {
    const objects = [{ a_km: 20000, e: 0.3, i_deg: 30 }];
    const result = await runOn('cpu', { ...scenario, changes, objects, indicators: ['fli'], output: { sample: '1 y' } });
    const neighbours = await objectsOn('cpu', {
      ...scenario,
      changes,
      objects: [objects[0], { ...objects[0], a_km: 20000.001 }],
    });
    // By then the deviation lies along the track, as the neighbour does. Both count in the mean longitude, or nearly so.
    const [first, second] = neighbours.map((one) => one.raan_deg + one.argp_deg + one.mean_anomaly_deg);
    return [trackOf(result).at(-1).log_deviation, Math.log(Math.abs(Math.sin((first - second) * (Math.PI / 180))))];
  };
  const [kicked, free] = [await growthsOf(scenario.changes), await growthsOf(undefined)];
  expect(Math.abs(kicked[1] - free[1])).toBeGreaterThan(0.3);
  expect(kicked[0] - free[0]).toBeCloseTo(kicked[1] - free[1], 0.7);
});

onEveryBackend('a run with changes is extended to the bit, from before, at and after one', async (backend) => {
  for (const method of METHODS) {
    const out = scratch();
    const changes = [
      { days: 36.525, amr: 9 },
      { days: 100, delta_v_rtn_m_s: [0, 5, 0] },
    ];
    const map = geoMap(2, 2, 0.4, { 'integrator.method': method, changes, 'output.sample': '18.2625 d' });
    for (const years of [0.05, 0.1, 0.3]) await runOn(backend, { ...map, years }, { out, resume: true });
    expect(bitsOf(await runOn(backend, map, { out, resume: true }))).toEqual(bitsOf(await runOn(backend, map)));
  }
});

test.each(METHODS)('a deorbit burn brings an orbit down within the revolution: %s', async (method) => {
  const changes = [{ days: 10, delta_v_rtn_m_s: [0, -250, 0] }];
  const [found] = await objectsOn('simd', {
    years: 1,
    integrator: { method },
    objects: [{ height_km: 700, amr: 0.01 }],
    changes,
  });
  expect(found.status).toBe('reentered');
  expect((found.years * 365.25 - 10) * 1440).toSatisfy((minutes) => minutes > 20 && minutes < 50);
  expect(distance(found.position_km, [0, 0, 0])).toBeLessThan(6520);
});

test.each([
  [{ days: 1 }, /changes\[0\]: it changes nothing/],
  [{ amr: 1 }, /one of days and date/],
  [{ date: '1999-01-01', amr: 1 }, /before the epoch/],
  [{ days: 1, amr: 1, ids: 'x' }, /no object has the id "x"/],
  [{ days: 1, area_m2: 1 }, /mass_kg is missing/],
])('the change %j is refused', async (change, message) => {
  await expect(runOn('cpu', { years: 1, objects: [{ a_km: 9000 }], changes: [change] })).rejects.toThrow(message);
});

test('an impulse may end an orbit at once, but the averaged method refuses one that makes it escape', async () => {
  const statusAfter = async (speed, method) => {
    const changes = [{ days: 3, delta_v_rtn_m_s: [0, speed, 0] }];
    const scenario = { years: 0.02, forces: KEPLER, integrator: { method }, objects: [{ a_km: 42164 }], changes };
    return (await objectsOn('cpu', scenario))[0].status;
  };
  for (const method of METHODS) expect(await statusAfter(-3070, method), method).toBe('reentered');
  expect(await statusAfter(3000, 'direct')).toBe('escaped');
  await expect(statusAfter(3000, 'averaged')).rejects.toThrow('an impulse makes object-0 escape');
});

test('drag is on by default where an impulse can bring an orbit down to the air, and a later area is an area', async () => {
  const after = (speed) => ({
    years: 0.01,
    integrator: { method: 'averaged' },
    objects: [{ height_km: 2500, mass_kg: 100 }],
    changes: [{ days: 1, delta_v_rtn_m_s: [0, speed, 0], area_m2: 2 }],
  });
  const warnings = [];
  expect((await runOn('cpu', after(-520), { onWarning: (text) => warnings.push(text) })).scenario.forces.drag).toBe(true);
  expect(warnings).toEqual([]);
  expect((await runOn('cpu', after(-50))).scenario.forces.drag).toBe(false);
});

test('a disposal that leaves the GEO region by impulses is not blamed for having started there', async () => {
  const changes = [1, 1.5].map((days) => ({ days, delta_v_rtn_m_s: [0, 5.5, 0] }));
  const { study } = await runOn('cpu', { years: 0.01, forces: KEPLER, orbit: { a_km: 42164 }, disposal: {}, changes });
  expect(study.disposal.judgement.verdict).toBe('not known');
});
