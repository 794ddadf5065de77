#!/usr/bin/env node
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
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

/** They start while the rest of the command loads. A wrong guess costs only a little time. */
function startLikelyDrivers([command = '', ...args]: string[]): void {
  const choosesAnother = args.some((arg) => /^(--adapter|(--backend=)?(cpu|simd)$|--help$|-h$)/.test(arg));
  const runsOrbits = ['map', 'propagate', 'run', 'lifetime', 'evolve'].includes(command);
  // On Linux the first route often has no adapter, so the second starts too.
  if (runsOrbits && !choosesAnother && !process.env.PENUMBRA_ADAPTER)
    startDriversEarly(routes().slice(0, process.platform === 'linux' ? 2 : 1));
}

/** A later one may have dropped a flag, and would then print an error. */
const LATEST_TUNED_NODE = 26;
const V8_FLAGS = [
  // Each few megabytes of records from the driver would otherwise start V8 on marking its whole heap.
  '--no-incremental-marking',
  // The cells of a map leave so much garbage that the young generation should have its full size at once.
  '--semi-space-growth-factor=16',
  // Most of HDF5 runs too briefly to be worth optimising. A kernel uses this budget up within milliseconds.
  '--wasm-tiering-budget=20000000',
];
/** A map spends its time in a few loops over small vectors, which gain by being inlined. */
const MAP_FLAGS = ['--max-inlined-bytecode-size-small=130', '--heap-growing-percent=300'];
/** With its usual effort, V8 spends longer on optimising a catalogue's readers than that saves. */
const CATALOGUE_FLAGS = ['--no-turbo-escape', '--max-inlined-bytecode-size-cumulative=300'];

/** As scripts/bundle-command.js wraps it. */
type Bundle = (require: NodeJS.Require, url: string) => void;

function runBundle(): void {
  startLikelyDrivers(process.argv.slice(2));
  const url = new URL('../bundle/program.js', import.meta.url);
  // V8 passes over the bytecode of another version of Node, and compiles the source.
  const cachedData = readFileSync(new URL('program.bytecode', url));
  const bundle = new Script(readFileSync(url, 'utf8'), { filename: url.href, cachedData }).runInThisContext() as Bundle;
  const flags = [...V8_FLAGS, ...(process.argv[2] === 'map' ? MAP_FLAGS : CATALOGUE_FLAGS)];
  if (parseInt(process.versions.node) <= LATEST_TUNED_NODE) setFlagsFromString(flags.join(' '));
  bundle(createRequire(url), url.href);
}

// Python's arrays can be longer than a command line may be.
const argumentsFile = process.env.PENUMBRA_ARGUMENTS_FILE;
if (argumentsFile) process.argv = [...process.argv.slice(0, 2), ...(JSON.parse(readFileSync(argumentsFile, 'utf8')) as string[])];

if (needsSmallReservations()) restartWith(SMALL_RESERVATIONS_FLAG);
else runBundle();
