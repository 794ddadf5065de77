// Holds one WebGPU device. In a process of its own, a driver gets the environment that it needs,
// prints nothing on the user's screen, and can crash without taking the run with it.
import { availableParallelism } from 'node:os';
import { messageOf } from '../../basics/errors.js';
import { Scratch } from '../../basics/scratch.js';
import { describeAdapter } from '../../engine/devices/adapter-info.js';
import type { Job, JobResult } from '../../engine/devices/device.js';
import { serve, type Reply } from '../../engine/devices/remote.js';
import { GpuRunner } from '../../engine/devices/webgpu-runner.js';
import { readShaders } from '../package-files.js';
import { kernelCacheOf } from './kernel-cache.js';
import { type Filed, FIRST_DESCRIPTOR, readWords, writeWords } from './memory-files.js';
import { loadFailure, spinningMsOn, thisPlatform } from './platform.js';

export interface AdapterRequest {
  /** Options for Dawn's `create`. */
  dawn: string[];
  options: GPURequestAdapterOptions;
}

const reply = (message: Reply): void => void process.send?.(message, () => undefined);

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

let submittedAt = 0;

/** Dawn polls a device through the global setImmediate, which keeps a core busy for as long as a job lasts. */
function sleepWhileWaiting(queue: GPUQueue): void {
  const [soon, submit] = [setImmediate, queue.submit.bind(queue)];
  queue.submit = (buffers) => {
    submit(buffers);
    submittedAt = performance.now();
  };
  const poll = (callback: () => void): unknown =>
    performance.now() - submittedAt < spinningMsOn(process.platform) ? soon(callback) : setTimeout(callback, 1);
  Object.assign(globalThis, { setImmediate: poll });
}

const APIS: Partial<Record<string, string>> = {
  opengles: 'OpenGL ES',
  vulkan: 'Vulkan',
  linux: 'Vulkan',
  metal: 'Metal',
  darwin: 'Metal',
  d3d12: 'Direct3D 12',
  win32: 'Direct3D 12',
};

/** The one that was asked for, or else the one that Dawn takes on this platform. */
function apiOf(dawn: string[]): string {
  const name = /backend=(\w+)/.exec(dawn.join())?.[1] ?? process.platform;
  return APIS[name] ?? name;
}

const scratch = new Scratch();

async function runThroughFile(runner: GpuRunner, { file, filedWords, ...job }: Job & Filed): Promise<JobResult & Filed> {
  if (file === undefined) return runner.run(job);
  const descriptor = FIRST_DESCRIPTOR + file;
  const records = filedWords && { records: readWords(descriptor, scratch.zeros('records', Float32Array, filedWords)) };
  const filed: Filed = {};
  const result = await runner.run({ ...job, ...records }, (mapped) => {
    filed.filedWords = writeWords(descriptor, mapped) ? mapped.length : 0;
    return mapped.slice(filed.filedWords);
  });
  return { ...result, ...filed };
}

/** Dawn's object must stay referenced while the device is in use. */
const held: GPU[] = [];

async function open({ dawn, options }: AdapterRequest): Promise<void> {
  const { create } = await import('webgpu').catch((error: unknown) => {
    throw new Error(loadFailure(messageOf(error), thisPlatform()));
  });
  held.push(create(dawn));
  const adapter = await held[0].requestAdapter(options);
  if (!adapter) throw new Error('no adapter');
  const info = { ...describeAdapter(adapter, availableParallelism()), api: apiOf(dawn) };
  const device = await adapter.requestDevice();
  sleepWhileWaiting(device.queue);
  const sources = readShaders();
  const runner = new GpuRunner(device, info, sources, cpuSeconds, kernelCacheOf(new URL(import.meta.url), sources));
  process.on(
    'message',
    serve((job) => runThroughFile(runner, job), reply),
  );
  reply({ ready: info });
}

// Signals to the whole process group are the parent's to act on. This process ends when the parent lets go.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
process.on('disconnect', () => process.exit());

await open(JSON.parse(process.argv[2]) as AdapterRequest).catch((error: unknown) => reply({ failed: messageOf(error) }));
