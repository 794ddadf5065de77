// The figures of `evolve`.
import type { Evolution, SeriesName } from '../../analysis/environment/evolution.js';
import { bandOf, meanOver, stopWarningOf } from '../../analysis/environment/summary.js';
import { counted, InputError } from '../../basics/errors.js';
import { formatUtc } from '../../basics/time.js';
import type { EnvironmentKeys } from '../../input/scenario/environment-schema.js';
import { ENDINGS } from './colour.js';
import { densityPanel } from './density.js';
import { extent, Panel, type Axis, type Box, type Point } from './panel.js';
import { refuseMapKeys, styleOf, timeAxisOf, type MapStyle } from './style.js';
import { element, figure, PALETTE } from './svg.js';

export const ENVIRONMENT_FIGURES = ['environment', 'density'];

/** A result, and its name in a legend. */
export type NamedEvolution = [name: string, evolution: Evolution];

interface Curve {
  evolution: Evolution;
  series: SeriesName;
  colour: string;
}

const KINDS: [SeriesName, string][] = [
  ['objects', 'all'],
  ['debris', 'debris'],
  ['active_payloads', 'active payloads'],
  ['derelict_payloads', 'derelict payloads'],
  ['rocket_bodies', 'rocket bodies'],
];
/** Densities are drawn in this unit, per km³. */
const DENSITY_UNIT = 1e-8;

const boxAt = (column: number, row: number): Box => ({ x: 90 + 450 * column, y: 50 + 300 * row, width: 350, height: 240 });

function policyOf(keys: EnvironmentKeys): string {
  const { repeat_years: repeat, constellations } = keys.launches;
  const satellites = constellations.reduce((sum, { count }) => sum + count, 0);
  const launches = [
    ...(repeat ? [`the launches of the last ${counted(repeat, 'year')} repeated`] : []),
    ...(satellites ? [`constellations of ${counted(satellites, 'satellite')}`] : []),
  ];
  return [
    launches.join(' and ') || 'no launches',
    `missions of ${counted(keys.mission_years, 'year')}`,
    `${+(100 * keys.disposal_success).toPrecision(4)}% disposal within ${counted(keys.disposal_years, 'year')}`,
    `${counted(keys.explosions_per_year, 'explosion')} and ${counted(keys.removals_per_year, 'removal')} a year`,
    `fragments from ${keys.min_diameter_m} m`,
  ].join(', ');
}

function describe(evolution: Evolution): string {
  const { futures, objects, epoch, scenario } = evolution;
  const policy = scenario.environment ? `, with ${policyOf(scenario.environment)}` : '';
  const stop = stopWarningOf(evolution);
  return `${counted(futures.length, 'future')} of ${counted(objects.length, 'object')} from ${formatUtc(epoch).slice(0, 10)}${policy}.${stop ? ` ${stop}.` : ''}`;
}

const timeOf = ({ epoch, years }: Evolution, style: MapStyle): ReturnType<typeof timeAxisOf> =>
  timeAxisOf({ epoch, years: years[years.length - 1] }, style);

function bandPanel(box: Box, title: string, curves: Curve[], style: MapStyle): string {
  const drawn = curves.map(({ evolution, series, colour }) => {
    const band = bandOf(evolution, series);
    const [mean, lower, upper] = [band.mean, band.p5, band.p95].map((values) => values.map((value) => value ?? NaN));
    return { times: evolution.years.map(timeOf(evolution, style).place), mean, lower, upper, colour };
  });
  const time: Axis = { ...timeOf(curves[0].evolution, style).axis, domain: extent(drawn.flatMap(({ times }) => times)) };
  const [, greatest] = extent([1, ...drawn.flatMap(({ upper, mean }) => [...upper, ...mean])]);
  const panel = new Panel(box, time, { title, domain: [0, 1.05 * greatest] });
  return [
    ...drawn.map(({ times, lower, upper, colour }) => element('g', { opacity: 0.22 }, panel.band(times, lower, upper, colour))),
    ...drawn.map(({ times, mean, colour }) =>
      panel.curve(
        times.map((x, k) => [x, mean[k]]),
        colour,
      ),
    ),
    panel.frame(),
  ].join('');
}

/** The mean densities by height, at each sample that every future reached. */
function profilesOf({ futures, years, heightEdgesKm: edges }: Evolution): number[][] {
  const bins = edges.length - 1;
  const density = meanOver(futures, 'density');
  return years.map((_, k) => density.slice(k * bins, (k + 1) * bins)).filter((profile) => !profile.some(Number.isNaN));
}

