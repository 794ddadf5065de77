import type { Command } from 'commander';
import { arch, availableParallelism, release, type } from 'node:os';
import {
  type AdapterReport,
  checkDevice,
  type CheckedCase,
  CPU_INFO,
  type Device,
  type DeviceChoice,
  duration,
  isFasterThanSimd,
  listAdapters,
  openDevice,
  packageVersion,
  rounded,
} from '../../internal.js';
import { addDeviceFlags, deviceChoice } from '../options.js';
import { MESSAGES, print, printJson, tabulate } from '../terminal.js';

export function addDevicesCommand(program: Command): void {
  addDeviceFlags(program.command('devices'))
    .description('list and test the adapters, best first')
    .option('--check', 'run reference cases of every method on the chosen adapter, for a report that you can send us')
    .option('--json', 'print the list or the report as JSON')
    .action(async ({ json, check, ...flags }: DeviceChoice & { json?: boolean; check?: boolean }) => {
      if (check) return reportOn(await openDevice(deviceChoice(flags), MESSAGES.onNotice), json);
      const { adapters, causes } = await listAdapters();
      const sound = adapters.filter(({ selfTest }) => 'errorKm' in selfTest);
      const advice = adviceFor(sound, causes);
      const auto = sound.find(isFasterThanSimd)?.adapter ?? 'simd';
      if (json) return printJson({ adapters, cpu: { threads: availableParallelism() }, auto, advice });
      const rows = adapters.map(({ index, adapter, hardware, route, selfTest }) => [
        String(index),
        adapter,
        hardware ? 'hardware' : 'software',
        route,
        'errorKm' in selfTest ? `passed, off by ${rounded(1000 * selfTest.errorKm)} m` : `FAILED: ${selfTest.failure}`,
      ]);
      const threads = `${availableParallelism()} threads`;
      const cpu = Object.values(CPU_INFO).map(({ kind, adapter }) => [
        '-',
        kind,
        `${adapter}, ${threads}`,
        `--backend ${kind}`,
        '',
      ]);
      return print([
        tabulate([['index', 'adapter', 'kind', 'through', 'known-answer run'], ...rows, ...cpu]),
        `\nauto takes ${auto}, or cpu where each orbit can have a thread of its own.\n`,
        ...advice.map((line) => `${line}\n`),
      ]);
    });
}

async function reportOn(device: Device, json?: boolean): Promise<void> {
  const cases: CheckedCase[] = [];
  for await (const checked of checkDevice(device)) cases.push(checked);
  await device.close();
  const about = { release: packageVersion(), system: `${type()} ${release()} ${arch()}`, node: process.version, ...device.info };
  const holds = cases.every((one) => one.holds);
  if (!holds) process.exitCode = 1;
  if (json) return printJson({ ...about, holds, cases });
  const rows = cases.map(({ name, method, holds: isRight, errors, compile_seconds = NaN, failure }) => [
    name,
    method,
    isRight ? 'holds' : 'FAILS',
    failure ? '' : duration(compile_seconds),
    failure ?? errors.map((one) => `${one.name} ${one.error.toPrecision(2)} (limit ${one.limit})`).join(', '),
  ]);
  const heading = Object.entries(about).map(([key, value]) => `${key}: ${String(value)}\n`);
  return print([...heading, tabulate([['case', 'method', 'verdict', 'compiling', 'worst errors'], ...rows])]);
}

function adviceFor(sound: AdapterReport[], causes: string[]): string[] {
  if (sound.some(({ hardware }) => hardware)) return [];
  const unavailable = `WebGPU is not available: ${causes.join('; ')}. Use --backend simd, or the explorer in a browser.`;
  const advice = sound.length === 0 && causes.length > 0 ? [unavailable] : [];
  const install = 'No GPU was found. For a faster adapter, install';
  if (process.platform !== 'linux') return [...advice, `${install} or update your GPU's driver.`];
  advice.push(`${install} your GPU's Vulkan driver (on Debian: libvulkan1, and mesa-vulkan-drivers or the vendor's).`);
  if (!sound.some(({ adapter }) => adapter === 'llvmpipe')) {
    advice.push(
      "With no GPU, Mesa's llvmpipe is the fastest. On Debian: apt install libegl1 libegl-dev libegl-mesa0 libgles2 libgl1-mesa-dri",
    );
  }
  return advice;
}
