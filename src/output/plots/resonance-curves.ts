import { elementsOf, type Elements } from '../../basics/elements.js';
import { InputError } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { stateFromKeys } from '../../input/objects/element-keys.js';
import type { ObjectKeys } from '../../input/objects/object-schema.js';
import type { MapAxis, MapGrid } from '../../input/scenario/sources/ensemble.js';
import { detuningOf, LUNISOLAR_RESONANCES, type SecularResonance } from '../../models/theory/lunisolar.js';
import { levelLines, strokes, tag } from './contours.js';
import type { Box } from './panel.js';
import { edgesOf } from './shading.js';

export const CURVES_CAPTION =
  "The lines are lunisolar secular resonances under J2's rates. The faint ones involve the Moon's node.";

/** The curves are traced on a grid of this side, whatever the map's own. */
const SIDE = 160;

function nameOf({ perigee, node }: SecularResonance): string {
  if (perigee === 0 || node === 0) return perigee ? 'ω' : 'Ω';
  return `${Math.abs(node) === 2 ? '' : '2'}ω ${node < 0 ? '−' : '+'} Ω`;
}

/** The shape of the orbit at each point of that grid. Undefined where there is none. */
function shapesOn(grid: MapGrid, orbit: ObjectKeys): (Pick<Elements, 'a' | 'e' | 'i'> | undefined)[] {
  const valueAt = (axis: MapAxis, k: number): number => {
    const [first, last] = edgesOf(axis).domain;
    return first + ((last - first) * (k + 0.5)) / SIDE;
  };
  return range(SIDE * SIDE).map((k) => {
    try {
      return elementsOf(
        stateFromKeys(
          { ...orbit, [grid.x.key]: valueAt(grid.x, k % SIDE), [grid.y.key]: valueAt(grid.y, Math.floor(k / SIDE)) },
          0,
        ),
      );
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  });
}

/** The lunisolar resonances over a map, as SVG. */
export function lunisolarCurves(box: Box, grid: MapGrid, orbit: ObjectKeys): string {
  const shapes = shapesOn(grid, orbit);
  const curves = LUNISOLAR_RESONANCES.map((resonance) => ({
    resonance,
    lines: levelLines(
      box,
      shapes.map((shape) => (shape ? detuningOf(resonance, shape) : NaN)),
      SIDE,
      0,
    ),
  }));
  const solar = curves.filter(({ resonance, lines }) => resonance.moon === 0 && lines.length);
  const lunar = curves.filter(({ resonance }) => resonance.moon !== 0);
  const tags = solar.map(({ resonance, lines }, k) => {
    const [x, y] = lines.flat().reduce((top, point) => (point[1] < top[1] ? point : top));
    return tag(box, [x, y + 10 + 17 * (k % 2)], nameOf(resonance));
  });
  return [
    strokes(
      lunar.flatMap(({ lines }) => lines),
      { stroke: 'white', 'stroke-width': 0.6, opacity: 0.5 },
    ),
    strokes(
      solar.flatMap(({ lines }) => lines),
      { stroke: 'white', 'stroke-width': 1.2 },
    ),
    ...tags,
  ].join('');
}
