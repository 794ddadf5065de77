// Node reserves 10 GB of addresses for each WebAssembly memory, which a cluster's `ulimit -v` may not allow.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

export const SMALL_RESERVATIONS_FLAG = '--disable-wasm-trap-handler';
const RESERVATION_BYTES = 11 * 2 ** 30;
/** What a thread of the CPU back end reserves, and what is kept spare for HDF5 and the results: without the flag, and with it. */
const USUAL_BYTES = { thread: RESERVATION_BYTES, spare: 3 * RESERVATION_BYTES };
const SMALL_BYTES = { thread: 300 * 2 ** 20, spare: 3 * 2 ** 30 };

/** NaN where Linux does not give it. */
function ownFigure(file: string, pattern: RegExp): number {
  try {
    return Number(pattern.exec(readFileSync(`/proc/self/${file}`, 'utf8'))?.[1]);
  } catch {
    return NaN;
  }
}

const addressLimit = (): number => ownFigure('limits', /^Max address space\s+(\d+)/m) || Infinity;
const addressesTaken = (): number => 1024 * ownFigure('status', /^VmSize:\s+(\d+)/m) || 0;

const hasFlag = (): boolean => [...process.execArgv, process.env.NODE_OPTIONS ?? ''].join(' ').includes(SMALL_RESERVATIONS_FLAG);

function roomForThreads(): number {
  const { thread, spare } = hasFlag() ? SMALL_BYTES : USUAL_BYTES;
  return Math.floor((addressLimit() - addressesTaken() - spare) / thread);
}

/** As many of the wanted threads as the limit still has room for. V8 ends the whole process when one finds no addresses. */
export const threadsThatFit = (wanted = availableParallelism()): number => Math.max(1, Math.min(wanted, roomForThreads()));

/** Whether this process should be started again with the flag. */
export const needsSmallReservations = (): boolean =>
  !hasFlag() && roomForThreads() < availableParallelism() && process.allowedNodeEnvironmentFlags.has(SMALL_RESERVATIONS_FLAG);

/** Names the cause before any work, if not even one memory can be had. */
export function checkAddressSpace(): void {
  const limit = addressLimit();
  if (limit >= RESERVATION_BYTES || hasFlag()) return;
  throw new Error(
    `ulimit -v allows ${Math.round(limit / 1024)} kB of addresses, too few for WebAssembly; raise it, or start Node 20.15 or later with ${SMALL_RESERVATIONS_FLAG}`,
  );
}
