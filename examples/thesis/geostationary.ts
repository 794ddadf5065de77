// Hubaux (2013), section 5.5.

import { drawFigures, loadScenario, withOverrides, type Result, type ScenarioInput } from 'penumbra-orbits';
import type { Point, Series } from 'penumbra-orbits/theory';
import { EPOCH_1991, type Example } from './desk.js';

const CHAOTIC_MEGNO = 4;

const geo = (side: number, years: number, keys: Record<string, unknown> = {}): ScenarioInput =>
  withOverrides(loadScenario('geo'), Object.entries({ 'grid.x.count': side, 'grid.y.count': side, years, ...keys }));

const percentChaotic = ({ columns: { megno } }: Result): number =>
  (100 * megno.filter((value) => value > CHAOTIC_MEGNO).length) / megno.length;

const VARIANTS = {
  'no-shadow': { 'forces.shadow': 'none' },
  cylindrical: { 'forces.shadow': 'cylindrical' },
  conical: {},
  'delta-7': { 'forces.shadow_sharpness': 7 },
  'delta-9': { 'forces.shadow_sharpness': 9 },
  'amr-0.01': { 'orbit.amr': 0.01 },
};

/** Figures 5.12 to 5.20. */
export const geoMaps: Example = async ({ pick, run, save }) => {
  for (const [years, side] of pick(
    [
      [30, 64],
      [300, 32],
    ],
    [[0.2, 4]],
  )) {
    for (const [name, keys] of Object.entries(VARIANTS)) {
      const result = await run(geo(side, years, keys));
      console.log(`${name}, ${years} years, ${side} x ${side}: ${percentChaotic(result).toFixed(1)}% chaotic`);
      await save(`geo-${years}y-${name}`, drawFigures(result).map);
    }
  }
};

/** The sweep that section 5.6 could not afford. */
export const amrSweep: Example = async ({ pick, run, save }) => {
  const [years, side] = pick([300, 12], [0.2, 2]);
  const series: Series[] = [];
  for (const shadow of ['conical', 'none']) {
    const points: Point[] = [];
    for (const amr of [0.01, 0.1, 0.3, 1, 2, 5, 10, 20])
      points.push([amr, percentChaotic(await run(geo(side, years, { 'orbit.amr': amr, 'forces.shadow': shadow })))]);
    console.log(`shadow ${shadow}:`, points.map(([amr, share]) => `${amr}: ${share.toFixed(0)}%`).join(', '));
    series.push({ name: `shadow: ${shadow}`, points, style: 'both' });
  }
  await save('amr-sweep', {
    title: `Chaos in the geostationary map after ${years} years`,
    caption: `${side} × ${side} cells for each point.`,
    x: { title: 'amr (m²/kg)', log: true },
    y: { title: 'cells with a mean MEGNO above 4 (%)' },
    series,
  });
};

/** A sampled shadow makes the centre of the resonance look chaotic. */
export const falseChaos: Example = async ({ pick, runInF64, save }) => {
  const years = pick(30, 0.05);
  const megno = async (integrator: ScenarioInput['integrator']): Promise<number> => {
    const objects = [{ a_km: 42164.17, e: 0.002, i_deg: 0.229183, resonant_angle_deg: 75, amr: 5 }];
    return (
      await runInF64({
        epoch: EPOCH_1991,
        years,
        indicators: ['megno'],
        regions: false,
        forces: { sky: 'circular' },
        objects,
        integrator,
      })
    ).columns.megno[0];
  };
  const against = async (name: string, steps: number[], method?: string): Promise<Series> => {
    const points = await Promise.all(
      steps.map(async (step): Promise<Point> => [step, await megno({ method, step: `${step} ut` })]),
    );
    console.log(name, points.map(([step, value]) => `${step}: ${value.toFixed(2)}`).join(', '));
    return { name, points, style: 'both' };
  };
  const series = [
    await against('S4, the shadow sampled', [0.05, 0.02, 0.01, 0.005, 0.002, 0.001, 0.0005], 's4'),
    await against('the default, eclipses resolved', [0.67, 0.3, 0.1, 0.03, 0.01]),
  ];
  await save('false-chaos', {
    title: `False chaos at the centre of the resonance, over ${years} years`,
    caption: 'The cell (75°, 42164.17 km), amr 5, the circular sky, in f64.',
    x: { title: 'step (TU)', log: true },
    y: { title: 'mean MEGNO', log: true },
    series,
  });
};
