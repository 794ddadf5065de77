import { cpuRunner } from '../engine/devices/cpu-runner.js';
import type { Device, Job, ShaderSources } from '../engine/devices/device.js';
import { RECORD_WORDS, Records, Word } from '../engine/records.js';

const PEAK_ROUNDS = 256;
/** Sixteen times a round, sixteen chains multiply and add. */
const FLOPS_PER_ROUND = 512;

/** The best rate of the kernel in shaders/kernels/peak.wgsl, in operations a second. */
export async function measurePeak(device: Device, seconds: number): Promise<number> {
  const { width, concurrency, kind } = device.info;
  const count = kind === 'cpu' ? 64 : Math.min(2 ** 16, 16 * width);
  const jobOf = (passes: number): Job => {
    const records = Records.allocate(count, kind === 'cpu');
    for (let i = 0; i < count; i++) for (const word of [Word.radiation, Word.ballistic]) records.setFloat(i, word, 0.5);
    return {
      kernel: { entry: 'peak', conditions: {}, modules: { config: `const PEAK_ROUNDS = ${PEAK_ROUNDS};` } },
      ...{ count, passes, records: records.words },
      tables: [Float64Array.of(count, 0, 0, 0, 0, 0, 0, 0), new Float64Array(2 * RECORD_WORDS), new Float64Array(4)],
    };
  };
  // Threads of the CPU work side by side; a GPU takes one job after another.
  const copies = kind === 'cpu' ? concurrency : 1;
  let [best, passes, spent] = [0, 1, 0];
  while (spent < seconds) {
    const results = await Promise.all(Array.from({ length: copies }, () => device.run(jobOf(passes))));
    const took = Math.max(...results.map((result) => result.seconds));
    best = Math.max(best, (copies * count * passes * PEAK_ROUNDS * FLOPS_PER_ROUND) / took);
    spent += took;
    if (took < 0.08) passes *= 2;
  }
  return best;
}

/** A device that runs on the calling thread, and counts the arithmetic that the shaders' source asks for. */
export function countingDevice(sources: ShaderSources): Device & { operations: number } {
  const run = cpuRunner(sources, true);
  const device: Device & { operations: number } = {
    info: { kind: 'cpu', adapter: 'counter', hardware: false, width: 1, concurrency: 1 },
    operations: 0,
    async run(job) {
      const result = await run(job);
      device.operations += result.operations ?? 0;
      return result;
    },
    reopen: () => Promise.resolve(),
    close: () => Promise.resolve(),
  };
  return device;
}
