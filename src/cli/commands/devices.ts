import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { CPU_INFO, isFasterThanSimd, listAdapters, type AdapterReport } from '../../internal.js';
import { print, printJson, rounded, tabulate } from '../terminal.js';

export function addDevicesCommand(program: Command): void {
  program
    .command('devices')
    .description('list and test the adapters, best first')
    .option('--json', 'print the list as JSON')
    .action(async ({ json }: { json?: boolean }) => {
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
