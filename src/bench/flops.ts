import { CPU_INFO, cpuRunner } from '../engine/devices/cpu-runner.js';
import { type Device, type Dispatch, type Job, NO_CACHE, type ShaderSources } from '../engine/devices/device.js';
import { onThisThread } from '../engine/devices/host-buffers.js';
import { JOB, RECORD } from '../engine/layouts.js';
import { RECORD_WORDS, Records, wordsOf } from '../engine/records.js';
import { F64Assembler } from '../engine/wgsl/f64-assembler.js';

const PEAK_ROUNDS = 256;
/** Sixteen times a round, sixteen chains multiply and add. */
const FLOPS_PER_ROUND = 512;

/** The best rate of the kernel in shaders/kernels/peak.wgsl, in operations a second. */
export async function measurePeak(device: Device, seconds: number): Promise<number> {
  const { width, concurrency, kind } = device.info;
  const count = kind === 'webgpu' ? Math.min(2 ** 16, 16 * width) : 64;
  const jobOf = (passes: number): Job => {
    const records = Records.allocate(count, kind === 'cpu');
    for (let i = 0; i < count; i++) for (const word of Object.values(RECORD.surface)) records.setFloat(i, word, 0.5);
    const parameters = wordsOf(JOB, { count });
    const dispatch: Dispatch = {
      kernel: { entry: 'peak', conditions: {}, modules: { config: `const PEAK_ROUNDS = ${PEAK_ROUNDS};` } },
      passes,
      bindings: { parameters, coefficients: new Float64Array(4) },
    };
    return { kind: 'compute', dispatch, records: records.words, recordWords: RECORD_WORDS, read: [] };
  };
  // Threads of the CPU work side by side; a GPU takes one job after another.
  const copies = kind === 'webgpu' ? 1 : concurrency;
  let best = 0;
  let passes = 1;
  let spent = 0;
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
export function countingDevice(sources: ShaderSources): { device: Device; operations: () => number } {
  const run = cpuRunner(sources, 'cpu', NO_CACHE, () => new F64Assembler(true));
  let operations = 0;
  const device = onThisThread({ ...CPU_INFO.cpu, adapter: 'counter' }, async (job) => {
    const result = await run(job);
    operations += result.operations ?? 0;
    return result;
  });
  return { device, operations: () => operations };
}
