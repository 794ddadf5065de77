import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../basics/errors.js';
import { codeOf, writing } from '../files.js';

const HEARTBEAT_MS = 10_000;
/** A process on another machine cannot be asked, so it counts as dead once its heartbeat has stopped for this long. */
const SILENCE_MS = 90_000;
const NAME = /^\.lock-([\da-f]+)-(\d+)-(\d*)-(.*)$/;

/**
 * Claims a folder, and resolves to the function that gives it up. Each run writes a mark of its own and then
 * looks for others, so two can never both go on, and a killed run's mark holds nobody up.
 */
export async function lockFolder(folder: string): Promise<() => void> {
  const own = `.lock-${randomUUID().slice(0, 8)}-${process.pid}-${startOf(process.pid) ?? ''}-${encodeURIComponent(hostname())}`;
  const path = join(folder, own);
  const remove = (): void => rmSync(path, { force: true });
  for (let attempt = 0; ; attempt++) {
    writing(folder, () => writeFileSync(path, ''));
    const rival = readdirSync(folder).find((name) => name !== own && NAME.test(name) && isHeld(folder, name));
    if (!rival) break;
    remove();
    const [, , pid, , host] = NAME.exec(rival) ?? [];
    if (attempt === 3)
      throw new InputError(
        `${folder} is in use by another run (process ${pid} on ${host}); wait for it, or choose another --out`,
      );
    await sleep(100 * Math.random());
  }
  const heartbeat = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // The next write to the folder reports what is wrong with it.
    }
  }, HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    remove();
  };
}

function isHeld(folder: string, name: string): boolean {
  const [, , pid, start, host] = NAME.exec(name) ?? [];
  const age = Date.now() - (statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0);
  const held =
    host === encodeURIComponent(hostname()) ? (start ? startOf(Number(pid)) === start : exists(Number(pid))) : age < SILENCE_MS;
  if (!held) rmSync(join(folder, name), { force: true });
  return held;
}

/** When a living process started, which tells it from a later one with its number. Linux only. */
function startOf(pid: number): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').replace(/.*\) /s, '').split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  } catch {
    return undefined;
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
