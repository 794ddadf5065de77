import {
  axisTitle,
  cellsAlong,
  columnNamed,
  defaultField,
  edgesOf,
  type MapGrid,
  type MapOutline,
  type MapStyle,
  type Marker,
  messageOf,
  outlineMap,
  type Point,
  type Result,
  shadingOf,
  styleOf,
  titleOf,
  valueAlong,
  withOverrides,
} from '../browser.js';
import { cellAt, showTrack, showValues } from './cell.js';
import { button, byId, part } from './dom.js';
import { setOptions } from './form.js';
import { Helper } from './helper.js';
import { drawMarkers, drawPicture, type Placed } from './picture.js';
import { placeBox } from './pointer.js';
import { axisValueText, dateText, type MapScenario, type View } from './view.js';

const NEAR_PIXELS = 8;

/** Fields that the page offers to add to a map, and those that it offers only for the Earth. */
const ON_REQUEST = ['megno', 'fli', 'sali'];
const OF_EARTH = [
  ...['range_a_km', 'range_e', 'range_i_deg', 'range_resonant_angle_deg'],
  ...['frequency_drift', 'node_rate_deg_year', 'perigee_rate_deg_year'],
  ...['enters_leo_region_years', 'enters_geo_region_years'],
];

/** The view on the screen, and what the pointer finds in it. */
export class Stage {
  view?: View;
  field = 'megno';
  private grid?: MapGrid;
  private markers: Marker[] = [];
  private placed: Placed[] = [];
  private tracking?: AbortController;
  private isDue = false;
  private readonly fitsColours = byId('fit-colours', HTMLInputElement);

  constructor(private readonly helper: Helper) {
    new ResizeObserver(() => this.redraw()).observe(part('plane'));
    this.fitsColours.onchange = () => this.redraw();
  }

  get size(): Point {
    const grid = this.view?.picture?.grid ?? this.grid;
    return [grid?.x.values.length ?? 1, grid?.y.values.length ?? 1];
  }

  show(view: View, { grid, fields, scenario }: Pick<MapOutline, 'grid' | 'fields' | 'scenario'>): void {
    if (view !== this.view) this.forgetCell();
    [this.view, this.grid] = [view, grid];
    const wanted =
      view.scenario.output?.field ??
      defaultField({ scenario, columns: Object.fromEntries(fields.map((name) => [name, new Float64Array()])) });
    this.field = fields.includes(wanted) ? wanted : fields[0];
    const offered = [...fields, ...(view.file ? [] : [...ON_REQUEST, ...(scenario.system === undefined ? OF_EARTH : [])])];
    const select = byId('field', HTMLSelectElement);
    setOptions(
      select,
      [...new Set(offered)].filter((name) => !/^v?[xyz]_km/.test(name) || name === this.field),
      (name) => `${axisTitle(name)}${fields.includes(name) ? '' : ' (computes anew)'}`,
    );
    select.value = this.field;
    part('title').textContent =
      view.scenario.output?.title ?? titleOf({ scenario, years: scenario.time ?? scenario.years ?? 0 }, this.field);
    part('about').hidden = !view.isFirst || this.field !== 'megno';
    this.redraw();
  }

  /** Once the form has been edited, the map on the screen is no longer the form's. */
  setOutdated(isOutdated: boolean): void {
    part('frame').inert = isOutdated;
    part('due').hidden = !isOutdated;
    if (isOutdated) this.forgetCell();
  }

  private forgetCell(): void {
    this.tracking?.abort();
    for (const id of ['cursor', 'chosen']) part(id).hidden = true;
    for (const id of ['values', 'charts']) part(id).replaceChildren();
    part('orbit-title').textContent = 'Each cell of the map is one orbit. Click a cell to see that orbit against time.';
  }

  /** The scenario that shows a field, which is another map if this one lacks it. */
  showing(field: string): MapScenario | undefined {
    if (!this.view) return undefined;
    const scenario = withOverrides(this.view.scenario, [
      ['output.field', field],
      ['output.limits', undefined],
      ['output.title', undefined],
    ]);
    if (this.view.file) return scenario;
    const { fields, scenario: whole } = outlineMap(this.view.scenario);
    if (fields.includes(field)) return scenario;
    const indicator = columnNamed(field)?.indicator;
    return withOverrides(scenario, [indicator ? ['indicators', [...(whole.indicators ?? []), indicator]] : ['regions', true]]);
  }

