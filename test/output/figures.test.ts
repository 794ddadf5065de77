import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { drawFigures } from '../../src/index.js';
import { levelLines } from '../../src/output/plots/contours.js';
import { geoMap, penumbra, preset, runOn, scratch } from '../support/running.js';

test('a contour follows its level, and does not go round a missing value', () => {
  const values = Array.from({ length: 400 }, (_, i) => Math.hypot((i % 20) - 9.5, Math.floor(i / 20) - 9.5));
  const centres = Array.from({ length: 20 }, (_, k) => (k + 0.5) / 20);
  values[21] = values[209] = NaN;
  const points = levelLines({ x: -10, y: -10, width: 20, height: 20 }, values, [centres, centres], 6).flat();
  expect(points.length).toBeGreaterThan(40);
  for (const point of points) expect(Math.hypot(...point)).toBeCloseTo(6, 1);
});

test('plot takes a title, a caption, a size and a scale, and writes PDF', async () => {
  const cwd = scratch();
  await runOn('cpu', geoMap(6, 6, 0.3), { out: join(cwd, 'run') });
  const flags = ['--title', 'A <b>', '--caption', 'Ours', '--size', '6x5in', '--colour-map', 'magma', '--log', '--contours', '3'];
  for (const out of ['a.svg', 'a.pdf']) expect((await penumbra(['plot', 'run', ...flags, '--out', out], { cwd })).status).toBe(0);
  expect(readFileSync(join(cwd, 'a.svg'), 'utf8')).toMatch(
    /width="576" height="480"[^]*A &#60;b&#62;[^]*resonant angle σ[^]*>Ours</,
  );
  expect(readFileSync(join(cwd, 'a.pdf'), 'latin1')).toMatch(/^%PDF[^]*MediaBox \[0 0 432 360\]/);
  expect(await penumbra(['plot', 'run', '--size', 'big'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('big'),
  });
});

test('time is in days for a short span, and in dates where asked or on an axis of epochs', async () => {
  const result = await runOn('cpu', { epoch: '2026-03-01', years: 0.1, objects: [{ a_km: 42164 }], output: { sample: '2 d' } });
  expect(drawFigures(result).elements).toContain('(days)');
  expect(drawFigures(result, { time_unit: 'dates' }).elements).toMatch(/>2026-03-\d\d</);
  const window = await runOn('cpu', preset('launch-window', { 'grid.x.count': 3, 'grid.y.count': 2, years: 0.01 }));
  expect(drawFigures(window, { field: 'final_a_km' }).map).toMatch(/>2026-07</);
});
