// What AMD's compiler makes of the kernels, for a device that runs nothing.
// It needs cc, libvulkan-dev, mesa-vulkan-drivers, and the package naga-wasm, which .ci/run installs.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadScenario, withOverrides, type ScenarioInput } from 'penumbra-orbits';
import { advancingShader } from 'penumbra-orbits/theory';
import { RESULTS, type Row } from './measure.js';
import { naga } from './naga.js';

const PROGRAM = join('build', 'pipeline-statistics');
const RDNA2 = { RADV_FORCE_FAMILY: 'navi21', MESA_SHADER_CACHE_DISABLE: 'true' };

const geo = (keys: Record<string, unknown>): ScenarioInput => withOverrides(loadScenario('geo'), Object.entries(keys));
const low = (keys: ScenarioInput): ScenarioInput => ({
  epoch: '2025-01-01',
  years: 1,
  regions: false,
  objects: [{ a_km: 7000, amr: 0.02 }],
  ...keys,
});

const KERNELS: Record<string, ScenarioInput> = {
  'geo, no shadow': geo({ 'forces.shadow': 'none' }),
  geo: geo({}),
  'geo, regions and no indicator': geo({ indicators: [], regions: true }),
  'low orbit, 4 x 4, drag': low({ forces: { degree: 4 } }),
  'low orbit, 8 x 8, drag, MEGNO': low({ forces: { degree: 8 }, indicators: ['megno'] }),
  'low orbit, 20 x 20, drag': low({ forces: { degree: 20 } }),
  'lunisolar-fli, secular': loadScenario('lunisolar-fli'),
  'low orbit, averaged': low({ forces: { degree: 4 }, integrator: { method: 'averaged' } }),
};

async function statisticsOf(scenario: ScenarioInput): Promise<Record<string, number>> {
  const { parseWgsl, validate, writeSpirv } = await naga();
  const module = parseWgsl(await advancingShader(scenario));
  const input = writeSpirv(module, validate(module));
  const report = execFileSync(PROGRAM, { input, env: { ...process.env, ...RDNA2 }, encoding: 'utf8', stdio: 'pipe' });
  const lines = report.trim().split('\n');
  return Object.fromEntries(lines.map((line) => line.split('\t')).map(([name, value]) => [name, Number(value)]));
}

/** Throws if any kernel spills, or runs fewer waves than its stored result says. */
export async function registers(): Promise<Row[]> {
  execFileSync('cc', ['-o', PROGRAM, join('bench', 'pipeline-statistics.c'), '-lvulkan']);
  const stored = JSON.parse(readFileSync(join(RESULTS, 'registers.json'), 'utf8')) as { rows: Row[] };
  const rows: Row[] = [];
  for (const [kernel, scenario] of Object.entries(KERNELS)) {
    const found = await statisticsOf(scenario);
    const spills = found['Spilled VGPRs'] + found['Scratch size'];
    if (spills !== 0) throw new Error(`the kernel for ${kernel} spills: ${JSON.stringify(found)}`);
    const waves = Number(stored.rows.find((row) => row.kernel === kernel)?.waves ?? 0);
    if (found['Subgroups per SIMD'] < waves)
      throw new Error(`the kernel for ${kernel} no longer runs ${waves} waves: ${JSON.stringify(found)}`);
    rows.push({
      kernel,
      vector_registers: found.VGPRs,
      instructions: found.Instructions,
      waves: found['Subgroups per SIMD'],
      spills,
    });
  }
  return rows;
}
