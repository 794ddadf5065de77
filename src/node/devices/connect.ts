import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../basics/errors.js';
import type { CpuKind } from '../../engine/devices/cpu-runner.js';
import type { Device } from '../../engine/devices/device.js';
import { withHostBuffers } from '../../engine/devices/host-buffers.js';
import { connectDevice, type Connect } from '../../engine/devices/remote.js';
import { packagePath } from '../package-files.js';
import { driverFor } from './drivers.js';
import type { Route } from './routes.js';

export async function openCpu(threads = availableParallelism(), kind: CpuKind = 'cpu'): Promise<Device> {
  const connect: Connect = (onReply, onEnd) => {
    const worker = new Worker(packagePath('dist', 'bundle', 'cpu-worker.js'), { execArgv: [], workerData: kind });
    worker.on('message', onReply);
    worker.on('error', (error) => onEnd(messageOf(error)));
    worker.on('exit', () => onEnd('its thread ended'));
    return {
      send: (job) => worker.postMessage(job, 'records' in job ? [job.records.buffer] : []),
      close: () => worker.terminate().then(() => undefined),
    };
  };
  return withHostBuffers(await connectDevice(connect, threads));
}

export function openRoute(route: Route): Promise<Device> {
  return connectDevice((onReply, onEnd) => {
    const driver = driverFor(route);
    const { child } = driver;
    const ended = driver.ended.then(onEnd);
    void driver.opened.then((reply) => {
      child.on('message', onReply);
      onReply(reply);
    });
    return {
      send: (job) => void child.send(job, () => undefined),
      close: () => {
        child.kill('SIGKILL');
        return ended;
      },
    };
  });
}
