import {
  axisTitle,
  boundsOf,
  extent,
  fieldNames,
  fieldOf,
  hasEnded,
  type MapGrid,
  Panel,
  type Point,
  type Result,
  STATUSES,
  type TrackPoint,
} from '../browser.js';
import { figures, make, part, svgFrom } from './dom.js';
import { placeBox } from './pointer.js';
import { axisValueText } from './view.js';

const READ_OUT = ['megno', 'max_eccentricity', 'min_perigee_height_km'];

export interface Cell {
  index: number;
  /** By the axes' keys. */
  values: Record<string, number>;
  corners: [Point, Point];
}

export function cellAt({ x, y }: MapGrid, at: Point): Cell {
  const [across, up] = [x, y].map(boundsOf);
  const [column, row] = [across, up].map((bounds, k) => bounds.slice(1, -1).filter((bound) => bound <= at[k]).length);
  return {
    index: row * x.values.length + column,
    values: { [x.key]: x.values[column], [y.key]: y.values[row] },
    corners: [
      [across[column], up[row]],
      [across[column + 1], up[row + 1]],
    ],
  };
}

/** Lists a cell's values, and the name of an object near the pointer. */
export function showValues({ index, values, corners }: Cell, result: Result, field: string, object: string | undefined): void {
  const has = fieldNames(Object.keys(result.columns));
  const ended = hasEnded(result.status[index]);
  const one = {
    ...result,
    status: result.status.subarray(index, index + 1),
    columns: Object.fromEntries(
      Object.entries(result.columns).map(([name, column]) => [name, column.subarray(index, index + 1)]),
    ),
  };
  const fields = [...new Set([field, ...READ_OUT, ...(ended ? ['end_years', 'end_time'] : [])])].filter((name) =>
    has.includes(name),
  );
  const rows = [
    ...Object.entries(values).map(([key, value]) => [axisTitle(key), axisValueText(key, value)]),
    ...fields.map((name) => [axisTitle(name), figures(fieldOf(one, name)[0], 5).replace('NaN', 'none')]),
    ['status', STATUSES[result.status[index]]],
    ...(object === undefined ? [] : [['object', object]]),
  ];
  part('values').replaceChildren(...rows.map(([name, value]) => make('div', [make('dt', name), make('dd', value)])));
  placeBox('cursor', ...corners);
}

type Curve = [title: string, read: (point: TrackPoint) => number];

const EARTH_CURVES = (['megno', 'resonant_angle_deg', 'a_km', 'e', 'i_deg'] as const).map((key): Curve => [
  axisTitle(key),
  (point) => point[key],
]);
const SYSTEM_CURVES: Curve[] = [
  ['q1', ({ position_km }) => position_km[0]],
  ['p1', ({ velocity_km_s }) => velocity_km_s[0]],
  EARTH_CURVES[0],
];

/** One small chart for each quantity of an orbit. */
export function showTrack(track: TrackPoint[], isEarth: boolean): void {
  const time = { title: isEarth ? 'time (years)' : 'time', domain: extent(track.map(({ years }) => years)) };
  const charts = (isEarth ? EARTH_CURVES : SYSTEM_CURVES).map(([title, read]) => {
    const points = track.map((point): Point => [point.years, read(point)]);
    const panel = new Panel({ x: 66, y: 8, width: 260, height: 100 }, time, {
      title: '',
      domain: extent(
        points.map(([, value]) => value),
        0.06,
      ),
    });
    const curve = panel.curve(points, 'var(--accent)', title.startsWith('resonant') ? 180 : Infinity);
    return make('figure', [
      make('figcaption', title),
      svgFrom(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 340 155" aria-hidden="true">${curve}${panel.frame()}</svg>`),
    ]);
  });
  part('charts').replaceChildren(...charts);
}
