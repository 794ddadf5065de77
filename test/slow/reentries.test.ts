// 100 real objects, from their element sets of January 2022 to the dates on which they came down.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { publicFile, testWith } from '../support/machine.js';
import { objectsOn } from '../support/running.js';

const START = Date.parse('2022-01-22');
const DAILY = { space_weather: publicFile('space-weather', 'sw19571001.txt.gz') };

/** Predicted over real lifetime, rising. */
async function ratiosOf(backend, scenario) {
  const objects = await objectsOn(backend, { years: 6.5, regions: false, ...scenario });
  const decays = readFileSync(publicFile('reentries', 'A-truth.csv'), 'utf8').trim().split(/\r?\n/).slice(1);
  const ratios = decays.map((line) => {
    const [id, date] = line.split(',');
    const { status, end_date } = objects.find((object) => object.id === id);
    return status === 'reentered' ? (Date.parse(end_date) - START) / (Date.parse(`${date}T12:00Z`) - START) : Infinity;
  });
  return Float64Array.from(ratios).sort();
}

const TRIALS = [
  { name: 'one set and the built-in flux', file: 'A.3le', median: [0.8, 1.25], range: [0.5, 2], share: 0.9 },
  { name: 'one set and the daily flux', file: 'A.3le', forces: DAILY, median: [0.9, 1.1], range: [0.8, 1.2], share: 0.75 },
  { name: 'a year of sets', file: 'A-history.3le.gz', median: [0.9, 1.1], range: [0.8, 1.2], share: 0.85 },
];

for (const [k, { name, file, forces, median, range, share }] of TRIALS.entries()) {
  const runs = [['direct', 'webgpu'], ['averaged', 'webgpu'], k === 2 ? ['direct', 'cpu'] : ['averaged', 'cpu']];
  for (const [method, backend] of runs) {
    testWith(
      ['public files', backend],
      `real re-entries are matched with ${name}, by the ${method} method on ${backend}`,
      async () => {
        const ratios = await ratiosOf(backend, { catalogue: publicFile('reentries', file), forces, integrator: { method } });
        expect(ratios[50]).toBeGreaterThanOrEqual(median[0]);
        expect(ratios[50]).toBeLessThanOrEqual(median[1]);
        expect(ratios.filter((ratio) => ratio >= range[0] && ratio <= range[1]).length).toBeGreaterThanOrEqual(100 * share);
      },
    );
  }
}
