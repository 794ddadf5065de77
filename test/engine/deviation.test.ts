import { expect } from 'vitest';
import { displaced } from '../../src/basics/elements.js';
import { surfaceOf } from '../../src/input/objects/surface.js';
import { NO_FILES } from '../../src/input/scenario/inputs.js';
import { planRun } from '../../src/input/scenario/plan.js';
import { firstDeviation } from '../../src/models/indicators/deviations.js';
import { deviceOf, onEveryAdapter, test } from '../support/machine.js';
import { observationsAt, propagatorOf } from '../support/propagating.js';
import { distance, EPOCH, KEPLER, objectsOn } from '../support/running.js';

/** The end of each orbit, and the deviation of the first. */
async function endsOf(backend, plan, starts, deviation) {
  const tracking = { ...plan.tracking, vectors: deviation ? 1 : 0 };
  const objects = starts.map((start) => ({
    ...start,
    surface: surfaceOf(plan.ensemble.member(0)),
    deviations: deviation && [deviation],
  }));
  const propagator = propagatorOf(await deviceOf(backend), { ...plan, tracking, end: plan.span }, objects);
  return (await observationsAt(propagator, plan.span)).map((end) =>
    deviation ? end.deviation().position.map((part) => part * Math.exp(end.growth[0])) : end.position,
  );
}

const RING = { a_km: 42164, e: 0.1, i_deg: 5, raan_deg: 40, argp_deg: 70, mean_anomaly_deg: 10 };
const LOW = { ...RING, a_km: 6900, e: 0.01, i_deg: 51 };
const EVERY_OPERATION = `1e-4 * normalize(velocity_km_s) * tanh(position_km.x / 4e4 + sin(days)) + 1e-4 * normalize(moon_km - position_km)
  + 1e-5 * vec3f(log(length(position_km)), cos(velocity_km_s.y), atan2(position_km.z, 1e4)) * select(2.0, 1.0, floor(amr) < 1)`;
// Each force, the same model without it, an orbit that feels it, and a span in years.
const CASES = [
  ['J2', { degree: 2, order: 0 }, {}, { ...RING, a_km: 9000 }, 0.01],
  ['the ellipticity of the equator', { degree: 2 }, { degree: 2, order: 0 }, RING, 0.5],
  ['a 20 x 20 field', { degree: 20 }, { degree: 2 }, { ...LOW, a_km: 6700 }, 0.003],
  ['the Sun', { sun: true }, {}, RING, 0.3],
  ['the Moon', { moon: true }, {}, RING, 0.3],
  ['radiation pressure', { shadow: 'none' }, { amr: 0 }, { ...RING, amr: 10 }, 0.3],
  ['the conical shadow', { shadow: 'conical' }, { shadow: 'none' }, { ...RING, amr: 10 }, 0.3],
  ['the cylindrical shadow', { shadow: 'cylindrical' }, { shadow: 'none' }, { ...RING, a_km: 12000, amr: 10 }, 0.02],
  [
    'a sampled shadow',
    { shadow: 'conical' },
    { shadow: 'none' },
    { ...RING, a_km: 12000, amr: 200 },
    0.005,
    { eclipses: 'sampled' },
  ],
  [
    "Montenbruck and Gill's shadow",
    { shadow: 'montenbruck-gill' },
    { shadow: 'none' },
    { ...RING, a_km: 12000, amr: 100 },
    0.005,
  ],
  ['the Moon and s6', { moon: true }, {}, { ...RING, a_km: 90000 }, 0.1, { method: 's6', step: '0.15 ut' }],
  ["the user's force", { custom: [{ acceleration_m_s2: EVERY_OPERATION }] }, {}, RING, 0.1],
  ["the user's force, averaged", { custom: [{ acceleration_m_s2: EVERY_OPERATION }] }, {}, RING, 0.1, { method: 'averaged' }],
  ['drag', { drag: true }, { drag: false }, { ...LOW, ballistic_m2_kg: 0.5 }, 0.01],
];

for (const [name, forces, { amr, ...without }, object, years, integrator] of CASES) {
  onEveryAdapter(`with ${name} alone, the deviation is the central difference of two f64 orbits`, async (backend) => {
    const [plan, bare] = [
      [forces, object],
      [without, { ...object, amr: amr ?? object.amr }],
    ].map(([used, one]) =>
      planRun(
        { integrator: { refinement: 3, ...integrator }, epoch: EPOCH, years, forces: { ...KEPLER, ...used }, objects: [one] },
        NO_FILES,
      ),
    );
    const start = plan.ensemble.member(0).state(0);
    const [deviation, nudge] = [firstDeviation(3)(start), 1e-7];
    const difference = async (model) => {
      const [after, before] = await endsOf(
        'cpu',
        model,
        [nudge, -nudge].map((k) => displaced(start, k, deviation)),
      );
      return after.map((part, k) => (part - before[k]) / (2 * nudge));
    };
    const [[scaled], wanted, unforced] = [
      await endsOf(backend, plan, [start], deviation),
      await difference(plan),
      await difference(bare),
    ];
    // The kernel starts by scaling the deviation to length 1, and a run of no length shows by how much.
    const [atStart] = await endsOf('cpu', { ...plan, span: 1e-9 }, [start], deviation);
    const carried = scaled.map((part) => (part * Math.hypot(...deviation.position)) / Math.hypot(...atStart));
    // The error is small beside what this force adds, so its share of the derivative cannot be missing.
    expect(distance(carried, wanted) / distance(wanted, unforced)).toBeLessThan(0.02);
    expect(distance(carried, wanted) / Math.hypot(...wanted)).toBeLessThan(1e-3);
  });
}

onEveryAdapter("a Kepler orbit's MEGNO is 2 after 100,000 revolutions", async (backend) => {
  const objects = [0, 0.3, 0.8].map((e) => ({ a_km: 42164, e, i_deg: 30 }));
  for (const { megno } of await objectsOn(backend, {
    years: 274,
    indicators: ['megno'],
    deviation: 'full',
    forces: KEPLER,
    objects,
  })) {
    expect(Math.abs(megno - 2)).toBeLessThan(0.05);
  }
});

test('the seed changes the first deviation, and not the class of a regular orbit', async () => {
  const scenario = { epoch: EPOCH, years: 30, indicators: ['megno'], forces: KEPLER, objects: [RING] };
  const [[first], [second]] = await Promise.all([1, 2].map((seed) => objectsOn('cpu', { ...scenario, seed })));
  expect(first.megno).not.toBe(second.megno);
  expect(first.megno).toBeCloseTo(second.megno, 1);
});
