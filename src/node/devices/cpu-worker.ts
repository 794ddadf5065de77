import { parentPort, workerData } from 'node:worker_threads';
import { CPU_INFO, cpuRunner, type CpuKind } from '../../engine/devices/cpu-runner.js';
import { serve, type Reply } from '../../engine/devices/remote.js';
import { readShaders } from '../package-files.js';

const kind = workerData as CpuKind;
const reply = (message: Reply): void =>
  parentPort?.postMessage(message, 'result' in message ? [message.result.words.buffer] : []);

parentPort?.on('message', serve(cpuRunner(readShaders(), kind), reply));
reply({ ready: CPU_INFO[kind] });
