import { join } from 'node:path';
import { expect } from 'vitest';
import { DAY, SPEED_KM_S, DU_KM, YEAR_DAYS } from '../../src/basics/constants.js';
import { displaced } from '../../src/basics/elements.js';
import { add, addScaled, scale, subtract, unit } from '../../src/basics/vector.js';
import { loadScenario } from '../../src/index.js';
import { integrateDirectly } from '../../src/models/cartesian/direct.js';
import { CIRCULAR_EPHEMERIS } from '../../src/models/ephemeris/circular.js';
import { NO_TRACKING } from '../../src/models/indicators/tracking.js';
import { integratorNamed } from '../../src/models/methods/table.js';
import { EMPTY_SPACE } from '../../src/models/systems/system.js';
import { deviceOf, onEveryAdapter, onEveryBackend, ROOT, test } from '../support/machine.js';
import { observationsAt, propagatorOf } from '../support/propagating.js';
import { distance, KEPLER, objectsOn, runOn } from '../support/running.js';

const ARRIVAL_DAY = 2;
const MODEL = { ...EMPTY_SPACE, moonGravity: true };

/** The start at J2000 of an orbit that is `km` from the Moon's centre two days later, and falls at `steepness`. */
function aimed(km, steepness) {
  const moon = CIRCULAR_EPHEMERIS.moon(ARRIVAL_DAY);
  const moonVelocity = scale(
    500 / DAY,
    subtract(CIRCULAR_EPHEMERIS.moon(ARRIVAL_DAY + 1e-3), CIRCULAR_EPHEMERIS.moon(ARRIVAL_DAY - 1e-3)),
  );
  // On the near side, and against the Moon's motion, so that the orbit came from one that is bound to the Earth.
  const up = scale(-1, unit(moon));
  const level = scale(-1, unit(moonVelocity));
  const heading = addScaled(scale(Math.cos(steepness), level), -Math.sin(steepness), up);
  const speed = Math.sqrt(0.7 + (2 * 4902.8) / km) / SPEED_KM_S;
  const arrival = { position: addScaled(moon, km / DU_KM, up), velocity: add(moonVelocity, scale(speed, heading)) };
  const { position, velocity } = integrateDirectly(
    MODEL,
    { radiation: 0, ballistic: 0 },
    arrival,
    ARRIVAL_DAY,
    -ARRIVAL_DAY * DAY,
  );
  return { position_km: scale(DU_KM, position), velocity_km_s: scale(SPEED_KM_S, velocity) };
}

onEveryAdapter('an orbit that hits the Moon ends on its surface, and one that misses does not', async (backend) => {
  const objects = [aimed(1737.4, 1), aimed(1737.4, 0.6), aimed(1737.4, 0.2), aimed(2200, 0)];
  const scenario = { epoch: '2000-01-01T12:00 TT', years: 3 / YEAR_DAYS, forces: { ...KEPLER, moon: true }, objects };
  const found = await objectsOn(backend, scenario);
  expect(found.map(({ status }) => status === 'moon_impact')).toEqual([true, true, true, false]);
  for (const { years, position_km } of found.slice(0, 3)) {
    expect(years * YEAR_DAYS).toBeCloseTo(ARRIVAL_DAY, 2);
    expect(distance(position_km, scale(DU_KM, CIRCULAR_EPHEMERIS.moon(years * YEAR_DAYS)))).toBeCloseTo(1737.4, 0);
  }
  expect(found.map((object) => object.min_moon_distance_km)).toEqual(
    [1737.4, 1737.4, 1737.4, 2200].map((km) => expect.closeTo(km, -2)),
  );
  expect(found.map((object) => object.unresolved_flyby)).toEqual([0, 0, 0, 1]);
  const [justBefore] = await objectsOn(backend, { ...scenario, years: 1.995 / YEAR_DAYS });
  expect(justBefore.status).toBe('ok');
});

