import { expect } from 'vitest';
import { DU_KM } from '../../src/basics/constants.js';
import { KNOWN_ANSWERS, KNOWN_ELEMENTS, KNOWN_ORBITS, KNOWN_SPAN } from '../../src/engine/known-answers.js';
import { answersOn, knownModel, selfTest } from '../../src/engine/self-test.js';
import { run } from '../../src/index.js';
import { NO_FILES } from '../../src/input/scenario/inputs.js';
import { planRun } from '../../src/input/scenario/plan.js';
import { integrateDirectly } from '../../src/models/cartesian/direct.js';
import { readShaders } from '../../src/node/package-files.js';
import { inexactDevice } from '../support/inexact.js';
import { deviceOf, slowTest, test } from '../support/machine.js';
import { distance } from '../support/running.js';

const ALL = { shadow: true, drag: true, deviation: true, regions: true, elements: true };
const scenarioBy = (method) => ({
  years: 0.01,
  indicators: ['megno', 'ranges', 'frequencies'],
  integrator: { method },
  forces: { drag: true },
  objects: [{ a_km: 9000, amr: 1 }],
});
const planBy = (method) => planRun(scenarioBy(method), NO_FILES);

test.each(Object.keys(KNOWN_ANSWERS))('the known answers of the kind %s are those of f64', async (kind) => {
  const runs = [
    { kind, ...ALL },
    { kind, ...ALL, shadow: false, drag: false },
  ];
  if (kind !== 'secular') runs.push({ kind, deviation: true, formula: true });
  const answers = (await Promise.all(runs.map(async (features) => answersOn(await deviceOf('cpu'), features)))).flat();
  for (const [name, { position, growth, visit, followed }] of answers) {
    const known = KNOWN_ANSWERS[kind][name];
    if (followed) expect(distance(followed, KNOWN_ELEMENTS[kind])).toBeLessThan(2e-7);
    expect(distance(position, known.position)).toBeLessThan(1e-8);
    expect(distance([growth, ...visit], [known.growth, ...known.visit])).toBeLessThan(1e-4);
  }
});

test.each([
  ['sunlit', 0.01],
  ['eclipsed', 0.2],
  ['dragged', 0.5],
])('the %s orbit ends where an independent integration does', (name, km) => {
  const orbit = KNOWN_ORBITS[name];
  const { position } = integrateDirectly(knownModel(ALL), orbit.surface, orbit, 0, KNOWN_SPAN);
  expect(DU_KM * distance(position, KNOWN_ANSWERS.kepler[name].position)).toBeLessThan(km);
});

test.each(['direct', 's4', 'averaged', 'secular'])('a lenient adapter passes for the method %s', async (method) => {
  for (const ulps of [-2, 2]) await expect(selfTest(inexactDevice(ulps), planBy(method))).resolves.toBeGreaterThan(0);
});

// An answer that held only with all the features would refuse a sound adapter.
for (const method of ['direct', 's4', 'averaged', 'secular'])
  slowTest(`a sound adapter passes with every choice of features, by ${method}`, async () => {
    for (let bits = 0; bits < 16; bits++) {
      const forces = { shadow: bits & 1 ? 'conical' : 'none', drag: Boolean(bits & 2) };
      const scenario = {
        ...scenarioBy(method),
        forces,
        regions: Boolean(bits & 4),
        indicators: [...(bits & 8 ? ['megno'] : []), ...(bits % 3 ? [] : ['ranges'])],
      };
      await expect(selfTest(await deviceOf('simd'), planRun(scenario, NO_FILES)), String(bits)).resolves.toBeGreaterThan(0);
    }
  });

test.each([
  [
    'eclipsed orbit',
    'direct',
    /let arcs = [^]*?\/ arcs;/,
    'steps = i32(ceil(f32(toEclipse) / ceil(f32(toEclipse) / ARC_STEPS)));',
  ],
  ['protected regions', 's4', 'select(vec2f(NEVER), vec2f(time), inside)', '(time + NEVER) - NEVER * vec2f(inside)'],
  ['in the deviation', 'direct', 'return -log(shrink)', 'return -log2(shrink)'],
  ['the ranges or the frequencies', 'averaged', 'turned.xxyy * weights.xyxy', 'turned.xxyy * weights.yxyx * 0.5'],
  ['by secular', 'secular', 'span / 3.0', 'span / 3.1'],
  ['dragged orbit', 'averaged', '(-0.5 * ballistic * spacing)', '(-0.45 * ballistic * spacing)'],
])('an adapter that is wrong only in one feature is refused: %s', async (fault, method, right, wrong) => {
  const device = inexactDevice(1, (text) => text.replace(right, wrong));
  await selfTest(device);
  await expect(selfTest(device, planBy(method))).rejects.toThrow(fault);
});

test('an adapter that is wrong only in an operation of formulas is refused for a run with a formula', async () => {
  const device = inexactDevice(1, (text) => text.replace('return chain(a, log(value(a))', 'return chain(a, log2(value(a))'));
  const forces = { custom: [{ acceleration_m_s2: '1e-9 * position_km' }] };
  await selfTest(device);
  await expect(selfTest(device, planRun({ ...scenarioBy('direct'), forces }, NO_FILES))).rejects.toThrow('pushed orbit');
});

test('a run checks a device that it is given', async () => {
  const idle = {
    info: { kind: 'webgpu', adapter: 'idle', width: 1, concurrency: 1 },
    run: () => Promise.reject(new Error('tested')),
  };
  const progress = [];
  await expect(run(scenarioBy('direct'), { device: idle, onProgress: (now) => progress.push(now) })).rejects.toThrow('tested');
  expect(progress).toEqual([]);
});

test('no shader does arithmetic with NEVER, or makes a whole number of a quotient that should be one', () => {
  const code = Object.values(readShaders())
    .join('\n')
    .replace(/\/\/.*/g, '');
  expect(code).not.toMatch(/NEVER [-+*/]|[-+*/] NEVER/);
  expect(code).not.toMatch(/\/ UNIT\b|(?<!1\.0) \/ SEGMENT_SPAN|ceil\([^;]*\//);
});
