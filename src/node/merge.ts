import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Evolution } from '../analysis/environment/evolution.js';
import { cautionsOnFutures } from '../analysis/environment/summary.js';
import { mergeEvolutions, mergeResults } from '../analysis/merge.js';
import type { Result } from '../analysis/result.js';
import { withStudy } from '../analysis/study.js';
import { InputError, refuseUnknown } from '../basics/errors.js';
import { studySettingsOf } from '../input/scenario/study-settings.js';
import { MESSAGE_OPTIONS, type Messages } from './prepare.js';
import { ENVIRONMENT_FILE, readEvolution, writeEvolution } from './store/environment.js';
import { inRunFolder } from './store/folder.js';
import { readResult, resultFileIn, writeResult } from './store/results.js';

export interface MergeOptions extends Messages {
  /** Without it nothing is written. */
  out?: string;
  force?: boolean;
}

type Shards<Part> = [folder: string, shard: Part][];

/** The folders within one that hold a file, or else itself if it does. */
function foldersWith(file: string, folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const holds = (path: string): boolean => existsSync(join(path, file));
  const inner = readdirSync(folder)
    .map((name) => join(folder, name))
    .filter(holds);
  return inner.length ? inner : [folder].filter(holds);
}

export const foldersOfFutures = (folder: string): string[] => foldersWith(ENVIRONMENT_FILE, folder);

/** Reads the shards that `find` gives for each folder, joins them, and writes the whole if there is a folder for it. */
async function merged<Part extends object>(
  folders: string[],
  options: MergeOptions,
  kind: {
    name: string;
    find(folder: string): string[];
    read(path: string): Promise<Part>;
    join(shards: Shards<Part>): Part;
    write(whole: Part, folder: string, warn: Messages['onWarning']): Promise<string[]>;
  },
): Promise<Part & { files: string[] }> {
  refuseUnknown(kind.name, options, ['out', 'force', ...MESSAGE_OPTIONS]);
  const { out, onWarning } = options;
  const shards: Shards<Part> = [];
  for (const given of folders) {
    const found = kind.find(given);
    if (found.length === 0) onWarning?.(`${given} holds no finished shard`);
    for (const folder of found) shards.push([folder, await kind.read(folder)]);
  }
  if (shards.length === 0) throw new InputError(`there is no finished shard in ${folders.join(', ')}`);
  const whole = kind.join(shards);
  if (out === undefined) return { ...whole, files: [] };
  if (shards.some(([folder]) => resolve(folder) === resolve(out)))
    throw new InputError(`${out} is one of the shards; choose another --out`);
  return inRunFolder(out, options, '--force', async () => ({ ...whole, files: await kind.write(whole, out, onWarning) }));
}

/** Joins shards. Each folder is one shard's, or holds the folders of several. */
export const merge = (folders: string[], options: MergeOptions = {}): Promise<Result & { files: string[] }> =>
  merged(folders, options, {
    name: 'merge',
    find(folder) {
      const shards = foldersWith('shard.nc', folder);
      // Anything else that can be read is refused by name.
      const isUnfinished = statSync(folder, { throwIfNoEntry: false })?.isDirectory() && !resultFileIn(folder);
      return shards.length || isUnfinished ? shards : [folder];
    },
    read: readResult,
    join(shards) {
      const whole = mergeResults(shards);
      if (new Set(shards.map(([, { backend }]) => backend.adapter)).size > 1)
        options.onWarning?.(`the shards ran on ${whole.backend.adapter}, which round differently`);
      return withStudy(whole, studySettingsOf(whole.scenario), options.onWarning);
    },
    write: writeResult,
  });

/** Joins the shards of `evolve`. Each folder is one shard's, or holds the folders of several. */
export const mergeFutures = (folders: string[], options: MergeOptions = {}): Promise<Evolution & { files: string[] }> =>
  merged(folders, options, {
    name: 'mergeFutures',
    find: foldersOfFutures,
    read: readEvolution,
    join(shards) {
      const whole = mergeEvolutions(shards);
      for (const warning of cautionsOnFutures(whole)) options.onWarning?.(warning);
      return whole;
    },
    write: writeEvolution,
  });
