import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { evolve, loadScenario, objectsOf, readEvolution, readResult, withOverrides } from '../../src/index.js';
import { deviceOf, onEveryBackend, ROOT, slowTest, test, testWith } from '../support/machine.js';
import { bitsOf, distance, EPOCH, geoMap, MAIN, penumbra, preset, runOn, scratch, start, until } from '../support/running.js';

const CLOUD = {
  epoch: EPOCH,
  years: 3,
  indicators: ['megno'],
  forces: { sky: 'circular' },
  output: { sample: '100 d' },
  objects: [0.1, 5, 30, 100].map((amr) => ({ a_km: 42164, amr, epoch: '1991-01-01' })),
};
const tileIn = (out) => join(out, 'checkpoint', 'tile-0.ckpt');

onEveryBackend('an aborted run resumes to the bit, history included', async (backend) => {
  const out = scratch();
  const stop = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0.2 && stop.abort(new Error('enough'));
  const long = { ...CLOUD, years: 30 };
  await expect(runOn(backend, long, { out, signal: stop.signal, onProgress, submitSeconds: 1e-3 })).rejects.toThrow('enough');
  expect(existsSync(join(out, 'objects.csv'))).toBe(false);
  await runOn(backend, long, { out, resume: true });
  expect(bitsOf(await readResult(out))).toEqual(bitsOf(await runOn(backend, long)));
});

onEveryBackend('a finished run is extended without repeating it', async (backend) => {
  const out = scratch();
  await runOn(backend, { ...CLOUD, years: 10 }, { out });
  const [longer, whole] = [
    await runOn(backend, { ...CLOUD, years: 11 }, { out, resume: true }),
    await runOn(backend, { ...CLOUD, years: 11 }),
  ];
  expect(bitsOf(longer)).toEqual(bitsOf(whole));
  expect(longer.timing.submits).toBeLessThan(whole.timing.submits / 3);
});

slowTest('a disk that fills up ends the run with a message, and loses nothing', async () => {
  const scenario = { ...CLOUD, output: { sample: '5 d' } };
  const cwd = scratch({ 'cloud.json': scenario });
  const command = ['propagate', 'cloud.json', '--backend', 'cpu', '--out', 'out', '--resume'];
  for (const kibibytes of [20, 80]) {
    const limited = await start(
      'bash',
      ['-c', `trap '' XFSZ; ulimit -f ${kibibytes}; exec "$@"`, '-', process.execPath, MAIN, ...command],
      { cwd },
    );
    expect([limited.status, limited.stderr]).toEqual([1, expect.stringMatching(/cannot be written.*--resume/)]);
  }
  expect((await penumbra(command, { cwd })).status).toBe(0);
  expect(bitsOf(await readResult(join(cwd, 'out')))).toEqual(bitsOf(await runOn('cpu', scenario)));
});

test('what does not belong is refused by name, and left as it is', async () => {
  const out = scratch();
  await runOn('cpu', CLOUD, { out });
  const resume = (scenario = CLOUD) => runOn('cpu', scenario, { out, resume: true });
  const [checkpoint, table] = [readFileSync(tileIn(out)), readFileSync(join(out, 'objects.csv'))];
  await expect(runOn('cpu', CLOUD, { out })).rejects.toThrow(/holds an earlier run/);
  await expect(resume({ ...CLOUD, seed: 2 })).rejects.toThrow(/tile-0.ckpt: .*another scenario/);
  await expect(resume({ ...CLOUD, years: 1 })).rejects.toThrow(/not shortened/);
  writeFileSync(tileIn(out), Buffer.from(checkpoint).fill(7, 900, 901));
  await expect(resume()).rejects.toThrow(/tile-0.ckpt: .*damaged/);
  writeFileSync(tileIn(out), Buffer.from(checkpoint).fill('9', 20, 21));
  await expect(resume()).rejects.toThrow(/tile-0.ckpt: .*version 9, newer/);
  writeFileSync(tileIn(out), checkpoint);
  const samples = join(out, 'checkpoint', 'samples.f64');
  rmSync(samples);
  await expect(resume()).rejects.toThrow(/damaged: its samples/);
  expect(readFileSync(join(out, 'objects.csv'))).toEqual(table);
});

test('a second run cannot enter a folder that is in use', async () => {
  const out = scratch();
  const stop = new AbortController();
  const first = runOn('cpu', geoMap(20, 20, 300), { out, signal: stop.signal }).catch(() => 'stopped');
  await until(() => existsSync(tileIn(out)));
  await expect(runOn('cpu', geoMap(20, 20, 300), { out, resume: true })).rejects.toThrow(/in use by another run/);
  stop.abort();
  expect(await first).toBe('stopped');
});

