import {
  type MapOutline,
  type Patch,
  type Result,
  type ScenarioInput,
  cellsAlong,
  dateOfUtcDay,
  parseJson,
  withOverrides,
} from '../browser.js';
import { figures } from './dom.js';

export type MapScenario = ScenarioInput & Required<Pick<ScenarioInput, 'grid'>>;

/** A map, as far as it has been computed. */
export interface View {
  scenario: MapScenario;
  /** What is drawn. Rows that are not done hold a coarser picture, or an earlier time. */
  picture?: Result;
  /** The finest grid that is done. */
  finished?: Result;
  /** Of its scenario, and of its finest grid. */
  warnings?: Set<string>;
  /** The name of the file that it came from. */
  file?: string;
  /** Whether it is the map that ships with the page, which has only a few of its fields. */
  isFirst?: boolean;
}

const COARSEST = 8;

export const sizeOf = ({ grid }: MapScenario): number[] => [grid.x, grid.y].map(cellsAlong);
export const cellsIn = (scenario: MapScenario): number => sizeOf(scenario).reduce((columns, rows) => columns * rows);

export const resized = (scenario: MapScenario, columns: number, rows: number): MapScenario =>
  withOverrides(scenario, [
    ['grid.x.count', columns],
    ['grid.y.count', rows],
  ]);

/** The same map on ever finer grids, ending with itself. */
export function levelsOf(scenario: MapScenario): MapScenario[] {
  if (scenario.grid.x.values ?? scenario.grid.y.values) return [scenario];
  const counts = sizeOf(scenario);
  const [columns, rows] = counts.map((count) => Math.max(Math.min(count, COARSEST), Math.round(count / 2)));
  return columns * rows > (counts[0] * counts[1]) / 3 ? [scenario] : [...levelsOf(resized(scenario, columns, rows)), scenario];
}

export const isDone = ({ scenario, finished }: View): boolean => finished?.status.length === cellsIn(scenario);

/** The picture with a patch of `level` in it. A coarser picture is first spread over that level's cells. */
export function patched(picture: Result | undefined, level: MapOutline, patch: Patch): Result {
  const columns = level.grid.x.values.length;
  const rows = level.grid.y.values.length;
  if (picture?.status.length !== columns * rows) {
    const oldColumns = picture?.grid?.x.values.length ?? 1;
    const oldRows = picture?.grid?.y.values.length ?? 1;
    const nearest = (k: number, count: number, old: number): number => Math.round((k * (old - 1)) / Math.max(1, count - 1));
    const source = (i: number): number =>
      nearest(Math.floor(i / columns), rows, oldRows) * oldColumns + nearest(i % columns, columns, oldColumns);
    const old = picture;
    picture = {
      scenario: level.scenario,
      grid: level.grid,
      isModelSystem: level.scenario.system !== undefined,
      fingerprint: '',
      backend: { kind: 'cpu', adapter: '' },
      epoch: 0,
      years: level.scenario.years ?? patch.years,
      status: new Uint8Array(columns * rows).map((_, i) => old?.status[source(i)] ?? 0),
      columns: Object.fromEntries(
        Object.keys(patch.columns).map((name) => [
          name,
          new Float64Array(columns * rows).map((_, i) => old?.columns[name][source(i)] ?? NaN),
        ]),
      ),
    };
  }
  for (const [i, place] of patch.places.entries()) {
    picture.status[place] = patch.status[i];
    for (const name in patch.columns) picture.columns[name][place] = patch.columns[name][i];
  }
  return picture;
}

/** The same for scenarios that differ only in what they show, or in the order of their keys. */
export function keyOf(scenario: ScenarioInput): string {
  const sorted = (_: string, value: unknown): unknown =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return JSON.stringify({ ...scenario, output: scenario.output?.statistic }, sorted);
}

/** The part after # never reaches a server. */
export const addressOf = (scenario: ScenarioInput): string =>
  `#${new URLSearchParams({ scenario: JSON.stringify(scenario) }).toString()}`;

export function linkedScenario(): unknown {
  const text = new URLSearchParams(location.hash.slice(1)).get('scenario');
  return text === null ? undefined : parseJson(text);
}

/** A value of the epoch's axis, to the minute. */
export const dateText = (utcDay: number): string => dateOfUtcDay(utcDay).toISOString().slice(0, 16);

export const axisValueText = (key: string, value: number): string => (key === 'epoch' ? dateText(value) : figures(value, 8));
