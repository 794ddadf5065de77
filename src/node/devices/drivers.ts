// The processes that hold WebGPU devices.
import { type ChildProcess, fork } from 'node:child_process';
import { closeSync } from 'node:fs';
import type { Reply } from '../../engine/devices/remote.js';
import { packagePath } from '../package-files.js';
import { openMemoryFiles } from './memory-files.js';
import type { Route } from './routes.js';

export interface Driver {
  child: ChildProcess;
  /** The descriptors of its files in memory. */
  files: number[];
  /** Its first message. */
  opened: Promise<Reply>;
  /** Resolves to the cause. */
  ended: Promise<string>;
}

/** The command's entry point and its bundle each hold a copy of this module, and must share these. */
const shared = globalThis as Partial<Record<symbol, Map<string, Driver>>>;
const unclaimed = (shared[Symbol.for('penumbra.drivers')] ??= new Map<string, Driver>());

function startDriver({ dawn, options, environment }: Route): Driver {
  const files = openMemoryFiles();
  const child = fork(packagePath('dist', 'bundle', 'gpu-process.js'), [JSON.stringify({ dawn, options })], {
    env: { ...process.env, ...environment },
    // The process mostly passes large buffers on. Optimising its code, and marking its heap meanwhile, cost more than they gain.
    execArgv: ['--no-opt', '--no-incremental-marking'],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', process.env.PENUMBRA_DRIVER_LOG ? 'inherit' : 'ignore', 'ipc', ...files],
  });
  const opened = new Promise<Reply>((resolve) => child.once('message', resolve));
  const ended = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('exit', (code, signal) => resolve(`the driver's process ended with ${signal ?? `status ${String(code)}`}`));
  });
  void ended.then(() => files.splice(0).forEach(closeSync));
  return { child, files, opened, ended };
}

/** Starts drivers before they are asked for. Until then they keep no command from ending. */
export function startDriversEarly(routes: Route[]): void {
  for (const route of routes) {
    const driver = startDriver(route);
    driver.child.unref();
    driver.child.channel?.unref();
    unclaimed.set(JSON.stringify(route), driver);
  }
  process.once('exit', endUnclaimedDrivers);
}

export function endUnclaimedDrivers(): void {
  for (const { child } of unclaimed.values()) child.kill('SIGKILL');
  unclaimed.clear();
}

export function driverFor(route: Route): Driver {
  const driver = unclaimed.get(JSON.stringify(route)) ?? startDriver(route);
  unclaimed.delete(JSON.stringify(route));
  driver.child.ref();
  driver.child.channel?.ref();
  return driver;
}
