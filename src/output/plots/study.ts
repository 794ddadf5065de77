import type { Bands } from '../../analysis/bands.js';
import { zoneVolume } from '../../analysis/flux.js';
import type { Result } from '../../analysis/result.js';
import type { Risk } from '../../analysis/risk.js';
import { DEGREE, DU_KM, EARTH_RADIUS_KM, RING_HEIGHT_KM, RING_REACH_KM, TAU, TU_SECONDS } from '../../basics/constants.js';
import { counted } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { percentileOf, sketchOf } from '../../basics/sketch.js';
import { axisTitle } from '../../result/fields.js';
import { BAND_QUANTITIES } from '../../result/sketches.js';
import { captionOf } from './caption.js';
import { chartPanel } from './chart.js';
import { ENDINGS } from './colour.js';
import { densityPanel } from './density.js';
import { paired } from './objects.js';
import { extent, Panel, type Axis, type Box } from './panel.js';
import { timeAxisOf, type MapStyle } from './style.js';
import { figure, INK, PALETTE } from './svg.js';

const OUTER = '#c6e0f0';
const INNER = '#79b5da';
const PROTECTED = '#f4c7b0';
/** A graveyard orbit this near the ring is drawn with the ring's protected region. */
const NEAR_RING_KM = 2000;

const boxAt = (k: number): Box => ({ x: 100 + 450 * (k % 2), y: 48 + 235 * Math.floor(k / 2), width: 340, height: 175 });

/** How a cloud spreads: percentiles against time, as SVG. */
export function drawBands(result: Result, years: number[], bands: Bands, style: MapStyle): string {
  const { axis: timeAxis, place } = timeAxisOf(result, style);
  const times = years.map(place);
  const time: Axis = { ...timeAxis, domain: extent(times) };
  const staysByRing = bands.perigee_height_km[2].every((height) => Math.abs((height ?? 0) - RING_HEIGHT_KM) < NEAR_RING_KM);
  const regionTop = result.scenario.disposal && staysByRing ? RING_HEIGHT_KM + RING_REACH_KM : undefined;
  const body = BAND_QUANTITIES.flatMap((name, k) => {
    const [least, lower, median, upper, greatest] = bands[name].map((values) => values.map((value) => value ?? NaN));
    const edge = name === 'perigee_height_km' ? regionTop : undefined;
    const domain = extent([...least, ...greatest, edge ?? NaN], edge ? 0.2 : 0.05);
    const panel = new Panel(boxAt(k), time, { title: axisTitle(name), domain });
    const floor = Math.max(domain[0], RING_HEIGHT_KM - RING_REACH_KM);
    return [
      edge ? panel.band(time.domain, [floor, floor], [edge, edge], PROTECTED) : '',
      panel.band(times, least, greatest, OUTER),
      panel.band(times, lower, upper, INNER),
      panel.curve(
        times.map((x, j) => [x, median[j]]),
        INK,
      ),
      panel.frame(),
    ];
  });
  const left = new Panel(boxAt(5), time, { title: 'objects in orbit', domain: [0, 1.05 * result.status.length] });
  return figure(
    920,
    756,
    {
      title: `The spread of ${counted(result.status.length, 'object')}`,
      body: [
        ...body,
        left.curve(
          times.map((x, j) => [x, bands.in_orbit[j]]),
          INK,
        ),
        left.frame(),
      ],
      legend: [
        [INK, 'median'],
        [INNER, '25th to 75th percentile'],
        [OUTER, '5th to 95th percentile'],
        ...(regionTop ? [[PROTECTED, 'protected GEO region'] as [string, string]] : []),
      ],
      caption: captionOf(result),
    },
    style,
  );
}

