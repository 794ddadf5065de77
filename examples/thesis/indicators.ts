// Hubaux (2013), sections 5.3 and 5.4.

import { trackOf } from 'penumbra-orbits';
import { megnoHistory, type Point, type Series } from 'penumbra-orbits/theory';
import { rounded, type Example } from './desk.js';

/** Figure 5.1, and the three rules of section 5.3.3. */
export const megnoRules: Example = async ({ pick, runInF64, save }) => {
  const time = pick(15000, 100);
  const starts = [
    [0.295456, 0],
    [0.483, 0],
    [0.509, 0],
    [0.56, 0.112],
  ].map(([y, py]) => ({ y, py }));
  const result = await runInF64({
    system: 'henon-heiles',
    time,
    starts,
    indicators: ['megno', 'sali'],
    output: { sample: '2 ut' },
  });
  const tracks = starts.map((_, i) => trackOf(result, i));
  const orbits = starts.map(({ y, py }, i): Series => {
    console.log(`(${y}, ${py}): mean MEGNO ${rounded(result.columns.megno[i])}, SALI ${result.columns.sali[i].toExponential(1)}`);
    return {
      name: `y = ${y}, py = ${py}`,
      points: tracks[i].filter(({ megno }) => megno > 0.3).map(({ years, megno }) => [years, megno]),
    };
  });
  const labels = { caption: 'Hénon-Heiles at H = 0.118 and x = 0.', x: { title: 'time' } };
  await save('henon-heiles-orbits', {
    ...labels,
    title: 'Two regular and two chaotic orbits',
    y: { title: 'mean MEGNO', log: true },
    series: orbits,
  });

  const logSizes = tracks[3].slice(0, 151).map(({ log_deviation }) => log_deviation);
  const series = (['rectangle', 'trapezoid', 'simpson'] as const).map((name): Series => ({
    name,
    points: megnoHistory(logSizes, 2, name).map(({ time, mean }) => [time, mean]),
  }));
  await save('megno-rules', { ...labels, title: 'Three rules for MEGNO, at steps of 2', y: { title: 'mean MEGNO' }, series });
};

/** Figure 5.10. */
export const classShare: Example = async ({ pick, run, save }) => {
  const time = pick(5e5, 100);
  const threshold = 2.2;
  const grid = { x: { key: 'I1', from: 0.295, to: 0.305, count: 10 }, y: { key: 'I2', from: 0.14, to: 0.165, count: 10 } };
  const classes = async (method: string, step: number): Promise<boolean[]> =>
    Array.from(
      (await run({ system: 'arnold-web', time, grid, integrator: { method, step: `${step} ut` } })).columns.megno,
      (megno) => megno > threshold,
    );
  const known = await classes('s4', 0.043);
  console.log(`${known.filter(Boolean).length} of 100 orbits are chaotic`);
  const series: Series[] = [];
  for (const name of ['s4', 'rk4']) {
    const points: Point[] = [];
    for (const step of [0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1])
      points.push([step, (await classes(name, step)).filter((isChaotic, i) => isChaotic === known[i]).length]);
    console.log(name, points.map(([step, share]) => `${step}: ${share}%`).join(', '));
    series.push({ name, points, style: 'both' });
  }
  await save('class-share', {
    title: 'Cells rightly classed',
    caption: `100 orbits across the resonance I1 = 2 I2 of the Arnold web, over a time of ${time}, against S4 at 0.043. Chaotic is above ${threshold}.`,
    x: { title: 'step' },
    y: { title: 'share (%)' },
    series,
  });
};
