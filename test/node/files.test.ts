import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, vi } from 'vitest';
import { openDevice, run } from '../../src/index.js';
import * as memoryFiles from '../../src/node/devices/memory-files.js';
import { saveWithFigures } from '../../src/node/store/figure.js';
import { writeText } from '../../src/node/files.js';
import { slowTest, test } from '../support/machine.js';
import { bitsOf, geoMap, objectsOn, runOn, scratch } from '../support/running.js';

const HEADER = 'id,epoch,a_km,e,i_deg,raan_deg,argp_deg,mean_anomaly_deg\n';
const rowOf = (id) => `${id},2020-01-01,42164,0.1,10,20,30,40\n`;
const readZipped = (...parts) => objectsOn('cpu', { catalogue: join(scratch({ 'a.gz': Buffer.concat(parts) }), 'a.gz') });

test('a gzip file of several parts is read whole, or else refused', async () => {
  const [first, second] = [gzipSync(HEADER + rowOf('a')), gzipSync(rowOf('b'))];
  expect((await readZipped(first, second)).map(({ id }) => id)).toEqual(['a', 'b']);
  await expect(readZipped(first, Buffer.alloc(4), second)).rejects.toThrow(/a.gz: its gzip data is damaged/);
});

test('a digit that was changed within a gzip file is caught by its checksum', async () => {
  const stored = gzipSync(HEADER + rowOf('a'), { level: 0 });
  stored.write('43164', stored.indexOf('42164'));
  await expect(readZipped(stored)).rejects.toThrow(/a.gz: its gzip data is damaged/);
});

const FIGURE = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>';

test('no figure is stored without its data, and the data outlives a figure that fails', async () => {
  const folder = scratch();
  const refuse = () => Promise.reject(new Error('the disk is full'));
  await expect(saveWithFigures(folder, refuse, () => ({ map: FIGURE }))).rejects.toThrow('the disk is full');
  expect(readdirSync(folder)).toEqual([]);

  const warnings = [];
  const writeData = () => [writeText(join(folder, 'data.csv'), ['1'])];
  const paths = await saveWithFigures(folder, writeData, () => ({ map: '<svg' }), warnings.push.bind(warnings));
  expect(paths.map((path) => readFileSync(path, 'utf8'))).toEqual(['1']);
  expect(warnings).toEqual([expect.stringContaining('a figure could not be drawn')]);
});

const openInMemory = () =>
  readdirSync('/proc/self/fd').filter((descriptor) => {
    try {
      return readlinkSync(`/proc/self/fd/${descriptor}`).startsWith('/dev/shm/penumbra');
    } catch {
      return false;
    }
  }).length;

slowTest(
  'records come through the pipe to the bit as they do through files in memory, which end with their device',
  async () => {
    const scenario = geoMap(24, 24, 0.1, { 'output.sample': '10 d' });
    const usual = bitsOf(await runOn('webgpu', scenario));
    const before = openInMemory();
    const [opening, writing, reading] = ['openMemoryFiles', 'writeWords', 'readWords'].map((name) => vi.spyOn(memoryFiles, name));
    onTestFinished(() => vi.restoreAllMocks());
    const bitsOnNewDevice = async () => {
      reading.mockClear();
      const device = await openDevice({ backend: 'webgpu' });
      return bitsOf(await run(scenario, { device }).finally(() => device.close()));
    };

    // As where the shared memory is full.
    writing.mockReturnValue(false);
    expect(await bitsOnNewDevice()).toEqual(usual);
    expect(reading).toHaveBeenCalled();
    // As on macOS and Windows.
    opening.mockReturnValue([]);
    expect(await bitsOnNewDevice()).toEqual(usual);
    expect(reading).not.toHaveBeenCalled();

    expect(openInMemory()).toBe(before);
    expect(readdirSync('/dev/shm').filter((name) => name.startsWith(`penumbra-${process.pid}-`))).toEqual([]);
  },
  ['webgpu', 'Linux'],
);
