import { messageOf } from '../basics/errors.js';
import { describeAdapter } from '../engine/devices/adapter-info.js';
import { CPU_INFO, cpuRunner, type CpuKind } from '../engine/devices/cpu-runner.js';
import type { Device, DeviceInfo, Job, JobResult, ShaderSources } from '../engine/devices/device.js';
import { withHostBuffers } from '../engine/devices/host-buffers.js';
import { connectDevice, serve } from '../engine/devices/remote.js';
import { GpuRunner } from '../engine/devices/webgpu-runner.js';
import { selfTest } from '../engine/self-test.js';

/** A device on the calling thread, which should be a worker's. */
function localDevice(
  open: () => Promise<{ info: DeviceInfo; run: (job: Job) => Promise<JobResult>; destroy?: () => void }>,
): Promise<Device> {
  return connectDevice((onReply) => {
    const opened = open().then(
      ({ info, run, destroy }) => {
        onReply({ ready: info });
        return { take: serve(run, onReply), destroy };
      },
      (error: unknown) => onReply({ failed: messageOf(error) }),
    );
    return {
      send: (job) => void opened.then((runner) => runner?.take(job)),
      close: () => opened.then((runner) => runner?.destroy?.()),
    };
  });
}

/** The browser's WebGPU, once it has passed the known-answer run. Otherwise a DeviceError says why not. */
export async function openWebGpu(sources: ShaderSources): Promise<Device> {
  const device = await localDevice(async () => {
    if (!('gpu' in navigator))
      throw new Error(isSecureContext ? 'this browser does not have it' : 'browsers offer it only over HTTPS and on localhost');
    const adapter =
      (await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' })) ??
      (await navigator.gpu.requestAdapter({ featureLevel: 'compatibility' }));
    if (!adapter) throw new Error('this browser offers no adapter');
    const gpu = await adapter.requestDevice();
    const info = describeAdapter(adapter, navigator.hardwareConcurrency);
    return {
      info,
      run: new GpuRunner(gpu, info, sources).run,
      destroy: () => gpu.destroy(),
    };
  });
  await selfTest(device).catch(async (error: unknown) => {
    await device.close();
    throw error;
  });
  return device;
}

const BREATH_MS = 50;

/** The cpu or the simd back end, on one thread. */
export async function openWebCpu(sources: ShaderSources, kind: CpuKind = 'cpu'): Promise<Device> {
  const compute = cpuRunner(sources, kind);
  let breathedAt = 0;
  const run = async (job: Job): Promise<JobResult> => {
    // Jobs follow each other in microtasks, which would keep out a message to stop.
    if (performance.now() - breathedAt > BREATH_MS)
      breathedAt = await new Promise((resolve) => setTimeout(() => resolve(performance.now())));
    return compute(job);
  };
  return withHostBuffers(await localDevice(() => Promise.resolve({ info: CPU_INFO[kind], run })));
}
