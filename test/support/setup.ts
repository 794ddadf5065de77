import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { openRoute } from '../../src/node/devices/connect.js';
import { routes } from '../../src/node/devices/routes.js';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Worker threads, drivers and the command run outside Vitest, from dist/. This renews it in a few seconds if it is stale. */
function renewBuild() {
  const sources = ['src', 'shaders', 'examples'].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  );
  const builtAt = changedAt(join('dist', 'bundle', 'program.js'));
  if (sources.some((path) => changedAt(path) > builtAt))
    execFileSync(process.execPath, ['scripts/build.js', '--unchecked'], { stdio: 'inherit' });
}

async function adaptersOn(route) {
  const device = await openRoute(route).catch(() => undefined);
  await device?.close();
  return device ? [device.info.adapter] : [];
}

export default async function setup(project) {
  process.env.PENUMBRA_CACHE = resolve('build', 'kernel-cache');
  renewBuild();
  project.onTestsRerun(renewBuild);
  project.provide('adapters', (await Promise.all(routes().map(adaptersOn))).flat());
}
