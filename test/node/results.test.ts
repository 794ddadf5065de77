import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCell, runMap } from '../../src/browser.js';
import * as library from '../../src/index.js';
import { loadHdf5 } from '../../src/node/store/hdf5.js';
import { fieldNames } from '../../src/result/fields.js';
import { geoMap, KEPLER, runOn, scratch } from '../support/running.js';

const ONE = { years: 0.01, forces: KEPLER, objects: [{ a_km: 42164 }] };

test.each([
  ['map.nc', geoMap(2, 2, 0.01)],
  ['objects.nc', ONE],
])('%s holds every field that can be plotted', async (name, scenario) => {
  const out = scratch();
  const result = await runOn('cpu', scenario, { out });
  const fields = fieldNames(Object.keys(result.columns));
  const stored = (await loadHdf5()).read(join(out, name), (file) => fields.map((field) => file.get(field)?.value));
  expect(stored).toEqual(fields.map((field) => library.fieldOf(result, field)));
  expect(fields).toEqual(expect.arrayContaining(['lifetime_years', 'final_raan_deg', 'final_argp_deg']));
});

test('a result outlives a verification that is stopped', async () => {
  const out = scratch();
  const stop = new AbortController();
  const onNotice = (message) => message.startsWith('Verifying') && stop.abort(new Error('stopped'));
  await expect(runOn('cpu', ONE, { out, verify: true, signal: stop.signal, onNotice })).rejects.toThrow('stopped');
  expect((await library.readResult(out)).status).toEqual(Uint8Array.of(0));
});

test('a figure warns of the letters that its font lacks, and of no others', async () => {
  const warnings = [];
  const objects = ['天宫', 'Спутник Ω'].map((name) => ({ name, a_km: 42164 }));
  await runOn(
    'cpu',
    { ...ONE, objects, output: { sample: '1 d' } },
    { out: scratch(), onWarning: (text) => warnings.push(text) },
  );
  expect(warnings).toEqual([expect.stringMatching(/elements.png: the font lacks the letters "天宫"/)]);
});

test.each(
  Object.entries({
    run: (options) => library.run(ONE, options),
    lifetime: (options) => library.lifetime(ONE, options),
    evolve: (options) => library.evolve(ONE, options),
    merge: (options) => library.merge([], options),
    mergeFutures: (options) => library.mergeFutures([], options),
    bench: library.bench,
    openDevice: library.openDevice,
    submitToSlurm: (options) => library.submitToSlurm(ONE, options),
    sbatch: (sbatch) => library.submitToSlurm(ONE, { out: 'unused', shards: 2, dryRun: true, sbatch }),
    drawChart: async (options) => library.drawChart(options),
    runMap: (options) => runMap(ONE, undefined, options),
    runCell: (options) => runCell(ONE, {}, undefined, options),
  }),
)('%s refuses an option that it does not know', async (name, call) => {
  await expect(call({ years: 5 })).rejects.toThrow(`${name} has no option "years"`);
});
