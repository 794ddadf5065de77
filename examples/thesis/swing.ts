// Hubaux (2013), chapter 4.

import { trackOf, type ScenarioInput, type TrackPoint } from 'penumbra-orbits';
import { averagedTrack, fitSine, type Series } from 'penumbra-orbits/theory';
import { EPOCH_1991, POINT_MASS, rounded, YEARS, type Example } from './desk.js';

const pushed = (years: number, amr: number, forces: ScenarioInput['forces'], sample: string): ScenarioInput => ({
  epoch: EPOCH_1991,
  years,
  forces: { ...POINT_MASS, ...forces },
  objects: [{ a_km: 42164.14, amr }],
  regions: false,
  output: { sample },
});

/** Figures 4.1 to 4.3, and whether the Sun's model matters. */
export const swing: Example = async ({ pick, run, save }) => {
  for (const [amr, years] of [
    [20, pick(2600, 1)],
    [5, pick(25000, 1)],
  ]) {
    const series: Series[] = [];
    for (const [shadow, sky] of [
      ['conical', 'circular'],
      ['conical', 'analytic'],
      ['none', 'circular'],
    ] as const) {
      const result = await run({ ...pushed(years, amr, { shadow, sky }, `${years / 1009} y`), indicators: ['swing'] });
      const name = `${shadow === 'none' ? 'no' : shadow} shadow, ${sky} Sun`;
      const track = trackOf(result);
      const axes = track.map(({ a_km }) => a_km);
      const { swing_amplitude_km: amplitude, swing_period_years: period } = result.columns;
      console.log(
        `amr ${amr}, ${name}: amplitude ${rounded(amplitude[0])} km, period ${rounded(period[0])} years; a from ${Math.min(...axes).toFixed(0)} to ${Math.max(...axes).toFixed(0)} km`,
      );
      series.push({ name, points: track.map(({ years, a_km }) => [years, a_km]), style: 'dots' });
    }
    await save(`swing-amr-${amr}`, {
      title: `The slow swing of a at amr ${amr}`,
      caption: 'From a = 42164.14 km and e = i = 0; a point mass and sunlight.',
      x: YEARS,
      y: { title: 'semi-major axis (km)' },
      series,
    });
  }
};

/** Section 4.2. */
export const averaged: Example = async ({ pick, run, save }) => {
  const years = pick(1500, 1);
  const tracks: [string, TrackPoint[]][] = [];
  for (const shadow of ['cylindrical', 'none'] as const) {
    const scenario = pushed(years, 20, { shadow }, `${years / 601} y`);
    tracks.push(
      [`full, shadow ${shadow}`, trackOf(await run(scenario))],
      [`averaged, shadow ${shadow}`, averagedTrack(scenario)],
    );
  }
  for (const [name, track] of tracks) {
    const sine = fitSine(track.map(({ a_km }) => a_km));
    console.log(
      `${name}: ${sine && sine.amplitude > 1e-3 ? `amplitude ${rounded(sine.amplitude)} km, period ${rounded((sine.period * years) / 601)} years` : 'no swing'}`,
    );
  }
  for (const [key, title, until] of [
    ['a_km', 'semi-major axis (km)', years],
    ['i_deg', 'inclination (deg)', years / 8],
  ] as const) {
    const series = tracks.map(([name, track]): Series => ({
      name,
      points: track.filter((point) => point.years <= until).map((point) => [point.years, point[key]]),
    }));
    await save(`averaged-${key}`, {
      title: 'The averaged models beside the full one',
      caption: 'From a = 42164.14 km and e = i = 0, amr 20; a point mass and sunlight.',
      x: YEARS,
      y: { title },
      series,
    });
  }
};
