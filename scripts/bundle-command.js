// Joins the command, and each of its helpers, into one file. Loading some 400 modules would take a third of a small run.
import { build } from 'esbuild';
import { readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { licencesOf } from './licences.js';

const COMMON = {
  outdir: 'dist/bundle',
  bundle: true,
  metafile: true,
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  logLevel: 'warning',
  // These hold binaries, or read files of their own.
  external: ['pdfkit', 'fontkit', 'webgpu', '@resvg/resvg-js', 'h5wasm', '#wasm-*'],
};

/** A script cannot import an ES module, so the command's entry point lends it the function that can. */
const lentImport = {
  name: 'lent-import',
  setup: ({ onLoad }) =>
    onLoad({ filter: /store.hdf5\.js$/ }, ({ path }) => ({ contents: readFileSync(path, 'utf8').replace('import(', 'importModule(') })),
};

const helpers = await build({
  ...COMMON,
  entryPoints: ['dist/node/devices/gpu-process.js', 'dist/node/devices/cpu-worker.js'],
  format: 'esm',
});

// Node 20 can keep the bytecode of a script, but not that of a module.
const command = await build({
  ...COMMON,
  entryPoints: ['dist/cli/program.js'],
  format: 'cjs',
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'bundleUrl' },
  plugins: [lentImport],
  banner: { js: "(function (require, importModule, bundleUrl) { 'use strict';" },
  footer: { js: '})' },
});

// All functions are compiled now, and not when they are first called. The bytecode records V8's flags, so they are put back.
setFlagsFromString('--no-lazy');
const script = new Script(readFileSync('dist/bundle/program.js', 'utf8'));
setFlagsFromString('--lazy');
writeFileSync('dist/bundle/program.bytecode', script.createCachedData());

writeFileSync('dist/bundle/licences.txt', licencesOf({ inputs: { ...helpers.metafile.inputs, ...command.metafile.inputs } }));
