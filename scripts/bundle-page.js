// Turns dist/explorer into the static files of dist/page, with the shaders and presets inside.
import { build } from 'esbuild';
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { packageVersion, readShaders } from '../dist/node/package-files.js';
import { licencesOf } from './licences.js';

const presets = readdirSync('examples')
  .filter((name) => name.endsWith('.toml'))
  .map((name) => [name.slice(0, -5), readFileSync(`examples/${name}`, 'utf8')]);

const { metafile } = await build({
  entryPoints: ['dist/explorer/main.js', 'dist/explorer/worker.js', 'dist/explorer/simd-worker.js'],
  outdir: 'dist/page',
  bundle: true,
  splitting: true,
  minify: true,
  metafile: true,
  format: 'esm',
  target: 'es2023',
  logLevel: 'warning',
  // Libraries ask for these only in Node.
  external: ['node:*', '#wasm-*'],
  define: {
    PACKAGED: JSON.stringify({ shaders: readShaders(), presets: Object.fromEntries(presets), release: packageVersion() }),
  },
  // The page's content policy forbids the code that zod would otherwise generate.
  banner: { js: 'globalThis.__zod_globalConfig ??= { jitless: true };' },
});
for (const name of ['index.html', 'style.css', 'first-map.json']) copyFileSync(`src/explorer/${name}`, `dist/page/${name}`);
rmSync('dist/explorer', { recursive: true });

writeFileSync('dist/page/licences.txt', licencesOf(metafile));
