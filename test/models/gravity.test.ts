import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DEGREE, MU_KM3_S2, DU_KM } from '../../src/basics/constants.js';
import { readGravityField } from '../../src/input/readers/gravity-file.js';
import { fieldAttraction, withPointMass } from '../../src/models/cartesian/gravity.js';
import { EGM96 } from '../../src/models/gravity/egm96.js';
import { publicFile, testWith } from '../support/machine.js';
import { distance, objectsOn, scratch } from '../support/running.js';

const text = (name) => readFileSync(publicFile('gravity', name), 'utf8').replaceAll('\r', '');
const field = (name, degree, epoch = 0) => readGravityField(text(name), { degree, order: degree, epoch, name });

testWith('public files', "the built-in EGM96 is NGA's", () => {
  const published = field('egm96-to21.txt', 20);
  for (const part of ['c', 's'])
    expect(distance(EGM96[part].slice(2).flat(), published[part].slice(2).flat())).toBeLessThan(1e-13);
});

testWith('public files', "JGM-3's gravitation is ICGEM's, poles included", () => {
  const jgm = field('JGM3.gfc', 70);
  const rows = text('JGM3-gravitation.gdf')
    .split(/end_of_head.*\n/)[1]
    .trim()
    .split('\n');
  expect(rows).toHaveLength(703);
  const squared = 1 - (1 - 1 / 298.257223563) ** 2;
  for (const [longitude, latitude, milligal] of rows.map((row) => row.trim().split(/\s+/).map(Number))) {
    const [c, s] = [Math.cos(latitude * DEGREE), Math.sin(latitude * DEGREE)];
    const normal = 6378.137 / DU_KM / Math.sqrt(1 - squared * s * s);
    const position = [c * Math.cos(longitude * DEGREE), c * Math.sin(longitude * DEGREE), (1 - squared) * s].map(
      (x) => x * normal,
    );
    const size = Math.hypot(...withPointMass(position, fieldAttraction(jgm, position).acceleration));
    expect(Math.abs((1e8 * size * MU_KM3_S2) / DU_KM ** 2 - milligal)).toBeLessThan(1e-3);
  }
});

testWith('public files', 'terms that vary in time follow the epoch', () => {
  const [then, now] = [0, 3652.5].map((epoch) => field('eigen-6s-truncated.gfc', 4, epoch).c[2][0]);
  expect(then).toBeCloseTo(EGM96.c[2][0], 8);
  expect(Math.abs(now - then)).toBeGreaterThan(1e-11);
  expect(Math.abs(now - then)).toBeLessThan(1e-9);
});

test('a field from a file moves an orbit as the built-in one does', async () => {
  const rows = [2, 3, 4].flatMap((n) => EGM96.c[n].map((c, m) => `${n} ${m} ${c} ${EGM96.s[n][m]}`));
  const folder = scratch({ 'field.txt': rows.join('\r\n') });
  const scenario = (forces) => ({
    years: 0.01,
    forces: { degree: 4, sky: 'circular', ...forces },
    objects: [{ a_km: 7000, i_deg: 90 }],
  });
  const [[built], [read]] = await Promise.all(
    [{}, { gravity_file: `${folder}/field.txt` }].map((forces) => objectsOn('cpu', scenario(forces))),
  );
  expect(distance(built.position_km, read.position_km)).toBeLessThan(1e-5);
  await expect(objectsOn('cpu', scenario({ degree: 5, gravity_file: `${folder}/field.txt` }))).rejects.toThrow(
    /field.txt: .*degree 5 and order 0/,
  );
});