/** Each fragment's apogee and perigee against its period, just after a break-up, as SVG. */
export function drawGabbard(result: Result, style: MapStyle): string {
  const { start_a_km: axes, start_e: shapes } = result.columns;
  // A few fast fragments would squeeze all others into a corner.
  const isTrimmed = axes.length > 100;
  const [least, greatest] = [1, 99].map((percent) => percentileOf(sketchOf(axes), percent) ?? NaN);
  const kept = axes.map((a) => (!isTrimmed || (a >= least && a <= greatest) ? a : NaN));
  const periods = kept.map((a) => (TAU * (a / DU_KM) ** 1.5 * TU_SECONDS) / 60);
  const heights = [1, -1].map((side) => kept.map((a, i) => a * (1 + side * shapes[i]) - EARTH_RADIUS_KM));
  const panel = new Panel(
    { x: 100, y: 46, width: 650, height: 380 },
    { title: 'period (minutes)', domain: extent(periods, 0.04) },
    {
      title: 'height (km)',
      domain: extent(
        heights.flatMap((values) => extent(values)),
        0.04,
      ),
    },
  );
  return figure(
    780,
    486,
    {
      title: `Gabbard diagram of ${counted(axes.length, 'fragment')}`,
      body: [
        ...heights.map((values, k) => panel.dots(paired(periods, values), PALETTE[k], axes.length > 2000 ? 1.6 : 3.5)),
        panel.frame(),
      ],
      legend: [
        [PALETTE[0], 'apogee'],
        [PALETTE[1], 'perigee'],
      ],
      caption: `NASA's standard break-up model, from ${String(result.scenario.breakup?.min_length_m)} m up.${isTrimmed ? ' The shortest and the longest 1% of periods are left out.' : ''}`,
    },
    style,
  );
}

/** Density by height and by latitude, the flux and the rate of collisions, against time, as SVG. */
export function drawRisk(result: Result, years: number[], risk: Risk, style: MapStyle): string {
  const { height_edges_km: heights, latitude_edges_deg: latitudes, density_per_km3: density } = risk;
  const volumes = heights
    .slice(1)
    .map((top, h) =>
      latitudes
        .slice(1)
        .map((north, l) =>
          zoneVolume(EARTH_RADIUS_KM + heights[h], EARTH_RADIUS_KM + top, latitudes[l] * DEGREE, north * DEGREE),
        ),
    );
  const mean = (sample: number, cells: number[][]): number =>
    cells.reduce((sum, [h, l]) => sum + density[sample][h][l] * volumes[h][l], 0) /
    cells.reduce((sum, [h, l]) => sum + volumes[h][l], 0);
  const levels = range(heights.length - 1);
  const bands = range(latitudes.length - 1);
  const profiles = (groups: number[][][]): number[][] => years.map((_, sample) => groups.map((cells) => mean(sample, cells)));
  const byHeight = profiles(levels.map((h) => bands.map((l) => [h, l])));
  const byLatitude = profiles(bands.map((l) => levels.map((h) => [h, l])));

  const { axis: timeAxis, place } = timeAxisOf(result, style);
  const times = years.map(place);
  const time: Axis = { ...timeAxis, domain: extent(times) };
  const sheets = [
    { values: byHeight, axis: { title: 'height (km)', domain: extent(heights) } },
    { values: byLatitude, axis: { title: 'latitude (deg)', domain: extent(latitudes) } },
  ].flatMap(({ values, axis }, k) =>
    densityPanel({ x: 100, y: 48 + 265 * k, width: 660, height: 205 }, values, time, axis, style),
  );
  const curves = Object.entries({
    'collisions a year': risk.collisions_per_year,
    'flux on the target (1/m²/year)': risk.flux_per_m2_year,
  }).flatMap(([title, values], k) =>
    values
      ? [
          chartPanel(
            { ...boxAt(k), y: 580, height: 190 },
            { x: time, y: { title }, series: [{ name: title, points: times.map((x, j) => [x, values[j]]) }] },
          ),
        ]
      : [],
  );
  return figure(
    920,
    830,
    {
      title: `Spatial density and collision risk of ${counted(result.status.length, 'object')}`,
      body: [...sheets, ...curves],
      legend: [[ENDINGS[0][0], 'empty']],
      caption: captionOf(result),
    },
    style,
  );
}
