import { HARDWARE_WORKGROUP } from '../engine/devices/adapter-info.js';
import { kernelsOf } from '../engine/kernels/kernels.js';
import { linkKernel } from '../engine/kernels/link.js';
import type { ScenarioInput } from '../input/scenario/schema.js';
import { readShaders } from './package-files.js';
import { prepare } from './prepare.js';

/** The WGSL that would advance a scenario's orbits on a hardware GPU, for a compiler or a profiler to look at. */
export function advancingShader(scenario: ScenarioInput): Promise<string> {
  const target = { f64: false, textures: true, workgroupSize: HARDWARE_WORKGROUP, savesRegisters: true };
  return linkKernel(readShaders(), kernelsOf(prepare(scenario).plan).advance, target);
}
