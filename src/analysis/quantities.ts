// The quantities of a history, by name.
import { DEGREE, EARTH_RADIUS_KM, YEAR_DAYS } from '../basics/constants.js';
import { localFrame } from '../basics/elements.js';
import { InputError, shown } from '../basics/errors.js';
import { remembered } from '../basics/remembered.js';
import { ELEMENT_COLUMNS, STATE_COLUMNS } from '../basics/rows.js';
import { apply, type Vector } from '../basics/vector.js';
import { VECTORS } from '../input/objects/element-keys.js';
import { builtInSkyOf } from '../input/scenario/forces.js';
import { epochOfCell } from '../input/scenario/sources/ensemble.js';
import { velocityOfBody } from '../models/ephemeris/ephemeris.js';
import { PHASE_COLUMNS } from '../result/columns.js';
import { SAMPLED_INDICATORS } from '../result/result.js';
import type { Result } from './result.js';
import type { TrackPoint } from './track.js';

type Quantities = Record<string, (point: TrackPoint) => number>;

const own = (names: readonly string[]): Quantities =>
  Object.fromEntries(names.map((name) => [name, (point) => Reflect.get(point, name) as number]));
const ofState = (names: readonly string[]): Quantities =>
  Object.fromEntries(names.map((name, k) => [name, ({ position_km, velocity_km_s }) => [...position_km, ...velocity_km_s][k]]));

export const vectorsOf = ({
  e,
  argp_deg,
  i_deg,
  raan_deg,
}: TrackPoint): Record<(typeof VECTORS)[number]['parts'][number], number> => ({
  e_cos_argp: e * Math.cos(argp_deg * DEGREE),
  e_sin_argp: e * Math.sin(argp_deg * DEGREE),
  i_cos_raan_deg: i_deg * Math.cos(raan_deg * DEGREE),
  i_sin_raan_deg: i_deg * Math.sin(raan_deg * DEGREE),
});

const OF_SYSTEMS = { ...own(['years', ...SAMPLED_INDICATORS]), ...ofState(PHASE_COLUMNS) };
const OF_ORBITS: Quantities = {
  ...own(['years', ...ELEMENT_COLUMNS, 'resonant_angle_deg', ...SAMPLED_INDICATORS]),
  ...Object.fromEntries(
    VECTORS.flatMap(({ parts }) => parts.map((name) => [name, (point: TrackPoint) => vectorsOf(point)[name]])),
  ),
  perigee_height_km: ({ a_km, e }) => a_km * (1 - e) - EARTH_RADIUS_KM,
  apogee_height_km: ({ a_km, e }) => a_km * (1 + e) - EARTH_RADIUS_KM,
  ...ofState(STATE_COLUMNS),
};

/** Angles run on past a whole turn if `unwraps` is set. */
export function valuesAlong(track: TrackPoint[], name: string, isModelSystem = false, unwraps = false): number[] {
  const known = isModelSystem ? OF_SYSTEMS : OF_ORBITS;
  if (!Object.hasOwn(known, name))
    throw new InputError(`a history has no quantity ${shown(name)}; it has ${Object.keys(known).join(', ')}`);
  const values = track.map(known[name]);
  if (values.some(Number.isNaN)) throw new InputError(`this history has no ${name}, which needs its indicator in the run`);
  if (unwraps && /^(raan|argp|mean_anomaly|resonant_angle)_deg$/.test(name))
    for (let k = 1; k < values.length; k++) values[k] -= 360 * Math.round((values[k] - values[k - 1]) / 360);
  return values;
}

/** From the Earth: towards the Moon, along its motion, and along the pole of its orbit. */
export const SYNODIC_QUANTITIES = ['x_synodic_km', 'y_synodic_km', 'z_synodic_km'];

/** Gives those of a point of object i. */
export function synodicPositionsIn({ scenario, epoch, grid }: Result): (point: TrackPoint, i: number) => Vector {
  const sky = builtInSkyOf(scenario.forces, epoch);
  const axesAt = remembered((day) => localFrame({ position: sky.moon(day), velocity: velocityOfBody(sky, 'moon', day) }));
  return ({ years, position_km }, i) => apply(axesAt((epochOfCell(grid, i) ?? epoch) + years * YEAR_DAYS), position_km);
}
