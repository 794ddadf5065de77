import fc from 'fast-check';
import { integratorNamed } from '../../src/models/methods/table.js';
import { expect } from 'vitest';
import { AU, DEGREE, EARTH_RADIUS, DU_KM, YEAR_DAYS } from '../../src/basics/constants.js';
import { stateOf } from '../../src/basics/elements.js';
import { cross, dot, norm, subtract, unit } from '../../src/basics/vector.js';
import { extrapolate } from '../../src/models/cartesian/extrapolation.js';
import { shadowDepth } from '../../src/models/cartesian/shadow.js';
import { ANALYTIC_EPHEMERIS } from '../../src/models/ephemeris/analytic.js';
import { CIRCULAR_EPHEMERIS } from '../../src/models/ephemeris/circular.js';
import { REAL_EPHEMERIS } from '../../src/models/ephemeris/real.js';
import { NO_TRACKING } from '../../src/models/indicators/tracking.js';
import { SCHEMES, withCorrector } from '../../src/models/integration/schemes.js';
import { integrateAveraged, meanOrbitOf, sunlitMeanOrbit } from '../../src/models/theory/averaged.js';
import { shadowCrossings } from '../../src/models/theory/escobal.js';
import { averagedTrack, starkMotion, sunlightAt, switchedTrack, trackOf } from '../../src/index.js';
import { deviceOf, onEveryBackend, slowTest, test } from '../support/machine.js';
import { observationsAt, propagatorOf } from '../support/propagating.js';
import { distance, EPOCH, KEPLER, objectsOn, runOn } from '../support/running.js';

const between = (least, greatest) => fc.integer({ min: 0, max: 1e6 }).map((k) => least + ((greatest - least) * k) / 1e6);

test.each([
  [
    [1, 0, 0],
    [0, 1, 0],
    [-0.091432, -1.0481274, 0.0641685],
  ],
  [
    [1, 0, 1],
    [-1, 0, 1],
    [-88.1061971, 0, 271.6666075],
  ],
  [
    [1, 0, 1],
    [0, 0.3, 1],
    [-23.0268691, 13.9420174, 264.9506567],
  ],
])('the Stark problem from %j, %j', (position, velocity, wanted) => {
  expect(distance(starkMotion({ position, velocity }, 0.05, 100).position, wanted)).toBeLessThan(2e-7);
});

