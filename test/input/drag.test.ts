import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fieldOf, merge, objectAt, objectsOf, summaryOf } from '../../src/index.js';
import { prepare } from '../../src/node/prepare.js';
import { ROOT } from '../support/machine.js';
import { KEPLER, penumbra, runOn, scratch } from '../support/running.js';

const CUBESAT = { perigee_height_km: 350, apogee_height_km: 350, i_deg: 97, mass_kg: 4, area_m2: 0.1 };
const axis = (key, from, to) => ({ key, from, to, count: 40 });

test.each([
  ['a low object', { objects: [{ a_km: 42164 }, CUBESAT] }, true],
  ['a transfer orbit at its apogee', { objects: [{ a_km: 24500, e: 0.72, mean_anomaly_deg: 180, amr: 0.01 }] }, true],
  ['a corner of a map', { orbit: { a_km: 20000 }, grid: { x: axis('e', 0, 0.6), y: axis('amr', 0, 1) } }, true],
  ['a break-up', { orbit: { a_km: 7200 }, breakup: { kind: 'explosion' } }, true],
  ['the tail of a cloud', { orbit: { a_km: 8700, amr: 1 }, cloud: { count: 500, spread: { a_km: { normal: 150 } } } }, true],
  ['a high object', { objects: [{ a_km: 8400, amr: 1 }] }, false],
  ['an object with no area', { objects: [{ a_km: 7000 }] }, false],
  ['a scenario that says no', { objects: [CUBESAT], forces: { drag: false } }, false],
])('drag by default: %s', (_, scenario, drag) => {
  expect(prepare({ years: 1, ...scenario }).plan.scenario.forces.drag).toBe(drag);
});

test.each([
  [{ objects: [CUBESAT], forces: { drag: false } }, [/object-0 dips below 1,000 km with drag off/]],
  [{ objects: [CUBESAT, { a_km: 7000 }] }, [/object-1 dips below 1,000 km with no area/]],
  [{ objects: [{ a_km: 42164, amr: 100 }], years: 0.5 }, [/object-0 dips below 1,000 km with drag off/]],
  [{ objects: [CUBESAT, { a_km: 8000 }] }, []],
])('a dip into the air with no drag is warned of (%#)', async (scenario, wanted) => {
  const warnings = [];
  await runOn('cpu', { years: 0.001, ...scenario }, { onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual(wanted.map((pattern) => expect.stringMatching(pattern)));
});

test('a lifetime counts from the own epoch, and those who fell before the common one are counted apart', async () => {
  const objects = [
    { ...CUBESAT, id: 'early', epoch: '2024-01-01' },
    { ...CUBESAT, id: 'late', epoch: '2024-12-25' },
    { id: 'high', a_km: 42164, epoch: '2025-01-01' },
  ];
  const result = await runOn('cpu', { years: 1, forces: KEPLER, objects });
  const [early, late, high] = objectsOf(result);
  for (const [k, { end_date, lifetime_years }] of [early, late].entries())
    expect((Date.parse(end_date) - Date.parse(objects[k].epoch)) / 864e5).toBeCloseTo(365.25 * lifetime_years, 5);
  expect([high.end_date, high.lifetime_years]).toEqual(['2026-01-01T06:00:00.000Z', null]);
  expect(summaryOf(result)).toMatchObject({
    statuses: { ok: 1, reentered: 1 },
    reentered_before_epoch: 1,
    ballistic_sources: { given: 2 },
  });
});

test('a stray record that sets the epoch is named', () => {
  const notices = [];
  const objects = [1, 1, 2, 2, 2, 9].map((day) => ({ a_km: 42164, epoch: `2025-01-0${day}` }));
  prepare({ years: 1, objects }, { onNotice: (text) => notices.push(text) });
  expect(notices.join()).toMatch(/1 stray record put 7.0 days after the rest.*epoch=2025-01-02T00:00/);
});

test("a cubesat's disposal report has its lifetime and its own rule alone", async () => {
  const cwd = scratch({ 'cubesat.json': { epoch: '2024-01-01', orbit: CUBESAT, disposal: {} } });
  const { stdout, stderr } = await penumbra(['propagate', 'cubesat.json', '--backend', 'cpu', '--json'], { cwd });
  const { study, objects } = JSON.parse(stdout);
  expect(study.disposal).toMatchObject({
    regime: 'leo',
    meets_iadc_rule: null,
    lifetime_years: { p50: objects[0].lifetime_years },
  });
  expect(stderr).toMatch(
    /from 2024-01-01T00:00:00Z[^]*Lifetime: It is 0.0\d+ years.*\nIADC, 25 years: Undecided. Re-enters within 25 years: yes/,
  );
  expect(stderr).not.toMatch(/interval|\bring\b/);
});

test('shards of format 1 go on under the corrected drag, say so, and still merge', async () => {
  const out = scratch();
  cpSync(join(ROOT, 'test', 'fixtures', 'format-1', 'low-shards'), out, { recursive: true });
  const before = await merge([out]);
  const scenario = { catalogue: join(ROOT, 'examples', 'sample.tle'), years: 0.2 };
  for (const index of [1, 2]) {
    const warnings = [];
    const options = { out: join(out, `${index}`), resume: true, shard: { index, count: 2 } };
    await runOn('cpu', scenario, { ...options, onWarning: (text) => warnings.push(text) });
    expect(warnings.join()).toMatch(/earlier release.*the atmosphere now follows the Sun.*--force/);
  }
  const [after, fresh] = [await merge([out]), await runOn('cpu', scenario)];
  expect(after.labels.map(({ id }) => id)).toEqual(before.labels.map(({ id }) => id));
  for (const [i, a] of fieldOf(after, 'final_a_km').entries()) expect(a / objectAt(fresh, i).a_km).toBeCloseTo(1, 2);
  expect(after.columns.ballistic_m2_kg).toEqual(fresh.columns.ballistic_m2_kg);
});
