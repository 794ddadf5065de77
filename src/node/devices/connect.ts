import { Worker } from 'node:worker_threads';
import { messageOf } from '../../basics/errors.js';
import type { CpuKind } from '../../engine/devices/cpu-runner.js';
import type { Device, Job, Words } from '../../engine/devices/device.js';
import { withHostBuffers } from '../../engine/devices/host-buffers.js';
import { type Connect, connectDevice, type Reply } from '../../engine/devices/remote.js';
import { threadsThatFit } from '../address-space.js';
import { packagePath } from '../package-files.js';
import { driverFor } from './drivers.js';
import { type Filed, readWords, writeWords } from './memory-files.js';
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
    const { child, files } = driver;
    const ended = driver.ended.then(onEnd);
    const free = [...files.keys()];
    const underWay: { file?: number; into?: Words }[] = [];
    void driver.opened.then((opening) => {
      child.on('message', (reply: Reply & { result?: Filed }) => {
        const { file, into } = underWay.shift() ?? {};
        if (file !== undefined) free.push(file);
        if (file !== undefined && file in files && reply.result?.filedWords)
          Object.assign(reply.result, { words: readWords(files[file], into ?? new Float32Array(reply.result.filedWords)) });
        onReply(reply);
      });
      onReply(opening);
    });
    return {
      send({ into, ...job }: Job & { into?: Words }) {
        const file = free.pop();
        underWay.push({ file, into });
        const isFiled = 'records' in job && writeWords(files[file ?? -1], job.records);
        child.send({ ...job, file, ...(isFiled && { records: undefined, filedWords: job.records.length }) }, () => undefined);
      },
      close: () => {
        child.kill('SIGKILL');
        return ended;
      },
    };
  });
}
