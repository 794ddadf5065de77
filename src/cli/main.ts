#!/usr/bin/env node
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { needsSmallReservations, SMALL_RESERVATIONS_FLAG } from '../node/address-space.js';
import { startDriversEarly } from '../node/devices/drivers.js';
import { routes } from '../node/devices/routes.js';

/** Runs the same command in a Node that has the flag, and ends as that does. */
function restartWith(flag: string): void {
  const env = { ...process.env, NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${flag}` };
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1, argumentsFile ? 2 : undefined)], {
    env,
    stdio: 'inherit',
  });
  process.on('SIGTERM', () => child.kill('SIGTERM'));
  // A terminal sends its SIGINT to both processes.
  process.on('SIGINT', () => process.stdin.isTTY || child.kill('SIGINT'));
  child.on('exit', (status) => {
    process.exitCode = status ?? 1;
  });
}

/** A guess that costs only a little time if it is wrong. */
function willUseBestAdapter([command = '', ...args]: string[]): boolean {
  const choosesAnother = args.some((arg) => /^(--adapter|(--backend=)?(cpu|simd)$|--help$|-h$)/.test(arg));
  return ['map', 'propagate', 'run', 'lifetime', 'evolve'].includes(command) && !choosesAnother && !process.env.PENUMBRA_ADAPTER;
}

// Python's arrays can be longer than a command line may be.
const argumentsFile = process.env.PENUMBRA_ARGUMENTS_FILE;
if (argumentsFile) process.argv = [...process.argv.slice(0, 2), ...(JSON.parse(readFileSync(argumentsFile, 'utf8')) as string[])];

if (needsSmallReservations()) {
  restartWith(SMALL_RESERVATIONS_FLAG);
} else {
  // Each few megabytes of records from the driver would otherwise start V8 on marking its whole heap.
  setFlagsFromString('--no-incremental-marking');
  // The drivers load while the program does. On Linux the first route often has no adapter, so the second starts too.
  if (willUseBestAdapter(process.argv.slice(2))) startDriversEarly(routes().slice(0, process.platform === 'linux' ? 2 : 1));
  await import(new URL('../bundle/program.js', import.meta.url).href);
}
