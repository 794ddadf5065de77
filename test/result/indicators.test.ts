import { expect } from 'vitest';
import { addToBins, meansOfBins, SWING_BINS } from '../../src/models/indicators/swing.js';
import { defineSystem, fitSine, megnoHistory, readResult, trackOf } from '../../src/index.js';
import { onEveryAdapter, slowTest, test } from '../support/machine.js';
import { bitsOf, EPOCH, KEPLER, objectsOn, preset, runOn, scratch } from '../support/running.js';

const ALL = ['megno', 'fli', 'sali', 'gali', 'lyapunov', 'energy'];
const STARTS = [{ y: 0.295456 }, { y: 0.483 }, { y: 0.509 }, { y: 0.56, py: 0.112 }];

onEveryAdapter('every indicator tells the regular orbits of Hénon and Heiles from the chaotic ones', async (backend) => {
  const found = await objectsOn(backend, { system: 'henon-heiles', time: 15000, indicators: ALL, starts: STARTS });
  for (const { energy_error } of found) expect(Math.abs(energy_error)).toBeLessThan(2e-6);
  for (const { megno, fli, sali, lyapunov_exponent } of found.slice(0, 2))
    expect([megno < 2.2, fli < 12, sali > 1e-4, lyapunov_exponent < 1e-3]).not.toContain(false);
  // Two vectors that are rounded to f32 cannot be told to be closer than some 1e-7.
  const aligned = backend === 'cpu' ? 1e-8 : 1e-6;
  for (const { megno, fli, sali, gali, lyapunov_exponent, lyapunov_time } of found.slice(2)) {
    expect([megno > 10, fli > 30, sali < aligned, gali < 1e-8, lyapunov_exponent > 2e-3]).not.toContain(false);
    expect(lyapunov_time * lyapunov_exponent).toBeCloseTo(1, 12);
  }
});

slowTest(
  'on a torus of two dimensions, GALI 3 falls as t^-2 and GALI 4 as t^-4',
  async () => {
    for (const [gali_order, power] of [
      [3, -2],
      [4, -4],
    ]) {
      const starts = [0.1, 0.15, 0.2, 0.25, 0.35].map((y) => ({ y, energy: 0.1 }));
      const [early, late] = await Promise.all(
        [3000, 30000].map((time) =>
          objectsOn('webgpu', { system: 'henon-heiles', time, indicators: ['gali'], gali_order, starts }),
        ),
      );
      const slopes = late.map(({ gali }, i) => Math.log10(gali / early[i].gali)).sort((a, b) => a - b);
      expect(Math.abs(slopes[2] - power)).toBeLessThan(0.6);
    }
  },
  'webgpu',
);

onEveryAdapter('on a Kepler orbit FLI grows as ln t and SALI falls as 1/t, so no gauge direction counts', async (backend) => {
  const scenario = {
    indicators: ['fli', 'sali', 'lyapunov'],
    deviation: 'full',
    forces: KEPLER,
    objects: [{ a_km: 42164, e: 0.1, i_deg: 10 }],
  };
  const revolutions = (count) => (count * 2 * Math.PI * Math.sqrt(42164 ** 3 / 398600.4415)) / (365.25 * 86400);
  const [[early], [late]] = await Promise.all(
    [1000, 10000].map((count) => objectsOn(backend, { ...scenario, years: revolutions(count) })),
  );
  expect(late.fli - early.fli).toBeCloseTo(Math.LN10, 1);
  expect(Math.log10(late.sali / early.sali)).toBeCloseTo(-1, 1);
  expect(late.lyapunov_per_year * late.years).toBeCloseTo(late.fli, 1);
});

onEveryAdapter('further vectors change neither the orbit nor MEGNO, and go on from a checkpoint to the bit', async (backend) => {
  const scenario = {
    epoch: EPOCH,
    years: 3,
    indicators: [...ALL, 'swing'],
    objects: [
      { a_km: 42164, amr: 5 },
      { a_km: 42164, amr: 100 },
    ],
    output: { sample: '0.5 y' },
  };
  const [whole, out] = [await runOn(backend, scenario), scratch()];
  expect(whole.columns.megno).toEqual((await runOn(backend, { ...scenario, indicators: ['megno', 'energy'] })).columns.megno);
  await runOn(backend, { ...scenario, years: 1.2 }, { out });
  await runOn(backend, scenario, { out, resume: true });
  expect(bitsOf(await readResult(out))).toEqual(bitsOf(whole));
  expect(trackOf(whole).at(-1).megno).toBe(whole.columns.megno[0]);
});

