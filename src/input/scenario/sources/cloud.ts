import { DEGREE, EARTH_RADIUS_KM } from '../../../basics/constants.js';
import { displaced, type State, stateFromKm, trueAnomalyAt } from '../../../basics/elements.js';
import { at, counted, InputError, shown } from '../../../basics/errors.js';
import { range } from '../../../basics/linear.js';
import { normalFrom, randomStream } from '../../../basics/random.js';
import { elementRow, stateRow } from '../../../basics/rows.js';
import { validated } from '../../../basics/validation.js';
import type { Vector } from '../../../basics/vector.js';
import { parseResonance } from '../../../models/theory/resonance.js';
import { scatterOf } from '../../objects/covariance.js';
import { memberOf } from '../../objects/member-keys.js';
import type { Member } from '../../objects/member.js';
import { ANOMALY_KEYS, ELEMENT_KEYS, type NumericKey, type ObjectKeys, ObjectSchema } from '../../objects/object-schema.js';
import { amrOf, checkSurface, DRAG_COEFFICIENT, overriddenSurface, surfaceKeysOf, surfaceOf } from '../../objects/surface.js';
import { LIMITS } from '../schema.js';
import type { Cloud, Spread, SpreadKey } from '../study-schema.js';
import { type Ensemble, listEnsemble } from './ensemble.js';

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

  const draw: Drawer = (parent, number, id) => {
    if (!parent.state) return { ...parent, id };
    const random = randomStream(seed, number, 1);
    const scatter = given ?? ((): State[] => ownScatters.get(parent.id) ?? []);
    let problem = '';
    for (let attempt = 0; attempt < MOST_DRAWS; attempt++) {
      try {
        return scattered({ ...varied(parent, spreads, random), id, parent }, spreads, scatter, random);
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

const isRelative = ({ normal, uniform }: Spread): boolean => normal !== undefined || typeof uniform === 'number';

export function drawFrom({ normal, uniform = 0, log_uniform: logUniform }: Spread, centre: number, random: () => number): number {
  if (normal !== undefined) return centre + normal * normalFrom(random);
  if (logUniform) return logUniform[0] * (logUniform[1] / logUniform[0]) ** random();
  return typeof uniform === 'number' ? centre + uniform * (2 * random() - 1) : uniform[0] + (uniform[1] - uniform[0]) * random();
}

/** A parent's elements, with its size and shape by heights or else by a and e. */
export function elementKeysOf({ elements, state, resonance }: Member, byHeights: boolean, isCircular = false): ObjectKeys {
  const [a_km, e, i_deg, raan_deg, argp_deg, mean_anomaly_deg] = elementRow(state ? stateRow(state(0)) : [NaN]);
  const { a_km: givenAxis = a_km, e: givenShape = e } = elements ?? {};
  const angles = elements
    ? {
        i_deg: elements.i_deg,
        raan_deg: elements.raan_deg,
        local_time_h: elements.local_time_h,
        elements: elements.elements,
        frame: elements.frame,
        argp_deg: elements.argp_deg,
        mean_anomaly_deg: elements.true_anomaly_deg === undefined ? elements.mean_anomaly_deg : mean_anomaly_deg,
        resonant_angle_deg: elements.resonant_angle_deg,
        resonance,
      }
    : { i_deg, raan_deg, argp_deg, mean_anomaly_deg, resonance };
  if (isCircular) return { ...angles, height_km: a_km - EARTH_RADIUS_KM };
  if (!byHeights) return { ...angles, a_km: givenAxis, e: givenShape };
  return { ...angles, perigee_height_km: a_km * (1 - e) - EARTH_RADIUS_KM, apogee_height_km: a_km * (1 + e) - EARTH_RADIUS_KM };
}

function trueAnomalyOf(parent: Member, { mean_anomaly_deg = 0, resonant_angle_deg }: ObjectKeys): number {
  if (resonant_angle_deg !== undefined) throw new InputError('true_anomaly_deg cannot spread about a resonant angle');
  return trueAnomalyAt(mean_anomaly_deg * DEGREE, elementKeysOf(parent, false).e ?? 0) / DEGREE;
}

/** The parent with its numeric keys drawn. */
function varied(parent: Member, spreads: [SpreadKey, Spread][], random: () => number): Member {
  const numeric = spreads.filter((entry): entry is [NumericKey, Spread] => !VECTOR_KEYS.includes(entry[0]));
  const moves = numeric.some(([key]) => (ELEMENT_KEYS as string[]).includes(key));
  const { name, epoch, cr = 1, cd = DRAG_COEFFICIENT } = parent;
  const centres: ObjectKeys = {
    ...surfaceKeysOf(parent),
    amr: amrOf(parent),
    cr,
    cd,
    ballistic_m2_kg: surfaceOf(parent).ballistic,
  };
  const keys: ObjectKeys = moves
    ? elementKeysOf(
        parent,
        numeric.some(([key]) => key.endsWith('_height_km')),
        numeric.some(([key]) => key === 'height_km'),
      )
    : {};
  for (const [named, spread] of numeric) {
    const isAlong = (ANOMALY_KEYS as readonly string[]).includes(named);
    // A shift of the mean anomaly shifts the resonant angle k times as far.
    const isShift = isAlong && named !== 'true_anomaly_deg' && isRelative(spread);
    const key = isShift ? (keys.resonant_angle_deg === undefined ? 'mean_anomaly_deg' : 'resonant_angle_deg') : named;
    if (key === 'true_anomaly_deg') centres[key] = trueAnomalyOf(parent, keys);
    const centre = keys[key] ?? centres[key] ?? 0;
    const drawn = drawFrom(spread, centre, random);
    const stretch = key === named ? 1 : parseResonance(parent.resonance).k ** (key === 'resonant_angle_deg' ? 1 : -1);
    const value = stretch === 1 ? drawn : centre + stretch * (drawn - centre);
    if (!ObjectSchema.shape[key].safeParse(value).success) throw new InputError(`${key} cannot be ${value}`);
    if (isAlong) for (const other of ANOMALY_KEYS) keys[other] = undefined;
    keys[key] = value;
  }
  const surface = overriddenSurface(parent, keys);
  if (keys.mass_kg !== undefined && surface.area_m2 !== undefined) surface.amr = undefined;
  checkSurface(surface);
  const state = moves ? memberOf({ ...keys, ...surface }, parent.id, () => undefined).state : parent.state;
  const ballistic_source = surface.ballistic_m2_kg === undefined ? undefined : parent.ballistic_source;
  const unfitted = parent.unfitted && {
    amr: keys.amr ?? parent.unfitted.amr,
    hasDrag: keys.ballistic_m2_kg !== undefined || parent.unfitted.hasDrag,
  };
  const { isMean, resonance, ballistic_sigma, manoeuvres, xParameter, yParameter } = parent;
  const isOfDate = parent.isOfDate ?? keys.local_time_h !== undefined;
  return {
    ...surface,
    id: parent.id,
    name,
    epoch,
    state,
    isMean,
    isOfDate,
    resonance,
    ballistic_source,
    ballistic_sigma,
    manoeuvres,
    unfitted,
    xParameter,
    yParameter,
  };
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