/** At the start in grey, and at the end of each result. */
function profilePanel(box: Box, evolutions: Evolution[]): string {
  const stepsOf = (edges: number[], profile: number[]): Point[] =>
    profile.flatMap((density, k) => [edges[k], edges[k + 1]].map((height): Point => [height, density / DENSITY_UNIT]));
  const curves = [
    stepsOf(evolutions[0].heightEdgesKm, profilesOf(evolutions[0])[0]),
    ...evolutions.map((evolution) => stepsOf(evolution.heightEdgesKm, profilesOf(evolution).at(-1) ?? [])),
  ];
  const points = curves.flat();
  const panel = new Panel(
    box,
    { title: 'height (km)', domain: extent(points.map(([height]) => height)) },
    { title: 'last density (10⁻⁸ per km³)', domain: [0, 1.05 * extent([0, ...points.map(([, density]) => density)])[1]] },
  );
  return curves.map((curve, k) => panel.curve(curve, PALETTE.at(k - 1) ?? '')).join('') + panel.frame();
}

const BANDS = 'Lines are means, and bands run from the 5th to the 95th percentile. Penumbra, averaged.';
const START_KEY: [string, string] = [PALETTE[PALETTE.length - 1], 'density at the start'];

function drawOne(evolution: Evolution, style: MapStyle): string {
  const curveOf = (series: SeriesName, k: number): Curve => ({ evolution, series, colour: PALETTE[k] });
  const kinds = KINDS.map(([series], k) => curveOf(series, k));
  const body = [
    bandPanel(boxAt(0, 0), 'objects in orbit', kinds.slice(0, 2), style),
    bandPanel(boxAt(1, 0), 'intact objects', kinds.slice(2), style),
    bandPanel(boxAt(0, 1), 'collisions so far', [curveOf('collisions', 0), curveOf('catastrophic_collisions', 6)], style),
    profilePanel(boxAt(1, 1), [evolution]),
  ];
  const legend: [string, string][] = [
    ...KINDS.map(([, name], k): [string, string] => [PALETTE[k], name]),
    [PALETTE[6], 'catastrophic'],
    START_KEY,
  ];
  return figure(
    920,
    650,
    { title: 'Futures of the debris environment', body, legend, caption: `${describe(evolution)} ${BANDS}` },
    style,
  );
}

function drawTogether(results: NamedEvolution[], style: MapStyle): string {
  const curvesOf = (series: SeriesName): Curve[] =>
    results.map(([, evolution], k) => ({ evolution, series, colour: PALETTE[k] }));
  const body = [
    bandPanel(boxAt(0, 0), 'objects in orbit', curvesOf('objects'), style),
    bandPanel(boxAt(1, 0), 'pieces of debris', curvesOf('debris'), style),
    bandPanel(boxAt(0, 1), 'collisions so far', curvesOf('collisions'), style),
    profilePanel(
      boxAt(1, 1),
      results.map(([, evolution]) => evolution),
    ),
  ];
  const legend = [...results.map(([name], k): [string, string] => [PALETTE[k], name]), START_KEY];
  const caption = [...results.map(([name, evolution]) => `${name}: ${describe(evolution)}`), BANDS].join(' ');
  return figure(920, 650, { title: 'Futures of the debris environment, compared', body, legend, caption }, style);
}

function drawDensity(evolution: Evolution, style: MapStyle): string {
  const profiles = profilesOf(evolution);
  const { axis, place } = timeOf(evolution, style);
  const time = { ...axis, domain: extent(evolution.years.slice(0, profiles.length).map(place)) };
  const height = { title: 'height (km)', domain: extent(evolution.heightEdgesKm) };
  const body = densityPanel({ x: 90, y: 46, width: 660, height: 380 }, profiles, time, height, style);
  const legend: [string, string][] = profiles.flat().includes(0) ? [[ENDINGS[0][0], 'empty']] : [];
  return figure(880, 486, { title: 'Mean spatial density', body, legend, caption: describe(evolution) }, style);
}

/** The figures of one result, or one figure that lays several over each other, as SVG by name. */
export function drawEnvironment(results: NamedEvolution[], given: MapStyle = {}): Record<string, string> {
  refuseMapKeys(given, 'holds futures');
  if (results.length >= PALETTE.length)
    throw new InputError(`at most ${PALETTE.length - 1} results can be compared, not ${results.length}`);
  const empty = results.find(([, { futures }]) => futures.length === 0);
  if (empty) throw new InputError(`${empty[0]} is a shard with no future in it`);
  const [[, first]] = results;
  const style = styleOf(first.scenario, given);
  // Years from different epochs cannot share an axis.
  if (results.some(([, { epoch }]) => Math.abs(epoch - first.epoch) > 1)) style.time_unit = 'dates';
  style.time_unit ??= first.years[first.years.length - 1] < 1 ? 'days' : 'years';
  if (results.length > 1) return { comparison: drawTogether(results, style) };
  return { environment: drawOne(first, style), density: drawDensity(first, style) };
}
