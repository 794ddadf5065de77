import { DeviceError } from '../../basics/errors.js';
import { type Device, type Job, type JobResult, type RecordBuffer, transferOf, type Words } from './device.js';
import { gatherRecords, scatterRecords } from './record-copies.js';

/** Gives a device whose threads only run kernels the buffers that jobs expect. They lie in this thread's memory. */
export function withHostBuffers(threads: Device): Device {
  const buffers = new Map<number, Float64Array>();

  function storageFor({ id, capacity, recordWords }: RecordBuffer, mayCreate: boolean): Float64Array {
    const held = buffers.get(id);
    if (held && held.length >= capacity * recordWords) return held;
    if (!held && !mayCreate) throw new DeviceError('its records are gone');
    const grown = new Float64Array(capacity * recordWords);
    grown.set(held ?? []);
    buffers.set(id, grown);
    return grown;
  }

  async function run(job: Job): Promise<JobResult> {
    let result: JobResult = { words: new Float64Array(), seconds: 0, compileSeconds: 0 };
    if (job.kind === 'release') {
      buffers.delete(job.buffer.id);
      return result;
    }
    const { buffer, slots, records, recordWords, dispatch, read, cleared, stores } = transferOf(job);
    // The buffer may grow while a thread works.
    const storage = (): Float64Array => (buffer ? storageFor(buffer, records !== undefined) : new Float64Array());
    result.words = records?.slice() ?? gatherRecords(storage(), slots, recordWords);
    if (dispatch) result = await threads.run({ kind: 'compute', dispatch, records: result.words, recordWords, read: 'all' });
    const working = result.words;
    const words = read === 'all' ? working : pickWords(working, read, recordWords);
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

function pickWords(records: Words, words: number[], recordWords: number): Words {
  const picked = new Float64Array((records.length / recordWords) * words.length);
  let next = 0;
  for (let start = 0; start < records.length; start += recordWords)
    for (const word of words) picked[next++] = records[start + word];
  return picked;
}
