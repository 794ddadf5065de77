import { existsSync } from 'node:fs';
import {
  InputError,
  messageOf,
  parseShard,
  UnavailableError,
  type DeviceChoice,
  type RunOptions,
  type ScenarioInput,
} from '../internal.js';
import { defaultFolder, deviceChoice, type OutputFlags } from './options.js';
import { MESSAGES, progressBar } from './terminal.js';

export interface ResumableFlags extends OutputFlags, DeviceChoice {
  shard?: string;
  resume?: boolean;
}

interface Subject {
  source: string;
  scenario: ScenarioInput;
  /** Of the rate in the progress bar. */
  unit: string;
  /** Ends the name of the default folder. */
  suffix?: string;
}

/** Starts a run that a signal can stop, and says how to go on with one that fails. */
export async function runResumably<T>(
  { source, scenario, unit, suffix = '' }: Subject,
  flags: ResumableFlags,
  start: (options: RunOptions) => Promise<T>,
): Promise<T> {
  const shard = flags.shard === undefined ? undefined : parseShard(flags.shard);
  const { resume, force } = flags;
  const out =
    flags.out ?? defaultFolder(source, shard ? `${suffix}-shard-${shard.index}-of-${shard.count}` : suffix, resume ?? force);

  const stop = new AbortController();
  const progress = { checked: false };
  const onChecked = (): void => {
    progress.checked = true;
    // A second signal finds no handler, and ends the process at once.
    for (const name of ['SIGINT', 'SIGTERM']) {
      process.once(name, () => stop.abort(new Error(`stopped by ${name}`)));
    }
    // On Windows, no signal that a program can send leaves time for a checkpoint.
    const path = process.env.PENUMBRA_STOP_FILE;
    if (path) setInterval(() => existsSync(path) && stop.abort(new Error('stopped by its caller')), 100).unref();
  };
  const options = { ...deviceChoice(flags), ...MESSAGES, out, shard, resume, force, signal: stop.signal, onChecked };
  return start({ ...options, onProgress: progressBar(unit) }).catch((error: unknown) => {
    if (error instanceof InputError) {
      const namesFile = progress.checked || scenario.catalogue === source || source === '-';
      throw namesFile ? error : new InputError(`${source}: ${error.message}`);
    }
    if (error instanceof UnavailableError) throw error;
    throw new Error(`${messageOf(error)}. To go on from the last checkpoint, run the same command with --resume --out ${out}`, {
      cause: error,
    });
  });
}
