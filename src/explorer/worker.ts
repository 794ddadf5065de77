// All computing happens here, so that the page stays free.

import {
  type Device,
  encodeMap,
  InputError,
  measureAll,
  messageOf,
  openFile,
  openWebCpu,
  openWebGpu,
  openWebSimd,
  runCell,
  runMap,
} from '../browser.js';
import { RELEASE, SHADERS } from './packaged.js';
import type { Order, Tasks, Word } from './tasks.js';

const LARGEST_FILE = 500e6;
const MOST_THREADS = 16;

const running = new Map<number, AbortController>();
let opened: Device | undefined;
let f64: Promise<Device> | undefined;
let gate = Promise.resolve();
let openGate = (): void => undefined;
/** The time in which no job was under way, and so the device waited for this thread. */
const idle = { jobs: 0, since: 0, seconds: 0 };

/** The open device, with jobs that wait while the page has paused. */
function device(): Device {
  const inner = opened;
  if (!inner) throw new Error('no back end is open');
  const run: Device['run'] = async (job) => {
    await gate;
    if (idle.jobs++ === 0) idle.seconds += (performance.now() - idle.since) / 1000;
    return inner.run(job).finally(() => {
      if (--idle.jobs === 0) idle.since = performance.now();
    });
  };
  return { ...inner, run };
}

type Handlers = {
  [Name in keyof Tasks]: (
    input: Tasks[Name]['input'],
    tell: (news: Tasks[Name]['news']) => void,
    signal: AbortSignal,
  ) => Promise<Tasks[Name]['answer']>;
};

const HANDLERS: Handlers = {
  async open(backend, tell) {
    opened = await openWebGpu(SHADERS, backend !== 'webgpu').catch((error: unknown) => {
      tell(messageOf(error));
      const start = (): Worker => new Worker(new URL('simd-worker.js', import.meta.url), { type: 'module' });
      return openWebSimd(start, Math.min(MOST_THREADS, navigator.hardwareConcurrency));
    });
    return opened.info;
  },
  map: (scenario, tell, signal) =>
    runMap(scenario, device(), {
      signal,
      onPatch: (patch) => tell({ patch }),
      onProgress: (progress) => tell({ progress }),
      onWarning: (warning) => tell({ warning }),
    }),
  cell: async ({ scenario, values }, _, signal) => runCell(scenario, values, await (f64 ??= openWebCpu(SHADERS)), { signal }),
  bench: async (seconds, onStage, signal) =>
    measureAll({
      device: device(),
      reference: await (f64 ??= openWebCpu(SHADERS)),
      sources: SHADERS,
      release: RELEASE,
      machine: {
        system: /\((.*?)\)/.exec(navigator.userAgent)?.[1] ?? 'not disclosed',
        cpu: 'not disclosed',
        threads: navigator.hardwareConcurrency,
        runtime: navigator.userAgent,
      },
      seconds,
      busySeconds: () => idle.seconds,
      onStage,
      signal,
    }),
  async read(file) {
    if (file.size > LARGEST_FILE) throw new InputError(`${file.name} is larger than the limit of ${LARGEST_FILE} bytes`);
    return openFile(file.name, new Uint8Array(await file.arrayBuffer()));
  },
  write: (result) => encodeMap(result, RELEASE),
};

addEventListener('message', ({ data: order }: MessageEvent<Order>) => {
  if ('stop' in order) running.get(order.stop)?.abort();
  else if ('paused' in order) {
    openGate();
    if (order.paused) gate = new Promise((resolve) => (openGate = resolve));
  } else {
    const { id, task, input } = order;
    const stop = new AbortController();
    const say = (word: Word): void => postMessage(word);
    const handle = HANDLERS[task] as (input: unknown, tell: (news: unknown) => void, signal: AbortSignal) => Promise<unknown>;
    running.set(id, stop);
    void Promise.resolve()
      .then(() => handle(input, (news) => say({ id, news }), stop.signal))
      .then(
        (answer): Word => ({ id, answer }),
        (error: unknown): Word => ({ id, failure: messageOf(error) }),
      )
      .then(say)
      .finally(() => running.delete(id));
  }
});
