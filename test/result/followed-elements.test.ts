import { describe, expect } from 'vitest';
import { fieldOf, trackOf, withOverrides } from '../../src/index.js';
import { onEveryBackend, slowTest, test } from '../support/machine.js';
import { bitsOf, inputScenario, objectsOn, preset, runOn, scratch, withWarnings } from '../support/running.js';

const [MU, RADIUS, J2, YEAR] = [398600.4415, 6378.1363, 1.0826267e-3, 365.25 * 86400];
const RADIANS = Math.PI / 180;
const J2_ALONE = { degree: 2, order: 0, sun: false, moon: false, sky: 'circular' };
const METHODS = ['direct', 'averaged', 'secular'];

/** In degrees a year, to first order. */
function ratesByJ2({ a_km, e, i_deg }) {
  const rate = (0.75 * J2 * Math.sqrt(MU / a_km ** 3) * (RADIUS / (a_km * (1 - e * e))) ** 2 * YEAR) / RADIANS;
  const cosine = Math.cos(i_deg * RADIANS);
  return [-2 * rate * cosine, rate * (5 * cosine * cosine - 1)];
}

describe('frequencies', () => {
  const objects = [
    { a_km: 19000, e: 0.1, i_deg: 50, raan_deg: 10, argp_deg: 200 },
    { a_km: 12000, e: 0.3, i_deg: 120, raan_deg: 300, argp_deg: 20 },
    { a_km: 15000, e: 0.05, i_deg: 8 },
  ].map((keys) => ({ ...keys, elements: 'mean' }));
  const scenario = (method, years) => ({
    epoch: '2020-01-01',
    years,
    indicators: ['frequencies'],
    forces: J2_ALONE,
    integrator: { method },
    objects,
  });

  onEveryBackend("hold J2's closed form by every method, forwards and backwards", async (backend) => {
    for (const [method, years] of [...METHODS.map((name) => [name, 20]), ['direct', -20], ['secular', -300]])
      for (const [k, found] of (await objectsOn(backend, scenario(method, years))).entries()) {
        const [node, perigee] = ratesByJ2(objects[k]);
        expect(found.node_rate_deg_year / node, `${method} ${k}`).toBeCloseTo(1, 2.5);
        expect(found.perigee_rate_deg_year / perigee, `${method} ${k}`).toBeCloseTo(1, 2.3);
        expect(found.frequency_drift).toBeLessThan(1e-4);
      }
  });

  test.each(METHODS)('are not given for an undefined angle or a short span: %s', async (method) => {
    const odd = [
      { a_km: 15000, e: 0, i_deg: 30 },
      { a_km: 15000, e: 0.2, i_deg: 0 },
      { a_km: 42000, e: 0.2, i_deg: 30 },
    ].map((keys) => ({ ...keys, elements: 'mean' }));
    const { columns, warnings } = await withWarnings((options) =>
      runOn('simd', { ...scenario(method, 8), objects: odd }, options),
    );
    expect(Array.from(columns.node_rate_deg_year, Number.isNaN)).toEqual([false, true, true]);
    expect([...columns.perigee_rate_deg_year, ...columns.frequency_drift].every(Number.isNaN)).toBe(true);
    expect(warnings).toMatch(/no frequency_drift for 3 orbits/);
  });

  slowTest('resume after a stop to the bit, and refuse to be extended', async () => {
    const out = scratch();
    const both = { ...scenario('direct', 60), indicators: ['frequencies', 'ranges', 'megno'] };
    const stop = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0.2 && stop.abort();
    await expect(runOn('simd', both, { out, signal: stop.signal, onProgress, submitSeconds: 0.002 })).rejects.toThrow();
    expect(bitsOf(await runOn('simd', both, { out, resume: true }))).toEqual(bitsOf(await runOn('simd', both)));
    await expect(runOn('simd', { ...both, years: 70 }, { out, resume: true })).rejects.toThrow(/years was 60, and is now 70/);
  });
});

