import * as z from 'zod';
import { at, InputError, messageOf } from '../../../basics/errors.js';
import { frameOf } from '../../../basics/frames.js';
import { range } from '../../../basics/linear.js';
import { formatUtc, parseInstant, utcDayOfDate } from '../../../basics/time.js';
import { oneOf, validated } from '../../../basics/validation.js';
import { parameterValue } from '../../../models/forces/custom.js';
import { stateFromKeys, VECTORS } from '../../objects/element-keys.js';
import { memberOf } from '../../objects/member-keys.js';
import type { Member } from '../../objects/member.js';
import { NUMERIC_KEYS, type ObjectKeys, ObjectSchema } from '../../objects/object-schema.js';
import { checkSurface, surfaceOf } from '../../objects/surface.js';
import { type GridAxis, LIMITS, type Scenario } from '../schema.js';
import { cellsAlong, type CellStart, type Ensemble, epochOfCell, hasEpochAxis, listEnsemble, type MapAxis } from './ensemble.js';

export const cellId = (index: number): string => `cell-${index}`;

/** What the cells of a map are. */
export interface CellKind {
  /** Those that an axis may have. */
  keys: string[];
  schema: z.ZodType;
  shared: object;
  member(keys: Record<string, number>, id: string): Member;
  /** Does less than `member`, for keys of the same names as a member that was sound. */
  start?(keys: Record<string, number>, rotation: number): CellStart | undefined;
}

function startFromElements(keys: ObjectKeys, rotation: number): CellStart | undefined {
  if (keys.local_time_h !== undefined) return undefined;
  checkSurface(keys);
  return { state: stateFromKeys(keys, rotation), surface: surfaceOf(keys), isMean: keys.elements === 'mean' };
}

export const AXIS_KEYS = [...NUMERIC_KEYS, 'epoch'];

/** Orbits of the Earth that share the keys in `orbit`. An axis may also be a parameter of the user's force. */
export function orbitCells(scenario: Scenario, { x, y }: { x: GridAxis; y: GridAxis }): CellKind {
  const { orbit = {}, forces } = scenario;
  const parameters = (forces.custom ?? []).flatMap((formula) => Object.keys(formula.parameters ?? {}));
  const varied = parameters.filter((name) => name === x.key || name === y.key);
  const ambiguous = varied.find((name) => name in ObjectSchema.shape);
  if (ambiguous)
    throw new InputError(`grid: ${ambiguous} is both a key of an orbit and a parameter of forces.custom; rename the parameter`);
  const isPlain = varied.length === 0 && !(orbit.epoch ?? orbit.tle ?? orbit.position_km);
  return {
    keys: [...AXIS_KEYS, ...parameters],
    schema: ObjectSchema.extend(Object.fromEntries(varied.map((name) => [name, parameterValue.optional()]))),
    shared: { ...orbit, frame: frameOf(scenario) },
    member: (keys, id) =>
      Object.assign(
        memberOf(keys, id, () => undefined),
        varied.length > 0 && { xParameter: keys[x.key], yParameter: keys[y.key] },
      ),
    start: isPlain ? startFromElements : undefined,
  };
}

/** A map over both parts of a vector has no use for its orbit's own size and angle of that vector. */
export function withoutKeysOfAxes(scenario: Scenario): Scenario {
  const { grid, orbit } = scenario;
  const vector = VECTORS.find(({ parts }) => parts.every((part) => part === grid?.x.key || part === grid?.y.key));
  return vector && orbit ? { ...scenario, orbit: { ...orbit, [vector.size]: undefined, [vector.angle]: undefined } } : scenario;
}

