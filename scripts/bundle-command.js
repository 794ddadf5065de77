// Joins the command, and each of its helpers, into one file. Loading some 400 modules would take a third of a small run.
import { build } from 'esbuild';
import { readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext, Script } from 'node:vm';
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
  external: ['pdfkit', 'fontkit', 'webgpu', '@resvg/resvg-js', '#wasm-*'],
};

/** h5wasm holds its WebAssembly as 4 MB of text, which would be parsed and decoded at each start. */
const hdf5AsBinary = {
  name: 'hdf5-as-binary',
  setup: ({ onLoad }) =>
    onLoad({ filter: /hdf5_util\.js$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const start = source.indexOf("binaryDecode('");
      const end = source.indexOf("')}function getBinarySync", start) + 2;
      const decoder = /function binaryDecode\(.*?return o\}/.exec(source)?.[0];
      const wasm = decoder && start > 0 && end > start && runInNewContext(`${decoder};${source.slice(start, end)}`);
      if (!wasm || !WebAssembly.validate(wasm)) throw new Error('this version of h5wasm holds its WebAssembly in another way');
      writeFileSync('dist/bundle/hdf5.wasm', wasm);
      return { contents: `${source.slice(0, start)}fs.readFileSync(new URL('hdf5.wasm', import.meta.url))${source.slice(end)}` };
    }),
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
  plugins: [hdf5AsBinary],
  banner: { js: "(function (require, bundleUrl) { 'use strict';" },
  footer: { js: '})' },
});

// All functions are compiled now, and not when they are first called. The bytecode records V8's flags, so they are put back.
setFlagsFromString('--no-lazy');
const script = new Script(readFileSync('dist/bundle/program.js', 'utf8'));
setFlagsFromString('--lazy');
writeFileSync('dist/bundle/program.bytecode', script.createCachedData());

writeFileSync('dist/bundle/licences.txt', licencesOf({ inputs: { ...helpers.metafile.inputs, ...command.metafile.inputs } }));
