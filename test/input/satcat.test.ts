import { expect, test } from 'vitest';
import { evolve } from '../../src/index.js';
import { readSatcat } from '../../src/input/readers/satcat.js';
import { withUsualProperties } from '../../src/input/objects/usual-properties.js';
import { formatDate } from '../../src/basics/time.js';
import { deviceOf } from '../support/machine.js';
import { KEPLER, scratch } from '../support/running.js';

// The rows are invented, in the layouts of the real tables.
const SATCAT = `OBJECT_NAME,OBJECT_ID,NORAD_CAT_ID,OBJECT_TYPE,OPS_STATUS_CODE,OWNER,LAUNCH_DATE,DECAY_DATE,PERIOD,RCS
"ONE, TWO",2027-001A,1,PAY,+,US,2027-02-03,,96.1,3.1416
STAGE,2001-001B,2,R/B,,US,2001-02-03,,96.1,
PIECE,2001-001C,3,UNK,,US,2001-02-03,,96.1,0.0100
OTHER,2001-001D,4,DEB,,US,bad date,,96.1,0.0100
`;
const GCAT = [
  '#JCAT|Satcat|Type|Name|LDate|Bus|Mass|MassFlag|DryMass|DryFlag|Length|LFlag|Diameter|DFlag',
  '# Updated 2026 Jan  1',
  'S00001|00001|P A   |One|2027 Feb  3|12" ball|  900 ||  800 |?|  4.0 ||  2.0 |',
  'S00002|00002|R2    |Two|2001 Feb?|-|  1500 ?||   0 ||  0.0 ||  0.0 |',
  'S00003|00003|D  J  |Three|-|-|   0 ||   0 ||  0.0 ||  0.0 |',
  'S00009|NNA|P|Nine|-|-|   0 ||   0 ||  0.0 ||  0.0 |',
]
  .join('\n')
  .replaceAll('|', '\t');

function read(text, ids, strict = false) {
  const warnings = [];
  const table = readSatcat(text, new Set(ids), { strict, warn: (message) => warnings.push(message), notice: () => undefined });
  return { rows: table && ids.map((id) => table.properties.get(id)), warnings };
}

test('a SATCAT gives the kind, the launch and a size from the radar cross-section', () => {
  const { rows, warnings } = read(SATCAT, ['1', '2', '3']);
  expect(rows).toMatchObject([{ kind: 'payload', diameter_m: expect.closeTo(2, 4) }, { kind: 'rocket body' }, {}]);
  expect([formatDate(rows[0].launchDay), rows[1].diameter_m, rows[2].kind, warnings]).toEqual([
    '2027-02-03',
    undefined,
    undefined,
    [],
  ]);
});

test('GCAT gives the dry mass and the mean size of a tumbling cylinder, and its zeros are unknown values', () => {
  const { rows, warnings } = read(GCAT, ['1', '2', '3']);
  expect(rows).toEqual([
    { kind: 'payload', mass_kg: 800, diameter_m: expect.closeTo(Math.sqrt(10), 9), launchDay: expect.any(Number) },
    { kind: 'rocket body', mass_kg: 1500, launchDay: expect.any(Number) },
    { kind: 'debris' },
  ]);
  expect(read(GCAT.replace('DryMass', 'Dry Mass').replace('#JCAT', '"#JCAT"'), ['1', '2', '3']).rows).toEqual(rows);
  expect([formatDate(rows[1].launchDay), warnings]).toEqual(['2001-02-01', []]);
});

test('a bad row is named, and a table of the user is left to the usual reader', () => {
  expect(read(SATCAT, ['1', '4']).warnings.join()).toMatch(/line 5: the date of launch is not used: .*bad date/);
  const negative = SATCAT.replace(/3\.14\d*/, '-3');
  expect(read(negative, ['1', '2']).warnings.join()).toMatch(/1 row cannot be used.*line 2: rcs is "-3"/);
  expect(() => read(negative, ['1', '2'], true)).toThrow('line 2');
  expect(() => read(SATCAT, ['77'])).toThrow('no usable row');
  expect(read('NORAD_CAT_ID,OBJECT_TYPE,mass_kg\n1,PAY,5', ['1']).rows).toBeUndefined();
});

test('what is missing of a body is filled in, and what is given stays', () => {
  expect(withUsualProperties({ name: 'SL-8 R/B' }, 0.5)).toMatchObject({
    kind: 'rocket body',
    diameter_m: 3.6,
    assumed: ['kind', 'mass_kg', 'diameter_m'],
  });
  const whole = { kind: 'payload', mass_kg: 10, diameter_m: 2, amr: 0 };
  expect(withUsualProperties(whole, 0.5)).toEqual({ ...whole, assumed: [] });
  expect([0, 1].map((draw) => withUsualProperties({}, draw).diameter_m)).toEqual([0.1, expect.closeTo(1, 9)]);
});

test.each([SATCAT, GCAT])('futures take kinds and launches from such a table, and count what was assumed', async (text) => {
  const properties = `${scratch({ table: text })}/table`;
  const objects = [1, 2, 3].map((id) => ({ id, a_km: 7500 + id }));
  const scenario = { epoch: '2030-01-01', years: 0.1, forces: KEPLER, objects, properties, environment: { runs: 1 } };
  const evolution = await evolve(scenario, { device: await deviceOf('cpu') });
  expect(evolution.objects.map(({ kind }) => kind)).toEqual(['payload', 'rocket body', 'debris']);
  expect(evolution.objects[0].assumed).toBe(text === GCAT ? '' : 'mass_kg');
  expect(evolution.futures[0].series.active_payloads[0]).toBe(1);
});
