import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import type { Route } from './connect.js';

const SWIFTSHADER_DRIVER = 'vk_swiftshader_icd.json';
const BROWSER_FOLDERS = ['/usr/lib/chromium', '/usr/lib64/chromium-browser', '/usr/lib/chromium-browser', '/opt/google/chrome'];

export const NATIVE: Route = {
  name: 'native graphics',
  dawn: [],
  options: { powerPreference: 'high-performance' },
  environment: {},
};

/** The ways to an adapter on this system. The first may find hardware; OpenGL ES may find either kind. */
export function routes(): Route[] {
  if (process.platform !== 'linux') return [NATIVE, { ...NATIVE, name: 'software', options: { forceFallbackAdapter: true } }];
  const openGl: Route = {
    name: 'OpenGL ES',
    dawn: ['backend=opengles'],
    options: { featureLevel: 'compatibility' },
    environment: { EGL_PLATFORM: 'surfaceless' },
  };
  const llvmpipe = { ...openGl, name: 'llvmpipe', environment: { ...openGl.environment, LIBGL_ALWAYS_SOFTWARE: '1' } };
  const driver = swiftShaderDriver();
  const swiftShader = driver && {
    ...NATIVE,
    name: 'SwiftShader',
    environment: { VK_ICD_FILENAMES: driver, VK_DRIVER_FILES: driver },
  };
  return [{ ...NATIVE, name: 'Vulkan' }, openGl, llvmpipe, ...(swiftShader ? [swiftShader] : [])];
}

/** SwiftShader comes with Chromium. */
function swiftShaderDriver(): string | undefined {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'google-chrome'].map((name) => join(folder, name)));
  const folders = [...BROWSER_FOLDERS, ...onPath.filter((path) => existsSync(path)).map((path) => dirname(realpathSync(path)))];
  return folders.map((folder) => join(folder, SWIFTSHADER_DRIVER)).find((path) => existsSync(path));
}

/** Dawn has no call that lists adapters, but names them all when asked for one that does not exist. */
export const LISTING: Route = { ...NATIVE, dawn: ['adapter=?'] };

/** One route to each adapter in the answer to LISTING. */
export function listedRoutes(answer: string): Route[] {
  const found = [...answer.matchAll(/backend: '(\w+)', name: '(.*)'/g)].map(([, backend, name]) => ({ backend, name }));
  const listed = found.filter(({ backend }) => backend === found[0].backend);
  return listed.map(({ backend, name }, i) => {
    // Dawn takes the first of equal names, so Mesa's device-select layer has to show it only the one that is meant.
    const isTwin = listed.findIndex((other) => other.name === name) < i;
    const environment: Record<string, string> = isTwin ? { DRI_PRIME: `${i}!` } : {};
    return { ...NATIVE, name, dawn: [`backend=${backend}`, `adapter=${name}`], environment };
  });
}
