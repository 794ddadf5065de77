import { parentPort, workerData } from 'node:worker_threads';
import { CPU_INFO, cpuRunner, type CpuKind } from '../../engine/devices/cpu-runner.js';
import { serve, type Reply } from '../../engine/devices/remote.js';
import { readShaders } from '../package-files.js';
import { kernelCacheOf } from './kernel-cache.js';

const kind = workerData as CpuKind;
const reply = (message: Reply): void =>
  parentPort?.postMessage(message, 'result' in message ? [message.result.words.buffer] : []);

const sources = readShaders();
parentPort?.on('message', serve(cpuRunner(sources, kind, kernelCacheOf(new URL(import.meta.url), sources)), reply));
reply({ ready: CPU_INFO[kind] });
