import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { DU_KM } from '../../src/basics/constants.js';
import { NO_FILES } from '../../src/input/scenario/inputs.js';
import { planRun } from '../../src/input/scenario/plan.js';
import { publicFile, testWith } from '../support/machine.js';
import { distance } from '../support/running.js';
import { ELEMENT_SETS, FIRST, NAME, SAMPLES, SECOND, TLE } from './samples.js';

function read(content, scenario = {}, others = {}) {
  const messages = [];
  const say = (message) => messages.push(message);
  const inputs = { ...NO_FILES, read: (path) => Buffer.from(others[path] ?? content), warn: say, notice: say };
  const { ensemble } = planRun({ catalogue: 'input', years: 0, ...scenario }, inputs);
  const objects = Array.from({ length: ensemble.count }, (_, i) => ensemble.member(i)).map(({ state, ...rest }) => ({
    ...rest,
    ...state?.(0),
  }));
  return { objects, messages: messages.join('\n') };
}

const RESAVINGS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'blank lines': (text) => `\n${text.replaceAll('\n', '\n\n')}`,
  'non-breaking spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'no last line end': (text) => text.trimEnd(),
  gzip: (text) => gzipSync(text),
};

describe.each(Object.entries(SAMPLES))('%s', (format, text) => {
  const tabular = ['csv', 'elements', 'states'].includes(format) && {
    'semicolons and decimal commas': (csv) => csv.replaceAll(',', ';').replace(/(?<!:\d\d)\./g, ','),
    'a title, and capitals in the header': (csv) => `Our objects\n${csv.replace(/.*/, (header) => header.toUpperCase())}`,
  };
  test.each(Object.entries({ ...RESAVINGS, ...tabular }))('reads the same with %s', (_, resave) => {
    const { objects } = read(text);
    expect(objects[0].position).toBeDefined();
    expect(read(resave(text)).objects).toEqual(objects);
  });
});

test('every notation of an element set gives one object', () => {
  const [wanted, ...others] = Object.values(ELEMENT_SETS).map((text) => read(text).objects[0]);
  expect(wanted).toMatchObject({ id: '90001', name: NAME, ballistic_source: 'decay-rate' });
  for (const other of others) {
    expect(other).toMatchObject({ id: '90001', name: NAME, designator: '2025-900A' });
    expect(other.ballistic_m2_kg).toBeCloseTo(wanted.ballistic_m2_kg, 9);
    expect(DU_KM * distance(other.position, wanted.position)).toBeLessThan(1e-6);
  }
});

test('names that look like lines, titles and missing checksums', () => {
  const [clean] = read(ELEMENT_SETS.tle).objects;
  for (const name of ['1 STAR', '2 BIRDS']) expect(read(`${name}\n${FIRST}\n${SECOND}`).objects).toEqual([{ ...clean, name }]);
  expect(read(`My list\n\n0 ${NAME}\n${FIRST.slice(0, 68)}\n${SECOND.slice(0, 68)}`).objects).toEqual([clean]);
  const wrong = read(`${FIRST.slice(0, 68)}${(Number(FIRST[68]) + 1) % 10}\n${SECOND}`);
  expect(wrong.messages).toMatch(/input: line 1: the checksum/);
  expect(wrong.objects[0].position).toEqual(clean.position);
});

test('one bad record is listed with its line, unless the run is strict', () => {
  const damaged = TLE.replace(' 55.3000', ' 5x.3000');
  const { objects, messages } = read(damaged);
  expect(objects.map(({ problem }) => Boolean(problem))).toEqual([false, false, true, false, false, false]);
  expect(messages).toMatch(/input: line 9: the inclination .*5x\.3/);
  expect(() => read(damaged, { strict: true })).toThrow(/line 9/);
});

test('of several sets the newest is used', () => {
  const newer = ELEMENT_SETS.tle.replace('25001.5', '25010.5');
  const { objects, messages } = read(newer + ELEMENT_SETS.tle);
  expect(objects).toEqual(read(newer).objects.map((object) => ({ ...object, tracked: objects[0].tracked })));
  expect(objects[0].tracked).toHaveLength(2);
  expect(messages).toMatch(/newest.*90001/);
});

test('objects are selected, and a side table gives their properties', () => {
  const ids = (select) => read(TLE, { select }).objects.map(({ id }) => id);
  expect(ids({ regime: ['geo', 'gto'] })).toEqual(['90004', '90005', '90006']);
  expect(ids({ name: 'ex*leo' })).toEqual(['90002']);
  expect(ids({ id: [90003, '090001'] })).toEqual(['90001', '90003']);
  const { objects } = read(TLE, { properties: 'table' }, { table: 'ID;AMR\n90002;0,5\n' });
  expect(objects.slice(1, 3).map(({ amr }) => amr)).toEqual([0.5, 0.01]);
});

test.each([
  ['', /no usable object: it is empty/],
  ['<html>Log in</html>', /not TLE, OMM, OPM or CSV/],
  ['id,a_km,i_dg\na,42164,1', /"i_dg" is not known; did you mean i_deg/],
  ['id,a_km,e\na,"42,164",0.1', /line 2: a_km is "42,164".*thousands/],
  ['id,a_km,e\na,42164,1.5', /line 2: e must be .* not 1.5/],
  [SAMPLES.opm.replace('EARTH', 'MARS'), /CENTER_NAME is "MARS"/],
  [SAMPLES.opm.replace('[km]', '[m]'), /X is in "m"/],
])('the cause is named for %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

testWith('public files', "both sites' OMMs and the standard's examples are read", () => {
  for (const name of readdirSync(publicFile('omm')))
    expect(read(readFileSync(publicFile('omm', name)), { strict: true }).objects[0].position, name).toHaveLength(3);
  const example = (name) => read(readFileSync(publicFile('ccsds', name))).objects[0];
  expect(DU_KM * Math.hypot(...example('OPMExample1.txt').position)).toBeCloseTo(Math.hypot(6503.514, 1239.647, 717.49), 6);
  expect(example('OPMExample1.txt').amr).toBeCloseTo(18.77 / 3000, 9);
  for (const name of ['OPMExample3.txt', 'OMMExample1.txt']) expect(example(name).position).toHaveLength(3);
  expect(() => example('OEMExample1.txt')).toThrow(/about MARS/);
});
