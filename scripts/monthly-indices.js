// Writes the built-in table of space weather, after `npm run build`:
//   node scripts/monthly-indices.js FOLDER
// FOLDER holds CelesTrak's daily file as space-weather/sw19571001.txt.gz.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { formatDate } from '../dist/basics/time.js';
import { readSpaceWeather } from '../dist/input/readers/space-weather-file.js';
import { decodeText } from '../dist/input/readers/text.js';
import { withoutFlare } from '../dist/models/atmosphere/space-weather.js';

const FEWEST_DAYS = 28;

const bytes = gunzipSync(readFileSync(join(process.argv[2], 'space-weather', 'sw19571001.txt.gz')));
const rows = readSpaceWeather(decodeText(bytes, console.error), console.error);
const daysByMonth = new Map();
for (const row of rows.filter(({ isForecast }) => !isForecast)) {
  const month = formatDate(row.day + 0.5).slice(0, 7);
  daysByMonth.set(month, [...(daysByMonth.get(month) ?? []), row]);
}
const months = [...daysByMonth].filter(([, days]) => days.length >= FEWEST_DAYS);
const [firstYear, firstMonth] = months[0][0].split('-').map(Number);

/** The monthly means of one index, a calendar year to a line. */
function table(valueOf) {
  const lines = new Map();
  for (const [month, days] of months) {
    const mean = days.reduce((sum, row) => sum + valueOf(row), 0) / days.length;
    const year = month.slice(0, 4);
    lines.set(year, `${lines.get(year) ?? ' '} ${Math.round(mean)},`);
  }
  return [...lines].map(([year, line]) => `${line} // ${year}`).join('\n');
}

const source = `// Monthly means of the daily indices that CelesTrak compiles: F10.7 from Natural Resources Canada's observatory
// at Penticton, and Ap from GFZ Potsdam. scripts/monthly-indices.js writes this file.

export const FIRST_MONTH = { year: ${firstYear}, month: ${firstMonth} };

/** The observed flux, not adjusted to 1 AU, in solar flux units. */
// prettier-ignore
export const MONTHLY_F107 = [
${table((row) => withoutFlare(row.f107, row.f107Mean))}
];

// prettier-ignore
export const MONTHLY_AP = [
${table((row) => row.ap)}
];
`;
writeFileSync(new URL('../src/models/atmosphere/monthly-indices.ts', import.meta.url), source);
