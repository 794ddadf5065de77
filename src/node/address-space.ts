// Node reserves 10 GB of addresses for each WebAssembly memory, which a cluster's `ulimit -v` may not allow.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

export const SMALL_RESERVATIONS_FLAG = '--disable-wasm-trap-handler';
const RESERVATION_BYTES = 11 * 2 ** 30;
/** Those of HDF5, and of Node itself, beside one for each thread of the CPU back end. */
const OTHER_RESERVATIONS = 3;

function addressLimit(): number {
  try {
    return Number(/^Max address space\s+(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

const hasFlag = (): boolean => [...process.execArgv, process.env.NODE_OPTIONS ?? ''].join(' ').includes(SMALL_RESERVATIONS_FLAG);

/** Whether this process should be started again with the flag. */
export const needsSmallReservations = (): boolean =>
  addressLimit() < RESERVATION_BYTES * (availableParallelism() + OTHER_RESERVATIONS) &&
  process.allowedNodeEnvironmentFlags.has(SMALL_RESERVATIONS_FLAG) &&
  !hasFlag();

/** Names the cause before any work, if not even one memory can be had. */
export function checkAddressSpace(): void {
  const limit = addressLimit();
  if (limit >= RESERVATION_BYTES || hasFlag()) return;
  throw new Error(
    `ulimit -v allows ${Math.round(limit / 1024)} kB of addresses, too few for WebAssembly; raise it, or start Node 20.15 or later with ${SMALL_RESERVATIONS_FLAG}`,
  );
}
