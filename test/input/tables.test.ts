// Tables as people have them. The files in inputs/ are invented.
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatDate } from '../../src/basics/time.js';
import { environmentOf, evolve, lifetime } from '../../src/index.js';
import { quantityIn } from '../../src/input/readers/column-names.js';
import { readSpaceWeather } from '../../src/input/readers/space-weather-file.js';
import { prepare } from '../../src/node/prepare.js';
import { deviceOf, ROOT } from '../support/machine.js';
import { objectsOn, scratch } from '../support/running.js';

const input = (name) => join(ROOT, 'test', 'inputs', name);
const table = (text) => join(scratch({ 'table.csv': text }), 'table.csv');

function read(scenario) {
  const warnings = [];
  const { ensemble } = prepare(scenario, { onWarning: (message) => warnings.push(message) }).plan;
  return { members: Array.from({ length: ensemble.count }, (_, i) => ensemble.member(i)), warnings: warnings.join('\n') };
}
const described = (properties, rest) =>
  read({ catalogue: join(ROOT, 'examples', 'sample.tle'), select: { id: [90001, 90002] }, properties, ...rest });

test.each([
  ['own-table-with-type.csv', { mass_kg: 4, area_m2: 0.03 }, { mass_kg: 1200, area_m2: 12 }],
  ['discos-style.csv', { mass_kg: 4, area_m2: 0.035 }, { mass_kg: 1200, area_m2: 7.9, kind: 'payload' }],
  ['ucs-style.csv', { mass_kg: 3.8 }, { mass_kg: 1100 }],
  ['gcat-span.tsv', { mass_kg: 550, diameter_m: expect.closeTo(8.68, 1) }, { diameter_m: expect.closeTo(30) }],
  ['gcat-joined-flags.tsv', { mass_kg: 550, diameter_m: expect.closeTo(8.68, 1) }, {}],
])('%s gives each object its own body', (name, ...bodies) => {
  expect(described(input(name)).members).toMatchObject(bodies);
});

test("a database's own id counts where no catalogue number names an object", () => {
  expect(described(table('id,norad,mass\n90001,25544,7\n')).members[0].mass_kg).toBe(7);
});

test('a SATCAT keeps the columns that its user adds, or says that it does not', () => {
  const satcat = (column) => table(`NORAD_CAT_ID,OBJECT_TYPE,RCS,${column}\n90001,PAY,0.785398,4\n`);
  expect(described(satcat('dry_mass')).members[0]).toMatchObject({ mass_kg: 4, diameter_m: expect.closeTo(1) });
  expect(described(satcat('heft')).warnings).toContain('"heft"');
  expect(() => described(satcat('heft'), { strict: true })).toThrow('"heft"');
});

test('later tables fill in and override single values', () => {
  const tables = ['id,area_m2\n90001,2\n', input('satcat-us-dates.csv'), 'id,mass_kg,kind\n90001,50,debris\n90002,n/a,\n'];
  const [first, second] = described(tables.map((one) => (one.includes('\n') ? table(one) : one))).members;
  expect(first).toMatchObject({ area_m2: 2, mass_kg: 50, kind: 'debris' });
  expect([formatDate(first.launchDay), second.kind, second.mass_kg]).toEqual(['2021-03-04', 'payload', undefined]);
});

test('cells may have units and gaps', () => {
  const { members, warnings } = described(table('id,mass,area\n90001,2.5 t,300 cm2\n90002,NaN,0.785398\n'));
  expect(members).toMatchObject([{ mass_kg: 2500, area_m2: expect.closeTo(0.03) }, { diameter_m: expect.closeTo(1) }]);
  expect(warnings).toMatch(/only the size, and no drag, of 1 object with no mass, such as 90002/);
});

