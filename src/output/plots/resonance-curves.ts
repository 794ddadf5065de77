import { elementsOf, type Shape } from '../../basics/elements.js';
import { InputError } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { stateFromKeys } from '../../input/objects/element-keys.js';
import type { ObjectKeys } from '../../input/objects/object-schema.js';
import type { MapGrid } from '../../input/scenario/sources/ensemble.js';
import type { StyleKeys } from '../../input/scenario/style-schema.js';
import {
  detuningOf,
  LUNISOLAR_RESONANCES,
  RADIATION_RESONANCES,
  type SecularResonance,
} from '../../models/theory/secular-resonances.js';
import { edgesOf, valueAlong } from './cells.js';
import { levelLines, strokes, tag } from './contours.js';
import type { Box } from './panel.js';

const FAMILIES = {
  lunisolar: {
    resonances: LUNISOLAR_RESONANCES,
    caption: "The lines are lunisolar secular resonances under J2's rates. The faint ones involve the Moon's node.",
  },
  radiation: {
    resonances: RADIATION_RESONANCES,
    caption: "The dashed lines are resonances of radiation pressure under J2's rates, where λ is the Sun's longitude.",
  },
};

type Curves = StyleKeys['curves'];

const familiesOf = (curves: Curves): (typeof FAMILIES)['lunisolar'][] =>
  Object.entries(FAMILIES).flatMap(([name, family]) => (curves === name || curves === 'all' ? [family] : []));

export const curvesCaption = (curves: Curves): string[] => familiesOf(curves).map(({ caption }) => caption);

/** The curves are traced on a grid of this side, whatever the map's own. */
const SIDE = 160;
const CENTRES = range(SIDE).map((k) => (k + 0.5) / SIDE);

function nameOf({ perigee, node, sun }: SecularResonance): string {
  const sign = (multiple: number): string => (multiple < 0 ? '−' : '+');
  if (sun) return `${node ? `Ω ${sign(perigee)} ` : ''}ω ${sign(sun)} λ`;
  if (perigee === 0 || node === 0) return perigee ? 'ω' : 'Ω';
  return `${Math.abs(node) === 2 ? '' : '2'}ω ${sign(node)} Ω`;
}

/** The shape of the orbit at each point of that grid. Undefined where there is none. */
function shapesOn(grid: MapGrid, orbit: ObjectKeys): (Shape | undefined)[] {
  const [across, up] = [grid.x, grid.y].map(edgesOf);
  return range(SIDE * SIDE).map((k) => {
    try {
      return elementsOf(
        stateFromKeys(
          {
            ...orbit,
            [grid.x.key]: valueAlong(across, CENTRES[k % SIDE]),
            [grid.y.key]: valueAlong(up, CENTRES[Math.floor(k / SIDE)]),
          },
          0,
        ),
      );
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  });
}

/** The chosen resonances over a map, as SVG. */
export function resonanceCurves(box: Box, grid: MapGrid, orbit: ObjectKeys, chosen: Curves): string {
  const resonances = familiesOf(chosen).flatMap((family) => family.resonances);
  const shapes = resonances.length ? shapesOn(grid, orbit) : [];
  const curves = resonances.map((resonance) => ({
    resonance,
    lines: levelLines(
      box,
      shapes.map((shape) => (shape ? detuningOf(resonance, shape) : NaN)),
      [CENTRES, CENTRES],
      0,
    ),
  }));
  const solar = curves.filter(({ resonance, lines }) => resonance.moon === 0 && lines.length);
  const lunar = curves.filter(({ resonance }) => resonance.moon !== 0);
  const tops = solar.map(({ resonance, lines }) => ({
    name: nameOf(resonance),
    top: lines.flat().reduce((top, point) => (point[1] < top[1] ? point : top)),
  }));
  // Neighbours go on different rows.
  const tags = tops
    .sort((a, b) => a.top[0] - b.top[0])
    .map(({ name, top: [x, y] }, k) => tag(box, [x, y + 10 + 17 * (k % 3)], name));
  return [
    strokes(
      lunar.flatMap(({ lines }) => lines),
      { stroke: 'white', 'stroke-width': 0.6, opacity: 0.5 },
    ),
    ...solar.map(({ resonance, lines }) =>
      strokes(lines, { stroke: 'white', 'stroke-width': 1.2, ...(resonance.sun && { 'stroke-dasharray': '5 4' }) }),
    ),
    ...tags,
  ].join('');
}