describe('ranges', () => {
  test.each(['direct', 'averaged'])('of a libration about the stable longitude are those of a pendulum: %s', async (method) => {
    // EGM96's C22 and S22 put that longitude at 75.071°, and make J22 = 1.8154e-6.
    const [axis, j22] = [42164.17, 1.8154e-6];
    const amplitudes = [10, 40, 80];
    const found = await objectsOn('simd', {
      epoch: '2031-03-04',
      years: 6,
      indicators: ['ranges'],
      forces: { ...J2_ALONE, degree: undefined, order: undefined, harmonics: [[2, 2]] },
      integrator: { method },
      objects: amplitudes.map((amplitude) => ({ a_km: axis, resonant_angle_deg: 75.071 + amplitude, elements: 'mean' })),
    });
    for (const [k, amplitude] of amplitudes.entries()) {
      expect(found[k].range_resonant_angle_deg).toBeCloseTo(2 * amplitude, 0);
      expect((found[k].min_resonant_angle_deg + found[k].max_resonant_angle_deg) / 2).toBeCloseTo(75.071, 1);
      const width = 8 * RADIUS * Math.sqrt(j22) * Math.sin(amplitude * RADIANS);
      expect(found[k].range_a_km / width).toBeCloseTo(1, 1.5);
    }
  });

  test.each(METHODS)("of e and i are those of Kozai's cycle: %s", async (method) => {
    const inclinations = [45, 55, 65];
    const found = await objectsOn('simd', {
      epoch: '2040-05-01',
      years: 120,
      indicators: ['ranges'],
      frame: 'ecliptic',
      forces: { degree: 0, sun: false, sky: 'circular', moon_inclination_deg: 0 },
      integrator: { method },
      objects: inclinations.map((i_deg) => ({ a_km: 50000, e: 0.05, i_deg, argp_deg: 90, elements: 'mean' })),
    });
    for (const [k, i] of inclinations.entries()) {
      // The Moon's next tide, at (a / a')², shifts these by a hundredth or two.
      expect(found[k].range_e).toBeCloseTo(Math.sqrt(1 - (5 / 3) * Math.cos(i * RADIANS) ** 2) - 0.05, 1.1);
      expect(found[k].max_i_deg).toBeCloseTo(i, 0);
      expect(found[k].min_i_deg).toBeCloseTo(39.2, -0.5);
      expect(found[k].range_resonant_angle_deg).toBeNull();
    }
  });

  onEveryBackend('are those of a dense history, in every frame and with the Moon', async (backend) => {
    const cases = [
      ['ecliptic', 'direct', { a_km: 242000, e: 0.4, i_deg: 20, raan_deg: 40, resonance: 'moon 2:1', resonant_angle_deg: 30 }],
      ['gcrf', 'saba3', { a_km: 42170, e: 0.1, i_deg: 10, resonant_angle_deg: 100 }],
      ['gcrf', 's4', { a_km: 42400, e: 0.1, i_deg: 10, resonant_angle_deg: 100 }],
      ['equator-of-date', 'averaged', { a_km: 26565, e: 0.3, i_deg: 55, resonance: '2:1', resonant_angle_deg: 120 }],
    ];
    for (const [frame, method, orbit] of cases) {
      const given = { epoch: '2150-01-01', years: 1, frame, indicators: ['ranges'], integrator: { method }, objects: [orbit] };
      const result = await runOn(backend, { ...given, output: { sample: '0.37 d' } });
      const track = trackOf(result);
      expect(track[0].resonant_angle_deg).toBeCloseTo(orbit.resonant_angle_deg, 0);
      for (const name of ['a_km', 'e', 'i_deg', 'resonant_angle_deg']) {
        const values = track.map((point) => point[name]);
        for (let k = 1; name === 'resonant_angle_deg' && k < values.length; k++)
          values[k] -= 360 * Math.round((values[k] - values[k - 1]) / 360);
        const [least, greatest] = [Math.min(...values), Math.max(...values)];
        const [min, max] = [`min_${name}`, `max_${name}`].map((field) => fieldOf(result, field)[0]);
        expect(Math.abs(min - least) + Math.abs(max - greatest), `${method} ${name}`).toBeLessThan(0.06 * (greatest - least));
      }
    }
  });

  test.each(METHODS)('do not take an angle that a long step aliases for one that librates: %s', async (method) => {
    const objects = [19000, 26000, 30000].map((a_km) => ({ a_km, i_deg: 30, elements: 'mean' }));
    const found = await objectsOn('simd', {
      years: 1,
      indicators: ['ranges'],
      forces: J2_ALONE,
      integrator: { method },
      objects,
    });
    for (const [k, { a_km }] of objects.entries())
      expect((found[k].range_resonant_angle_deg * RADIANS) / YEAR / (Math.sqrt(MU / a_km ** 3) - 7.292115e-5)).toBeCloseTo(1, 2);
  });

  test('stay with a cell that ends, and are the same in a run that is extended', async () => {
    const out = scratch();
    const map = preset('inclined-geo', { 'grid.x.count': 4, 'grid.y.count': 4 });
    await runOn('simd', { ...map, years: 17 }, { out });
    const whole = await runOn('simd', map);
    expect(bitsOf(await runOn('simd', map, { out, resume: true }))).toEqual(bitsOf(whole));
    const fallen = whole.status.indexOf(1);
    expect(whole.columns.max_e[fallen]).toBeCloseTo(1 - (RADIUS + 120) / 42165, 2);
  });
});

