import type { Bands } from '../../analysis/bands.js';
import { zoneVolume } from '../../analysis/flux.js';
import type { Result } from '../../analysis/result.js';
import type { Risk } from '../../analysis/risk.js';
import { DEGREE, DU_KM, EARTH_RADIUS_KM, RING_HEIGHT_KM, RING_REACH_KM, TAU, TU_SECONDS } from '../../basics/constants.js';
import { counted } from '../../basics/errors.js';
import { meanOf, range } from '../../basics/linear.js';
import { percentileOf, sketchOf } from '../../basics/sketch.js';
import { axisTitle } from '../../result/fields.js';
import { BAND_QUANTITIES } from '../../result/sketches.js';
import { captionOf } from './caption.js';
import { densityPlot, EMPTY } from './density.js';
import { drawSheet, fitted, inRowsOf, type Mark, type Plot } from './sheet.js';
import { type MapStyle, timeAxisOf } from './style.js';
import { INK, PALETTE } from './svg.js';

const OUTER = '#c6e0f0';
const INNER = '#79b5da';
const PROTECTED = '#f4c7b0';
/** A graveyard orbit this near the ring is drawn with the ring's protected region. */
const NEAR_RING_KM = 2000;

/** How a cloud spreads: percentiles against time, as SVG. */
export function drawBands(result: Result, years: number[], bands: Bands, style: MapStyle): string {
  const { axis, place } = timeAxisOf(result, style);
  const x = years.map(place);
  const staysByRing = bands.perigee_height_km[2].every((height) => Math.abs((height ?? 0) - RING_HEIGHT_KM) < NEAR_RING_KM);
  // Only the top of the region is shown, so that it leaves room for the bands.
  const [from, y] = [0.8, 1].map((share) => x.map(() => RING_HEIGHT_KM + share * RING_REACH_KM));
  const region = result.scenario.disposal && staysByRing ? [{ x, from, y, colour: PROTECTED, name: 'protected GEO region' }] : [];
  const plots = BAND_QUANTITIES.map((name): Plot => {
    const [least, lower, median, upper, greatest] = bands[name].map((values) => values.map((value) => value ?? NaN));
    const marks = [
      ...(name === 'perigee_height_km' ? region : []),
      { x, from: least, y: greatest, colour: OUTER, name: '5th to 95th percentile' },
      { x, from: lower, y: upper, colour: INNER, name: '25th to 75th percentile' },
      { x, y: median, colour: INK, name: 'median' },
    ];
    return { x: axis, y: { title: axisTitle(name) }, marks };
  });
  plots.push({ x: axis, y: { title: 'objects in orbit', reaches: 0 }, marks: [{ x, y: bands.in_orbit, colour: INK }] });
  const title = `The spread of ${counted(result.status.length, 'object')}`;
  return drawSheet({ title, rows: inRowsOf(2, plots), width: 920, height: 175, caption: captionOf(result) }, style);
}

/** Each fragment's apogee and perigee against its period, just after a break-up, as SVG. */
export function drawGabbard(result: Result, style: MapStyle): string {
  const { start_a_km: axes, start_e: shapes } = result.columns;
  // A few fast fragments would squeeze all others into a corner.
  const isTrimmed = axes.length > 100;
  const [least, greatest] = [1, 99].map((percent) => percentileOf(sketchOf(axes), percent) ?? NaN);
  const kept = axes.map((a) => (!isTrimmed || (a >= least && a <= greatest) ? a : NaN));
  const periods = kept.map((a) => (TAU * (a / DU_KM) ** 1.5 * TU_SECONDS) / 60);
  const marks = ['apogee', 'perigee'].map((name, k): Mark => {
    const heights = kept.map((a, i) => a * (1 + (k ? -1 : 1) * shapes[i]) - EARTH_RADIUS_KM);
    return { x: periods, y: heights, colour: PALETTE[k], name, style: 'dots' };
  });
  const caption = `NASA's standard break-up model, from ${String(result.scenario.breakup?.min_length_m)} m up.${isTrimmed ? ' The shortest and the longest 1% of periods are left out.' : ''}`;
  const plot = { x: { title: 'period (minutes)' }, y: { title: 'height (km)' }, marks };
  return drawSheet({ title: `Gabbard diagram of ${counted(axes.length, 'fragment')}`, rows: [[plot]], caption }, style);
}

/** Density by height and by latitude, the flux and the rate of collisions, against time, as SVG. */
export function drawRisk(result: Result, years: number[], risk: Risk, style: MapStyle): string {
  const { height_edges_km: heights, latitude_edges_deg: latitudes, density_per_km3: density } = risk;
  const radii = heights.map((height) => EARTH_RADIUS_KM + height);
  const volumeOf = ([h, l]: number[]): number =>
    zoneVolume(radii[h], radii[h + 1], latitudes[l] * DEGREE, latitudes[l + 1] * DEGREE);
  const mean = (sample: number, cells: number[][]): number =>
    meanOf(cells.map((cell) => density[sample][cell[0]][cell[1]] * volumeOf(cell))) / meanOf(cells.map(volumeOf));
  const [levels, bands] = [range(heights.length - 1), range(latitudes.length - 1)];
  const profiles = (groups: number[][][]): number[][] => years.map((_, sample) => groups.map((cells) => mean(sample, cells)));

  const { axis, place } = timeAxisOf(result, style);
  const x = years.map(place);
  const time = fitted(axis, [x]);
  const curves = Object.entries({
    'collisions a year': risk.collisions_per_year,
    'flux on the target (1/m²/year)': risk.flux_per_m2_year,
  });
  const rows = [
    [densityPlot(profiles(levels.map((h) => bands.map((l) => [h, l]))), time, 'height (km)', heights, style)],
    [densityPlot(profiles(bands.map((l) => levels.map((h) => [h, l]))), time, 'latitude (deg)', latitudes, style)],
    curves.flatMap(([title, y]) => (y ? { x: time, y: { title }, marks: [{ x, y, colour: PALETTE[0] }] } : [])),
  ];
  const title = `Spatial density and collision risk of ${counted(result.status.length, 'object')}`;
  return drawSheet({ title, rows, width: 920, height: 205, legend: [EMPTY], caption: captionOf(result) }, style);
}

/** The perigees and the apogees of a cloud, for the page of a disposal. */
export function apsidesPlot(result: Result, years: number[], bands: Bands): Plot {
  const { axis, place } = timeAxisOf(result, {});
  const x = years.map(place);
  const [perigees, apogees] = [bands.perigee_height_km, bands.apogee_height_km].map((all) =>
    all.map((band) => band.map((height) => height ?? NaN)),
  );
  const marks: Mark[] = [
    ...[perigees, apogees].map((band) => ({
      x,
      from: band[0],
      y: band[4],
      colour: OUTER,
      name: '5th to 95th percentile of those in orbit',
    })),
    ...[perigees, apogees].map((band) => ({ x, y: band[2], colour: INK, name: 'median' })),
  ];
  return { x: axis, y: { title: 'perigee and apogee height (km)', log: apogees[2][0] > 20 * perigees[2][0] }, marks };
}
