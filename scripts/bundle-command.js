// Joins the command, and each of its helpers, into one file. Loading some 400 modules would take a third of a small run.
import { build } from 'esbuild';
import { writeFileSync } from 'node:fs';
import { licencesOf } from './licences.js';

/** The entry point starts drivers before the bundle loads, so both must use one copy of their module. */
const sharedDrivers = {
  name: 'shared-drivers',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\/drivers\.js$/ }, () => ({ path: '../node/devices/drivers.js', external: true })),
};

const { metafile } = await build({
  entryPoints: {
    program: 'dist/cli/program.js',
    'gpu-process': 'dist/node/devices/gpu-process.js',
    'cpu-worker': 'dist/node/devices/cpu-worker.js',
  },
  outdir: 'dist/bundle',
  bundle: true,
  metafile: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  plugins: [sharedDrivers],
  minifyWhitespace: true,
  logLevel: 'warning',
  // These hold binaries, or read files of their own.
  external: ['pdfkit', 'fontkit', 'webgpu', '@resvg/resvg-js', 'h5wasm', '#wasm-*'],
  // Some libraries are CommonJS.
  banner: { js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);" },
});
writeFileSync('dist/bundle/licences.txt', licencesOf(metafile));
