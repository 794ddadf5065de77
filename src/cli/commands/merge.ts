import type { Command } from 'commander';
import { foldersOfFutures, merge, mergeFutures } from '../../internal.js';
import { reportFutures } from '../environment-summary.js';
import { addOutputFlags, defaultFolder, type OutputFlags } from '../options.js';
import { report } from '../summary.js';
import { MESSAGES } from '../terminal.js';

export function addMergeCommand(program: Command): void {
  addOutputFlags(program.command('merge'))
    .description('join the shards of a run')
    .argument('<folder...>', "the shards' folders, or a folder that holds them")
    .action(async (folders: string[], { out = defaultFolder('merged'), force, json }: OutputFlags) => {
      const options = { ...MESSAGES, out, force };
      if (folders.some((folder) => foldersOfFutures(folder).length))
        await reportFutures(await mergeFutures(folders, options), json);
      else await report(await merge(folders, options), json);
    });
}
