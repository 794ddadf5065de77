// The figures of `evolve`.
import { type ByHeight, type Evolution, type SeriesName } from '../../analysis/environment/evolution.js';
import { differenceOf, effectsOf, effectText, pairedSamples, pairingWarningOf } from '../../analysis/environment/policy.js';
import { bandOf, meanOver, stopWarningOf, yearlyByHeight } from '../../analysis/environment/summary.js';
import { counted, InputError } from '../../basics/errors.js';
import { formatUtc } from '../../basics/time.js';
import type { EnvironmentKeys } from '../../input/scenario/environment-schema.js';
import { fileName } from '../../models/forces/force.js';
import { densityPlot, EMPTY } from './density.js';
import { drawSheet, fitted, inRowsOf, type Mark, type Plot } from './sheet.js';
import { refuseMapKeys, styleOf, timeAxisOf, type MapStyle, type TimeAxis } from './style.js';
import { PALETTE } from './svg.js';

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

const BANDS =
  'Lines are means, and bands run from the 5th to the 95th percentile. Rates by height are means over the span, in each bin.';
const GREY = PALETTE[PALETTE.length - 1];

/** One result, as a figure draws it. */
interface Drawn extends Pick<Mark, 'colour' | 'name'> {
  evolution: Evolution;
  time: TimeAxis;
}

function lineOf(
  { time, colour, name }: Drawn,
  years: number[],
  [y, from, top]: [number[], number[]?, number[]?] | number[][],
): Mark[] {
  const x = years.map(time.place);
  return [...(from && top ? [{ x, from, y: top, colour, opacity: 0.22 }] : []), { x, y, colour, name }];
}

function valuesOf(drawn: Drawn, series: SeriesName): Mark[] {
  const { mean, p5, p95 } = bandOf(drawn.evolution, series);
  return lineOf(
    drawn,
    drawn.evolution.years,
    [mean, p5, p95].map((values) => values.map((value) => value ?? NaN)),
  );
}

/** A total's mean growth in a year, at the middle of each interval. */
function rateOf(drawn: Drawn, series: SeriesName): Mark[] {
  const { years } = drawn.evolution;
  const { mean } = bandOf(drawn.evolution, series);
  const rates = years.slice(1).map((end, k) => ((mean[k + 1] ?? NaN) - (mean[k] ?? NaN)) / (end - years[k]));
  return lineOf(
    drawn,
    years.slice(1).map((end, k) => (years[k] + end) / 2),
    [rates],
  );
}

/** The band is the 95% interval of the mean difference between paired futures. */
function changeOf(drawn: Drawn, base: Evolution, series: SeriesName): Mark[] {
  const samples = pairedSamples(base, drawn.evolution, series);
  const differences = samples.map((sample) => differenceOf(sample.differences));
  const lines = [0, -1, 1].map((side) => differences.map(({ mean, margin }) => mean + (side && side * margin)));
  const years = samples.map((sample) => sample.years);
  return [...lineOf({ ...drawn, colour: GREY, name: undefined }, years, [years.map(() => 0)]), ...lineOf(drawn, years, lines)];
}

/** A value for each bin of height, as steps. */
function profileOf({ evolution: { heightEdgesKm: edges }, colour, name }: Drawn, values: number[]): Mark {
  return { x: values.flatMap((_, k) => [edges[k], edges[k + 1]]), y: values.flatMap((value) => [value, value]), colour, name };
}

const overTime = ({ time }: Drawn, title: string, ...marks: Mark[][]): Plot => ({
  x: time.axis,
  y: { title, reaches: 0 },
  marks: marks.flat(),
});
const overHeight = (title: string, marks: Mark[]): Plot => ({
  x: { title: 'height (km)', margin: 0 },
  y: { title, reaches: 0 },
  marks,
});
const yearlyOverHeight = (title: string, name: keyof ByHeight, ...all: Drawn[]): Plot =>
  overHeight(
    title,
    all.map((drawn) => profileOf(drawn, yearlyByHeight(drawn.evolution, name))),
  );

/** The mean densities by height, at each sample that every future reached. */
const densitiesIn = ({ futures, heightEdgesKm: edges }: Evolution): number[][] =>
  inRowsOf(edges.length - 1, meanOver(futures, 'density')).filter((profile) => !profile.some(Number.isNaN));