test.each([
  ['rectangle', 1],
  ['trapezoid', 2],
  ['simpson', 4],
])('MEGNO by the %s rule converges at order %i', (rule, order) => {
  // For l = ln(1 + t), Y = 2 - 2 ln(1 + t) / t.
  const error = (steps) =>
    Math.abs(
      megnoHistory(
        Array.from({ length: steps + 1 }, (_, k) => Math.log1p((8 * k) / steps)),
        8 / steps,
        rule,
      ).at(-1).megno -
        (2 - Math.log(9) / 4),
    );
  expect(Math.log2(error(200) / error(400))).toBeCloseTo(order, 1);
});

test("the kernel's mean MEGNO is that of the sampled deviation", async () => {
  const track = trackOf(
    await runOn('cpu', { system: 'henon-heiles', time: 1000, start: { y: 0.56, py: 0.112 }, output: { sample: '0.5 ut' } }),
  );
  expect(
    megnoHistory(
      track.map(({ log_deviation }) => log_deviation),
      0.5,
      'simpson',
    ).at(-1).mean / track.at(-1).megno,
  ).toBeCloseTo(1, 1);
});

test('a sine is found in a series of any length, and none in a line of noise', () => {
  const bins = new Float64Array(SWING_BINS);
  for (let k = 0; k < 3000; k++) addToBins(bins, k, 7 + 3 * Math.sin(k / 200 + 1));
  const { means, width } = meansOfBins(bins, 3000);
  const { amplitude, period } = fitSine(means);
  expect([amplitude / 3, (period * width) / (400 * Math.PI)].map((ratio) => ratio.toFixed(2))).toEqual(['1.00', '1.00']);
  expect(fitSine(means.map((_, k) => Math.sin(k * k)))).toBeUndefined();
});

onEveryAdapter("a user's system runs: a pendulum is regular, and keeps its energy", async (backend) => {
  defineSystem({
    name: 'pendulum',

    degreesOfFreedom: 1,
    angles: [true],
    keys: { speed: 1 },
    method: 's6',
    step: 0.1,
    shader: `fn velocity(p: Dual4) -> Dual4 { return p * (1.0 / TAU); }
      fn force(q: Dual4) -> Dual4 { return vector4(-phasor(part4(q, 0)).im, Dual(), Dual(), Dual()); }`,
    start: ({ speed }) => ({ q: [0], p: [speed] }),
    energy: ({ q, p }) => p[0] ** 2 / 2 - Math.cos(2 * Math.PI * q[0]),
  });
  for (const { megno, energy_error } of await objectsOn(backend, {
    system: 'pendulum',
    time: 20000,
    indicators: ['megno', 'energy'],
    starts: [{ speed: 1.5 }, { speed: -3 }],
  })) {
    expect(Math.abs(megno - 2)).toBeLessThan(0.2);
    expect(Math.abs(energy_error)).toBeLessThan(1e-4);
  }
});

test('in the Arnold web, tori have MEGNO 2 and the edge of a resonance more', async () => {
  const grid = { x: { key: 'I1', from: -0.2, to: 0.2, count: 81 }, y: { key: 'I2', from: 0.618, to: 0.618, count: 1 } };
  const megno = (await runOn('simd', preset('arnold-web', { grid }))).columns.megno.sort();
  expect(megno[40]).toBeCloseTo(2, 0);
  expect(megno.at(-1)).toBeGreaterThan(4);
});

test('a start off the energy surface is invalid, one above the saddles escapes, and a wrong key is named', async () => {
  const found = await objectsOn('cpu', { system: 'henon-heiles', time: 500, starts: [{ py: 1 }, { energy: 0.3, py: 0.7 }] });
  expect(found.map(({ status, megno }) => [status, megno])).toEqual([
    ['invalid', null],
    ['escaped', null],
  ]);
  await expect(runOn('cpu', { system: 'henon-heiles', time: 5, start: { enrgy: 1 } })).rejects.toThrow(
    /start: enrgy .* did you mean energy/,
  );
});

test('a span in which f32 would make false chaos in coordinates is warned of', async () => {
  const warnings = [];
  for (const time of [15000, 100000])
    await runOn('simd', { system: 'henon-heiles', time }, { onWarning: (text) => warnings.push([time, text]) });
  expect(warnings).toEqual([[100000, expect.stringMatching(/false chaos.*--backend cpu/)]]);
});
