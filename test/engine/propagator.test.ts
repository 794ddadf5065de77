import { expect } from 'vitest';
import { stateOf } from '../../src/basics/elements.js';
import { KNOWN_ORBITS } from '../../src/engine/known-answers.js';
import { RECORD_WORDS } from '../../src/engine/records.js';
import { knownModel } from '../../src/engine/self-test.js';
import { DeviceError, openDevice, run } from '../../src/index.js';
import { NO_TRACKING } from '../../src/models/indicators/tracking.js';
import { integratorNamed } from '../../src/models/methods/table.js';
import { deviceOf, onEveryBackend, slowTest, test } from '../support/machine.js';
import { observationsAt, propagatorOf } from '../support/propagating.js';
import { bitsOf, EPOCH, geoMap, runOn } from '../support/running.js';

/** A back end with `fault` applied to each job by its number. */
async function faulty(backend, fault) {
  const real = await deviceOf(backend);
  const device = { ...real, jobs: 0, reopened: 0, run: (job) => fault(++device.jobs, job, real) ?? real.run(job) };
  device.reopen = async () => void device.reopened++;
  return device;
}

const gone = () => Promise.reject(new DeviceError('gone'));
const CLOUD = {
  epoch: EPOCH,
  years: 8,
  indicators: ['megno'],
  forces: { sky: 'circular' },
  output: { sample: '3 y' },
  objects: [5, 30, 100].map((amr) => ({ a_km: 42164, amr })),
};

test.each([
  ['is lost', gone],
  ['returns zeros', (job, real) => real.run(job).then((result) => ({ ...result, words: result.words.fill(0) }))],
  ['does nothing', (job, real) => real.run({ ...job, kind: 'read', dispatch: undefined })],
])('a device that %s is reopened, and the result keeps every bit', async (_, failure) => {
  let dispatches = 0;
  const device = await faulty('cpu', (_, job, real) => (job.dispatch && ++dispatches === 5 ? failure(job, real) : undefined));
  const warnings = [];
  const result = await run(geoMap(4, 4, 2), { device, onWarning: (message) => warnings.push(message) });
  expect(device.reopened).toBe(1);
  expect(warnings[0]).toMatch(/was lost.*shorter submits/);
  expect(bitsOf(result)).toEqual(bitsOf(await runOn('cpu', geoMap(4, 4, 2))));
});

test.each([[['megno']], [['sali', 'swing']]])(
  'with %j, a loss at any kind of job goes back to the last copy',
  async (indicators) => {
    const scenario = { ...CLOUD, indicators };
    const wanted = bitsOf(await runOn('cpu', scenario));
    const kinds = [
      (job) => job.kind === 'take',
      (job) => job.kind === 'write',
      (job) => job.kind === 'observe',
      (job) => job.kind === 'read',
    ];
    for (const isOfKind of kinds) {
      let seen = 0;
      const device = await faulty('cpu', (_, job) => (isOfKind(job) && ++seen % 3 === 2 && seen < 9 ? gone() : undefined));
      expect(bitsOf(await run(scenario, { device }))).toEqual(wanted);
    }
  },
);

slowTest(
  'a driver that really ends takes its buffers along, and the result keeps every bit',
  async () => {
    const real = await openDevice({ backend: 'webgpu' });
    let dispatches = 0;
    const device = { ...real, run: async (job) => (job.dispatch && ++dispatches === 12 && (await real.close()), real.run(job)) };
    const warnings = [];
    const result = await run(CLOUD, { device, onWarning: (text) => warnings.push(text) }).finally(() => real.close());
    expect(warnings.filter((text) => text.includes('was lost'))).toHaveLength(1);
    expect(bitsOf(result)).toEqual(bitsOf(await runOn('webgpu', CLOUD)));
  },
  'webgpu',
);

test('a device that stays lost ends the run with no result', async () => {
  const device = await faulty('cpu', (number) => (number > 4 ? gone() : undefined));
  await expect(run(geoMap(4, 4, 2), { device })).rejects.toThrow(/lost \(gone\), 4 times in a row/);
});

onEveryBackend('whole records go to the device once, and come back once', async (backend) => {
  const moved = { written: 0, read: 0 };
  const device = await faulty(backend, (_, job) => {
    if (job.buffer?.capacity !== 16) return;
    moved.written += (job.records?.length ?? 0) / RECORD_WORDS;
    moved.read += job.read === 'all' ? job.slots.length : 0;
  });
  const { timing } = await run(geoMap(4, 4, 12, { 'orbit.amr': 0 }), { device, submitSeconds: 0.002 });
  expect(timing.submits).toBeGreaterThan(8);
  expect(moved).toEqual({ written: 16, read: 16 });
});

onEveryBackend('objects are added and removed on the way, and the others keep every bit', async (backend) => {
  const model = knownModel({});
  const early = KNOWN_ORBITS.sunlit;
  const integrator = integratorNamed('direct');
  const settings = { model, integrator, clock: { epoch: 0, direction: 1 }, tracking: NO_TRACKING, end: 200 };
  const late = { ...stateOf({ a: 1, e: 0.1, i: 1, node: 0, perigee: 0, meanAnomaly: 0 }), surface: early.surface, time: 110 };
  const wanted = await observationsAt(propagatorOf(await deviceOf(backend), settings, [early, late]), 200);

  for (const losesDevice of [false, true]) {
    let isLosing = false;
    const device = await faulty(backend, (_, job) => (isLosing && job.dispatch ? ((isLosing = false), gone()) : undefined));
    const propagator = propagatorOf(device, settings, [early, early]);
    await propagator.advanceTo(100);
    propagator.grow(5);
    propagator.add(3, late);
    propagator.remove(1);
    isLosing = losesDevice;
    const found = await observationsAt(propagator, 200);
    expect(found.map((seen) => seen?.position)).toEqual([
      wanted[0].position,
      undefined,
      undefined,
      wanted[1].position,
      undefined,
    ]);
  }
});
