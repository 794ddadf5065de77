import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Evolution } from '../analysis/environment/evolution.js';
import { cautionsOnFutures } from '../analysis/environment/summary.js';
import { InputError, refuseUnknown } from '../basics/errors.js';
import { range } from '../basics/linear.js';
import { MERGE_OPTIONS, type MergeOptions, storeMerged } from './merge.js';
import { ENVIRONMENT_FILE, readEvolution, writeEvolution } from './store/environment.js';

const holdsFutures = (folder: string): boolean => existsSync(join(folder, ENVIRONMENT_FILE));

/** The folders within one that hold futures, or else itself if it does. */
export function foldersOfFutures(folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const inner = readdirSync(folder).map((name) => join(folder, name));
  return inner.some(holdsFutures) ? inner.filter(holdsFutures) : [folder].filter(holdsFutures);
}

function joined(shards: [string, Evolution][]): Evolution {
  const [[firstFolder, first]] = shards;
  const owners = new Map<number, string>();
  for (const [folder, { fingerprint, runs, futures }] of shards) {
    if (fingerprint !== first.fingerprint || runs !== first.runs)
      throw new InputError(`${folder} is from another scenario, span or number of futures than ${firstFolder}`);
    for (const { number } of futures) {
      if (owners.has(number)) throw new InputError(`future ${number} is in both ${String(owners.get(number))} and ${folder}`);
      owners.set(number, folder);
    }
  }
  const missing = range(first.runs).flatMap((k) => (owners.has(k + 1) ? [] : [k + 1]));
  if (missing.length)
    throw new InputError(
      `${missing.length} of the ${first.runs} futures are missing, future ${missing[0]} among them; run its shard`,
    );
  if (shards.some(([, { objects }]) => objects.length !== first.objects.length))
    throw new InputError('the shards start from different objects, since their adapters round differently; run them on one kind');
  const adapter = [...new Set(shards.map(([, { backend }]) => backend.adapter))].join(' + ');
  const futures = shards.flatMap(([, shard]) => shard.futures).sort((one, other) => one.number - other.number);
  return { ...first, backend: { ...first.backend, adapter }, futures };
}

/** Joins the shards of `evolve`. Each folder is one shard's, or holds the folders of several. */
export async function mergeFutures(folders: string[], options: MergeOptions = {}): Promise<Evolution & { files: string[] }> {
  refuseUnknown('mergeFutures', options, MERGE_OPTIONS);
  const { onWarning } = options;
  const shards: [string, Evolution][] = [];
  for (const given of folders) {
    const found = foldersOfFutures(given);
    if (found.length === 0) onWarning?.(`${given} holds no finished shard of futures`);
    for (const folder of found) shards.push([folder, await readEvolution(folder)]);
  }
  if (shards.length === 0) throw new InputError(`there is no finished shard in ${folders.join(', ')}`);
  const evolution = joined(shards);
  for (const warning of cautionsOnFutures(evolution)) onWarning?.(warning);
  return { ...evolution, files: await storeMerged(shards, options, (folder) => writeEvolution(evolution, folder, onWarning)) };
}
