import fc from 'fast-check';
import { expect, test } from 'vitest';
import { peaksOf, spectrumOf } from '../../src/analysis/spectrum.js';
import { drawFigures } from '../../src/index.js';
import { detuningOf, RADIATION_RESONANCES } from '../../src/models/theory/secular-resonances.js';
import { geoMap, runOn } from '../support/running.js';

test('a spectrum finds the period and the amplitude of a wave on a trend', () => {
  const holds = (period, phase) => {
    const values = Array.from({ length: 1000 }, (_, k) => 7 + 0.01 * k + 3 * Math.sin((2 * Math.PI * k) / period + phase));
    const [peak, ...others] = peaksOf(spectrumOf(values, 0.5));
    expect([peak.period / period, peak.amplitude, others]).toEqual([expect.closeTo(0.5, 2), expect.closeTo(3, 1), []]);
  };
  fc.assert(fc.property(fc.integer({ min: 3, max: 100 }), fc.integer({ min: 0, max: 6 }), holds), { seed: 3, numRuns: 20 });
});

test('a history gives a section and a spectrum with named periods, and refuses what it lacks', async () => {
  const objects = [{ a_km: 43000, e: 0.001, i_deg: 1, amr: 2 }];
  const result = await runOn('cpu', {
    epoch: '2020-01-01',
    years: 20,
    integrator: { method: 'secular' },
    objects,
    output: { sample: '20 d' },
  });
  const { section, spectrum } = drawFigures(result, { x: 'e_cos_argp', y: 'i_deg', spectrum: 'e' });
  expect(section.match(/h0/g).length).toBeGreaterThan(300);
  expect(spectrum).toMatch(/>1: 1\.02 y \(near the year\)<[^]*>2: 186 d \(near the half-year\)</);
  expect(() => drawFigures(result, { x: 'heft' })).toThrow('no quantity "heft"');
  expect(() => drawFigures(result, { spectrum: 'megno' })).toThrow('needs its indicator');
});

test('the corridors of radiation pressure at 1,560 km lie at 40° and 79°, and are drawn', async () => {
  const changesSign = (resonance, degrees) =>
    [-1, 1]
      .map((side) => detuningOf(resonance, { a: 7938 / 42164.17, e: 0, i: ((degrees + side) * Math.PI) / 180 }))
      .reduce((a, b) => a * b) < 0;
  expect([changesSign(RADIATION_RESONANCES[0], 40), changesSign(RADIATION_RESONANCES[2], 79)]).toEqual([true, true]);
  const low = geoMap(2, 2, 0, { 'grid.x.key': 'i_deg', 'grid.x.from': 30, 'grid.y.from': 7800, 'grid.y.to': 8000 });
  expect(drawFigures(await runOn('cpu', low), { curves: 'radiation', field: 'max_eccentricity' }).map).toContain('Ω + ω − λ');
});
