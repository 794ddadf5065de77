// Keeps what the compilers make of each kernel between runs, as a graphics driver does.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { KernelCache, ShaderSources } from '../../engine/devices/device.js';

const DIGEST_BYTES = 32;

const digestOf = (...parts: (string | Uint8Array)[]): Buffer =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();

function cacheFolder(): string {
  const { PENUMBRA_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return PENUMBRA_CACHE ?? join(XDG_CACHE_HOME ?? LOCALAPPDATA ?? join(homedir(), '.cache'), 'penumbra');
}

/** `program` is the bundle that holds the compilers. An entry counts only for that very program and those very shaders. */
export function kernelCacheOf(program: URL, sources: ShaderSources): KernelCache {
  const build = digestOf(readFileSync(program), JSON.stringify(sources), process.version);
  return async <T>(settings: unknown, make: () => Promise<T>): Promise<T> => {
    const key = digestOf(build, JSON.stringify(settings));
    // There are 256 files at most, and a new entry takes the place of an old one.
    const pathOf = (): string => join(cacheFolder(), `kernel-${key[0]}`);
    try {
      const stored = readFileSync(pathOf());
      const entry = stored.subarray(DIGEST_BYTES);
      if (digestOf(key, entry).equals(stored.subarray(0, DIGEST_BYTES))) return deserialize(entry) as T;
    } catch {
      // An entry that cannot be read is made again.
    }
    const made = await make();
    try {
      const entry = serialize(made);
      mkdirSync(cacheFolder(), { recursive: true, mode: 0o700 });
      writeFileSync(pathOf(), Buffer.concat([digestOf(key, entry), entry]));
    } catch {
      // Without a cache, the next run only starts later.
    }
    return made;
  };
}
