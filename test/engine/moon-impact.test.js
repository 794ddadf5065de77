import { expect } from 'vitest';
import { DAY, SPEED_KM_S, UD_KM, YEAR_DAYS } from '../../dist/basics/constants.js';
import { add, addScaled, scale, subtract, unit } from '../../dist/basics/vector.js';
import { integrateDirectly } from '../../dist/models/cartesian/direct.js';
import { CIRCULAR_EPHEMERIS } from '../../dist/models/ephemeris/circular.js';
import { EMPTY_SPACE } from '../../dist/models/systems/system.js';
import { onEveryAdapter } from '../support/machine.js';
import { distance, KEPLER, objectsOn } from '../support/running.js';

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
  const arrival = { position: addScaled(moon, km / UD_KM, up), velocity: add(moonVelocity, scale(speed, heading)) };
  const { position, velocity } = integrateDirectly(
    MODEL,
    { radiation: 0, ballistic: 0 },
    arrival,
    ARRIVAL_DAY,
    -ARRIVAL_DAY * DAY,
  );
  return { position_km: scale(UD_KM, position), velocity_km_s: scale(SPEED_KM_S, velocity) };
}

onEveryAdapter('an orbit that hits the Moon ends on its surface, and one that misses does not', async (backend) => {
  const objects = [aimed(1737.4, 1), aimed(1737.4, 0.6), aimed(1737.4, 0.2), aimed(2200, 0)];
  const scenario = { epoch: '2000-01-01T12:00 TT', years: 3 / YEAR_DAYS, forces: { ...KEPLER, moon: true }, objects };
  const found = await objectsOn(backend, scenario);
  expect(found.map(({ status }) => status === 'moon_impact')).toEqual([true, true, true, false]);
  for (const { years, position_km } of found.slice(0, 3)) {
    expect(years * YEAR_DAYS).toBeCloseTo(ARRIVAL_DAY, 2);
    expect(distance(position_km, scale(UD_KM, CIRCULAR_EPHEMERIS.moon(years * YEAR_DAYS)))).toBeCloseTo(1737.4, 0);
  }
  const [justBefore] = await objectsOn(backend, { ...scenario, years: 1.995 / YEAR_DAYS });
  expect(justBefore.status).toBe('ok');
});
