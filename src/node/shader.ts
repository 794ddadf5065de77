import { HARDWARE_WORKGROUP } from '../engine/devices/adapter-info.js';
import { kernelsToCompile } from '../engine/kernels/kernels.js';
import { linkKernel } from '../engine/kernels/link.js';
import type { ScenarioInput } from '../input/scenario/schema.js';
import { batchPlanOf } from '../result/batches.js';
import { readShaders } from './package-files.js';
import { prepare } from './prepare.js';

const HARDWARE = { f64: false, textures: true, workgroupSize: HARDWARE_WORKGROUP, savesRegisters: true };

/** The WGSL of each kernel that a scenario would need on a hardware GPU. */
export async function shadersOf(scenario: ScenarioInput): Promise<Record<string, string>> {
  const { plan } = prepare(scenario);
  const linked = kernelsToCompile(batchPlanOf(plan, Uint32Array.of(0)).plan).map(
    async (kernel) =>
      [kernel.entry.replace(/_(averaged|cartesian)/, ''), await linkKernel(readShaders(), kernel, HARDWARE)] as const,
  );
  return Object.fromEntries(await Promise.all(linked));
}

/** The one that would advance its orbits, for a compiler or a profiler to look at. */
export const advancingShader = async (scenario: ScenarioInput): Promise<string> => (await shadersOf(scenario)).advance;
