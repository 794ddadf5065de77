import { existsSync } from 'node:fs';
import { arch, availableParallelism, cpus, release, type } from 'node:os';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import { InputError, refuseUnknown } from '../basics/errors.js';
import { measureAll } from '../bench/measure.js';
import { parseBenchReport, type BenchReport } from '../input/readers/bench-report.js';
import { decodeText } from '../input/readers/text.js';
import { drawBench } from '../output/plots/bench.js';
import { openCpu } from './devices/connect.js';
import { CHOICE_OPTIONS, chooseDevice, type DeviceChoice } from './devices/select.js';
import { makeFolder, readInput, writeText } from './files.js';
import { packageVersion, readShaders } from './package-files.js';
import { MESSAGE_OPTIONS, type Messages } from './prepare.js';
import { saveWithFigures } from './store/figure.js';

export interface BenchOptions extends DeviceChoice, Messages {
  /** How long one repeat should last at least. The default of 2 makes the whole take about a minute. */
  seconds?: number;
  /** The folder for bench.json and bench.png. */
  out?: string;
  force?: boolean;
  signal?: AbortSignal;
}

/** Measures an adapter on the fixed workloads. */
export async function bench(options: BenchOptions = {}): Promise<BenchReport> {
  refuseUnknown('bench', options, [...CHOICE_OPTIONS, ...MESSAGE_OPTIONS, 'seconds', 'out', 'force', 'signal']);
  const { seconds = 2, out, onNotice, signal } = options;
  if (!(seconds > 0 && seconds <= 60)) throw new InputError(`seconds must be above 0 and at most 60, not ${seconds}`);
  if (out !== undefined) {
    makeFolder(out);
    if (!options.force && existsSync(join(out, 'bench.json')))
      throw new InputError(`${out} holds an earlier bench.json; add --force, or choose another --out`);
  }
  const device = await chooseDevice(options, onNotice);
  const reference = await openCpu();
  const busySeconds = (): number => performance.eventLoopUtilization().active / 1000;
  const report = await measureAll({
    device,
    reference,
    sources: readShaders(),
    release: packageVersion(),
    machine: {
      system: `${type()} ${release()} ${arch()}`,
      cpu: cpus().at(0)?.model.trim() ?? 'not disclosed',
      threads: device.info.kind === 'webgpu' ? availableParallelism() : device.info.concurrency,
      runtime: `Node ${process.versions.node}`,
    },
    seconds,
    busySeconds,
    onStage: onNotice,
    signal,
  }).finally(() => Promise.all([device.close(), reference.close()]));
  if (out === undefined) return report;
  const writeData = (): string[] => [writeText(join(out, 'bench.json'), [JSON.stringify(report, null, 2), '\n'])];
  await saveWithFigures(out, writeData, () => ({ bench: drawBench([report]) }), options.onWarning);
  return report;
}

export const readBenchReport = (path: string): BenchReport =>
  parseBenchReport(
    decodeText(readInput(path), () => undefined),
    path,
  );
