import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatUtc, parseInstant } from '../../src/basics/time.js';
import { parseTlePair } from '../../src/input/readers/tle.js';
import { loadScenario, objectsOf, run } from '../../src/index.js';
import { deviceOf, ROOT } from '../support/machine.js';
import { preset, runOn, scratch } from '../support/running.js';
import { ELEMENT_SETS, FIRST, SECOND } from './samples.js';

const input = (name) => join(ROOT, 'test', 'inputs', name);

async function convert(path, overrides = {}) {
  const messages = [];
  const say = (message) => messages.push(message);
  const scenario = { ...loadScenario(path, say), ...overrides };
  const result = await run(scenario, { device: await deviceOf('cpu'), onWarning: say, onNotice: say });
  return { objects: [...objectsOf(result)], messages: messages.join('\n') };
}
const convertText = (text, overrides) => convert(join(scratch({ input: text }), 'input'), overrides);
const near = (values) => Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 2)]));

test.each([
  [
    'other-column-names.csv',
    [{ ...near({ e: 0.3, i_deg: 55, mean_anomaly_deg: 56.15, amr: 0.01 }), end_date: '2026-03-04T00:00:00.000Z' }],
    /"ecc" as e/,
  ],
  ['ids-with-hash.csv', [{ id: '#1' }, { id: '#2' }, { id: '3' }], /./],
  ['two-forms-in-one.txt', [{ id: '90003', name: 'TEST THREE' }, { id: '90001' }, { id: '90006' }], /./],
  ['area-without-mass.opm', [{ status: 'ok' }], /MASS is missing/],
  ['omm-with-mass.kvn', [near({ amr: 5, cr: 1.3, ballistic_m2_kg: 11, mass_kg: 10 })], /./],
  ['metres.csv', [{ status: 'invalid' }, { status: 'invalid' }], /line 2: .*metres[^]*line 3: .*metres/],
  ['total-row.csv', [{ id: 'a1' }, { id: 'a2' }], /line 4 is taken for a row of totals/],
  ['legacy-code-page.toml', [{ status: 'ok' }], /not UTF-8/],
  [
    'tle-columns.csv',
    [{ id: '90001', name: 'TEST ONE', ballistic_source: 'decay-rate', ...near({ a_km: 6871.628 }) }],
    /element set/,
  ],
  ['padded-eccentricity.tle', [{ status: 'ok' }, { status: 'ok' }], /./],
  ['large-bstar.tle', [{ status: 'ok' }], /./],
])('%s', async (name, wanted, message) => {
  const { objects, messages } = await convert(input(name));
  expect(objects).toMatchObject(wanted);
  expect(messages).toMatch(message);
});

test('exponents of two digits and eccentricities padded with spaces', () => {
  const setAt = (name, line) =>
    parseTlePair(
      ...readFileSync(input(name), 'utf8')
        .split('\n')
        .slice(line, line + 2),
      expect.unreachable,
    );
  expect(setAt('two-digit-exponent.tle', 0).bStar / 0.87e-10).toBeCloseTo(1, 12);
  expect([0, 2].map((line) => setAt('padded-eccentricity.tle', line).e)).toEqual([0, 0.0013356]);
});

test('a date is read if it can mean only one day', async () => {
  const { objects } = await convert(input('dates.csv'));
  const idsAt = (date) => objects.filter(({ end_date }) => end_date?.startsWith(date)).map(({ id }) => Number(id));
  expect(idsAt('2026-03-04T12:00')).toEqual([0, 4, 5, 8, 11, 14, 16, 17, 19, 22]);
  expect(idsAt('2026-03-04T00:00')).toEqual([6, 10, 12]);
  expect(['03-25T00', '03-04T13', '03-05T00', '03-04T10'].flatMap((date) => idsAt(`2026-${date}`))).toEqual([2, 13, 15, 18]);
  expect(objects.filter(({ status }) => status === 'invalid').map(({ id }) => Number(id))).toEqual([1, 3, 7, 9, 20, 21]);
});

test.each([
  'Wed, 04 Mar 2026 12:00:00 GMT',
  '04-MAR-2026 12:00',
  '4th March 2026, 12 pm',
  'MJD 61103.5',
  '202603041200',
  '04Mar2026 12:00 UTCG',
  '2026-03-04 07:00 -05:00',
])('%s is noon on 4 March 2026', (text) => expect(formatUtc(parseInstant(text))).toBe('2026-03-04T12:00:00.000Z'));

const ORBIT = near({ a_km: 7000, e: 0.01, i_deg: 57.296, raan_deg: 10, argp_deg: 20, mean_anomaly_deg: 30 });
test.each([
  'sma,ecc,Inclination [rad],RAAN,AoP,MA\n7000,0.01,1,10,20,30',
  'a (m);e;i (°);Ω (°);ω (°);M (°)\n7000000;0,01;57,296;10;20;30',
  'a,e,i,Omega,omega,M\nkm,-,rad,deg,deg,deg\n7000,0.01,1,10,20,30',
  'a_km,e,i_deg,raan_deg,argp_deg,mean_anomaly_deg\nkm,-,deg,-,deg,deg\n7000,0.01,57.296,10,20,30',
  'semiMajorAxisKm,eccentricity,inclinationDeg,raanDeg,argOfPerigeeDeg,meanAnomalyDeg\n7000,0.01,57.296,10,20,30',
  'Perigee (km),Apogee (km),Period (min),inc,node,w,nu\n551.8637,691.8637,97.1,57.296,10,20,30.579',
  '{"count": 1, "meta": {"source": "us"}, "data": [{"SMA": 7000, "ECC": 0.01, "inc_rad": 1, "raan": 10, "argp": 20, "M": 30}]}',
  '[{"name": "A", "elements": {"a": 7000, "e": 0.01, "i": 57.296, "raan": 10, "argp": 20, "ma": 30}}]',
])('the same orbit is read from %j', async (text) => {
  const { objects, messages } = await convertText(text);
  expect(objects).toMatchObject([ORBIT]);
  expect(messages).toMatch(/taking .* as i_deg/);
});

