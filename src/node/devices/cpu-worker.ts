import { parentPort } from 'node:worker_threads';
import { cpuRunner } from '../../engine/devices/cpu-runner.js';
import { serve, type Reply } from '../../engine/devices/remote.js';
import { readShaders } from '../package-files.js';

const reply = (message: Reply): void =>
  parentPort?.postMessage(message, 'result' in message ? [message.result.words.buffer] : []);

parentPort?.on('message', serve(cpuRunner(readShaders()), reply));
reply({ ready: { kind: 'cpu', adapter: 'f64', hardware: false, width: 1, concurrency: 1 } });
