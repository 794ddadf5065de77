import { run, type Device, type Result, type ScenarioInput } from 'penumbra-orbits';
import { runGpuJs } from './gpu-js.js';
import { HEYOKA_PYTHON, runHeyoka } from './heyoka.js';
import { geoMap, positionsOf, short, timed, truthOf, worstError, type Devices, type Row } from './measure.js';

const SIDE = 4;
const YEARS = 1;

/** Speed and error of each method on the geo map with MEGNO. Errors are the worst of 16 cells after a year. */
export async function rivals(devices: Devices): Promise<Row[]> {
  const rows: Row[] = [];
  for (const shadow of ['none', 'conical']) {
    const map = (side: number, years: number, integrator = {}): ScenarioInput =>
      geoMap(side, years, { 'forces.shadow': shadow, integrator });
    const truth = await truthOf(devices, map(SIDE, YEARS));
    const errorOf = async (device: Device, integrator: object): Promise<number> =>
      worstError(positionsOf(await run(map(SIDE, YEARS, integrator), { device })), truth);
    const add = (method: string, rate: number, error: number): void => {
      rows.push({ shadow, method, orbit_years_per_cpu_second: short(rate), error_km: short(error) });
      console.error(rows.at(-1));
    };
    const measure = async (method: string, device: Device, side: number, years: number, integrator = {}): Promise<number> => {
      const error = await errorOf(device, integrator);
      add(method, (await timed(device, map(side, years, integrator))).rate, error);
      return error;
    };
    const s4 = (step: number): object => ({ method: 's4', step: `${step} ut` });

    const ours = await measure(`Penumbra on ${devices.gpu.info.adapter}`, devices.gpu, 64, 10);
    await measure('Penumbra in f32x4', devices.simd, 24, 10);
    await measure('Penumbra in f64', devices.f64, 16, 10);
    for (const step of [0.05, 0.01]) await measure(`S4 in f64 at ${step}`, devices.f64, 8, 20 * step * YEARS, s4(step));
    let matched = 0.03;
    while (matched > 3e-4 && (await errorOf(devices.f64, s4(matched))) > ours) matched = short(matched / 1.25);
    await measure(`S4 in f64 at ${matched}, as accurate as Penumbra`, devices.f64, SIDE, YEARS, s4(matched));
    await measure(`S4 at 0.05 on ${devices.gpu.info.adapter}`, devices.gpu, 32, YEARS, s4(0.05));

    const starts = async (side: number): Promise<Result> => run(map(side, 0), { device: devices.f64 });
    if (HEYOKA_PYTHON) {
      const [python, shaded] = [HEYOKA_PYTHON, shadow !== 'none'];
      // Its shadow is sharp, so it is held against ours of that shape.
      const sharp = shaded ? await truthOf(devices, geoMap(SIDE, YEARS, { 'forces.shadow': 'cylindrical' })) : truth;
      const few = await starts(SIDE);
      let [tolerance, error] = [1e-6, Infinity];
      while (error > ours && tolerance > 1e-13)
        error = worstError(runHeyoka(python, few, YEARS, shaded, (tolerance /= 10)).positions, sharp);
      add(`heyoka at ${tolerance.toExponential(0)}`, runHeyoka(python, await starts(8), 5, shaded, tolerance).rate, error);
    }
    const rival = await runGpuJs(await starts(SIDE), await starts(32), shadow !== 'none');
    add(`S4 at 0.05 in gpu.js, mode ${rival.mode}`, rival.rate, worstError(rival.positions, truth));
  }
  return rows;
}