// These files were written by the release that began each format. They are never made again.
for (const [name, backend] of [
  ['map', 'webgpu'],
  ['objects', 'cpu'],
  ['cloud', 'cpu'],
])
  testWith(backend, `the stored ${name} of format 1 opens, and its checkpoint goes on`, async () => {
    const out = scratch();
    cpSync(join(ROOT, 'test', 'fixtures', 'format-1', name), out, { recursive: true });
    const stored = await readResult(out);
    const { scenario, years } = stored;
    const expectSame = async (result, given) => {
      const fresh = [...objectsOf(await runOn('cpu', given))];
      for (const [i, { id, status, position_km, megno }] of [...objectsOf(result)].entries()) {
        expect([id, status]).toEqual([fresh[i].id, fresh[i].status]);
        expect(distance(position_km, fresh[i].position_km)).toBeLessThan(2);
        expect(megno).toBeCloseTo(fresh[i].megno, 2);
      }
    };
    expect([years, stored.history?.years.length]).toEqual([1, name === 'map' ? undefined : 5]);
    expect(stored.study?.bands.in_orbit).toEqual(name === 'cloud' ? [3, 3, 3, 3, 3] : undefined);
    await expectSame(stored, scenario);
    const longer = withOverrides(scenario, [['years', 1.5]]);
    const notices = [];
    await expectSame(
      await runOn(stored.backend.kind, longer, { out, resume: true, onNotice: (text) => notices.push(text) }),
      longer,
    );
    expect(notices.join()).toMatch(/Resuming/);
  });

test('a run whose physics has not changed keeps the fingerprint that format 1 gave it', async () => {
  const forces = { drag: true, exponential_atmosphere: { density_kg_m3: 1e-11, height_km: 400, scale_height_km: 50 } };
  const { fingerprint } = await runOn('cpu', { epoch: '2020-01-01', years: 0, forces, objects: [{ a_km: 6800, amr: 0.1 }] });
  expect(fingerprint).toBe('f44102a1bfd7df2ce6c41eb1ffb20970');
});

function storedByFormat2(name) {
  const out = scratch();
  cpSync(join(ROOT, 'test', 'fixtures', 'format-2', name), out, { recursive: true });
  return out;
}
const scenarioOfFormat2 = (name) => loadScenario(join(ROOT, 'test', 'fixtures', 'format-2', `${name}.json`));

test('a checkpoint of format 2 goes on with its full deviation, and with no least distance from the Moon', async () => {
  const warnings = [];
  const longer = { ...scenarioOfFormat2('objects'), years: 1.5 };
  const options = { out: storedByFormat2('objects'), resume: true, onWarning: (text) => warnings.push(text) };
  const resumed = await runOn('cpu', longer, options);
  const fresh = [...objectsOf(await runOn('cpu', { ...longer, deviation: 'full' }))];
  expect([resumed.scenario.deviation, warnings[0]]).toEqual(['full', expect.stringContaining('begun with deviation = "full"')]);
  for (const [i, object] of [...objectsOf(resumed)].entries()) {
    expect(distance(object.position_km, fresh[i].position_km)).toBeLessThan(1e-3);
    expect([object.megno, object.min_moon_distance_km]).toEqual([expect.closeTo(fresh[i].megno, 6), null]);
  }
});

slowTest(
  'a map of format 2 goes on by the method that its preset had',
  async () => {
    const longer = preset('galileo', { years: 3, 'grid.x.count': 3, 'grid.y.count': 2 });
    const { scenario, columns } = await runOn('webgpu', longer, { out: storedByFormat2('galileo'), resume: true });
    const fresh = await runOn('cpu', withOverrides(longer, [['integrator.method', 'averaged']]));
    expect(scenario.integrator.method).toBe('averaged');
    expect(distance([...columns.max_eccentricity], fresh.columns.max_eccentricity)).toBeLessThan(1e-5);
  },
  'webgpu',
);

test('a map of format 2 over dates goes on with a batch for each, and says that its air has changed', async () => {
  const longer = preset('launch-window', { years: 0.2, 'grid.x.count': 2, 'grid.y.count': 2 });
  const warnings = [];
  const options = { out: storedByFormat2('launch-window'), resume: true, onWarning: (text) => warnings.push(text) };
  const [resumed, fresh] = [await runOn('cpu', longer, options), await runOn('cpu', longer)];
  expect(warnings.join()).toMatch(/physics has been corrected since: the density is now that which tracked objects met/);
  for (const [k, e] of fresh.columns.max_eccentricity.entries()) expect(resumed.columns.max_eccentricity[k]).toBeCloseTo(e, 4);
  expect(distance([...resumed.columns.min_perigee_height_km], fresh.columns.min_perigee_height_km)).toBeLessThan(1);
});

test('the futures that the release of format 2 stored open, and more are added to them', async () => {
  const out = storedByFormat2('futures');
  const stored = await readEvolution(out);
  const scenario = withOverrides(scenarioOfFormat2('futures'), [['environment.runs', 3]]);
  const more = await evolve(scenario, { out, resume: true, device: await deviceOf('cpu') });
  expect([...stored.futures[0].series.objects]).toEqual([2, 1, 1]);
  expect(more.futures.slice(0, 2)).toEqual(stored.futures);
  expect(more.futures[2].series.objects).toEqual(stored.futures[0].series.objects);
});
