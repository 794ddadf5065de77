import { expect } from 'vitest';
import { DAY, EARTH_RADIUS, GM_MOON, GM_SUN, DU_KM, YEAR } from '../../src/basics/constants.js';
import { stateOf } from '../../src/basics/elements.js';
import { addScaled, norm, scale, subtract } from '../../src/basics/vector.js';
import { extrapolate } from '../../src/models/cartesian/extrapolation.js';
import { CIRCULAR_EPHEMERIS } from '../../src/models/ephemeris/circular.js';
import { onEveryBackend, test } from '../support/machine.js';
import { distance, KEPLER, objectsOn, runOn } from '../support/running.js';

const YEARS = 0.01;
const LOVE_NUMBER = 0.3;
const SCENARIO = { epoch: '2000-01-01T12:00 TT', years: YEARS, objects: [{ a_km: 7200, e: 0.05, i_deg: 50 }] };

/** The unnormalised Legendre functions of degree 2 at a place, and its longitude. */
function harmonicsAt([x, y, z]) {
  const sine = z / Math.hypot(x, y, z);
  const cosine = Math.sqrt(1 - sine * sine);
  return { legendre: [1.5 * sine * sine - 0.5, 3 * sine * cosine, 3 * cosine * cosine], longitude: Math.atan2(y, x) };
}

/** As changes of the coefficients of degree 2, order by order. The shader goes by one angle. */
function tidalPotential(position, day) {
  const here = harmonicsAt(position);
  let potential = 0;
  for (const [mass, body] of [
    [GM_MOON, CIRCULAR_EPHEMERIS.moon(day)],
    [GM_SUN, CIRCULAR_EPHEMERIS.sun(day)],
  ]) {
    const there = harmonicsAt(body);
    for (const [order, weight] of [1, 1 / 3, 1 / 12].entries()) {
      const coefficient = LOVE_NUMBER * weight * mass * (EARTH_RADIUS / norm(body)) ** 3 * there.legendre[order];
      potential += coefficient * here.legendre[order] * Math.cos(order * (here.longitude - there.longitude));
    }
  }
  return (potential * EARTH_RADIUS ** 2) / norm(position) ** 3;
}

function endOfOrbit(tidalShare) {
  const start = stateOf({ a: 7200 / DU_KM, e: 0.05, i: (50 * Math.PI) / 180, node: 0, perigee: 0, meanAnomaly: 0 });
  const derivative = (time, y) => {
    const position = y.slice(0, 3);
    const at = (k, step) => tidalPotential(position.with(k, position[k] + step), time / DAY);
    const gradient = [0, 1, 2].map((k) => (at(k, 1e-5) - at(k, -1e-5)) / 2e-5);
    return [...y.slice(3), ...addScaled(scale(-1 / norm(position) ** 3, position), tidalShare, gradient)];
  };
  const end = extrapolate(derivative, [...start.position, ...start.velocity], 0, YEARS * YEAR, {
    tolerance: 1e-13,
    longestStep: () => 0.1,
  });
  return scale(DU_KM, end.slice(0, 3));
}

onEveryBackend('solid tides move a low orbit as the changes of the coefficients of degree 2 do', async (backend) => {
  const wanted = subtract(endOfOrbit(1), endOfOrbit(0));
  const [[on], [off]] = await Promise.all(
    [LOVE_NUMBER, 0].map((love_number) =>
      objectsOn(backend, { ...SCENARIO, forces: { ...KEPLER, solid_tides: true, love_number } }),
    ),
  );
  expect(norm(wanted)).toBeGreaterThan(0.02);
  expect(distance(subtract(on.position_km, off.position_km), wanted) / norm(wanted)).toBeLessThan(
    backend === 'cpu' ? 0.001 : 0.05,
  );
});

test('they are off by default, and join the fingerprint only when they are on', async () => {
  const fingerprintWith = async (forces) => (await runOn('cpu', { ...SCENARIO, years: 0, forces })).fingerprint;
  expect(await fingerprintWith({ love_number: 0.2 })).toBe(await fingerprintWith({}));
  expect(await fingerprintWith({ solid_tides: true })).not.toBe(await fingerprintWith({}));
});
