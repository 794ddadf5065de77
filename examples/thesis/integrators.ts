// Hubaux (2013), chapter 2.

import { objectAt, trackOf } from 'penumbra-orbits';
import type { Point, Series } from 'penumbra-orbits/theory';
import { EPOCH_2009, POINT_MASS, RADIAN, rounded, YEARS, type Example } from './desk.js';

const ORBIT = { a_km: 42164.14, e: 0.1, i_deg: 0.1 * RADIAN };

/** Figure 2.2. */
export const energyError: Example = async ({ pick, runInF64, save }) => {
  const years = pick(500, 0.2);
  const long = [12, 8, 4, 2, 1];
  const short = [1, 0.5, 0.25];
  const methods: [string, number[], boolean?][] = [
    ['saba1', long],
    ['saba2', long],
    ['saba4', long],
    ['saba4', long, true],
    ['wisdom-holman', [4, 2, 1, 0.5]],
    ['s4', short],
    ['s6', short],
    ['rk4', short.slice(1)],
  ];
  const series = methods.map(async ([method, hours, corrector]): Promise<Series> => {
    const points: Point[] = [];
    for (const step of hours) {
      const track = trackOf(
        await runInF64({
          epoch: EPOCH_2009,
          years,
          forces: { ...POINT_MASS, degree: 4 },
          objects: [ORBIT],
          indicators: ['energy'],
          regions: false,
          integrator: { method, corrector, step: `${step} h` },
          output: { sample: `${years / 97} y` },
        }),
      );
      points.push([step, Math.max(...track.map(({ energy_error }) => Math.abs(energy_error)))]);
    }
    const name = corrector ? `${method} with its corrector` : method;
    console.log(name, points.map(([step, error]) => `${step} h: ${error.toExponential(1)}`).join(', '));
    return { name, points, style: 'both' };
  });
  await save('energy-error', {
    title: `Energy error over ${years} years`,
    caption: 'a = 42164.14 km, e = 0.1, i = 0.1 rad, a 4 × 4 field, in f64.',
    series: await Promise.all(series),
    x: { title: 'step (hours)', log: true },
    y: { title: 'greatest relative error of the extended energy', log: true },
  });
};

/** Figure 2.4. */
export const thereAndBack: Example = async ({ pick, run, runInF64, save }) => {
  const years = pick(100, 0.2);
  const series: Series[] = [];
  for (const [name, go] of Object.entries({ f64: runInF64, 'the best adapter': run })) {
    const shared = { forces: { degree: 4, shadow: 'none' }, output: { sample: `${years / 200} y` } } as const;
    const there = await go({ ...shared, epoch: EPOCH_2009, years, objects: [{ ...ORBIT, amr: 1 }] });
    const { epoch, position_km, velocity_km_s } = objectAt(there, 0);
    if (!epoch || !position_km || !velocity_km_s) throw new Error('the orbit was lost');
    const back = trackOf(
      await go({ ...shared, epoch, years: -years, objects: [{ position_km, velocity_km_s, amr: 1 }] }),
    ).reverse();
    const points = trackOf(there).map(({ years, position_km }, k): Point => [
      years,
      Math.hypot(...position_km.map((x, part) => x - back[k].position_km[part])),
    ]);
    console.log(
      `${name}: back at the start, ${rounded(points[0][1])} km off; a differs by ${rounded(1000 * Math.abs(back[0].a_km - ORBIT.a_km))} m`,
    );
    series.push({ name, points: points.slice(0, -1) });
  }
  await save('there-and-back', {
    title: `${years} years forwards and back`,
    caption: 'a = 42164.14 km, e = 0.1, i = 0.1 rad, amr 1; a 4 × 4 field, the Sun and the Moon; the default method.',
    series,
    x: YEARS,
    y: { title: 'distance between the two ways (km)', log: true },
  });
};

/** a, e, i, node, perigee, mean anomaly, amr, and the angles' unit in degrees. The thesis labels the first four as degrees, but they read as radians. */
// prettier-ignore
const CASES = {
  GEO: [42166.49250917766, 0.0002345, 0.0144999332771152, 1.41637816239974, 2.20551812147257, 1.93365266048441, 0.01442821, RADIAN],
  GTO: [24304.9223156395, 0.7259043136, 0.0440146509329572, 1.21622727033479, 3.85766404408082, 0.889361796265728, 0.0646809, RADIAN],
  MEO: [26561.50234949912, 0.00450962279279, 0.96684054973, 1.38509409064, 0.948470412222, 5.34171486198, 0.01205276, RADIAN],
  'XMM-Newton': [66934.833329141, 0.817460399, 1.1710799718796, 0.55853596053603, 1.64483432165334, 1.64483432165334, 0.0119119, RADIAN],
  INTEGRAL: [87777.928856932, 0.820673671, 52.007475192, 210.912732145, 259.251239584, 353.046797176, 0.0119119, 1],
  'Etalon 1': [25501.226477215, 6.4277342743962e-4, 64.8926918456919, 156.2287368375213, 245.4831550716323, 13.9439761054335, 0.001, 1],
};

/** Sections 2.4 and 5.4.4. */
export const caseOrbits: Example = async ({ pick, runInF64, save }) => {
  const years = pick(200, 0.05);
  const tracks = await Promise.all(
    Object.entries(CASES).map(async ([name, [a_km, e, i, node, perigee, anomaly, amr, unit]]) => {
      const object = {
        a_km,
        e,
        i_deg: i * unit,
        raan_deg: node * unit,
        argp_deg: perigee * unit,
        mean_anomaly_deg: anomaly * unit,
        amr,
      };
      const isEtalon = name === 'Etalon 1';
      const result = await runInF64({
        epoch: isEtalon ? '1990-09-01T00:00:00 TT' : EPOCH_2009,
        years,
        objects: [object],
        indicators: ['megno'],
        deviation: 'full',
        forces: { degree: 20, shadow: isEtalon ? 'conical' : 'none' },
        output: { sample: `${years / 800} y` },
      });
      const track = trackOf(result);
      const end = objectAt(result, 0);
      console.log(`${name}: ${end.status} at ${rounded(end.years)} years, last mean MEGNO ${rounded(track.at(-1)?.megno)}`);
      return { name, track };
    }),
  );
  for (const [key, title] of [
    ['e', 'eccentricity'],
    ['i_deg', 'inclination (deg)'],
    ['megno', 'mean MEGNO'],
  ] as const) {
    const series = tracks.map(({ name, track }): Series => ({
      name,
      points: track.map((point) => [point.years, point[key]]),
    }));
    await save(`case-orbits-${key}`, {
      title: 'The six case orbits',
      caption: 'A 20 × 20 field, the Sun, the Moon and sunlight, in f64.',
      x: YEARS,
      y: { title },
      series,
    });
  }
};
