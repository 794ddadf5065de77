#!/usr/bin/env node
import { spawn } from 'node:child_process';
import { needsSmallReservations, SMALL_RESERVATIONS_FLAG } from '../node/address-space.js';

/** Runs the same command in a Node that has the flag, and ends as that does. */
function restartWith(flag: string): void {
  const env = { ...process.env, NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${flag}` };
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], { env, stdio: 'inherit' });
  process.on('SIGTERM', () => child.kill('SIGTERM'));
  // A terminal sends its SIGINT to both processes.
  process.on('SIGINT', () => process.stdin.isTTY || child.kill('SIGINT'));
  child.on('exit', (status) => {
    process.exitCode = status ?? 1;
  });
}

if (needsSmallReservations()) restartWith(SMALL_RESERVATIONS_FLAG);
else await import(new URL('../bundle/program.js', import.meta.url).href);
