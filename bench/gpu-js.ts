// The geo map as gpu.js allows it to be written. It has f32 alone and returns four numbers a thread, so the kernel is the
// thesis's S4 with its variational equations, over a year in one call. The sky comes from a table, as ours does.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { objectsOf, type Result } from 'penumbra-orbits';
import { ownCpuSeconds } from './measure.js';

type Kernel = (...inputs: Float32Array[]) => Promise<Float32Array[]>;

interface Library {
  GPU: new (settings: object) => {
    mode: string;
    createKernel(body: unknown, settings: object): Kernel;
  };
}

const TU = 86164.09 / (2 * Math.PI);
const DU = Math.cbrt(398600.4415 * TU * TU);
const STEPS = 46024;
const STEP = (365.25 * 86400) / TU / STEPS;
const OUTER = 1 / (2 - Math.cbrt(2));
/** Of the Earth, in DU; then EGM96's unnormalised C20, C22 and S22. */
const RADIUS = 6378.1363 / DU;
const C20 = -1.0826267e-3;
const C22 = 1.5744604e-6;
const S22 = -9.038038e-7;

/** For each kick: the Moon, the Sun, and the equator's ellipticity as it stands. */
function skyTable(epoch: number): Float32Array {
  const turned = (a: number, b: number, degrees: number): number[] =>
    [a, b].map((_, k) => a * Math.cos((degrees / 180 - k / 2) * Math.PI) - b * Math.sin((degrees / 180 - k / 2) * Math.PI));
  const table = new Float32Array(24 * STEPS);
  for (let kick = 0; kick < 3 * STEPS; kick++) {
    const day = epoch + ((Math.floor(kick / 3) + [OUTER / 2, 0.5, 1 - OUTER / 2][kick % 3]) * STEP * TU) / 86400;
    const node = 125.0445 - 0.0529921 * day;
    const [along, across] = turned(384400 / DU, 0, 218.3165 + 13.17635815 * day - node);
    const [level, up] = turned(across, 0, 5.145);
    const [moonX, moonY] = turned(along, level, node);
    const [sunX, sunY] = turned(149597870.7 / DU, 0, 280.46646 + 0.9856091 * day);
    const ellipticity = turned(3 * C22 * RADIUS ** 2, 3 * S22 * RADIUS ** 2, 720 * (0.779057273264 + 1.0027378119113546 * day));
    table.set([moonX, ...turned(moonY, up, 23.4392911), sunX, ...turned(sunY, 0, 23.4392911), ...ellipticity], 8 * kick);
  }
  return table;
}

