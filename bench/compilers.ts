// How long Direct3D's compiler takes for each preset's kernels, under Wine. The HLSL is naga's.
// It needs Debian's wine64, wine and gcc-mingw-w64-x86-64-win32, and the package naga-wasm, which .ci/run installs.
import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { loadScenario, withOverrides, type ScenarioInput } from 'penumbra-orbits';
import { presetNames, shadersOf } from '#dist/internal.js';
import type { Row } from './measure.js';
import { naga } from './naga.js';

const [PROGRAM, SOURCE, REPORT] = ['dxc-time.exe', 'kernel.hlsl', 'dxc-time.txt'].map((name) => join('build', name));
const LIBRARY = `Z:${resolve('node_modules', 'webgpu', 'dist', 'win32-x64', 'dxcompiler.dll').replaceAll('/', '\\')}`;
const WINE = { WINEPREFIX: resolve('build', 'wine'), WINEDEBUG: '-all', WINEDLLOVERRIDES: 'mscoree=;mshtml=' };

async function secondsFor(wgsl: string): Promise<number> {
  const { parseWgsl, validate, writeHlsl } = await naga();
  const module = parseWgsl(wgsl);
  writeFileSync(SOURCE, writeHlsl(module, validate(module), { shaderModel: '6_2' }));
  // Wine's server outlives the program, and would hold a pipe open.
  const report = openSync(REPORT, 'w');
  const { status } = spawnSync('wine', [PROGRAM, LIBRARY, SOURCE], {
    env: { ...process.env, ...WINE },
    stdio: ['ignore', report, 'ignore'],
  });
  closeSync(report);
  if (status !== 0) throw new Error(`DXC did not compile ${SOURCE}: status ${String(status)}`);
  return Number(readFileSync(REPORT, 'utf8'));
}

/** In CPU seconds. `only` names some of the presets. */
export async function compilers(only?: string[]): Promise<Row[]> {
  execFileSync('x86_64-w64-mingw32-gcc', ['-o', PROGRAM, join('bench', 'dxc-time.c')]);
  const scenarios: Record<string, ScenarioInput> = {
    ...Object.fromEntries(presetNames().map((name) => [name, loadScenario(name)])),
    'degree-20': withOverrides(loadScenario('geo'), [
      ['forces.degree', 20],
      ['forces.order', 20],
      ['indicators', []],
    ]),
  };
  const known = new Map<string, number>();
  const rows: Row[] = [];
  for (const [preset, scenario] of Object.entries(scenarios).filter(([name]) => only?.includes(name) ?? true)) {
    const row: Row = { preset };
    for (const [kernel, wgsl] of Object.entries(await shadersOf(scenario))) {
      row[kernel] = known.get(wgsl) ?? (await secondsFor(wgsl));
      known.set(wgsl, row[kernel]);
    }
    rows.push(row);
  }
  return rows;
}
