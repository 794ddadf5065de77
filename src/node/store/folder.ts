import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../basics/errors.js';
import { makeFolder } from '../files.js';
import { CHECKPOINT_FOLDER } from './checkpoints.js';
import { ENVIRONMENT_OUTPUTS } from './environment.js';
import { lockFolder } from './lock.js';
import { isOutputName } from './results.js';

/** Does `work` in a folder that is made if need be, and that no other run can use meanwhile. */
export async function inFolder<T>(folder: string, work: () => Promise<T>): Promise<T> {
  makeFolder(folder);
  const unlock = await lockFolder(folder);
  try {
    return await work();
  } finally {
    unlock();
  }
}

const isOutput = (name: string): boolean => isOutputName(name) || ENVIRONMENT_OUTPUTS.includes(name);

/** What an earlier run left in a folder. */
export const leftovers = (folder: string): string[] =>
  readdirSync(folder).filter((name) => isOutput(name) || name === CHECKPOINT_FOLDER);

export function refuseLeftovers(folder: string, remedy: string): void {
  const found = leftovers(folder);
  if (found.length) throw new InputError(`${folder} holds an earlier run (${found.join(', ')}); ${remedy}`);
}

/** The life of a result's folder: it is locked, an earlier run is refused, and what the new one has not replaced is removed. */
export function inRunFolder<Written extends { files: string[] }>(
  folder: string,
  { force, resume }: { force?: boolean; resume?: boolean },
  remedy: string,
  work: () => Promise<Written>,
): Promise<Written> {
  return inFolder(folder, async () => {
    if (!force && !resume) refuseLeftovers(folder, `add ${remedy} to replace it, or choose another --out`);
    const written = await work();
    removeStale(folder, written.files);
    return written;
  });
}

export const RESUME_OR_FORCE = '--resume to go on with it or --force';

/** Removes an earlier run's outputs, but for those that were just written in their place. */
export function removeStale(folder: string, written: string[]): void {
  const stale = leftovers(folder)
    .filter(isOutput)
    .map((name) => join(folder, name));
  for (const path of stale) if (!written.includes(path)) rmSync(path);
}