  /** The scenario of a box of the plane, on as many cells as the whole has. */
  zoomed(corner: Point, opposite: Point): MapScenario | undefined {
    const grid = this.view?.picture?.grid ?? this.grid;
    if (!this.view || !grid) return undefined;
    const ends = (['x', 'y'] as const).flatMap((name, k) => {
      const { values } = grid[name];
      const edges = edgesOf(grid[name]);
      const least = Math.min(corner[k], opposite[k]);
      const greatest = Math.max(corner[k], opposite[k]);
      // The outer halves of the outermost cells may be impossible, like a negative e.
      const within = (value: number): number =>
        Math.max(Math.min(values[0], values[values.length - 1]), Math.min(Math.max(values[0], values[values.length - 1]), value));
      const decimals = Math.max(
        0,
        Math.min(
          15,
          3 - Math.floor(Math.log10(Math.abs(valueAlong(edges, least + (greatest - least) / 2) - valueAlong(edges, least)) * 2)),
        ),
      );
      const limits = Object.entries({ from: least, to: greatest }).map(([end, share]): [string, number | string] => {
        const value = within(Number(valueAlong(edges, share).toFixed(decimals)));
        return [`grid.${name}.${end}`, grid[name].key === 'epoch' ? dateText(value) : value];
      });
      return [...limits, [`grid.${name}.count`, cellsAlong(this.view?.scenario.grid[name] ?? {})] as const];
    });
    return withOverrides(this.view.scenario, ends);
  }

  /** Returns how many of them lie on this plane. */
  mark(markers: Marker[]): number {
    this.markers = markers;
    this.draw();
    return this.placed.length;
  }

  redraw(): void {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => this.draw());
  }

  point(at: Point): void {
    const picture = this.view?.picture;
    if (!picture?.grid) return;
    const { clientWidth, clientHeight } = part('plane');
    const pixelsTo = ({ at: [x, y] }: Placed): number => Math.hypot((x - at[0]) * clientWidth, (y - at[1]) * clientHeight);
    const nearest = this.placed
      .filter((marker) => pixelsTo(marker) < NEAR_PIXELS)
      .sort((a, b) => pixelsTo(a) - pixelsTo(b))
      .at(0);
    showValues(cellAt(picture.grid, at), picture, this.field, nearest?.label);
  }

  /** Plots the orbit of a cell. */
  async choose(at: Point): Promise<void> {
    const grid = this.view?.picture?.grid ?? this.grid;
    if (!this.view || !grid) return;
    const { scenario } = this.view;
    const { values, corners } = cellAt(grid, at);
    const name = Object.entries(values)
      .map(([key, value]) => `${key} = ${axisValueText(key, value)}`)
      .join(', ');
    placeBox('chosen', ...corners);
    this.tracking?.abort();
    const { signal } = (this.tracking = new AbortController());
    part('orbit-title').textContent = `Following ${name}.`;
    part('charts').replaceChildren();
    try {
      const track = await this.helper.ask('cell', { scenario, values }, signal);
      part('orbit-title').textContent =
        track.length > 1
          ? `${name}, in f64. A chaotic orbit parts from the map's own in time.`
          : `${name} has no orbit to follow.`;
      if (track.length > 1) showTrack(track, scenario.system === undefined);
    } catch (error) {
      if (!signal.aborted) part('orbit-title').textContent = `${name}: ${messageOf(error)}`;
    }
  }

  /** The view's scenario says how a result is shown, since the result's own may be older. */
  styled(result: Result): [Result, MapStyle] {
    const plain = { ...result, scenario: { ...result.scenario, output: { statistic: result.scenario.output.statistic } } };
    const output = (this.view?.scenario.output ?? {}) as Result['scenario']['output'];
    const style = { ...styleOf({ output }, {}), field: this.field, time_unit: 'years' as const };
    const { values, found } = shadingOf(plain, { ...style, log: false });
    // Early in a run, there may be no value that a logarithmic scale could show.
    const log = style.log === true && values.some((value) => value > 0);
    const [min, max] = this.fitsColours.checked ? found : (output.limits ?? []);
    return [plain, { ...style, log, min: log && !(Number(min) > 0) ? undefined : min, max }];
  }

  private draw(): void {
    this.isDue = false;
    const grid = this.view?.picture?.grid ?? this.grid;
    if (!this.view || !grid) return;
    const { picture, finished, scenario, isFirst } = this.view;
    drawPicture(grid, picture && shadingOf(...this.styled(picture)));
    this.placed = drawMarkers(grid, this.markers, scenario);
    button('export-png').disabled = !finished;
    button('export-data').disabled = !finished || isFirst === true;
  }
}
