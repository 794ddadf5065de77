import { fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../basics/errors.js';
import type { Device } from '../../engine/devices/device.js';
import { withHostBuffers } from '../../engine/devices/host-buffers.js';
import { connectDevice, type Connect } from '../../engine/devices/remote.js';
import { packagePath } from '../package-files.js';
import type { AdapterRequest } from './gpu-process.js';

/** A way to ask for an adapter. */
export interface Route extends AdapterRequest {
  name: string;
  environment: Record<string, string>;
}

export async function openCpu(threads = availableParallelism()): Promise<Device> {
  const connect: Connect = (onReply, onEnd) => {
    const worker = new Worker(packagePath('dist', 'bundle', 'cpu-worker.js'), { execArgv: [] });
    worker.on('message', onReply);
    worker.on('error', (error) => {
      onEnd(messageOf(error));
    });
    worker.on('exit', () => {
      onEnd('its thread ended');
    });
    return {
      send: (job) => {
        worker.postMessage(job, job.write ? [job.write.buffer] : []);
      },
      close: () => worker.terminate().then(() => undefined),
    };
  };
  return withHostBuffers(await connectDevice(connect, threads));
}

export function openRoute({ dawn, options, environment }: Route): Promise<Device> {
  return connectDevice((onReply, onEnd) => {
    const child = fork(packagePath('dist', 'bundle', 'gpu-process.js'), [JSON.stringify({ dawn, options })], {
      env: { ...process.env, ...environment },
      // Jobs pass through as large short-lived buffers; a small young generation frees them sooner.
      execArgv: ['--max-semi-space-size=2'],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', process.env.PENUMBRA_DRIVER_LOG ? 'inherit' : 'ignore', 'ipc'],
    });
    child.on('message', onReply);
    const ended = new Promise<string>((resolve) => {
      child.on('error', (error) => {
        resolve(error.message);
      });
      child.on('exit', (code, signal) => {
        resolve(`the driver's process ended with ${signal ?? `status ${String(code)}`}`);
      });
    }).then(onEnd);
    return {
      send: (job) => void child.send(job, () => undefined),
      close: () => {
        child.kill('SIGKILL');
        return ended;
      },
    };
  });
}