const page = (title: string, plots: Plot[], caption: string, style: MapStyle): string =>
  drawSheet({ title, rows: inRowsOf(3, plots), width: 1250, height: 240, caption: `${caption} Penumbra, averaged.` }, style);

function drawOne(named: Drawn, style: MapStyle): string {
  const one = { ...named, name: undefined };
  const { evolution } = one;
  const kinds = KINDS.map(([series, name], k) => valuesOf({ ...one, colour: PALETTE[k], name }, series));
  const drawn = valuesOf({ ...one, colour: PALETTE[6], name: 'catastrophic, as drawn' }, 'catastrophic_collisions');
  const densities = densitiesIn(evolution).map((profile) => profile.map((density) => density / DENSITY_UNIT));
  const first = profileOf({ ...one, colour: GREY, name: 'density at the start' }, densities[0]);
  const plots = [
    overTime(one, 'collisions so far', valuesOf(one, 'expected_collisions'), drawn),
    overTime(one, 'expected collisions a year', rateOf(one, 'expected_collisions')),
    yearlyOverHeight('expected collisions a year', 'expected_collisions', one),
    overTime(one, 'objects in orbit', ...kinds.slice(0, 2)),
    overTime(one, 'intact objects', ...kinds.slice(2)),
    overHeight('last density (10⁻⁸ per km³)', [first, profileOf(one, densities[densities.length - 1])]),
    overTime(one, 'manoeuvres a year', rateOf(one, 'manoeuvres')),
    yearlyOverHeight('manoeuvres a year', 'manoeuvres', one),
    yearlyOverHeight('working satellites lost a year', 'satellites_lost', one),
  ];
  const hasSatellites = evolution.futures.some(({ series }) => series.satellites_lost.some(Boolean));
  return page(
    'Futures of the debris environment',
    hasSatellites ? plots : plots.slice(0, 6),
    `${describe(evolution)} ${BANDS}`,
    style,
  );
}

function drawTogether(all: Drawn[], style: MapStyle): string {
  const [first, ...policies] = all;
  const base = first.evolution;
  const plots = [
    overTime(first, 'change in expected collisions', ...policies.map((one) => changeOf(one, base, 'expected_collisions'))),
    overTime(first, 'expected collisions so far', ...all.map((one) => valuesOf(one, 'expected_collisions'))),
    overTime(first, 'expected collisions a year', ...all.map((one) => rateOf(one, 'expected_collisions'))),
    overTime(first, 'change in pieces of debris', ...policies.map((one) => changeOf(one, base, 'debris'))),
    overTime(first, 'pieces of debris', ...all.map((one) => valuesOf(one, 'debris'))),
    yearlyOverHeight('expected collisions a year', 'expected_collisions', ...all),
  ];
  const accounts = all.flatMap(({ name, evolution }, k) => [
    `${String(name)}: ${describe(evolution)}`,
    ...effectsOf(base, evolution).slice(0, Math.min(k, 1)).map(effectText),
    ...(pairingWarningOf(base, evolution) ? ['Its seed is another, so its futures are no true pairs.'] : []),
  ]);
  const changes = `Changes are from ${String(first.name)}, between paired futures, with the 95% interval of their mean.`;
  return page('Futures of the debris environment, compared', plots, [...accounts, changes, BANDS].join(' '), style);
}

function drawDensity({ evolution, time }: Drawn, style: MapStyle): string {
  const profiles = densitiesIn(evolution);
  const across = fitted(time.axis, [evolution.years.slice(0, profiles.length).map(time.place)]);
  const rows = [[densityPlot(profiles, across, 'height (km)', evolution.heightEdgesKm, style)]];
  const legend = profiles.flat().includes(0) ? [EMPTY] : [];
  return drawSheet({ title: 'Mean spatial density', rows, width: 900, legend, caption: describe(evolution) }, style);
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
  const years = first.years[first.years.length - 1];
  const all = results.map(([name, evolution], k) => ({
    name,
    evolution,
    colour: PALETTE[k],
    time: timeAxisOf({ epoch: evolution.epoch, years }, style),
  }));
  return all.length > 1
    ? { comparison: drawTogether(all, style) }
    : { environment: drawOne(all[0], style), density: drawDensity(all[0], style) };
}
