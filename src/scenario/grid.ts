import { range } from '../dynamics/linear.js';
import { at, InputError, messageOf } from '../errors.js';
import { listEnsemble, type Ensemble, type MapAxis } from './ensemble.js';
import { memberOf, type Member } from './member.js';
import { ObjectSchema, type ObjectKeys } from './object-schema.js';
import { LIMITS, type GridAxis } from './schema.js';
import { validated } from './validation.js';

export const cellId = (index: number): string => `cell-${index}`;

/** The cells of a map, with x varying fastest. */
export function gridEnsemble(orbit: ObjectKeys, axes: { x: GridAxis; y: GridAxis }): Ensemble {
  const count = axes.x.count * axes.y.count;
  if (count > LIMITS.cells)
    throw new InputError(`grid: ${axes.x.count} x ${axes.y.count} cells are more than the limit of ${LIMITS.cells}`);
  if (axes.x.key === axes.y.key) throw new InputError(`grid.x.key and grid.y.key are both ${axes.x.key}`);
  const [x, y] = (['x', 'y'] as const).map((name) => at(`grid.${name}`, () => axisOf(axes[name])));

  const keys: ObjectKeys = { ...orbit, id: undefined };
  const member = (index: number): Member => {
    keys[x.key] = x.values[index % x.values.length];
    keys[y.key] = y.values[Math.floor(index / x.values.length)];
    try {
      return memberOf(keys, cellId(index), () => undefined);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { id: cellId(index), problem: messageOf(error) };
    }
  };
  // A part of a map may be impossible, as where a perigee lies above its apogee, but not all of it.
  const corners = [0, x.values.length - 1, count - x.values.length, count - 1].map(member);
  if (corners.every(({ problem }) => problem)) throw new InputError(`orbit: ${String(corners[0].problem)}`);
  return { ...listEnsemble(corners), count, member, grid: { x, y } };
}

function axisOf({ key, from, to, count }: GridAxis): MapAxis {
  for (const [end, value] of Object.entries({ from, to })) at(end, () => validated(ObjectSchema, { [key]: value }));
  if (from === to && count > 1) throw new InputError(`from and to are both ${from}, so count must be 1, not ${count}`);
  return {
    key,
    values: range(count).map((i) => (i > 0 && i === count - 1 ? to : from + ((to - from) * i) / Math.max(1, count - 1))),
  };
}
