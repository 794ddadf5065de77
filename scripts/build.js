// Reflects the shaders' layouts, compiles the source, puts the plots' font and the scenario's JSON Schema beside it, and bundles the page and the command.
// With --unchecked it only strips the types, which is quick enough for tests that watch.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const { resolve } = createRequire(import.meta.url);

await import('./reflect-layouts.js');
if (process.argv.includes('--unchecked')) {
  await build({ entryPoints: ['src/**/*.ts'], outdir: 'dist', format: 'esm', target: 'es2023', logLevel: 'warning' });
} else {
  rmSync('dist', { recursive: true, force: true });
  const { status } = spawnSync(process.execPath, [resolve('typescript/bin/tsc')], { stdio: 'inherit' });
  if (status !== 0) process.exit(1);
}
chmodSync('dist/cli/main.js', 0o755);

mkdirSync('dist/font', { recursive: true });
copyFileSync(resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'), 'dist/font/DejaVuSans.ttf');
copyFileSync(resolve('dejavu-fonts-ttf/LICENSE'), 'dist/font/LICENSE');

const { jsonSchemaOf } = await import('../dist/input/scenario/json-schema.js');
const { ScenarioSchema } = await import('../dist/input/scenario/schema.js');
writeFileSync('dist/scenario.schema.json', `${JSON.stringify(jsonSchemaOf(ScenarioSchema), null, 2)}\n`);

await import('./bundle-page.js');
await import('./bundle-command.js');