test('the order of day and month is that of the whole column', () => {
  const days = fc.array(fc.date({ min: new Date(1970, 0), max: new Date(2030, 0), noInvalidDate: true }), { maxLength: 5 });
  const holds = (dates, isDayFirst) => {
    const all = [...new Set([...dates, new Date('2001-02-25')].map((date) => date.toISOString().slice(0, 10)))];
    const written = all.map((date) => date.replace(/(\d+)-0?(\d+)-0?(\d+)/, isDayFirst ? '$3.$2.$1' : '$2/$3/$1'));
    const text = `DATE,AP_AVG,F10.7_OBS,F10.7_OBS_CENTER81\n${written.map((date) => `${date},5,150,150\n`).join('')}`;
    expect(readSpaceWeather(text).map(({ day }) => formatDate(day + 0.5))).toEqual(all.sort());
  };
  fc.assert(fc.property(days, fc.boolean(), holds), { seed: 20 });
});

test('a date that could be either of two days drops no row', () => {
  const { members, warnings } = described(table('NORAD_CAT_ID,OBJECT_TYPE,LAUNCH_DATE\n90001,R/B,3/4/2021\n'));
  expect([members[0].kind, members[0].launchDay]).toEqual(['rocket body', undefined]);
  expect(warnings).toMatch(/line 2: the date of launch is not used: "3\/4\/2021"/);
});

test.each(['-1', '999.9', 'n/a'])('a flux of %s is a gap', (flux) => {
  const text = readFileSync(input('sw-minus-one.csv'), 'utf8');
  const days = readSpaceWeather(text.replace(',-1,', `,${flux},`)).map(({ day }) => formatDate(day + 0.5));
  expect([days.includes('2026-03-11'), days.includes('2026-03-12'), days.includes('2026-03-13')]).toEqual([true, false, true]);
});

test('a spare mean motion does not make a table an OMM, but an OMM without B* stays a broken one', () => {
  const own = read({
    catalogue: table(
      'date,a_km,eccentricity,inclination,raan,argp,mean_anomaly,mean_motion\n2026-01-01,7000,0.01,50,0,0,0,14.8\n',
    ),
  });
  expect([own.members[0].elements.a_km, own.warnings]).toEqual([7000, expect.stringContaining('"mean_motion"')]);
  const header = 'EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY,SEMIMAJOR_AXIS';
  expect(() => read({ catalogue: table(`${header}\n2026-01-01,14.8,0.01,50,0,0,0,7000\n`) })).toThrow('BSTAR is missing');
});

test('a mean altitude is one of mean elements', async () => {
  const options = { device: await deviceOf('cpu'), draws: 8 };
  const orbit = { height_km: 400, local_time_h: 10.5, mass_kg: 4, area_m2: 0.03, elements: 'mean' };
  const typed = await lifetime({ epoch: '2026-01-01', years: 3, orbit }, options);
  const tabled = await lifetime({ catalogue: input('mean-altitude.csv'), years: 3 }, options);
  expect(tabled.lifetimes[0].years.p50).toBeCloseTo(typed.lifetimes[0].years.p50, 3);
});

test('an object is down after its date of decay, and only then', async () => {
  const catalogue = input('spacetrack-decayed.csv');
  expect(await objectsOn('cpu', { catalogue, years: 0.001 })).toMatchObject([
    { status: 'ok' },
    { status: 'reentered', end_date: expect.stringMatching(/^2024-03-02/) },
  ]);
  expect((await objectsOn('cpu', { catalogue, select: { id: 90002 }, years: 0.001 }))[0].status).toBe('ok');
});

test('payloads with a recent launch_date are active', async () => {
  const scenario = { catalogue: input('own-fleet.csv'), years: 0.05, environment: { runs: 1 } };
  expect(environmentOf(await evolve(scenario, { device: await deviceOf('cpu') })).active_payloads.mean[0]).toBe(2);
});

test.each([
  ['h', '10:30', 10.5],
  ['km', '550km', 550],
  ['km', '550000 m', 550],
  ['m2', '300cm2', 0.03],
  ['kg', '4kg', 4],
  ['deg', '51.6°', 51.6],
  ['years', '25y', 25],
  ['km', '4kg', undefined],
  ['km', '1.2.3', undefined],
  ['h', '10:75', undefined],
])('in %s, %s is %s', (unit, text, value) => {
  expect(quantityIn(unit, text)).toEqual(value && expect.closeTo(value, 12));
});
