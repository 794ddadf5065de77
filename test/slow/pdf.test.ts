import { decode } from 'fast-png';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { drawEnvironment, drawFigures, evolve, lifetime, saveFigure } from '../../src/index.js';
import { decayPlot, drawLifetimes } from '../../src/output/plots/lifetime.js';
import { drawStatement } from '../../src/output/plots/statement.js';
import { deviceOf, testWith } from '../support/machine.js';
import { geoMap, preset, runOn, scratch, start } from '../support/running.js';

const BLOCK = 32;

/** The mean of each colour in each block, which smooths away how each renderer draws an edge. */
function blocksOf(path, columns, rows) {
  const { data, width, channels } = decode(readFileSync(path));
  const sums = new Float64Array(3 * columns * rows);
  for (let y = 0; y < BLOCK * rows; y++)
    for (let x = 0; x < BLOCK * columns; x++)
      for (let colour = 0; colour < 3; colour++)
        sums[3 * (Math.floor(y / BLOCK) * columns + Math.floor(x / BLOCK)) + colour] +=
          data[channels * (y * width + x) + colour] / BLOCK ** 2;
  return sums;
}

async function everyFigure() {
  const device = await deviceOf('simd');
  const futuresBy = (seed) =>
    evolve(preset('futures', { years: 3, seed, 'environment.runs': 3, 'environment.explosions_per_year': 3 }), { device });
  const futures = [
    ['a', await futuresBy(1)],
    ['b', await futuresBy(2)],
  ];
  const few = await runOn('simd', {
    years: 1,
    indicators: ['megno'],
    objects: [{ a_km: 42164, amr: 5 }],
    output: { sample: '5 d' },
  });
  const cubesat = { epoch: '2026-01-01', orbit: { height_km: 400, mass_kg: 4, area_m2: 0.03 } };
  const forecast = await lifetime(cubesat, { device, draws: 8 });
  return {
    ...drawFigures(await runOn('simd', geoMap(12, 12, 1)), { contours: 3 }),
    ...drawFigures(few),
    ...drawFigures(few, { x: 'e_cos_argp', y: 'e_sin_argp', spectrum: 'e' }),
    ...drawFigures(await runOn('simd', preset('explosion', { years: 0.02, risk: { cube_km: 100 } }))),
    ...drawEnvironment(futures.slice(0, 1)),
    ...drawEnvironment(futures),
    lifetime: drawLifetimes(forecast),
    statement: drawStatement(
      { disposal: forecast.lifetimes[0].disposal, scenario: few.scenario, plot: decayPlot(forecast) },
      '1',
    ),
  };
}

testWith('pdftoppm', 'each kind of figure looks the same in PDF and PNG', async () => {
  const figures = Object.entries(await everyFigure());
  expect(figures.length).toBe(14);
  for (const [name, svg] of figures) {
    const path = join(scratch(), name);
    for (const ending of ['png', 'pdf']) await saveFigure(`${path}.${ending}`, svg);
    await start('pdftoppm', ['-png', '-r', '192', '-singlefile', `${path}.pdf`, `${path}-printed`]);
    const { width, height } = decode(readFileSync(`${path}.png`));
    const [drawn, printed] = ['', '-printed'].map((ending) =>
      blocksOf(`${path}${ending}.png`, Math.floor(width / BLOCK), Math.floor(height / BLOCK)),
    );
    const differences = drawn.map((value, k) => Math.abs(value - printed[k]));
    expect(differences.filter((difference) => difference > 25).length, `${name}: ${Math.max(...differences)}`).toBe(0);
  }
});

test('a PDF is refused where it would lack a part of its figure', async () => {
  const svg = '<svg width="9" height="9" viewBox="0 0 9 9"><g><circle r="1"></circle></g></svg>';
  await expect(saveFigure(join(scratch(), 'a.pdf'), svg)).rejects.toThrow('cannot show the circle');
});