test('the Stark solution agrees with a numerical one, bounded or not, in a plane or not, in both directions', () => {
  const speed = between(-1.1, 1.1);
  const property = fc.property(
    between(0.7, 3),
    between(-3, 3),
    speed,
    fc.oneof(fc.constant(0), between(0.1, 1)),
    speed,
    between(0.005, 0.2),
    between(-12, 12),
    (x, z, u, v, w, force, time) => {
      fc.pre(Math.hypot(v, x * w - z * u) > 0.2);
      const derivative = (_, y) => [
        ...y.slice(3),
        ...[0, 1, 2].map((k) => (k === 2 ? force : 0) - y[k] / Math.hypot(...y.slice(0, 3)) ** 3),
      ];
      const { position, velocity } = starkMotion({ position: [x, 0, z], velocity: [u, v, w] }, force, time);
      expect(
        distance([...position, ...velocity], extrapolate(derivative, [x, 0, z, u, v, w], 0, time, { tolerance: 1e-13 })),
      ).toBeLessThan(1e-6);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
});

onEveryBackend("the kick follows Stark's bounded orbit", async (backend) => {
  // Sunlight from so far off is a constant force.
  const far = 1e8;
  const ephemeris = { ...CIRCULAR_EPHEMERIS, sun: () => [0, 0, -far] };
  const model = {
    field: { degree: 0, order: 0, radius: 1 },
    radiation: true,
    sunGravity: false,
    moonGravity: false,
    shadow: 'none',
    shadowSharpness: 8,
    ephemeris,
  };
  const start = { position: [1, 0, 0], velocity: [0, 1, 0] };
  for (const [scheme, step] of [
    [withCorrector(SCHEMES.saba4), 0.1],
    [SCHEMES.s6, 0.02],
  ]) {
    const plan = {
      model,
      integrator: { ...integratorNamed('direct', step), scheme },
      clock: { epoch: 0, direction: 1 },
      tracking: NO_TRACKING,
      end: 100,
    };
    const surface = { radiation: 0.05 * far ** 2, ballistic: 0 };
    const propagator = propagatorOf(await deviceOf(backend), plan, [{ ...start, surface }]);
    const [end] = await observationsAt(propagator, 100);
    expect(distance(end.position, starkMotion(start, 0.05, 100).position)).toBeLessThan(backend === 'cpu' ? 5e-7 : 5e-5);
  }
});

test("Escobal's quartic finds the shadow's edges, and misses no eclipse", () => {
  const angle = between(0, 6.28);
  let eclipses = 0;
  const property = fc.property(
    between(0.16, 0.5),
    fc.oneof(fc.constant(0), between(0, 0.8)),
    between(0, 3.14),
    angle,
    angle,
    angle,
    (least, e, i, node, perigee, meanAnomaly) => {
      const elements = { a: least / (1 - e), e, i, node, perigee };
      const [sun, at] = [[AU, 0, 0], (time) => stateOf({ ...elements, meanAnomaly: meanAnomaly + time / elements.a ** 1.5 })];
      const crossings = shadowCrossings(at(0), sun);
      eclipses += Number(Boolean(crossings));
      for (const [k, { wait, position }] of (crossings ?? []).entries()) {
        expect(distance(at(wait).position, position)).toBeLessThan(1e-9);
        expect(Math.hypot(position[1], position[2])).toBeCloseTo(EARTH_RADIUS, 9);
        expect(shadowDepth(at(wait + 1e-6).position, sun) > 0).toBe(k === 1);
      }
      for (let k = 0; !crossings && k < 500; k++)
        expect(shadowDepth(at(0.0126 * k * elements.a ** 1.5).position, sun)).toBeGreaterThan(0);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 100 });
  expect(eclipses).toBeGreaterThan(20);
});

test.each(['cylindrical', 'conical', 'montenbruck-gill'])(
  'the %s function goes from 0 to 1, through about a half at the edge',
  (shadow) => {
    const at = (km) => sunlightAt(shadow, [-41680, 6378.1363 + km, 0], [AU * DU_KM, 0, 0]);
    expect(at(-400)).toBeLessThan(1e-6);
    expect(at(400)).toBeGreaterThan(1 - 1e-6);
    expect(Math.abs((at(-0.1) + at(0.1)) / 2 - 0.5)).toBeLessThan(0.01);
  },
);

const pushed = (shadow, years, sample, amr = 20) => ({
  epoch: EPOCH,
  years,
  forces: { ...KEPLER, shadow },
  objects: [{ a_km: 42164.14, amr }],
  output: { sample },
});

test('the switched reference agrees with the engine over a season of eclipses', async () => {
  const [[shaded], [lit]] = await Promise.all(
    ['cylindrical', 'none'].map((shadow) => objectsOn('cpu', pushed(shadow, 0.25, '1 y'))),
  );
  expect(distance(lit.position_km, shaded.position_km)).toBeGreaterThan(1000);
  expect(distance(switchedTrack(pushed('cylindrical', 0.25, '1 y')).at(-1).position_km, shaded.position_km)).toBeLessThan(2);
});

test.each(['none', 'cylindrical'])(
  'with the shadow %s, the averaged model follows the full one from e = i = 0',
  async (shadow) => {
    const scenario = pushed(shadow, 15, '100 d', 5);
    const [full, mean] = [trackOf(await runOn('cpu', scenario)), averagedTrack(scenario)];
    for (const [k, { a_km, e, i_deg }] of mean.entries()) {
      // What is left is the wobble within a revolution.
      expect(Math.abs(a_km - full[k].a_km)).toBeLessThan(20);
      expect(Math.abs(e - full[k].e)).toBeLessThan(1e-3);
      expect(Math.abs(i_deg - full[k].i_deg)).toBeLessThan(0.02);
    }
    expect(mean.at(-1).i_deg).toBeGreaterThan(2);
  },
);

slowTest('the averaged model has what each season of eclipses does to a', async () => {
  const monthly = (track) =>
    Array.from({ length: 24 }, (_, k) => track.slice(100 * k, 100 * k + 100).reduce((sum, { a_km }) => sum + a_km / 100, 0));
  const [shaded, lit] = await Promise.all(
    ['cylindrical', 'none'].map(async (shadow) => monthly(trackOf(await runOn('cpu', pushed(shadow, 2, '0.3 d'))))),
  );
  const changes = monthly(averagedTrack(pushed('cylindrical', 2, '0.3 d'))).map((a) => a - 42164.14);
  expect(Math.max(...changes.map(Math.abs))).toBeGreaterThan(30);
  for (const [k, change] of changes.entries()) expect(Math.abs(shaded[k] - lit[k] - change)).toBeLessThan(2);
});

test('the closed form of the sunlit average solves its equations', () => {
  const start = meanOrbitOf(stateOf({ a: 1.2, e: 0.3, i: 1, node: 2, perigee: 3, meanAnomaly: 0 }));
  const [closed, stepped] = [
    sunlitMeanOrbit(5000, start, 40, 9000),
    integrateAveraged(CIRCULAR_EPHEMERIS, 5000, false, start, 40, 9000),
  ];
  expect(distance(Object.values(closed).flat(), Object.values(stepped).flat())).toBeLessThan(1e-7);
});

test('with no shadow, the daily wobble of a does not pass for a swing', async () => {
  // Some of these periods nearly divide the time between the host's looks.
  const objects = Array.from({ length: 12 }, (_, k) => ({ a_km: 42150 + 1.8 * k, amr: 5 }));
  const found = await objectsOn('cpu', { ...pushed('none', 150), objects, indicators: ['swing'], regions: false });
  expect(Math.max(...found.map(({ swing_amplitude_km }) => swing_amplitude_km ?? 0))).toBeLessThan(1);
});

test('the analytic Sun and Moon are near the real ones today, and sane for 50,000 years', () => {
  const apart = (a, b) => norm(subtract(unit(a), unit(b))) / DEGREE;
  for (let day = -20000; day < 20000; day += 97.3) {
    expect(apart(ANALYTIC_EPHEMERIS.sun(day), REAL_EPHEMERIS.sun(day))).toBeLessThan(0.02);
    expect(apart(ANALYTIC_EPHEMERIS.moon(day), REAL_EPHEMERIS.moon(day))).toBeLessThan(0.2);
    expect(Math.abs(norm(ANALYTIC_EPHEMERIS.moon(day)) / norm(REAL_EPHEMERIS.moon(day)) - 1)).toBeLessThan(0.002);
  }
  const pole = unit(cross(ANALYTIC_EPHEMERIS.sun(0), ANALYTIC_EPHEMERIS.sun(90)));
  for (let day = -50000 * YEAR_DAYS; day < 50000 * YEAR_DAYS; day += 20011.7) {
    expect(Math.abs(norm(ANALYTIC_EPHEMERIS.sun(day)) / AU - 1)).toBeLessThan(0.017);
    expect(Math.abs(norm(ANALYTIC_EPHEMERIS.moon(day)) * DU_KM - 381500)).toBeLessThan(26000);
    expect(Math.abs(dot(unit(ANALYTIC_EPHEMERIS.moon(day)), pole))).toBeLessThan(Math.sin(5.5 * DEGREE));
  }
});
