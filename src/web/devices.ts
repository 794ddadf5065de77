import { messageOf } from '../basics/errors.js';
import { describeAdapter, isFasterThanSimd } from '../engine/devices/adapter-info.js';
import { CPU_INFO, cpuRunner } from '../engine/devices/cpu-runner.js';
import type { Device, DeviceInfo, Job, JobResult, ShaderSources } from '../engine/devices/device.js';
import { withHostBuffers } from '../engine/devices/host-buffers.js';
import { type Connect, connectDevice, type Reply, serve } from '../engine/devices/remote.js';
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
export async function openWebGpu(sources: ShaderSources, onlyFast = false): Promise<Device> {
  const device = await localDevice(async () => {
    if (!('gpu' in navigator))
      throw new Error(isSecureContext ? 'this browser does not have it' : 'browsers offer it only over HTTPS and on localhost');
    const adapter =
      (await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' })) ??
      (await navigator.gpu.requestAdapter({ featureLevel: 'compatibility' }));
    if (!adapter) throw new Error('this browser offers no adapter');
    const info = describeAdapter(adapter, navigator.hardwareConcurrency);
    if (onlyFast && !isFasterThanSimd(info)) throw new Error(`${info.adapter} is slower than the CPU`);
    const gpu = await adapter.requestDevice();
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

/** The f64 back end, on one thread. */
export async function openWebCpu(sources: ShaderSources): Promise<Device> {
  const compute = cpuRunner(sources, 'cpu');
  let breathedAt = 0;
  const run = async (job: Job): Promise<JobResult> => {
    // Jobs follow each other in microtasks, which would keep out a message to stop.
    if (performance.now() - breathedAt > BREATH_MS)
      breathedAt = await new Promise((resolve) => setTimeout(() => resolve(performance.now())));
    return compute(job);
  };
  return withHostBuffers(await localDevice(() => Promise.resolve({ info: CPU_INFO.cpu, run })));
}

/** The simd back end on several workers, each of which calls `serveSimd`. */
export async function openWebSimd(start: () => Worker, threads: number): Promise<Device> {
  const connect: Connect = (onReply, onEnd) => {
    const worker = start();
    worker.onmessage = ({ data }: MessageEvent<Reply>) => onReply(data);
    worker.onerror = () => onEnd('its worker failed');
    return { send: (job) => worker.postMessage(job), close: () => Promise.resolve().then(() => worker.terminate()) };
  };
  return withHostBuffers(await connectDevice(connect, threads));
}

export function serveSimd(sources: ShaderSources): void {
  const take = serve(cpuRunner(sources, 'simd'), (reply) => postMessage(reply));
  addEventListener('message', ({ data }: MessageEvent<Job>) => take(data));
  postMessage({ ready: CPU_INFO.simd } satisfies Reply);
}
