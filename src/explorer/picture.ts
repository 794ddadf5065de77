import {
  type Axis,
  cellsOfPixels,
  edgesOf,
  type MapGrid,
  type Marker,
  type ScenarioInput,
  NO_VALUE,
  parseResonance,
  type Point,
  type Shading,
  ticksOf,
} from '../browser.js';
import { byId, make, part } from './dom.js';

/** Where a value lies on an axis, from 0 to 1. */
export function shareAlong({ domain: [first, last], log }: Axis, value: number): number {
  return log ? Math.log(value / first) / Math.log(last / first) : (value - first) / (last - first);
}

export const asLength = (share: number): string => `${100 * share}%`;

function drawTicks(id: string, axis: Axis, side: 'left' | 'bottom', pixels: number): void {
  const ticks = ticksOf(axis, Math.max(2, pixels / (side === 'left' ? 100 : 70)));
  part(`${id}-ticks`).replaceChildren(
    ...ticks.map(([value, label]) => make('span', label, { [side]: asLength(shareAlong(axis, value)) })),
  );
  part(`${id}-title`).textContent = axis.title;
}

/** The cells, the axes and the colour bar. With no values yet, the axes alone. */
export function drawPicture(grid: MapGrid, shading: Shading | undefined): void {
  const canvas = byId('cells', HTMLCanvasElement);
  const { clientWidth, clientHeight } = part('plane');
  const [columns, rows] = [cellsOfPixels(grid.x), cellsOfPixels(grid.y).reverse()];
  drawTicks('x', edgesOf(grid.x), 'left', clientWidth);
  drawTicks('y', edgesOf(grid.y), 'bottom', clientHeight);
  [canvas.width, canvas.height] = shading ? [columns.length, rows.length] : [1, 1];
  part('scale').hidden = !shading;
  if (!shading) return;

  const { shades, colours, axis, legend } = shading;
  const rgb = colours.map((colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)));
  const pixels = new ImageData(columns.length, rows.length);
  pixels.data.fill(255);
  for (const [down, row] of rows.entries())
    for (const [along, column] of columns.entries())
      pixels.data.set(rgb[shades[row * grid.x.values.length + column]], 4 * (down * columns.length + along));
  canvas.getContext('2d')?.putImageData(pixels, 0, 0);
  part('ramp').style.background = `linear-gradient(to right, ${colours
    .slice(0, NO_VALUE)
    .filter((_, k) => k % 15 === 0)
    .join()})`;
  drawTicks('colour', axis, 'left', part('ramp').clientWidth);
  part('legend').replaceChildren(
    ...legend.map(([background, meaning]) => make('span', [make('i', [], { background }), make('span', meaning)])),
  );
}

/** A marker that lies on the plane, as shares of its width and height. */
export interface Placed {
  label: string;
  at: Point;
}

/** Draws the objects that fall on the map's plane, and returns them. */
export function drawMarkers(grid: MapGrid, markers: Marker[], { orbit, frame = 'gcrf' }: ScenarioInput): Placed[] {
  const { j, k, isLunar } = parseResonance(orbit?.resonance);
  const axes = [grid.x, grid.y].map((axis) => ({ key: axis.key, edges: edgesOf(axis) }));
  const placed = markers.flatMap(({ label, values: own, inFrame, phases }) => {
    const values = { ...own, ...inFrame?.[frame] };
    if (phases) values.resonant_angle_deg = isLunar ? NaN : k * phases[0] + j * phases[1];
    const at = axes.map(({ key, edges }) => {
      const turns = key.endsWith('_deg') && key !== 'i_deg' ? Math.floor((values[key] - Math.min(...edges.domain)) / 360) : 0;
      return shareAlong(edges, values[key] - 360 * turns);
    }) as Point;
    return at.every((share) => share >= 0 && share <= 1) ? [{ label, at }] : [];
  });
  const canvas = byId('markers', HTMLCanvasElement);
  [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
  const pen = canvas.getContext('2d');
  if (!pen) return placed;
  Object.assign(pen, { fillStyle: 'white', strokeStyle: 'black', lineWidth: devicePixelRatio });
  for (const { at } of placed) {
    pen.beginPath();
    pen.arc(
      at[0] * canvas.width,
      (1 - at[1]) * canvas.height,
      (placed.length > 2000 ? 1.5 : 3.5) * devicePixelRatio,
      0,
      2 * Math.PI,
    );
    pen.fill();
    pen.stroke();
  }
  return placed;
}