/** The cells of a map, with x varying fastest. */
export function gridEnsemble(kind: CellKind, axes: { x: GridAxis; y: GridAxis }): Ensemble {
  const count = cellsAlong(axes.x) * cellsAlong(axes.y);
  if (count > LIMITS.cells)
    throw new InputError(`grid: ${cellsAlong(axes.x)} x ${cellsAlong(axes.y)} cells are more than the limit of ${LIMITS.cells}`);
  if (axes.x.key === axes.y.key) throw new InputError(`grid.x.key and grid.y.key are both ${axes.x.key}`);
  const [x, y] = (['x', 'y'] as const).map((name) => axisOf(`grid.${name}`, axes[name], kind));

  const ownEpoch = ['epoch', 'tle'].find((key) => Reflect.get(kind.shared, key) !== undefined);
  if (ownEpoch && hasEpochAxis(axes)) throw new InputError(`orbit.${ownEpoch} and the grid both give the epoch; keep one`);
  // One table serves all cells, since a new one for each would cost more than the rest of its set-up.
  const keys = Object.fromEntries(Object.entries(kind.shared).filter(([key]) => key !== 'id')) as Record<string, number>;
  const keysOf = (index: number): Record<string, number> => {
    if (x.key !== 'epoch') keys[x.key] = x.values[index % x.values.length];
    if (y.key !== 'epoch') keys[y.key] = y.values[Math.floor(index / x.values.length)];
    return keys;
  };
  const cell: Ensemble['cell'] = (index, rotation) => {
    try {
      return kind.start?.(keysOf(index), rotation);
    } catch {
      // `member` says what is wrong.
      return undefined;
    }
  };
  const member = (index: number): Member => {
    try {
      return kind.member(keysOf(index), cellId(index));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { id: cellId(index), problem: messageOf(error) };
    }
  };
  // A part of a map may be impossible, as where a perigee lies above its apogee, but not all of it.
  const along = ({ values }: MapAxis): number[] => range(17).map((k) => Math.round((k * (values.length - 1)) / 16));
  const probes = along(y).flatMap((row) => along(x).map((column) => member(row * x.values.length + column)));
  if (probes.every(({ problem }) => problem)) throw new InputError(`orbit: ${String(probes[0].problem)}`);
  const around = listEnsemble(probes);
  const corners = [0, count - 1].flatMap((place) => epochOfCell({ x, y }, place) ?? []);
  const epochs: Ensemble['epochs'] = corners.length ? [Math.min(...corners), Math.max(...corners)] : around.epochs;
  return { ...around, epochs, count, member, cell, probes, grid: { x, y } };
}

/** To the millisecond, so that a date at midnight is a whole number of half days. */
const utcDayOf = (date: string): number => utcDayOfDate(new Date(formatUtc(parseInstant(date))));

function axisOf(name: string, axis: GridAxis, kind: CellKind): MapAxis {
  const { key, scale } = axis;
  at(`${name}.key`, () => validated(oneOf(kind.keys), key));
  for (const part of ['from', 'to', 'count'] as const) {
    if (axis.values && axis[part] !== undefined) throw new InputError(`${name}.${part} cannot go with ${name}.values`);
    if (!axis.values && axis[part] === undefined)
      throw new InputError(`${name}.${part} is missing; give from, to and count, or values`);
  }
  if (scale === 'log' && key === 'epoch') throw new InputError(`${name}: the epoch cannot have scale = "log"`);
  const numberOf = (value: number | string | undefined, place: string): number => {
    at(`${name}: ${place}`, () => validated(kind.schema, { [key]: value }));
    if (scale === 'log' && !(Number(value) > 0))
      throw new InputError(`${name}: ${place} must be above 0 with scale = "log", not ${value}`);
    return typeof value === 'string' ? utcDayOf(value) : Number(value);
  };
  const values =
    axis.values?.map((value, k) => numberOf(value, `values[${k}]`)) ??
    spaced(numberOf(axis.from, 'from'), numberOf(axis.to, 'to'), cellsAlong(axis), scale === 'log');
  const stray = values.findIndex((value, k) => k > 0 && !((value - values[k - 1]) * (values[1] - values[0]) > 0));
  if (stray > 0 && axis.values)
    throw new InputError(`${name}.values must all rise or all fall, but ${axis.values[stray]} follows ${axis.values[stray - 1]}`);
  if (values.length > 1 && values[0] === values.at(-1))
    throw new InputError(`${name}: from and to are both ${axis.from}, so count must be 1, not ${axis.count}`);
  return { key, values, ...(scale === 'log' && { log: true }) };
}

function spaced(from: number, to: number, count: number, isLogarithmic: boolean): number[] {
  const last = Math.max(1, count - 1);
  const between = (i: number): number => (isLogarithmic ? from * (to / from) ** (i / last) : from + ((to - from) * i) / last);
  return range(count).map((i) => (i === last ? to : between(i)));
}
