import { link, RecordResolver } from 'wesl';
import { messageOf, ShaderError } from '../../basics/errors.js';
import type { Kernel, ShaderSources } from '../devices/device.js';
import { recordShader } from './record-shader.js';
import { segmentShader } from './segment-shader.js';

interface Target {
  f64: boolean;
  /** Whether the ephemeris is a texture, and not a buffer. */
  textures: boolean;
  workgroupSize: number;
  /** Whether to read again what could be held. A GPU has few registers and a fast texture cache; llvmpipe has neither. */
  savesRegisters?: boolean;
}

const resolvers = new WeakMap<ShaderSources, Map<string, RecordResolver>>();

/** A resolver parses each file once, so kernels with the same swaps share one. */
function resolverOf(sources: ShaderSources, swaps: Record<string, string>): RecordResolver {
  const bySwaps = resolvers.get(sources) ?? new Map<string, RecordResolver>();
  const swapped = Object.entries(swaps).map(([path, other]): [string, string] => [
    path,
    other.endsWith('.wgsl') ? sources[other] : other,
  ]);
  const resolver = bySwaps.get(JSON.stringify(swaps)) ?? new RecordResolver({ ...sources, ...Object.fromEntries(swapped) });
  resolvers.set(sources, bySwaps.set(JSON.stringify(swaps), resolver));
  return resolver;
}

/** Joins a kernel's files into one WGSL text, without what its conditions leave out. */
export async function linkKernel(sources: ShaderSources, kernel: Kernel, target: Target): Promise<string> {
  const modules = {
    ...kernel.modules,
    segment_texels: segmentShader(),
    record_members: recordShader(),
    config: `${kernel.modules.config}\nconst WORKGROUP_SIZE = ${target.workgroupSize};`,
  };
  const swaps = { 'math/dual.wgsl': kernel.conditions.deviation ? 'math/dual.wgsl' : 'math/plain.wgsl', ...kernel.swaps };
  const linked = await link({
    resolver: resolverOf(sources, swaps),
    rootModuleName: `kernels/${kernel.entry}.wgsl`,
    conditions: {
      ...kernel.conditions,
      f64: target.f64,
      textures: target.textures,
      savesRegisters: target.savesRegisters ?? false,
      runsBothBranches: target.textures && !target.savesRegisters,
    },
    virtualLibs: Object.fromEntries(Object.entries(modules).map(([name, text]) => [name, () => text])),
  }).catch((error: unknown) => {
    throw new ShaderError(`WGSL: ${messageOf(error)}`);
  });
  return linked.dest;
}
