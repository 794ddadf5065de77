// Batches take turns on the device. Meanwhile the host reads out the last one, and sets up the next.

export interface Turn {
  /** Resolves once the device is this batch's. */
  take(): Promise<void>;
  end(): void;
}

/** Two at most are under way, and both have stopped before a failure is passed on. The first waits for `ready`. */
export async function inTurns(works: ((turn: Turn) => Promise<void>)[], ready: Promise<void>): Promise<void> {
  let free = ready;
  let last = ready;
  for (const work of works) {
    const [before, earlier] = [free, last];
    const taken = signal();
    const ended = signal();
    last = work({ take: () => before.then(taken.give), end: ended.give });
    free = Promise.race([ended.given, last]);
    const outcomes = await Promise.allSettled([earlier, Promise.race([taken.given, free])]);
    const failure = outcomes.find((outcome) => outcome.status === 'rejected');
    if (failure) return Promise.allSettled([last]).then(() => Promise.reject(failure.reason as Error));
  }
  await last;
}

function signal(): { given: Promise<void>; give: () => void } {
  let give = (): void => undefined;
  return { given: new Promise((resolve) => (give = resolve)), give };
}

/** Under a millisecond of work. */
const SLICE = 256;
/** A page has no setImmediate, and no driver's pipe to serve. */
const soon = 'setImmediate' in globalThis ? setImmediate : queueMicrotask;

/** A long loop that lets the jobs of another batch pass meanwhile. */
export async function forEachInSlices(count: number, visit: (i: number) => void): Promise<void> {
  for (let first = 0; first < count; first += SLICE) {
    if (first > 0) await new Promise<void>((resolve) => soon(resolve));
    for (let i = first; i < Math.min(count, first + SLICE); i++) visit(i);
  }
}
