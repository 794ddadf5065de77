import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DU_KM } from '../../src/basics/constants.js';
import { calendarDay, parseInstant } from '../../src/basics/time.js';
import { readSpaceWeather } from '../../src/input/readers/space-weather-file.js';
import { decodeText } from '../../src/input/readers/text.js';
import { densityAt, thermosphere } from '../../src/models/atmosphere/atmosphere.js';
import { dailyWeather } from '../../src/models/atmosphere/daily-weather.js';
import { LAST_OBSERVED_DAY, SOLAR_ACTIVITIES } from '../../src/models/atmosphere/space-weather.js';
import { prepare } from '../../src/node/prepare.js';
import { publicFile, testWith } from '../support/machine.js';
import { scratch } from '../support/running.js';

const { observed, cycle } = SOLAR_ACTIVITIES;
const densityUnder = (indices, km, day) =>
  densityAt(
    thermosphere(() => indices),
    km / DU_KM,
    day,
  );

testWith('public files', 'from 150 to 1,000 km the density is within 8% rms of the global mean of NRLMSISE-00', () => {
  const lines = readFileSync(publicFile('atmosphere', 'nrlmsise00-global-mean.csv'), 'utf8').trim().split('\n');
  const rows = lines.slice(1).map((line) => line.split(',').map(Number));
  const errors = rows
    .filter(([km]) => km >= 150 && km <= 1000)
    .map(
      ([km, day, f107, f107Mean, ap, wanted]) => densityUnder({ f107, f107Mean, ap }, km, calendarDay(2022, 1, day)) / wanted - 1,
    );
  expect(errors).toHaveLength(84);
  expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(0.08);
});

test('on any day of any century, the density falls with height', () => {
  const property = fc.property(fc.integer({ min: -60000, max: 90000 }), fc.integer({ min: 120, max: 3000 }), (day, km) => {
    expect(densityUnder(observed(day), km + 10, day)).toBeLessThan(densityUnder(observed(day), km, day));
  });
  fc.assert(property, { seed: 5, numRuns: 2000 });
});

test('the built-in weather has the known maxima and minima, and joins a mean cycle with no jump', () => {
  expect(observed(parseInstant('1957-12-16')).f107).toBeGreaterThan(270);
  expect(observed(parseInstant('2008-12-16')).f107).toBeLessThan(72);
  for (const end of [LAST_OBSERVED_DAY, parseInstant('1957-10-01')])
    for (let day = end - 60; day < end + 60; day++)
      expect(Math.abs(observed(day + 1).f107 - observed(day).f107)).toBeLessThan(1.5);
  const later = parseInstant('2060-01-01');
  expect(observed(later).f107).toBeCloseTo(cycle(later).f107, 3);
  expect(cycle(later + 11 * 365.25).f107).toBeCloseTo(cycle(later).f107, 6);
  expect([cycle(parseInstant('2030-12-01')).f107 < 75, cycle(parseInstant('2035-01-01')).f107 > 160]).toEqual([true, true]);
});

// Invented days. The adjusted fluxes differ from the observed ones, which are the last three values.
const KP = '2570  1 10 10 10 10 10 10 10 10  80   4   4   4   4   4   4   4   4';
const TEXT = `DATATYPE CssiSpaceWeather
BEGIN OBSERVED
2022 01 01 ${KP}   5 0.1 0  40  91.0 0  95.0  96.0 101.0 110.0  99.0
2022 01 02 ${KP}   6 0.1 0  40  92.0 0  95.0  96.0 102.0 111.0  99.0
2022 01 05 ${KP}   7 0.1 0  40  93.0 0  95.0  96.0 103.0 112.0  99.0
END OBSERVED
BEGIN DAILY_PREDICTED
2022 01 06 ${KP}   8 0.1 0  40  94.0    95.0  96.0 104.0 113.0  99.0
END DAILY_PREDICTED
BEGIN MONTHLY_PREDICTED
2022 02 01 2571  5                          40  95.0    95.0  96.0 130.0 139.0  99.0
END MONTHLY_PREDICTED
`;
const CSV = `DATE,AP_AVG,F10.7_OBS,F10.7_ADJ,F10.7_DATA_TYPE,F10.7_OBS_CENTER81
2022-01-01,5,101.0,91.0,OBS,110.0
2022-01-02,6,102.0,92.0,OBS,111.0
2022-01-05,7,103.0,93.0,INT,112.0
2022-01-06,8,104.0,94.0,PRD,113.0
2022-02-01,,130.0,95.0,PRM,139.0
`;

test("a daily file gives the day before's observed flux, and falls back in its gaps", () => {
  const rows = readSpaceWeather(TEXT, expect.unreachable);
  expect(readSpaceWeather(CSV, expect.unreachable)).toEqual(rows);
  const { weather } = dailyWeather(rows, observed);
  const [known, gap, forecast] = ['2022-01-02T12:00', '2022-01-03T12:00', '2022-01-16T12:00'].map((date) => parseInstant(date));
  expect(weather(known)).toEqual({ f107: 101, f107Mean: 111, ap: 6 });
  expect(weather(gap)).toEqual(observed(gap));
  expect(weather(forecast)).toEqual({ f107: 113, f107Mean: 123, ap: observed(forecast).ap });
});

test("a run names a file's gaps and its forecast, and its fingerprint follows the content", () => {
  const folder = scratch({ 'a.txt.gz': gzipSync(TEXT), 'b.txt.gz': gzipSync(TEXT), 'c.txt': TEXT.replace('102.0', '150.0') });
  const notices = [];
  const [a, b, c] = ['a.txt.gz', 'b.txt.gz', 'c.txt'].map((name) => {
    const forces = { drag: true, space_weather: join(folder, name) };
    const scenario = { epoch: '2022-01-01T06:00', years: 1, forces, objects: [{ a_km: 7000, amr: 0.01 }] };
    return prepare(scenario, { onNotice: (text) => notices.push(text) }).fingerprint;
  });
  expect([a === b, a === c]).toEqual([true, false]);
  expect(notices.join()).toMatch(/From 2022-01-06 on.*forecast.*from 2022-01-03 to 2022-01-04, from 2022-02-02 to 2023-01-01/);
});

test.each([
  [TEXT.replace('102.0', '1x2.0'), /line 4: F10.7 must be a number, not "1X2.0"/],
  [TEXT.replace(' 112.0  99.0', ''), /line 5: the row of "2022 01 05" has 31 values/],
  [CSV.replace('2022-01-05', '2022-02-30'), /line 4: .*not a date that exists/],
  [CSV.replace('AP_AVG', 'AP'), /lacks AP_AVG/],
  ['<html>', /no space weather/],
])('damaged space weather is refused by its line (%#)', (text, message) => {
  expect(() => readSpaceWeather(text, () => undefined)).toThrow(message);
});

testWith('public files', "the built-in means follow CelesTrak's daily file", () => {
  const text = decodeText(readFileSync(publicFile('space-weather', 'sw19571001.txt.gz')), expect.unreachable);
  const rows = readSpaceWeather(text, expect.unreachable).filter(({ isForecast }) => !isForecast);
  const errors = rows.map(({ day, f107Mean }) => observed(day + 0.5).f107Mean / f107Mean - 1);
  expect(Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length)).toBeLessThan(0.02);
});
