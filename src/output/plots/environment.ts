// The figures of `evolve`.
import { type ByHeight, type Evolution, type SeriesName } from '../../analysis/environment/evolution.js';
import { effectsOf, effectText, pairingWarningOf } from '../../analysis/environment/policy.js';
import { stopWarningOf } from '../../analysis/environment/summary.js';
import { counted, InputError } from '../../basics/errors.js';
import { formatUtc } from '../../basics/time.js';
import type { EnvironmentKeys } from '../../input/scenario/environment-schema.js';
import { fileName } from '../../models/forces/force.js';
import { ENDINGS } from './colour.js';
import { densityPanel } from './density.js';
import {
  curveOf,
  differenceFrom,
  heightPanel,
  profilesOf,
  rateOf,
  timePanel,
  yearlyProfileOf,
  type Curve,
} from './environment-panels.js';
import { extent, type Box } from './panel.js';
import { refuseMapKeys, styleOf, timeAxisOf, type MapStyle } from './style.js';
import { figure, PALETTE } from './svg.js';

export const ENVIRONMENT_FIGURES = ['environment', 'density'];

/** A result, and its name in a legend. */
export type NamedEvolution = [name: string, evolution: Evolution];

const KINDS: [SeriesName, string][] = [
  ['objects', 'all'],
  ['debris', 'debris'],
  ['active_payloads', 'active payloads'],
  ['derelict_payloads', 'derelict payloads'],
  ['rocket_bodies', 'rocket bodies'],
];
/** Densities are drawn in this unit, per km³. */
const DENSITY_UNIT = 1e-8;

function policyOf(keys: EnvironmentKeys): string {
  const { repeat_years: repeat, constellations, table, growth_per_year: growth } = keys.launches;
  const satellites = constellations.reduce((sum, { count }) => sum + count, 0);
  const launches = [
    ...(repeat
      ? [
          `the launches of the last ${counted(repeat, 'year')} repeated${growth ? ` and growing by ${+(100 * growth).toPrecision(3)}% a year` : ''}`,
        ]
      : []),
    ...(table === undefined ? [] : [`the launches in ${fileName(table)}`]),
    ...(satellites ? [`constellations of ${counted(satellites, 'satellite')}`] : []),
  ];
  return [
    launches.join(' and ') || 'no launches',
    `missions of ${counted(keys.mission_years, 'year')}`,
    `${+(100 * keys.disposal_success).toPrecision(4)}% disposal within ${counted(keys.disposal_years, 'year')}`,
    `${counted(keys.explosions_per_year, 'explosion')} and ${counted(keys.removals_per_year, 'removal')} a year`,
    ...(keys.groups?.length ? [`${counted(keys.groups.length, 'group')} with other rules`] : []),
    ...(keys.explosion_rates?.length ? ['further explosions by kind and age'] : []),
    ...(keys.events?.length ? [counted(keys.events.length, 'named break-up')] : []),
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

const BANDS =
  'Lines are means, and bands run from the 5th to the 95th percentile. Rates by height are means over the span, in each bin.';
const GREY = PALETTE[PALETTE.length - 1];

/** Panels in rows of three. */
function page(
  title: string,
  panels: ((box: Box) => string)[],
  legend: [string, string][],
  caption: string,
  style: MapStyle,
): string {
  const body = panels.map((panel, k) =>
    panel({ x: 90 + 400 * (k % 3), y: 50 + 300 * Math.floor(k / 3), width: 300, height: 240 }),
  );
  return figure(
    1220,
    50 + 300 * Math.ceil(panels.length / 3),
    { title, body, legend, caption: `${caption} Penumbra, averaged.` },
    style,
  );
}

function drawOne(evolution: Evolution, style: MapStyle): string {
  const overTime = (title: string, curves: Curve[]) => (box: Box) => timePanel(box, title, curves, (one) => timeOf(one, style));
  const byHeight = (title: string, name: keyof ByHeight) => (box: Box) =>
    heightPanel(box, title, [yearlyProfileOf(evolution, name, PALETTE[0])]);
  const kinds = KINDS.map(([series], k) => curveOf(evolution, series, PALETTE[k]));
  const profiles = profilesOf(evolution).map((profile) => profile.map((density) => density / DENSITY_UNIT));
  const densities = [0, profiles.length - 1].map((sample, k) => ({
    evolution,
    values: profiles[sample],
    colour: k ? PALETTE[0] : GREY,
  }));
  const panels = [
    overTime('collisions so far', [
      curveOf(evolution, 'expected_collisions', PALETTE[0]),
      curveOf(evolution, 'catastrophic_collisions', PALETTE[6]),
    ]),
    overTime('expected collisions a year', [rateOf(evolution, 'expected_collisions', PALETTE[0])]),
    byHeight('expected collisions a year', 'expected_collisions'),
    overTime('objects in orbit', kinds.slice(0, 2)),
    overTime('intact objects', kinds.slice(2)),
    (box: Box) => heightPanel(box, 'last density (10⁻⁸ per km³)', densities),
    ...(evolution.futures.some(({ series }) => series.satellites_lost.some(Boolean))
      ? [
          overTime('manoeuvres a year', [rateOf(evolution, 'manoeuvres', PALETTE[0])]),
          byHeight('manoeuvres a year', 'manoeuvres'),
          byHeight('working satellites lost a year', 'satellites_lost'),
        ]
      : []),
  ];
  const legend = KINDS.map(([, name], k): [string, string] => [PALETTE[k], name]);
  legend.push([PALETTE[6], 'catastrophic, as drawn'], [GREY, 'density at the start']);
  return page('Futures of the debris environment', panels, legend, `${describe(evolution)} ${BANDS}`, style);
}

function drawTogether(results: NamedEvolution[], style: MapStyle): string {
  const [[baseName, base]] = results;
  const each = <T>(make: (evolution: Evolution, colour: string) => T): T[] =>
    results.map(([, evolution], k) => make(evolution, PALETTE[k]));
  const overTime = (title: string, curves: Curve[]) => (box: Box) => timePanel(box, title, curves, (one) => timeOf(one, style));
  const valuesOf = (series: SeriesName): Curve[] => each((evolution, colour) => curveOf(evolution, series, colour));
  const changesOf = (series: SeriesName): Curve[] =>
    each((evolution, colour) => differenceFrom(base, evolution, series, colour)).slice(1);
  const panels = [
    overTime('change in expected collisions', changesOf('expected_collisions')),
    overTime('expected collisions so far', valuesOf('expected_collisions')),
    overTime(
      'expected collisions a year',
      each((evolution, colour) => rateOf(evolution, 'expected_collisions', colour)),
    ),
    overTime('change in pieces of debris', changesOf('debris')),
    overTime('pieces of debris', valuesOf('debris')),
    (box: Box) =>
      heightPanel(
        box,
        'expected collisions a year',
        each((evolution, colour) => yearlyProfileOf(evolution, 'expected_collisions', colour)),
      ),
  ];
  const accounts = results.map(([name, evolution], k) =>
    [
      `${name}: ${describe(evolution)}`,
      ...(k ? effectsOf(base, evolution).slice(0, 1).map(effectText) : []),
      ...(pairingWarningOf(base, evolution) ? ['Its seed is another, so its futures are no true pairs.'] : []),
    ].join(' '),
  );
  const changes = `Changes are from ${baseName}, between paired futures, with the 95% interval of their mean.`;
  const legend = results.map(([name], k): [string, string] => [PALETTE[k], name]);
  return page('Futures of the debris environment, compared', panels, legend, [...accounts, changes, BANDS].join(' '), style);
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
