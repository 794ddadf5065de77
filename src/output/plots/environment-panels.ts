// The panels from which the figures of `evolve` are made.
import type { ByHeight, Evolution, SeriesName } from '../../analysis/environment/evolution.js';
import { differenceOf, pairedSamples } from '../../analysis/environment/policy.js';
import { bandOf, meanOver, yearlyByHeight } from '../../analysis/environment/summary.js';
import { extent, Panel, type Axis, type Box, type Point } from './panel.js';
import { element } from './svg.js';

/** A line against the years from an epoch, with a band around it. */
export interface Curve {
  evolution: Evolution;
  years: number[];
  mean: number[];
  lower: number[];
  upper: number[];
  colour: string;
}

export type Timing = (evolution: Evolution) => { axis: Omit<Axis, 'domain'>; place: (years: number) => number };

export function curveOf(evolution: Evolution, series: SeriesName, colour: string): Curve {
  const band = bandOf(evolution, series);
  const [mean, lower, upper] = [band.mean, band.p5, band.p95].map((values) => values.map((value) => value ?? NaN));
  return { evolution, years: evolution.years, mean, lower, upper, colour };
}

/** A total's mean growth in a year, at the middle of each interval. */
export function rateOf(evolution: Evolution, series: SeriesName, colour: string): Curve {
  const { years, mean } = curveOf(evolution, series, colour);
  const rates = years.slice(1).map((end, k) => (mean[k + 1] - mean[k]) / (end - years[k]));
  return { evolution, years: years.slice(1).map((end, k) => (years[k] + end) / 2), mean: rates, lower: [], upper: [], colour };
}

/** The band is the 95% interval of the mean difference between paired futures. */
export function differenceFrom(base: Evolution, evolution: Evolution, series: SeriesName, colour: string): Curve {
  const samples = pairedSamples(base, evolution, series);
  const differences = samples.map((sample) => differenceOf(sample.differences));
  const [lower, mean, upper] = [-1, 0, 1].map((side) => differences.map((one) => one.mean + (side && side * one.margin)));
  return { evolution, years: samples.map(({ years }) => years), mean, lower, upper, colour };
}

export function timePanel(box: Box, title: string, curves: Curve[], timing: Timing): string {
  const times = curves.map(({ evolution, years }) => years.map(timing(evolution).place));
  const time = {
    ...timing(curves[0].evolution).axis,
    domain: extent(curves.flatMap(({ evolution }) => evolution.years.map(timing(evolution).place))),
  };
  const [least, greatest] = extent([0, ...curves.flatMap(({ lower, mean, upper }) => [...lower, ...mean, ...upper])]);
  const panel = new Panel(box, time, { title, domain: [1.05 * least, 1.05 * greatest] });
  const zero =
    least < 0
      ? panel.curve(
          time.domain.map((x): Point => [x, 0]),
          '#999999',
        )
      : '';
  return [
    ...curves.map(({ lower, upper, colour }, k) =>
      lower.some(Number.isFinite) ? element('g', { opacity: 0.22 }, panel.band(times[k], lower, upper, colour)) : '',
    ),
    zero,
    ...curves.map(({ mean, colour }, k) =>
      panel.curve(
        times[k].map((x, sample) => [x, mean[sample]]),
        colour,
      ),
    ),
    panel.frame(),
  ].join('');
}

/** The mean densities by height, at each sample that every future reached. */
export function profilesOf({ futures, years, heightEdgesKm: edges }: Evolution): number[][] {
  const bins = edges.length - 1;
  const density = meanOver(futures, 'density');
  return years.map((_, k) => density.slice(k * bins, (k + 1) * bins)).filter((profile) => !profile.some(Number.isNaN));
}

/** A value for each bin of height. */
export interface Profile {
  evolution: Evolution;
  values: number[];
  colour: string;
}

export const yearlyProfileOf = (evolution: Evolution, name: keyof ByHeight, colour: string): Profile => ({
  evolution,
  values: yearlyByHeight(evolution, name),
  colour,
});

export function heightPanel(box: Box, title: string, profiles: Profile[]): string {
  const steps = profiles.map(({ evolution: { heightEdgesKm: edges }, values }) =>
    values.flatMap((value, k) => [edges[k], edges[k + 1]].map((height): Point => [height, value])),
  );
  const panel = new Panel(
    box,
    { title: 'height (km)', domain: extent(profiles.flatMap(({ evolution }) => evolution.heightEdgesKm)) },
    { title, domain: [0, 1.05 * extent([0, ...profiles.flatMap(({ values }) => values)])[1]] },
  );
  return steps.map((points, k) => panel.curve(points, profiles[k].colour)).join('') + panel.frame();
}
