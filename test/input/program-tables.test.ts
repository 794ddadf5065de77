import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { elementRow, stateRow } from '../../src/basics/rows.js';
import { formatUtc } from '../../src/basics/time.js';
import { readCatalogue } from '../../src/input/readers/catalogue.js';
import { inputPath } from '../support/running.js';

function read(text, reading) {
  return readCatalogue(text, { warn: () => undefined, notice: () => undefined, strict: false, ...reading }).map((member) => {
    if (member.problem) throw new Error(member.problem);
    const state = stateRow(member.state(0));
    return {
      state,
      elements: elementRow(state),
      utc: member.epoch && formatUtc(member.epoch).slice(0, 21),
      mass: member.mass_kg,
    };
  });
}
const file = (name) => readFileSync(inputPath(name), 'utf8');
const near = (values) => values.map((value) => expect.closeTo(value, 5));
const STATE = [4100, -3900, 4300, 5.6, 4.7, -1.05];
const AT = { state: near(STATE), utc: '2024-05-06T07:08:09.0' };

test.each([
  ['peri.csv', [{ elements: near([26560, 0.7, 63.4, 40, 270, 100]) }]],
  ['horizons-elements.csv', [{ elements: near([26560, 0.3, 55, 40, 70, 100]), utc: '2024-05-05T23:58:50.8' }]],
  ['horizons-cut.csv', [{ state: near(STATE), utc: '2024-05-05T23:58:50.8' }]],
  ['time-system.csv', [{ utc: '2024-05-06T07:07:32.0' }]],
  ['gmat-full.csv', [AT]],
  ['pandas-default.json', [AT, { utc: AT.utc }]],
  ['pandas-records.json', [AT, { utc: AT.utc }]],
  ['mass-as-m.csv', [{ mass: 260 }]],
])('%s is read as its author meant', (name, wanted) => expect(read(file(name))).toMatchObject(wanted));

test('a frame may stand in a column of any usual name, in the headers of GMAT, or above a table of Horizons', () => {
  const fixed = read(file('coordinate-system.csv').replace('coordinate_system', 'frame'));
  expect(fixed[0].state[0]).not.toBeCloseTo(4100, 0);
  expect(read(file('coordinate-system.csv'))).toEqual(fixed);
  expect(read(file('gmat-full.csv').replaceAll('MJ2000Eq', 'Fixed').replaceAll(',', '    '))).toEqual(fixed);

  const [header, row] = [
    'JDTDB, Calendar Date (TDB), EC, QR, IN, OM, W, Tp, N, MA, TA, A, AD, PR,',
    '2460436.5, A.D. 2024-May-06 00:00:00.0000, 0.3, 18592, 0, 0, 70, 2460436.4, 0.008, 100, 131, 26560, 34528, 43077,',
  ];
  const whole = (centre) =>
    `Center body name: ${centre}   {source: DE441}\nReference frame : Ecliptic of J2000.0\n****\n${header}\n****\n$$SOE\n${row}\n$$EOE\n****\nNotes, 1, 2`;
  expect(read(whole('Earth (399)')).map(({ elements }) => elements[2])).toEqual(near([23.4392911]));
  expect(() => read(whole('Sun (10)'))).toThrow('the centre is "Sun (10)"');
});

const horizons = (notes, state = STATE) =>
  `Center body name: Earth (399)\n${notes}\n****\nJDTDB, Calendar Date (TDB), X, Y, Z, VX, VY, VZ,\n****\n$$SOE\n2460436.5, A.D. 2024-May-06 00:00:00.0000, ${state},\n$$EOE\n`;

test.each([
  ['KM-S', 1, 1],
  ['KM-D', 1, 86400],
  ['AU-D', 149597870.7, 86400],
])('a table of Horizons may be in %s', (units, km, seconds) => {
  const state = STATE.map((value, k) => (value * (k < 3 ? 1 : seconds)) / km);
  const notes = `Center-site name: BODY CENTER\nOutput units    : ${units}\nReference frame : ICRF`;
  expect(read(horizons(notes, state))).toMatchObject([{ state: near(STATE) }]);
});

test.each([
  ['Center-site name: Goldstone\nReference frame : ICRF', 'the site Goldstone'],
  ['Reference frame : Ecliptic of B1950.0', 'B1950'],
  ['Reference frame : ITRF93 body equator and node of date', 'node of date'],
  ['Reference frame : ICRF/J2000.0\nCoordinate systm: Body Mean Equator and Node of Date', 'Node of Date'],
])('a table of Horizons in axes that would be misread is refused: %#', (notes, message) =>
  expect(() => read(horizons(notes))).toThrow(message),
);

test('a Julian date may have an exponent, as NumPy writes it', () => {
  const [written, plain] = ['2.451545250000000000e+06', '2451545.25'].map((date) => read(`jd,x,y,z,vx,vy,vz\n${date},${STATE}`));
  expect(written[0].utc).toBe('2000-01-01T18:00:00.0');
  expect(written).toEqual(plain);
});

test("GMAT's modified Julian date, and the other forms of pandas, are read", () => {
  expect(read(`S.TAIModJulian,S.X,S.Y,S.Z,S.VX,S.VY,S.VZ\n21545,${STATE}`)[0].utc).toBe('2000-01-01T11:59:28.0');
  const columns = ['epoch', 'x', 'y', 'z', 'vx', 'vy', 'vz'];
  const row = [1714979289000, ...STATE];
  const record = Object.fromEntries(columns.map((name, k) => [name, row[k]]));
  const lists = Object.fromEntries(columns.map((name, k) => [name, [row[k]]]));
  for (const table of [
    { columns, index: [0], data: [row] },
    { 0: record },
    { schema: { fields: [] }, data: [{ index: 0, ...record }] },
    lists,
  ])
    expect(read(JSON.stringify(table))).toMatchObject([AT]);
});

test.each([
  [file('equinoctial.csv'), /"ex", "ey", "hx", "hy", "lv" are not understood, and no column gives e, i_deg/],
  [`when,x,y,z,vx,vy,vz\n2024-05-06,${STATE}`, /"when" is not understood, and no column gives epoch/],
  [`epoch,basis,x,y,z,vx,vy,vz\n2024-05-06,ITRF,${STATE}`, /"basis" .* gives frame/],
  [`epoch,clock_kind,x,y,z,vx,vy,vz\n2024-05-06,TAI,${STATE}`, /"clock_kind" .* gives time_scale/],
  [`epoch,center,x,y,z,vx,vy,vz\n2024-05-06,Moon,${STATE}`, /the centre is "Moon"/],
  ['name,a (furlong),e\nA,130000,0.1', /"\(furlong\)" is not understood/],
])('a column that is not understood may not hide behind a default: %#', (text, message) =>
  expect(() => read(text)).toThrow(message),
);

test('a column that is not understood is only a warning where nothing is lacking', () => {
  expect(read(`owner,x,y,z,vx,vy,vz\nus,${STATE}`, { hasEpoch: true })).toMatchObject([{ state: near(STATE) }]);
});

test("a row with an empty epoch says that it takes the run's", () => {
  const warnings = [];
  const members = read('a_km,epoch\n8000,2024-05-06\n9000,\n9500,\n', { warn: (message) => warnings.push(message) });
  expect(members.map(({ utc }) => utc)).toEqual(['2024-05-06T00:00:00.0', undefined, undefined]);
  expect(warnings).toEqual([expect.stringMatching(/^line 3: its epoch is empty/)]);
});