/** gpu.js takes JavaScript source. llvmpipe ends loops at 65,535 rounds, so the three stages are written out. */
function kernelSource(shaded: boolean): string {
  const n = (value: number): string => `(${value.toFixed(14)})`;
  const each = (line: string): string => ['x', 'y', 'z'].map((axis) => line.replaceAll('#', axis)).join(' ');
  const dot = (a: string, b: string): string => `(${a}x * ${b}x + ${a}y * ${b}y + ${a}z * ${b}z)`;
  const drift = (share: number): string => each(`r# += ${n(share * STEP)} * v#; d# += ${n(share * STEP)} * w#;`);
  const zonal = C20 * RADIUS ** 2;
  const moon = 4902.800066 / 398600.4415;
  const sun = 1.32712440018e11 / 398600.4415;
  const push = ((5 * 4.56e-9 * TU * TU) / DU) * (149597870.7 / DU) ** 2;
  const kick = (stage: number, share: number): string => `{
    const at = 24 * step + ${8 * stage};
    const mx = sky[at], my = sky[at + 1], mz = sky[at + 2], sx = sky[at + 3], sy = sky[at + 4], sz = sky[at + 5], c = sky[at + 6], s = sky[at + 7];
    const r2 = ${dot('r', 'r')}, i2 = 1 / r2, i3 = i2 * Math.sqrt(i2), i5 = i3 * i2, rd = ${dot('r', 'd')} * i2;
    const qx = (2 * c - ${n(zonal)}) * rx + 2 * s * ry, qy = 2 * s * rx - (2 * c + ${n(zonal)}) * ry, qz = ${n(2 * zonal)} * rz;
    const px = (2 * c - ${n(zonal)}) * dx + 2 * s * dy, py = 2 * s * dx - (2 * c + ${n(zonal)}) * dy, pz = ${n(2 * zonal)} * dz;
    const form = 2.5 * ${dot('r', 'q')} * i2, formChange = 5 * ${dot('d', 'q')} * i2 - 7 * form * rd;
    ${each('const t# = m# - r#, u# = s# - r#;')}
    const t2 = 1 / ${dot('t', 't')}, t3 = ${n(moon)} * t2 * Math.sqrt(t2), m2 = 1 / ${dot('m', 'm')}, m3 = ${n(moon)} * m2 * Math.sqrt(m2), td = 3 * t2 * ${dot('t', 'd')};
    const s2 = 1 / ${dot('s', 's')}, s1 = Math.sqrt(s2), s3 = ${n(sun)} * s2 * s1, sr = 3 * s2 * ${dot('s', 'r')}, sd = 3 * s2 * ${dot('s', 'd')};
    const u2 = 1 / ${dot('u', 'u')}, full = ${n(push)} * u2 * Math.sqrt(u2);
    ${
      shaded
        ? `const clear = Math.sqrt(r2 - ${n(RADIUS ** 2)}), lit = 1 / (1 + Math.exp(Math.max(-30, Math.min(30, -10804 * (${dot('r', 's')} * s1 + clear)))));
    const dimming = 10804 * lit * (1 - lit) * (${dot('d', 's')} * s1 + rd * r2 / clear);`
        : 'const lit = 1, dimming = 0;'
    }
    ${each(`v# += ${n(share * STEP)} * ((q# - form * r#) * i5 + t3 * t# - m3 * m# + s3 * (sr * s# - r#) - lit * full * u# - i3 * r#);`)}
    ${each(`w# += ${n(share * STEP)} * (i3 * (3 * rd * r# - d#) + (p# - 5 * rd * q# - form * d# - formChange * r#) * i5 + t3 * (td * t# - d#) + s3 * (sd * s# - d#) - dimming * full * u#);`)}
  }`;
  return `function (starts, sky) {
    const first = 6 * this.thread.x;
    let rx = starts[first], ry = starts[first + 1], rz = starts[first + 2], vx = starts[first + 3], vy = starts[first + 4], vz = starts[first + 5];
    let dx = 0.4, dy = 0.4, dz = 0.4, wx = 0.4, wy = 0.4, wz = 0.4, logs = 0, megnos = 0;
    for (let step = 0; step < ${STEPS}; step++) {
      ${drift(OUTER / 2)} ${kick(0, OUTER)} ${drift((1 - OUTER) / 2)} ${kick(1, 1 - 2 * OUTER)} ${drift((1 - OUTER) / 2)} ${kick(2, OUTER)} ${drift(OUTER / 2)}
      const size = 0.5 * Math.log(${dot('d', 'd')} + ${dot('w', 'w')});
      logs += size;
      megnos += 2 * (size - logs / (step + 1));
    }
    return [rx, ry, rz, megnos / ${STEPS}];
  }`;
}

async function openGpuJs(): Promise<InstanceType<Library['GPU']>> {
  const folder = resolve('bench', 'gpu-js');
  if (!existsSync(join(folder, 'node_modules'))) spawnSync('npm', ['install'], { cwd: folder, stdio: 'inherit' });
  const need = createRequire(join(folder, 'package.json'));
  process.env.EGL_PLATFORM ??= 'surfaceless';
  const { create, globals } = await import('webgpu');
  const dawn = create(process.platform === 'linux' ? ['backend=opengles'] : []);
  const gpuForIt = { requestAdapter: () => dawn.requestAdapter({ featureLevel: 'compatibility' }) };
  Object.assign(globalThis, globals);
  Object.defineProperty(globalThis, 'navigator', { value: { gpu: gpuForIt }, configurable: true });
  return new (need('gpu.js') as Library).GPU({ mode: 'webgpu' });
}

/** Dawn aborts the process if it is opened a second time in it. */
let opened: ReturnType<typeof openGpuJs> | undefined;

/** The last positions of the cells of `probe`, and the rate on those of `load`. */
export async function runGpuJs(
  probe: Result,
  load: Result,
  shaded: boolean,
): Promise<{ mode: string; positions: number[][]; rate: number }> {
  const gpu = await (opened ??= openGpuJs());
  const sky = skyTable(probe.epoch);
  const fly = async (cells: Result): Promise<{ ends: Float32Array[]; cpuSeconds: number }> => {
    const starts = Float32Array.from(
      [...objectsOf(cells)].flatMap(({ position_km, velocity_km_s }) => [
        ...(position_km ?? []).map((x) => x / DU),
        ...(velocity_km_s ?? []).map((v) => (v * TU) / DU),
      ]),
    );
    const kernel = gpu.createKernel(kernelSource(shaded), { output: [cells.status.length], loopMaxIterations: STEPS });
    await kernel(starts, sky);
    const before = ownCpuSeconds();
    return { ends: await kernel(starts, sky), cpuSeconds: ownCpuSeconds() - before };
  };
  const { ends } = await fly(probe);
  const { cpuSeconds } = await fly(load);
  return {
    mode: gpu.mode,
    positions: ends.map((end) => Array.from(end.slice(0, 3), (x) => x * DU)),
    rate: load.status.length / cpuSeconds,
  };
}
