import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import type { AdapterRequest } from './gpu-process.js';

/** A way to ask for an adapter. */
export interface Route extends AdapterRequest {
  name: string;
  environment: Record<string, string>;
}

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

export const twinWarning = (name: string): string =>
  `there are several GPUs named ${name}. Only Mesa's device-select layer can tell them apart, and without it this run takes the first`;

/** Vulkan ignores CUDA_VISIBLE_DEVICES, so a task sees all of a node's GPUs unless Slurm hides the others. */
export function sharedGpuWarning(answer: string, environment: NodeJS.ProcessEnv): string | undefined {
  const given = (environment.SLURM_STEP_GPUS ?? environment.SLURM_JOB_GPUS ?? '').split(',').length;
  const seen = listedRoutes(answer).filter(({ name }) => !/llvmpipe|swiftshader/i.test(name)).length;
  if (seen <= given) return undefined;
  return (
    `Slurm gave this task ${given} of the ${seen} GPUs that it sees, and they cannot be told apart, so the tasks of this node may all take the same one. ` +
    'Ask for ConstrainDevices=yes in cgroup.conf, or run one task on each node'
  );
}
