import { Worker } from 'node:worker_threads';
import { messageOf } from '../../basics/errors.js';
import type { CpuKind } from '../../engine/devices/cpu-runner.js';
import type { Device } from '../../engine/devices/device.js';
import { withHostBuffers } from '../../engine/devices/host-buffers.js';
import { type Connect, connectDevice } from '../../engine/devices/remote.js';
import { threadsThatFit } from '../address-space.js';
import { packagePath } from '../package-files.js';
import { driverFor } from './drivers.js';
import type { Route } from './routes.js';

/** Each thread would otherwise reserve 512 MB of addresses for its compiled JavaScript. */
const WORKER_LIMITS = { codeRangeSizeMb: 32 };

/** Its `concurrency` is the number of threads that it got. */
export async function openCpu(threads?: number, kind: CpuKind = 'cpu'): Promise<Device> {
  const connect: Connect = (onReply, onEnd) => {
    const options = { execArgv: [], workerData: kind, resourceLimits: WORKER_LIMITS };
    const worker = new Worker(packagePath('dist', 'bundle', 'cpu-worker.js'), options);
    worker.on('message', onReply);
    worker.on('error', (error) => onEnd(messageOf(error)));
    worker.on('exit', () => onEnd('its thread ended'));
    return {
      send: (job) => worker.postMessage(job, 'records' in job ? [job.records.buffer] : []),
      close: () => worker.terminate().then(() => undefined),
    };
  };
  return withHostBuffers(await connectDevice(connect, threadsThatFit(threads)));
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