test('under J2 alone, an orbit keeps its inclination to the equator of date, and a run in GCRF points that out', async () => {
  const notices = [];
  const given = inputScenario('j2-only.toml', { indicators: ['ranges', 'frequencies'] });
  const inGcrf = await runOn('simd', given, { onNotice: (notice) => notices.push(notice) });
  expect(inGcrf.columns.range_i_deg[0]).toBeGreaterThan(5);
  expect(notices.join()).toMatch(/GCRF.*equator-of-date/);

  const result = await runOn('simd', { ...given, frame: 'equator-of-date' });
  for (const { i_deg } of trackOf(result)) expect(Math.abs(i_deg - 50)).toBeLessThan(0.05);
  expect(result.columns.range_i_deg[0]).toBeLessThan(0.05);
  expect(result.columns.mean_i_deg[0]).toBeCloseTo(50, 1);
});

test('elements come out as they went in, and states stay in GCRF', async () => {
  const orbit = { a_km: 30000, e: 0.2, i_deg: 0.5, raan_deg: 70, argp_deg: 15, mean_anomaly_deg: 33 };
  for (const frame of ['ecliptic', 'equator-of-date']) {
    const [found] = await objectsOn('cpu', { epoch: '2100-01-01', years: 0, frame, objects: [orbit] });
    for (const [key, value] of Object.entries(orbit)) {
      expect(found[key]).toBeCloseTo(value, 4);
      expect(found[`start_${key}`]).toBeCloseTo(value, 4);
    }
  }
  // At the solstice the ecliptic lies 23.44° north. In a century the equinox moves 1.28° back along the equator.
  const at = async (frame, mean_anomaly_deg) =>
    (await objectsOn('cpu', { epoch: '2100-01-01', years: 0, frame, objects: [{ a_km: 1e4, mean_anomaly_deg }] }))[0].position_km;
  expect(Math.asin((await at('ecliptic', 90))[2] / 1e4) / RADIANS).toBeCloseTo(23.439, 2);
  expect(Math.asin((await at('equator-of-date', 0))[1] / 1e4) / RADIANS).toBeCloseTo(-1.281, 2);
});

test.each([
  [{ frame: 'ecliptic' }, /tesseral resonance cannot go with frame/],
  [{ 'forces.moon_node_deg': 10, 'forces.sky': 'real' }, /moon_node_deg needs .* "circular"/],
  [{ 'forces.harmonics': [[2, 3]] }, /forces.harmonics: \[2,3\]/],
  [{ 'forces.harmonics': [[2, 2]], 'integrator.method': 'secular' }, /forces.harmonics: .* secular/],
  [{ 'grid.y.values': [42100, 42200, 42150] }, /grid.y.values must all rise .* 42150 follows 42200/],
  [{ 'grid.y.values': [42100, 42200], 'grid.y.count': 5 }, /grid.y.count cannot go with grid.y.values/],
  [{ 'grid.x.scale': 'log' }, /grid.x: from must be above 0/],
])('a key that makes no sense with the others is refused by name: %j', async (overrides, message) => {
  await expect(runOn('cpu', withOverrides(preset('geo', {}), Object.entries(overrides)))).rejects.toThrow(message);
});

slowTest('--verify finds a drift that is only the error of the step, and passes a finer step', async () => {
  const verificationAt = async (refinement) => {
    const keys = { 'grid.x.values': [78, 79], 'grid.y.values': [0.55], 'integrator.refinement': refinement };
    return (await runOn('simd', preset('diffusion', keys), { verify: true })).verification;
  };
  expect((await verificationAt(0.8)).beyond_tolerance_in).toHaveProperty('frequencies');
  expect((await verificationAt(3)).verdict).toBe('converged');
});
