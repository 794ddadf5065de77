import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DU_KM } from '../../src/basics/constants.js';
import { elementsOf, stateOf } from '../../src/basics/elements.js';
import { formatInstant, parseInstant } from '../../src/basics/time.js';
import { readSpk } from '../../src/input/readers/spk.js';
import { REAL_EPHEMERIS } from '../../src/models/ephemeris/real.js';
import { oscillatorOf, pointOf } from '../../src/models/integration/oscillator.js';
import { readPart } from '../../src/node/files.js';
import { publicFile, testWith } from '../support/machine.js';
import { distance, objectsOn } from '../support/running.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const angle = between(0, 6.28);
const ORBIT = fc.record({
  a: between(0.2, 10),
  e: between(0, 0.99),
  i: fc.oneof(between(0, Math.PI), fc.constantFrom(0, Math.PI)),
  node: angle,
  perigee: angle,
  meanAnomaly: angle,
});

test('a state survives elements and the oscillator', () => {
  const holds = (elements) => {
    const state = stateOf(elements);
    for (const back of [stateOf(elementsOf(state)), pointOf(oscillatorOf(state))]) {
      expect(distance(back.position, state.position) + distance(back.velocity, state.velocity)).toBeLessThan(1e-7);
    }
  };
  fc.assert(fc.property(ORBIT, holds), { seed: 1, numRuns: 500 });
});

test('time scales and leap seconds', () => {
  const seconds = (from, to) => 86400 * (parseInstant(to) - parseInstant(from));
  expect(parseInstant('2000-01-01T12:00:00 TT')).toBe(0);
  expect(seconds('2020-01-01T00:00:00 TT', '2020-01-01')).toBeCloseTo(69.184, 5);
  expect(seconds('2016-12-31T23:59:59', '2017-01-01T00:00:00')).toBeCloseTo(2, 5);
  expect(seconds('2016-12-31T23:59:60', '2017-001T02:00:00+02:00')).toBeCloseTo(1, 5);
  for (const text of ['2023-02-29', '2020-13-01', '2020-06-30T23:59:60', '01/02/2024'])
    expect(() => parseInstant(text)).toThrow(text);
  fc.assert(
    fc.property(between(-1e6, 1e6), (day) => Math.abs(parseInstant(formatInstant(day)) - day) < 1e-9),
    { seed: 1 },
  );
});

for (const name of ['de430-2015-03-02.bsp', 'de441-1969.bsp']) {
  testWith('public files', `the built-in Sun and Moon agree with ${name}`, () => {
    const jpl = readSpk((offset, length) => readPart(publicFile('spk', name), offset, length));
    const day = (jpl.span[0] + jpl.span[1]) / 2;
    expect(DU_KM * distance(jpl.moon(day), REAL_EPHEMERIS.moon(day))).toBeLessThan(30);
    expect(DU_KM * distance(jpl.sun(day), REAL_EPHEMERIS.sun(day))).toBeLessThan(10000);
  });
}

testWith('public files', 'a run takes its sky from an SPK file, within its span', async () => {
  const ephemeris_file = publicFile('spk', 'de430-2015-03-02.bsp');
  const scenario = { epoch: '2015-03-01', years: 0.008, objects: [{ a_km: 42164, amr: 1 }] };
  const [[built], [read]] = await Promise.all(
    [{}, { ephemeris_file }].map((forces) => objectsOn('cpu', { ...scenario, forces })),
  );
  expect(distance(built.position_km, read.position_km)).toBeGreaterThan(0);
  expect(distance(built.position_km, read.position_km)).toBeLessThan(0.02);
  await expect(objectsOn('cpu', { ...scenario, years: 1, forces: { ephemeris_file } })).rejects.toThrow(
    /bsp: this ephemeris holds from 2015-02/,
  );
});
