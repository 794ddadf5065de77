import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { PYTHON, ROOT, testWith } from '../support/machine.js';
import { scratch, start } from '../support/running.js';

const PROGRAM = `import { fieldOf, objectAt, run, withOverrides, type Result, type ScenarioInput } from 'penumbra-orbits';
export { starkMotion } from 'penumbra-orbits/theory';
const scenario: ScenarioInput = { years: 0.01, objects: [{ a_km: 42164 }] };
const a: number | null = objectAt(await run(scenario, { backend: 'cpu' }), 0).a_km;
console.log(Math.round((a ?? 0) / 100));
// @ts-expect-error the types are real ones
export const wrong: ScenarioInput = { years: 'ten' };
export const fli = (result: Result): number | null | undefined => objectAt(result, 0).fli;
// @ts-expect-error so are those of fields
export const field = (result: Result) => fieldOf(result, 'flii');
// @ts-expect-error and of keys
withOverrides(scenario, [['forces.shadwo', 'none']]);
`;

async function succeed(cwd, program, ...args) {
  const { status, stdout, stderr } = await start(program, args, { cwd });
  expect(status, stdout + stderr).toBe(0);
  return { stdout, stderr };
}

const SOURCES = {
  async 'a tarball'() {
    // Packing builds, so it works on a copy.
    const copy = scratch();
    for (const name of ['package.json', 'dist', 'shaders', 'examples', 'python'])
      cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    await succeed(copy, 'npm', 'pkg', 'delete', 'scripts');
    return join(copy, (await succeed(copy, 'npm', 'pack', '--silent')).stdout.trim());
  },
  'a git URL': async () => `git+file://${ROOT}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  testWith(['the npm registry', 'xarray'], `from ${name}, the command and Python run, and TypeScript has its types`, async () => {
    const cwd = scratch({ 'package.json': { type: 'module' }, 'main.ts': PROGRAM });
    await succeed(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', await source());
    const map = (out) =>
      succeed(cwd, join(cwd, 'node_modules', '.bin', 'penumbra'), 'map', '--size', '4x4', '--years', '1', '--out', out);
    await map('first');
    expect(existsSync(join(cwd, 'first', 'map.png'))).toBe(true);
    await succeed(
      cwd,
      join(ROOT, 'node_modules', '.bin', 'tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'main.ts',
    );
    expect((await succeed(cwd, process.execPath, 'main.js')).stdout).toBe('422\n');

    await succeed(cwd, join(cwd, 'node_modules', '.bin', 'penumbra'), 'init', 'thrust');
    expect(existsSync(join(cwd, /^#:schema (.*)/.exec(readFileSync(join(cwd, 'thrust.toml'), 'utf8'))[1]))).toBe(true);
    const python = './node_modules/penumbra-orbits/python';
    await succeed(cwd, PYTHON, '-m', 'pip', 'install', '--no-build-isolation', '--no-deps', '--target', '.', python);
    const script = "import penumbra_orbits as p; print(int(p.run('thrust.toml', size='2x2', backend='cpu').status.sum()))";
    expect((await succeed(cwd, PYTHON, '-c', script)).stdout).toBe('3\n');

    writeFileSync(join(cwd, 'node_modules', 'webgpu', 'index.js'), "throw new Error('wrong glibc');");
    expect((await map('second')).stderr).toMatch(/Running on the CPU.*does not load: wrong glibc/);
  });
}
