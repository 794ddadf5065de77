import { expect } from 'vitest';
import { onEveryAdapter, test } from '../support/machine.js';
import { distance, EPOCH, objectsOn, runOn } from '../support/running.js';

const FORCES = { sky: 'circular' };
const MIXED = [
  { id: 'ring', a_km: 42164, e: 0.002, amr: 5 },
  { id: 'transfer', a_km: 24700, e: 0.72, i_deg: 7, amr: 0.1 },
  { id: 'foil', a_km: 42164, amr: 30 },
  { id: 'medium', a_km: 26560, i_deg: 55 },
];

for (const count of [1, 63, 65]) {
  onEveryAdapter(`an ensemble of ${count} is computed to the last orbit`, async (backend) => {
    const objects = Array.from({ length: count }, () => ({ a_km: 42164, amr: 5 }));
    const found = await objectsOn(backend, { epoch: EPOCH, years: 0.1, forces: FORCES, objects });
    expect(found).toHaveLength(count);
    expect(found[0].e).toBeGreaterThan(0.01);
    for (const { position_km } of found) expect(position_km).toEqual(found[0].position_km);
  });
}

onEveryAdapter('a result depends neither on the submits, nor on samples, nor on the neighbours', async (backend) => {
  // Left to itself, drag would be on only beside the transfer orbit, and two kernels may round differently.
  // The default deviation hangs on the neighbours too.
  const scenario = {
    epoch: EPOCH,
    years: 0.4,
    indicators: ['megno'],
    deviation: 'full',
    forces: { ...FORCES, drag: true },
    objects: MIXED,
  };
  const whole = await objectsOn(backend, scenario);
  expect(await objectsOn(backend, scenario, { submitSeconds: 1e-4 })).toEqual(whole);
  expect(await objectsOn(backend, { ...scenario, output: { sample: '17 d' } })).toEqual(whole);
  for (const [i, object] of MIXED.entries())
    expect(await objectsOn(backend, { ...scenario, objects: [object] })).toEqual([whole[i]]);
});

onEveryAdapter('the orbit is the same with MEGNO on or off', async (backend) => {
  // In three years, f32's rounding alone moves the foil by anything from 0.05 to 5 km, so there f32 could pass only by chance.
  const years = backend === 'cpu' ? 3 : 0.5;
  const [on, off] = await Promise.all(
    [['megno'], []].map((indicators) => objectsOn(backend, { epoch: EPOCH, years, indicators, forces: FORCES, objects: MIXED })),
  );
  // WGSL lets a compiler round the two kernels differently. In f64 we are the compiler.
  for (const [i, { position_km }] of on.entries())
    expect(distance(position_km, off[i].position_km)).toBeLessThanOrEqual(backend === 'cpu' ? 0 : 1);
  expect(off[0].megno).toBeNull();
});

onEveryAdapter('an orbit that ends has its status, its time and no MEGNO', async (backend) => {
  const objects = [
    { id: 'falls', a_km: 42164, amr: 100 },
    { id: 'leaves', a_km: 850000, e: 0.7, mean_anomaly_deg: 20 },
    { id: 'hyperbolic', position_km: [42164, 0, 0], velocity_km_s: [0, 6, 0] },
  ];
  const found = await objectsOn(backend, { epoch: EPOCH, years: 5, indicators: ['megno'], forces: FORCES, objects });
  expect(found.map(({ status, megno }) => [status, megno])).toEqual([
    ['reentered', null],
    ['escaped', null],
    ['escaped', null],
  ]);
  expect(Math.hypot(...found[0].position_km)).toBeCloseTo(6378.1363 + 120, 1);
  expect(found[0].years).toBeGreaterThan(0.05);
  expect(found[0].years).toBeLessThan(1);
  expect(found[2].years).toBe(0);
});

test('objects with epochs of their own are carried to the common one', async () => {
  const scenario = { epoch: EPOCH, forces: FORCES };
  const [later] = await objectsOn('cpu', { ...scenario, years: 0.2, objects: [MIXED[0]] });
  const { position_km, velocity_km_s, epoch, amr } = later;
  const [back] = await objectsOn('cpu', { ...scenario, years: 0, objects: [{ position_km, velocity_km_s, epoch, amr }] });
  expect(distance(back.position_km, [42164 * 0.998, 0, 0])).toBeLessThan(0.1);
});

test('jobs grow although the real steps are far shorter than the likely ones', async () => {
  // Watching the regions caps the secular step at 90 days, which the likely step leaves out.
  const objects = Array.from({ length: 2000 }, (_, k) => ({ a_km: 29600, e: 0.01, i_deg: 63 + k / 1000, elements: 'mean' }));
  const scenario = {
    years: 150,
    regions: true,
    forces: { ...FORCES, degree: 2, order: 0 },
    integrator: { method: 'secular' },
    objects,
  };
  expect((await runOn('simd', scenario, { submitSeconds: 60 })).timing.submits).toBeLessThan(1000);
});
