import { join } from 'node:path';
import { expect } from 'vitest';
import { SPEED_KM_S, DU_KM } from '../../src/basics/constants.js';
import { elementsOf } from '../../src/basics/elements.js';
import { checkScenario } from '../../src/input/scenario/schema.js';
import { fragmentCount, fragmentOf } from '../../src/models/breakup/fragments.js';
import { prepare } from '../../src/node/prepare.js';
import { InputError } from '../../src/index.js';
import { ROOT, slowTest, test } from '../support/machine.js';
import { scratch } from '../support/running.js';

function membersOf(scenario) {
  const { ensemble } = prepare(scenario).plan;
  return Array.from({ length: ensemble.count }, (_, i) => ensemble.member(i));
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const covariance = (a, b) => mean(a.map((value, i) => value * b[i])) - mean(a) * mean(b);
const deviation = (values) => Math.sqrt(covariance(values, values));
const orbit = { a_km: 42164, amr: 1 };

slowTest('each kind of spread has its moments, and the seed alone fixes the draws', () => {
  const cloud = {
    count: 20000,
    spread: {
      a_km: { normal: 5 },
      i_deg: { uniform: [10, 20] },
      amr: { log_uniform: [0.1, 10] },
      cr: { uniform: 0.3 },
      e: { normal: 0.01 },
    },
  };
  const members = membersOf({ orbit, cloud });
  const elements = members.map(({ state }) => elementsOf(state(0)));
  const moments = (values) => [mean(values), deviation(values)];
  const expectNear = (found, wanted) =>
    found.forEach((value, k) => expect(Math.abs(value - wanted[k])).toBeLessThan(0.03 * wanted[1]));
  expectNear(moments(elements.map(({ a }) => a * DU_KM - 42164)), [0, 5]);
  expectNear(moments(elements.map(({ i }) => (i * 180) / Math.PI)), [15, 10 / Math.sqrt(12)]);
  expectNear(moments(members.map(({ amr }) => Math.log10(amr))), [0, 2 / Math.sqrt(12)]);
  expectNear(moments(members.map(({ cr }) => cr)), [1, 0.6 / Math.sqrt(12)]);
  // No draw is impossible, so e has half a normal law.
  expectNear(moments(elements.map(({ e }) => e)), [0.01 * Math.sqrt(2 / Math.PI), 0.01 * Math.sqrt(1 - 2 / Math.PI)]);
  const amrs = (seed) => membersOf({ seed, orbit, cloud: { ...cloud, count: 3 } }).map(({ amr }) => amr);
  expect(amrs(1)).toEqual(members.slice(0, 3).map(({ amr }) => amr));
  expect(amrs(2)).not.toEqual(amrs(1));
});

test('a cloud forms around each object of a catalogue, at its epoch', () => {
  const catalogue = join(ROOT, 'examples', 'sample.tle');
  const [parents, members] = [
    membersOf({ catalogue }),
    membersOf({ catalogue, cloud: { count: 3, spread: { a_km: { normal: 0.01 } } } }),
  ];
  for (const [i, { id, epoch, state }] of members.entries()) {
    const parent = parents[Math.floor(i / 3)];
    expect([id, epoch]).toEqual([`${parent.id}-${(i % 3) + 1}`, parent.epoch]);
    expect(Math.hypot(...state(0).position.map((x, k) => x - parent.state(0).position[k])) * DU_KM).toBeLessThan(0.1);
  }
});

const NAMES = ['X', 'Y', 'Z', 'X_DOT', 'Y_DOT', 'Z_DOT'];
const SIGMAS = [1, 5, 0.5, 1e-3, 2e-4, 0];
const MATRIX = SIGMAS.map((a, j) => SIGMAS.map((b, k) => a * b * (j === k ? 1 : j + k === 4 && j % 2 ? -0.8 : 0)));
const opm = (frame) =>
  [
    'CCSDS_OPM_VERS = 2.0',
    'OBJECT_NAME = A',
    'REF_FRAME = GCRF',
    'TIME_SYSTEM = UTC',
    'EPOCH = 2026-01-01T00:00:00',
    'X = 0',
    'Y = 42164',
    'Z = 0',
    'X_DOT = -3.07',
    'Y_DOT = 0',
    'Z_DOT = 0',
    `COV_REF_FRAME = ${frame}`,
  ]
    .concat(MATRIX.flatMap((row, j) => row.slice(0, j + 1).map((value, k) => `C${NAMES[j]}_${NAMES[k]} = ${value}`)))
    .join('\n');

test.each([
  ['the scenario', () => ({ orbit, cloud: { count: 20000, covariance: MATRIX } }), (v) => v],
  ['an OPM', () => ({ catalogue: join(scratch({ 'a.opm': opm('EME2000') }), 'a.opm'), cloud: { count: 20000 } }), (v) => v],
  [
    'an OPM in RTN',
    () => ({ catalogue: join(scratch({ 'a.opm': opm('RTN') }), 'a.opm'), cloud: { count: 20000 } }),
    ([x, y, z]) => [y, -x, z],
  ],
])('the covariance of %s comes back from its draws', (_, scenario, turned) => {
  const rows = membersOf(scenario()).map(({ state }) => [
    ...turned(state(0).position).map((x) => x * DU_KM),
    ...turned(state(0).velocity).map((v) => v * SPEED_KM_S),
  ]);
  const columns = NAMES.map((_, k) => rows.map((row) => row[k] - rows[0][k]));
  for (const [j, row] of MATRIX.entries())
    for (const [k, wanted] of row.entries())
      expect(Math.abs(covariance(columns[j], columns[k]) - wanted)).toBeLessThanOrEqual(0.04 * SIGMAS[j] * SIGMAS[k] + 1e-12);
});

test.each([
  [{ cloud: { count: 5 } }, /nothing to vary/],
  [{ cloud: { count: 5, spread: { amrr: { normal: 1 } } } }, /cloud.spread.amrr .* did you mean amr/],
  [
    { cloud: { count: 5, spread: { amr: { log_uniform: [0, 1] } } } },
    /cloud.spread.amr: the ends must rise and be above 0, not \[0,1\]/,
  ],
  [{ cloud: { count: 5, spread: { e: { uniform: [0, 2] } } } }, /cloud.spread.e: .*not 2/],
  [{ cloud: { count: 5, spread: { e: { normal: 1, uniform: 1 } } } }, /cloud.spread.e: give one of/],
  [{ cloud: { count: 5, covariance: MATRIX.with(0, [-1, 0, 0, 0, 0, 0]) } }, /cloud.covariance: .*row 1/],
  [{ cloud: { count: 5, covariance: MATRIX.with(0, [1, 2, 0, 0, 0, 0]) } }, /cloud.covariance: it is not symmetric/],
  [{ cloud: { count: 5e6 } }, /cloud.count .* 4000000/],
  [{ breakup: { kind: 'collision', mass_kg: 10 } }, /needs mass_kg, projectile_mass_kg/],
  [{ breakup: { kind: 'explosion', min_length_m: 0.001, scale: 100 } }, /min_length_m = 0.001 gives/],
  [{ disposal: {}, years: -5 }, /into the future/],
])('%j is refused by name', (keys, message) => {
  expect(() => prepare({ orbit, ...keys })).toThrow(message);
  expect(() => prepare({ orbit, ...keys })).toThrow(InputError);
});

const breakupOf = (keys) => checkScenario({ breakup: keys }).breakup;
const COLLISION = { kind: 'collision', mass_kg: 900, projectile_mass_kg: 100, impact_speed_km_s: 10 };

function fragmentsOf(keys) {
  const breakup = breakupOf(keys);
  return Array.from({ length: fragmentCount(breakup) }, (_, rank) => fragmentOf(breakup, rank, 1));
}

test('an explosion gives 6 L^-1.6 fragments, and a collision 0.1 M^0.75 L^-1.71', () => {
  expect(membersOf({ orbit, breakup: { kind: 'explosion' } }).length).toBe(239);
  for (const [keys, above] of [
    [{ kind: 'explosion' }, (l) => 6 * l ** -1.6],
    [COLLISION, (l) => 0.1 * 1000 ** 0.75 * l ** -1.71],
  ]) {
    const fragments = fragmentsOf({ ...keys, min_length_m: 0.01 });
    for (const length of [0.02, 0.1, 1])
      expect(Math.abs(fragments.filter(({ lengthM }) => lengthM > length).length - above(length))).toBeLessThan(1.5);
  }
  // 5.6 J/g is no catastrophe, so only the projectile counts.
  expect(fragmentCount(breakupOf({ ...COLLISION, projectile_mass_kg: 0.1, min_length_m: 0.01 }))).toBe(
    Math.round(0.1 * 10 ** 0.75 * 0.01 ** -1.71),
  );
});

// The mixtures are worked out from the model's formulas at one length.
test.each([
  ['rocket-body', 0.01, [[1, -0.3, 0.4]]],
  ['spacecraft', 0.06, [[1, -1, 0.5037]]],
  [
    'rocket-body',
    1,
    [
      [0.5, -0.9, 0.55],
      [0.5, -0.9, 0.1164],
    ],
  ],
  [
    'spacecraft',
    1,
    [
      [0.78, -0.95, 0.3],
      [0.22, -2, 0.3],
    ],
  ],
  [
    'spacecraft',
    0.2,
    [
      [0.5004, -0.7275, 0.2202],
      [0.4996, -1.2014, 0.5],
    ],
  ],
])('log(amr) of %s fragments of %d m has its law', (body, length, laws) => {
  const breakup = breakupOf({ kind: 'explosion', body, min_length_m: length, max_length_m: length });
  const logs = Array.from({ length: 20000 }, (_, seed) => Math.log10(fragmentOf(breakup, 0, seed).amr));
  const centre = laws.reduce((sum, [share, middle]) => sum + share * middle, 0);
  expect(Math.abs(mean(logs) - centre)).toBeLessThan(0.015);
  expect(
    Math.abs(
      deviation(logs) -
        Math.sqrt(laws.reduce((sum, [share, middle, width]) => sum + share * (width ** 2 + (middle - centre) ** 2), 0)),
    ),
  ).toBeLessThan(0.015);
});

test.each([
  [{ kind: 'explosion' }, 0.2, 1.85],
  [COLLISION, 0.9, 2.9],
])('the speeds of %j have their law, in all directions', (keys, slope, offset) => {
  const fragments = fragmentsOf({ ...keys, min_length_m: 0.01 });
  const rest = fragments.map(({ amr, kick }) => Math.log10(Math.hypot(...kick)) - slope * Math.log10(amr) - offset);
  expect([mean(rest), deviation(rest) - 0.4].every((off) => Math.abs(off) < 0.015)).toBe(true);
  for (const k of [0, 1, 2])
    expect(deviation(fragments.map(({ kick }) => kick[k] / Math.hypot(...kick)))).toBeCloseTo(Math.sqrt(1 / 3), 1);
});
