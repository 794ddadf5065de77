import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ShaderSources } from '../engine/devices/device.js';

/** A path inside the installed package. */
export const packagePath = (...parts: string[]): string => join(fileURLToPath(new URL('../..', import.meta.url)), ...parts);

export const packageVersion = (): string =>
  (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;

export function readShaders(): ShaderSources {
  const paths = readdirSync(packagePath('shaders'), { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll('\\', '/'))
    // macOS leaves .DS_Store, and ._name beside a file.
    .filter((path) => /\/\w+\.wgsl$/.test(path));
  return Object.fromEntries(paths.map((path) => [path, readFileSync(packagePath('shaders', path), 'utf8')]));
}
