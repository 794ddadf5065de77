import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { mergeResults } from '../analysis/merge.js';
import type { Result } from '../analysis/result.js';
import { withStudy } from '../analysis/study.js';
import { InputError, refuseUnknown } from '../basics/errors.js';
import { studySettingsOf } from '../input/scenario/study-settings.js';
import { MESSAGE_OPTIONS, type Messages } from './prepare.js';
import { inFolder, refuseLeftovers, removeStale } from './store/folder.js';
import { readResult, resultFileIn, writeResult } from './store/results.js';

export interface MergeOptions extends Messages {
  /** Without it nothing is written. */
  out?: string;
  force?: boolean;
}

export const MERGE_OPTIONS = ['out', 'force', ...MESSAGE_OPTIONS] as const;

/** Joins shards. Each folder is one shard's, or holds the folders of several. */
export async function merge(folders: string[], options: MergeOptions = {}): Promise<Result & { files: string[] }> {
  refuseUnknown('merge', options, MERGE_OPTIONS);
  const { onWarning } = options;
  const named: [string, Result][] = [];
  for (const folder of folders.flatMap(shardFolders)) {
    const isUnfinished = statSync(folder, { throwIfNoEntry: false })?.isDirectory() && !resultFileIn(folder);
    if (isUnfinished) onWarning?.(`${folder} holds no finished shard`);
    else named.push([folder, await readResult(folder)]);
  }
  if (named.length === 0) throw new InputError(`there is no finished shard in ${folders.join(', ')}`);
  const merged = mergeResults(named);
  const result = withStudy(merged, studySettingsOf(merged.scenario), onWarning);
  if (result.backend.adapter.includes(' + ')) onWarning?.(`the shards ran on ${result.backend.adapter}, which round differently`);
  return { ...result, files: await storeMerged(named, options, (folder) => writeResult(result, folder, onWarning)) };
}

/** Writes what the shards were merged to, if there is a folder for it, and resolves to the paths. */
export async function storeMerged(
  shards: [folder: string, shard: unknown][],
  { out, force }: MergeOptions,
  write: (folder: string) => Promise<string[]>,
): Promise<string[]> {
  if (out === undefined) return [];
  if (shards.some(([folder]) => resolve(folder) === resolve(out)))
    throw new InputError(`${out} is one of the shards; choose another --out`);
  return inFolder(out, async () => {
    if (!force) refuseLeftovers(out, 'add --force to replace it, or choose another --out');
    const files = await write(out);
    removeStale(out, files);
    return files;
  });
}

function shardFolders(folder: string): string[] {
  const holdsShard = (path: string): boolean => existsSync(join(path, 'shard.nc'));
  if (holdsShard(folder) || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [folder];
  const inner = readdirSync(folder)
    .map((name) => join(folder, name))
    .filter(holdsShard);
  return inner.length ? inner : [folder];
}
