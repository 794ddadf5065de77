import { displaced, type State, stateFromKm } from '../../../basics/elements.js';
import { at, counted, InputError, shown } from '../../../basics/errors.js';
import { range } from '../../../basics/linear.js';
import { normalFrom, randomStream } from '../../../basics/random.js';
import { validated } from '../../../basics/validation.js';
import type { Vector } from '../../../basics/vector.js';
import { scatterOf } from '../../objects/covariance.js';
import type { Member } from '../../objects/member.js';
import { type NumericKey, ObjectSchema } from '../../objects/object-schema.js';
import { LIMITS } from '../schema.js';
import type { Cloud, Spread, SpreadKey } from '../study-schema.js';
import { type Ensemble, listEnsemble } from './ensemble.js';
import { drawFrom, isRelative, varied } from './spread.js';

/** A draw that is impossible, such as a negative amr, is made again. */
const MOST_DRAWS = 200;
const VECTOR_KEYS = ['position_km', 'velocity_km_s'];

/** Draws an object around a parent, from the seed and a number alone. */
type Drawer = (parent: Member, number: number, id: string) => Member;

export const hasSpread = ({ spread, covariance }: Cloud, parents: Member[]): boolean =>
  covariance !== undefined || Object.keys(spread).some((key) => key !== 'epoch') || parents.some(({ scatter }) => scatter);

export function drawerOf(cloud: Cloud, seed: number, parents: Member[]): Drawer {
  if (cloud.spread.epoch) throw new InputError('cloud.spread.epoch is for a disposal or a lifetime');
  const spreads = Object.entries<Spread | undefined>(cloud.spread).filter(
    (entry): entry is [SpreadKey, Spread] => entry[1] !== undefined,
  );
  for (const [key, spread] of spreads) at(`cloud.spread.${key}`, () => checkSpread(key, spread));
  const { covariance, covariance_frame: frame } = cloud;
  const given = covariance && at('cloud.covariance', () => scatterOf(covariance, frame));
  if (!hasSpread(cloud, parents))
    throw new InputError('cloud has nothing to vary; give cloud.spread, cloud.covariance, or an OPM with a covariance');
  const ownScatters = new Map(
    parents.map(({ id, scatter }) => [id, given ? undefined : scatter && at(`the covariance of ${id}`, scatter)]),
  );

  const numeric = new Map(spreads.filter((entry): entry is [NumericKey, Spread] => !VECTOR_KEYS.includes(entry[0])));
  const draw: Drawer = (parent, number, id) => {
    if (!parent.state) return { ...parent, id };
    const random = randomStream(seed, number, 1);
    const scatter = given ?? ((): State[] => ownScatters.get(parent.id) ?? []);
    let problem = '';
    for (let attempt = 0; attempt < MOST_DRAWS; attempt++) {
      try {
        return scattered({ ...varied(parent, numeric, random), id, parent }, spreads, scatter, random);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        problem = error.message;
      }
    }
    return { id, problem: `no possible draw was found: ${problem}` };
  };
  const firsts = parents
    .filter(({ state }) => state)
    .slice(0, 20)
    .map((parent, k) => draw(parent, k * cloud.count, parent.id));
  if (firsts.length && firsts.every(({ problem }) => problem)) throw new InputError(`cloud.spread: ${String(firsts[0].problem)}`);
  return draw;
}

export const drawsArea = ({ spread }: Cloud): boolean => (spread.amr ?? spread.area_m2) !== undefined;

/** `count` objects around each parent. */
export function cloudEnsemble(parents: Member[], cloud: Cloud, seed: number): Ensemble {
  const count = cloud.count * parents.length;
  if (count > LIMITS.objects)
    throw new InputError(
      `cloud.count: ${cloud.count} around each of ${counted(parents.length, 'object')} is more than the limit of ${LIMITS.objects}`,
    );
  const draw = drawerOf(cloud, seed, parents);
  const member = (index: number): Member => {
    const parent = parents[Math.floor(index / cloud.count)];
    return draw(parent, index, `${parent.id}-${(index % cloud.count) + 1}`);
  };
  const around = listEnsemble(parents);
  return { ...around, count, member, parents, feelsSunlight: around.feelsSunlight || drawsArea(cloud) };
}

/** A map with `count` draws in each cell. All cells meet the same random numbers, so that neighbours differ only by their axes. */
export function withDraws(cells: Ensemble, cloud: Cloud, seed: number): Ensemble {
  const { grid, probes = [] } = cells;
  if (cloud.count > LIMITS.drawsInCell || cloud.count * cells.count > LIMITS.drawsInMap)
    throw new InputError(
      `cloud.count: ${cloud.count} in each of ${counted(cells.count, 'cell')} is beyond the limits of ${LIMITS.drawsInCell} in a cell and ${LIMITS.drawsInMap} in all`,
    );
  for (const key of [grid?.x.key, grid?.y.key]) {
    const spread = cloud.spread[key as SpreadKey];
    if (spread && !isRelative(spread))
      throw new InputError(
        `cloud.spread.${String(key)} would replace that axis of the grid; give normal, or uniform with one half-width`,
      );
  }
  const draw = drawerOf(cloud, seed, probes);
  const member = (index: number): Member => {
    const cell = cells.member(Math.floor(index / cloud.count));
    return draw(cell, index % cloud.count, cell.id);
  };
  const drawn = {
    ...cells,
    probes: probes.map((probe, k) => draw(probe, k % cloud.count, probe.id)),
    feelsSunlight: cells.feelsSunlight || drawsArea(cloud),
  };
  return {
    ...drawn,
    draws: { count: cloud.count, ensemble: { ...drawn, count: cloud.count * cells.count, member, cell: undefined } },
  };
}

function checkSpread(key: SpreadKey, { uniform, log_uniform: logUniform }: Spread): void {
  const ends = logUniform ?? (Array.isArray(uniform) ? uniform : undefined);
  if (!ends) return;
  if (VECTOR_KEYS.includes(key))
    throw new InputError('a vector spreads about its value; give normal, or uniform with one half-width');
  if (ends[0] > ends[1] || (logUniform && ends[0] <= 0))
    throw new InputError(`the ends must rise${logUniform ? ' and be above 0' : ''}, not ${shown(ends)}`);
  for (const end of ends) validated(ObjectSchema, { [key]: end });
}

/** A member with its state drawn. */
function scattered(
  member: Member,
  spreads: [SpreadKey, Spread][],
  scatter: (state: State) => State[],
  random: () => number,
): Member {
  const { state } = member;
  const [position, velocity] = VECTOR_KEYS.map((name) => {
    const spread = spreads.find(([key]) => key === name)?.[1];
    return (spread ? range(3).map(() => drawFrom(spread, 0, random)) : [0, 0, 0]) as Vector;
  });
  const sizes = range(6).map(() => normalFrom(random));
  const drawn = (centre: State): State =>
    scatter(centre).reduce(
      (sum, offset, k) => displaced(sum, sizes[k], offset),
      displaced(centre, 1, stateFromKm(position, velocity)),
    );
  return { ...member, state: state && ((rotation) => drawn(state(rotation))) };
}
