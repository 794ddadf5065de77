// Loaded into every Node process of a measured command. Each leaves what it has used in a file of its own. Linux only.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMainThread } from 'node:worker_threads';

export interface ProcessUsage {
  isDriver: boolean;
  /** Of all its threads, and of its main thread alone. */
  cpuSeconds: number;
  threadSeconds: number;
  megabytes: number;
}

const REPORT_MS = 20;
const TICKS_PER_SECOND = 100;

function report(): void {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const fields = readFileSync(`/proc/self/task/${process.pid}/stat`, 'utf8').replace(/.*\) /s, '').split(' ');
  const [userTicks, systemTicks] = fields.slice(11).map(Number);
  const usage: ProcessUsage = {
    isDriver: process.send !== undefined,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    threadSeconds: (userTicks + systemTicks) / TICKS_PER_SECOND,
    megabytes: maxRSS / 1024,
  };
  const path = join(process.env.PENUMBRA_USAGE ?? '', String(process.pid));
  writeFileSync(path, JSON.stringify(usage));
  renameSync(path, `${path}.json`);
}

let reportedAt = 0;

/** The driver's process is killed, so it reports as its jobs come in. */
function reportNowAndThen(): void {
  if (performance.now() - reportedAt < REPORT_MS) return;
  reportedAt = performance.now();
  report();
}

if (isMainThread) {
  process.on('exit', report);
  if (process.send) process.on('message', reportNowAndThen);
}