/** In a flyby at 9,000 km, and for the moment too fast for the Earth to hold. */
function passing() {
  const moon = CIRCULAR_EPHEMERIS.moon(0);
  const moonVelocity = scale(500 / DAY, subtract(CIRCULAR_EPHEMERIS.moon(1e-3), CIRCULAR_EPHEMERIS.moon(-1e-3)));
  return {
    position: addScaled(moon, 9000 / DU_KM, unit(moon)),
    velocity: addScaled(moonVelocity, 1.1 / SPEED_KM_S, unit(moonVelocity)),
  };
}

for (const method of ['direct', 's4'])
  onEveryBackend(`an orbit that starts unbound in a flyby follows an independent integration, by ${method}`, async (backend) => {
    const start = passing();
    const scenario = {
      epoch: '2000-01-01T12:00 TT',
      years: 4 / YEAR_DAYS,
      indicators: ['lyapunov'],
      integrator: { method },
      forces: { ...KEPLER, moon: true },
      objects: [{ position_km: scale(DU_KM, start.position), velocity_km_s: scale(SPEED_KM_S, start.velocity) }],
    };
    const [object] = await objectsOn(backend, scenario);
    const { position } = integrateDirectly(MODEL, { radiation: 0, ballistic: 0 }, start, 0, 4 * DAY);
    expect([object.status, object.start_e > 1]).toEqual(['ok', true]);
    expect(distance(object.position_km, scale(DU_KM, position))).toBeLessThan(20);
    expect(object.min_moon_distance_km).toBeCloseTo(9000, -2);
  });

test('the deviation follows a neighbour through a flyby in which the orbit is unbound', async () => {
  const start = { ...passing(), surface: { radiation: 0, ballistic: 0 } };
  const deviation = { position: [0.3, -0.2, 0.1], velocity: [0.02, 0.05, -0.04] };
  const tracking = { ...NO_TRACKING, vectors: 1 };
  const integrator = integratorNamed('direct');
  const settings = { model: MODEL, integrator, clock: { epoch: 0, direction: 1 }, tracking, end: 20 };
  const objects = [0, 1e-6, -1e-6].map((step) => ({ ...start, ...displaced(start, step, deviation), deviations: [deviation] }));
  const [seen, after, before] = await observationsAt(propagatorOf(await deviceOf('cpu'), settings, objects), 20);
  expect(distance(unit(seen.deviation().position), unit(subtract(after.position, before.position)))).toBeLessThan(1e-3);
});

onEveryBackend('orbits whose a passes 900,000 km near the Moon neither escape nor end as invalid', async (backend) => {
  const objects = await objectsOn(backend, loadScenario(join(ROOT, 'test', 'inputs', 'lunar-flyby.toml')));
  expect(objects.map(({ status }) => status)).toEqual(['ok', 'ok']);
  expect(objects[0].min_moon_distance_km).toBeCloseTo(8657, -3);
});

test('the extremes leave out the osculating orbit of a flyby in which the run starts or ends', async () => {
  const forces = { ...KEPLER, moon: true };
  const from = async (epoch, { position, velocity }) => {
    const objects = [{ position_km: scale(DU_KM, position), velocity_km_s: scale(SPEED_KM_S, velocity) }];
    return (await objectsOn('cpu', { epoch, years: 4 / YEAR_DAYS, forces, objects }))[0];
  };
  const ending = await from(
    '1999-12-28T12:00 TT',
    integrateDirectly(MODEL, { radiation: 0, ballistic: 0 }, passing(), 0, -4 * DAY),
  );
  const starting = await from('2000-01-01T12:00 TT', passing());
  expect([ending.e > 1, ending.max_eccentricity < 1]).toEqual([true, true]);
  expect(starting.max_eccentricity).toBeLessThan(starting.start_e);
});

test('a cislunar orbit gets the full deviation', async () => {
  const deviationAt = async (a_km) =>
    (await runOn('cpu', { years: 0.01, indicators: ['fli'], objects: [{ a_km }] })).scenario.deviation;
  expect([await deviationAt(240_000), await deviationAt(67_000)]).toEqual(['full', 'slow']);
});
