import { DeviceError } from '../../basics/errors.js';
import {
  emptyResult,
  perKernel,
  transferOf,
  type Device,
  type DeviceInfo,
  type Job,
  type JobResult,
  type RecordBuffer,
  type Words,
} from './device.js';
import { bitsOf, gatherRecords, scatterRecords } from './record-copies.js';

/** Gives a device whose threads only run kernels the buffers that jobs expect. They lie in this thread's memory. */
export function withHostBuffers(threads: Device): Device {
  const buffers = new Map<number, Words>();
  const allocate = (length: number): Words => (threads.info.kind === 'cpu' ? new Float64Array(length) : new Float32Array(length));

  function storageFor({ id, capacity, recordWords }: RecordBuffer, mayCreate: boolean): Words {
    const held = buffers.get(id);
    if (held && held.length >= capacity * recordWords) return held;
    if (!held && !mayCreate) throw new DeviceError('its records are gone');
    const grown = allocate(capacity * recordWords);
    grown.set(held ?? []);
    buffers.set(id, grown);
    return grown;
  }

  // One thread compiles each kernel, and all share what it makes.
  const moduleOf = perKernel(async (kernel) => (await threads.run({ kind: 'compile', kernels: [kernel] })).modules?.[0]);

  async function run(job: Job): Promise<JobResult> {
    let result = emptyResult();
    if (job.kind === 'compile') return Promise.all(job.kernels.map((kernel) => moduleOf(kernel))).then(emptyResult);
    if (job.kind === 'release') {
      buffers.delete(job.buffer.id);
      return result;
    }
    const { buffer, slots, records, recordWords, dispatch, read, cleared, stores } = transferOf(job);
    // The buffer may grow while a thread works.
    const storage = (): Words => (buffer ? storageFor(buffer, records !== undefined) : allocate(0));
    result.words = records?.slice() ?? gatherRecords(storage(), slots, recordWords);
    if (dispatch) {
      const compiled = { ...dispatch, module: await moduleOf(dispatch.kernel) };
      result = await threads.run({ kind: 'compute', dispatch: compiled, records: result.words, recordWords, read: 'all' });
    }
    const working = result.words;
    const words = read === 'all' ? working : pickWords(working, read, recordWords, allocate(slots.length * read.length));
    for (const word of cleared) for (let k = word; k < working.length; k += recordWords) working[k] = 0;
    if (stores) scatterRecords(working, storage(), slots, recordWords);
    return { ...result, words };
  }

  return {
    info: threads.info,
    run,
    reopen() {
      buffers.clear();
      return threads.reopen();
    },
    close: () => threads.close(),
  };
}

function pickWords(records: Words, words: number[], recordWords: number, picked: Words): Words {
  const [source, target] = [bitsOf(records), bitsOf(picked)];
  let next = 0;
  for (let start = 0; start < source.length; start += recordWords)
    for (const word of words) target[next++] = source[start + word];
  return picked;
}

/** A back end on the calling thread. */
export const onThisThread = (info: DeviceInfo, run: Device['run']): Device =>
  withHostBuffers({ info, run, reopen: () => Promise.resolve(), close: () => Promise.resolve() });
