import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import { InputError } from '../basics/errors.js';
import { measureAll } from '../bench/measure.js';
import { parseBenchReport, type BenchReport } from '../input/readers/bench-report.js';
import { decodeText } from '../input/readers/text.js';
import { drawBench } from '../output/plots/bench.js';
import { openCpu } from './devices/connect.js';
import { openDevice, type DeviceChoice } from './devices/select.js';
import { makeFolder, readInput, writeAtomically } from './files.js';
import { packageVersion, readShaders } from './package-files.js';
import type { Messages } from './prepare.js';
import { saveFigure } from './store/figure.js';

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
  const { seconds = 2, out, onNotice, signal } = options;
  if (!(seconds > 0 && seconds <= 60)) throw new InputError(`seconds must be above 0 and at most 60, not ${seconds}`);
  if (out !== undefined) {
    makeFolder(out);
    if (!options.force && existsSync(join(out, 'bench.json')))
      throw new InputError(`${out} holds an earlier bench.json; add --force, or choose another --out`);
  }
  const device = await openDevice(options, onNotice);
  const reference = await openCpu();
  const busySeconds = (): number => performance.eventLoopUtilization().active / 1000;
  const report = await measureAll({
    device,
    reference,
    sources: readShaders(),
    release: packageVersion(),
    seconds,
    busySeconds,
    onStage: onNotice,
    signal,
  }).finally(() => Promise.all([device.close(), reference.close()]));
  if (out !== undefined) {
    await saveFigure(join(out, 'bench.png'), drawBench([report]));
    writeAtomically(join(out, 'bench.json'), [Buffer.from(`${JSON.stringify(report, null, 2)}\n`)]);
  }
  return report;
}

export const readBenchReport = (path: string): BenchReport =>
  parseBenchReport(
    decodeText(readInput(path), () => undefined),
    path,
  );
