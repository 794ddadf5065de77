// Hubaux (2013), chapter 3.

import { trackOf, type ScenarioInput } from 'penumbra-orbits';
import { eclipseTimes, sunlightAt, switchedTrack, type Point, type Series, type Vector } from 'penumbra-orbits/theory';
import { EPOCH_1991, POINT_MASS, rounded, YEARS, type Example } from './desk.js';

const FUNCTIONS = ['cylindrical', 'conical', 'montenbruck-gill'] as const;

/** Figure 3.6. */
export const shadowFunctions: Example = async ({ save }) => {
  const radius = 42164.17;
  const rate = (2 * Math.PI) / 86164.09;
  const sun: Vector = [149597870.7, 0, 0];
  const [entry, exit] = eclipseTimes([radius, 0, 0], [0, radius * rate, 0], sun) ?? [];
  console.log(`By Escobal's quartic the eclipse lasts ${rounded((exit - entry) / 60)} minutes.`);
  for (const [name, from, to] of [
    ['eclipse', -300, exit - entry + 300],
    ['entry', -100, 100],
  ] as const) {
    const series = FUNCTIONS.map((shadow): Series => {
      const light = (seconds: number): number =>
        sunlightAt(shadow, [radius * Math.cos(rate * (entry + seconds)), radius * Math.sin(rate * (entry + seconds)), 0], sun);
      return {
        name: shadow,
        points: Array.from({ length: 2001 }, (_, k) => from + ((to - from) * k) / 2000).map((seconds) => [
          seconds,
          light(seconds),
        ]),
      };
    });
    await save(`shadow-functions-${name}`, {
      title: 'Three shadow functions',
      caption: 'A geostationary orbit at an equinox.',
      x: { title: 'seconds from entering the cylinder' },
      y: { title: 'share of sunlight' },
      series,
    });
  }
};

/** Figures 3.8 and 3.9. */
export const shadowsPart: Example = async ({ pick, runInF64, save }) => {
  const years = pick(15, 0.15);
  const scenario = (shadow: (typeof FUNCTIONS)[number]): ScenarioInput => ({
    epoch: EPOCH_1991,
    years,
    forces: { ...POINT_MASS, shadow },
    objects: [{ a_km: 42164, amr: 20 }],
    output: { sample: `${years / 300} y` },
  });
  const [cylinder, cone, discs] = await Promise.all(FUNCTIONS.map(async (shadow) => trackOf(await runInF64(scenario(shadow)))));
  const pairs = {
    'cylindrical and conical': [cylinder, cone],
    'Montenbruck-Gill and conical': [discs, cone],
    'cylindrical and switched RK4': [cylinder, switchedTrack(scenario('cylindrical'))],
  };
  const series = Object.entries(pairs).map(([name, [first, second]]): Series => {
    const points = first.map(({ years, position_km }, k): Point => [
      years,
      Math.hypot(...position_km.map((x, part) => x - second[k].position_km[part])),
    ]);
    console.log(
      `${name}: ${rounded(points.at(-1)?.[1])} km apart; a differs by ${rounded(Math.max(...first.map(({ a_km }, k) => Math.abs(a_km - second[k].a_km))))} km at most`,
    );
    return { name, points: points.filter(([, km]) => km > 1e-3) };
  });
  await save('shadows-part', {
    title: 'How the orbits part',
    caption: 'a = 42164 km, e = i = 0, amr 20; a point mass and sunlight, in f64.',
    x: YEARS,
    y: { title: 'distance (km)', log: true },
    series,
  });
};