test('states, frames, separate times of day and ids from a spreadsheet', async () => {
  const header = 'NORAD ID,date,time,x [m],y [m],z [m],vx [m/s],vy [m/s],vz [m/s],frame';
  const rows = ['J2000', 'ITRF'].map((frame, i) => `9000${i}.0,2026-03-04,12:30,7000000,0,0,0,7500,0,${frame}`);
  const { objects } = await convertText([header, ...rows].join('\n'));
  expect(objects[0]).toMatchObject({
    id: '90000',
    end_date: '2026-03-04T12:30:00.000Z',
    position_km: [expect.closeTo(7000), 0, 0],
  });
  expect(Math.hypot(...objects[1].velocity_km_s)).toBeCloseTo(7.5 + 7000 * 7.292115e-5, 3);
});

test('element sets are read from inside JSON, and keep the columns that a user has added', async () => {
  const [wanted] = (await convertText(ELEMENT_SETS.tle)).objects;
  for (const record of [
    { line1: FIRST, line2: SECOND },
    { tle: `${FIRST}\n${SECOND}`, name: 'A' },
    ...[JSON.parse(ELEMENT_SETS.json)].flat(),
  ]) {
    const { objects } = await convertText(JSON.stringify({ results: [{ ...record, mass_kg: 4, area_m2: 1 }] }));
    expect(objects).toMatchObject([{ id: '90001', amr: 0.25, a_km: expect.closeTo(wanted.a_km, 5) }]);
  }
});

test.each([
  ['id,a_km\n1,7000\nname,sma,inc\nB,8000,5', 2, /"sma" as a_km/],
  ['1,7000,5\nid,a_km,i_deg\n2,8000,5', 1, /line 1 stands above the header/],
  ['a_km,e,i_deg\n#7000,0,5\n8000,0,5', 1, /line 2 is taken for a comment/],
  [`${FIRST}\n${SECOND}\n7000,0,5\n`, 1, /line 3 is no part of an element set/],
  ['a,e,i,raan\n7000,0,1.7,3.1', 1, /if they are radians/],
  ['epoch,a,e,i,raan,argp,ma,colour\n2026-01-01,7000,0,9,0,0,0,red', 1, /not used: "colour"/],
  [`${ELEMENT_SETS.kvn}\nBSTAR = 0.001\n1,2,3`, 1, /BSTAR stands twice[^]*is no KEYWORD/],
])('nothing in %j is dropped without a word', async (text, count, message) => {
  const { objects, messages } = await convertText(text);
  expect(objects).toHaveLength(count);
  expect(messages).toMatch(message);
});

test.each([
  ['a_km,eccentric anomaly\n7000,5', {}, /"eccentric anomaly" looks like a part of the orbit/],
  ['a_km,inc (mrad)\n7000,5', {}, /"inc \(mrad\)" seems to give i_deg, but its unit/],
  ['a_km,omega\n7000,5', {}, /"omega" looks like/],
  ['a_km,sma\n7000,7000', {}, /both give a_km/],
  ['a_km,period_min\n7000,200', {}, /7000.0 km by a_km, but .* by the period/],
  ['epoch,a,e,i,raan,argp,ma,colour\n2026-01-01,7000,0,9,0,0,0,red', { strict: true }, /not used: "colour"/],
  ['a_km,colour\n7000,red', {}, /"colour" is not understood, and no column gives e, /],
  [readFileSync(input('other-format.ocm'), 'utf8'), {}, /CCSDS OCM.*OPM/],
  ['#dP2026  3  4  0  0  0.00000000      96 ORBIT IGS20 HLM  IGS\n', {}, /SP3/],
  ['OBJECT_NAME,NORAD_CAT_ID,OPS_STATUS_CODE,PERIOD,INCLINATION,APOGEE,PERIGEE\nA,1,+,96,65,900,200', {}, /SATCAT.*TLE or OMM/],
])('%j stops the run', async (text, overrides, message) => {
  await expect(convertText(text, overrides)).rejects.toThrow(message);
});

test('another layout of a gravity field is named', async () => {
  const gravity_file = join(scratch({ field: 'GRCOF2    2    0 -0.484E-03  0.0\n' }), 'field');
  await expect(runOn('cpu', { objects: [{ a_km: 7000 }], forces: { gravity_file } })).rejects.toThrow(/SHM format.*\.gfc/);
});

test('names of choices may be in any letter case, and years may stand for any span of a model system', async () => {
  const { scenario } = await runOn('cpu', { objects: [{ a_km: 7000, kind: 'Debris' }], forces: { shadow: 'NONE' } });
  expect(scenario.forces.shadow).toBe('none');
  const long = preset('henon-heiles', { years: 200000, grid: undefined, start: { py: 1 } });
  expect((await runOn('cpu', long)).years).toBe(200000);
});
