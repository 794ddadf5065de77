import { DeviceError } from '../../basics/errors.js';
import type { Device, Job, JobResult, Words } from './device.js';
import { gatherRecords, scatterRecords } from './record-copies.js';

/** Gives a device whose threads only run kernels the buffers that jobs expect. They lie in this thread's memory. */
export function withHostBuffers(threads: Device): Device {
  const buffers = new Map<number, Float64Array>();

  function storageFor({ buffer: { id, capacity, recordWords }, write }: Job): Float64Array {
    const held = buffers.get(id);
    if (held && held.length >= capacity * recordWords) return held;
    if (!held && !write) throw new DeviceError('its records are gone');
    const grown = new Float64Array(capacity * recordWords);
    grown.set(held ?? []);
    buffers.set(id, grown);
    return grown;
  }

  async function run(job: Job): Promise<JobResult> {
    const { buffer, slots, read, clear = [] } = job;
    const { recordWords } = buffer;
    let result: JobResult = { words: new Float64Array(), seconds: 0, compileSeconds: 0 };
    if (job.release) {
      buffers.delete(buffer.id);
      return result;
    }
    const storage = storageFor(job);
    result.words = job.write?.slice() ?? gatherRecords(storage, slots, recordWords);
    if (job.dispatch) result = await threads.run({ ...job, write: result.words });
    const working = result.words;
    const words = read === 'all' ? working : pickWords(working, read, recordWords);
    for (const word of clear) for (let k = word; k < working.length; k += recordWords) working[k] = 0;
    if (job.keep) scatterRecords(working, storageFor(job), slots, recordWords);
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

function pickWords(records: Words, words: number[], recordWords: number): Words {
  const picked = new Float64Array((records.length / recordWords) * words.length);
  let next = 0;
  for (let start = 0; start < records.length; start += recordWords)
    for (const word of words) picked[next++] = records[start + word];
  return picked;
}
