import fc from 'fast-check';
import { expect } from 'vitest';
import { meanShapeOf } from '../../src/analysis/flux.js';
import { peaksOf, spectrumOf } from '../../src/analysis/spectrum.js';
import { DU_KM, EARTH_RADIUS, J2, YEAR_DAYS } from '../../src/basics/constants.js';
import { stateFromKm } from '../../src/basics/elements.js';
import { randomStream } from '../../src/basics/random.js';
import { trackOf } from '../../src/index.js';
import { shadingOf } from '../../src/output/plots/shading.js';
import { slowTest, test } from '../support/machine.js';
import { REFERENCES } from '../support/reference.js';
import { inputScenario, objectsOn, runOn } from '../support/running.js';

test('only a chaotic orbit has a Lyapunov time', async () => {
  expect((await objectsOn('simd', inputScenario('j2-only.toml', { output: {} })))[0].lyapunov_time_years).toBeNull();
  const { scenario, expect: wanted } = Object.fromEntries(REFERENCES)['chaos-molniya-250y'];
  const objects = await objectsOn('simd', { ...scenario, indicators: ['lyapunov'], integrator: { method: 'secular' } });
  for (const { id, class: kind } of wanted)
    expect(objects.find((one) => one.id === id).lyapunov_time_years !== null, id).toBe(kind === 'chaotic');
});

test('a cell whose draws mostly re-enter is not painted with the indicator of the rest', async () => {
  const result = await runOn('simd', {
    years: 0.01,
    forces: { sky: 'circular' },
    orbit: { mean_anomaly_deg: 180 },
    grid: { x: { key: 'e', from: 0.74, to: 0.77, count: 2 }, y: { key: 'a_km', from: 26560, to: 26560, count: 1 } },
    cloud: { count: 20, spread: { e: { uniform: 0.025 } } },
  });
  expect([...result.status, ...result.columns.reentered_share.map(Math.round)]).toEqual([0, 0, 0, 1]);
  const { values, legend } = shadingOf(result);
  expect([Array.from(values, Number.isNaN), legend[0][1]]).toEqual([[false, true], 'most draws re-entered']);
});

test('a spectrum lists the lines that are there, and no side lobe of a slow one', () => {
  const hasOneLine = (slow, phase, count) => {
    const values = Array.from({ length: count }, (_, k) => Math.sin(phase + (slow * k) / count) + 0.002 * Math.sin(k / 1.3));
    const periods = peaksOf(spectrumOf(values, 1)).map(({ period }) => period);
    expect(periods).toEqual([expect.closeTo(2 * Math.PI * 1.3, 1)]);
  };
  const real = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(fc.property(real(2, 9), real(0, 6), fc.integer({ min: 200, max: 400 }), hasOneLine), { seed: 29 });
});

test('the mean shape of a low orbit stays within 200 m while its osculating one swings by kilometres', async () => {
  const forces = { degree: 2, order: 0, sun: false, moon: false, sky: 'circular' };
  const objects = [{ a_km: 6950, e: 0.001, i_deg: 70, argp_deg: 40 }];
  const track = trackOf(await runOn('cpu', { years: 0.07 / YEAR_DAYS, forces, objects, output: { sample: '300 s' } }));
  const perigees = track.map(({ position_km, velocity_km_s }) => {
    const { a, e } = meanShapeOf(stateFromKm(position_km, velocity_km_s), J2 * EARTH_RADIUS ** 2);
    return DU_KM * a * (1 - e);
  });
  expect(Math.max(...perigees) - Math.min(...perigees)).toBeLessThan(0.2);
});

for (const method of ['direct', 'averaged'])
  slowTest(`a thin shell gives no flux 15 km beside it, by ${method}`, async () => {
    const random = randomStream(6);
    const objects = Array.from({ length: 200 }, () => ({
      height_km: 570,
      i_deg: 70,
      raan_deg: 360 * random(),
      mean_anomaly_deg: 360 * random(),
      elements: 'mean',
    }));
    const fluxAt = async (height_km) => {
      const risk = { target: { height_km, i_deg: 97.7 }, cube_km: 50 };
      return (await runOn('simd', { objects, integrator: { method }, risk })).study.risk.flux_per_m2_year[0];
    };
    expect([(await fluxAt(570)) > 1e-5, await fluxAt(585)]).toEqual([true, 0]);
  });
