import { RADIATION_PER_AMR } from '../../basics/constants.js';
import { InputError } from '../../basics/errors.js';
import type { Surface } from '../../models/forces/force-model.js';
import { SURFACE_KEYS, type SurfaceKeys } from './object-schema.js';

export const DRAG_COEFFICIENT = 2.2;
/** Two ways of giving one value may differ by this share, as rounded figures do. */
const AGREEMENT = 0.01;

const areaOverMass = ({ area_m2, mass_kg }: SurfaceKeys): number | undefined =>
  area_m2 === undefined || mass_kg === undefined ? undefined : area_m2 / mass_kg;

export const amrOf = (keys: SurfaceKeys): number => keys.amr ?? areaOverMass(keys) ?? 0;

export const hasArea = (keys: SurfaceKeys): boolean => (keys.amr ?? keys.area_m2 ?? keys.ballistic_m2_kg) !== undefined;

export function surfaceOf(keys: SurfaceKeys & Pick<Surface, 'solarDraw' | 'xParameter' | 'yParameter'>): Surface {
  const { cr = 1, cd = DRAG_COEFFICIENT, ballistic_m2_kg } = keys;
  return {
    radiation: RADIATION_PER_AMR * amrOf(keys) * cr,
    ballistic: ballistic_m2_kg ?? cd * amrOf(keys),
    solarDraw: keys.solarDraw,
    amr: amrOf(keys),
    xParameter: keys.xParameter,
    yParameter: keys.yParameter,
  };
}

/** Those of an object's keys that describe its body, and have a value. */
export function surfaceKeysOf(keys: SurfaceKeys): SurfaceKeys {
  const given: SurfaceKeys = keys.kind ? { kind: keys.kind } : {};
  for (const key of SURFACE_KEYS) if (keys[key] !== undefined) given[key] = keys[key];
  return given;
}

/** Refuses keys that would be dropped, or that contradict each other. */
export function checkSurface(keys: SurfaceKeys): void {
  const { amr, area_m2, mass_kg, cd, ballistic_m2_kg } = keys;
  if (area_m2 !== undefined && mass_kg === undefined)
    throw new InputError(`mass_kg is missing, and without it area_m2 = ${area_m2} gives no drag and no radiation pressure`);
  const ratio = areaOverMass(keys);
  if (ratio === undefined && amr === undefined) return;
  if (ratio !== undefined && ratio > 1000)
    throw new InputError(`area_m2 over mass_kg must be at most 1000 m²/kg, not ${+ratio.toPrecision(6)}`);
  if (amr !== undefined && ratio !== undefined && Math.abs(amr - ratio) > AGREEMENT * ratio)
    throw new InputError(`amr is ${amr}, but area_m2 over mass_kg is ${+ratio.toPrecision(6)}; give one`);
  const product = cd === undefined ? undefined : cd * amrOf(keys);
  if (ballistic_m2_kg !== undefined && product !== undefined && Math.abs(ballistic_m2_kg - product) > AGREEMENT * product)
    throw new InputError(`ballistic_m2_kg is ${ballistic_m2_kg}, but cd times amr is ${+product.toPrecision(6)}; give one`);
}

/** Later keys over earlier ones. An area or an amr drops the earlier keys that it stands in for. */
export function overriddenSurface(earlier: SurfaceKeys, later: SurfaceKeys): SurfaceKeys {
  const kept = surfaceKeysOf(earlier);
  if (later.amr !== undefined) kept.area_m2 = undefined;
  if (later.area_m2 !== undefined) kept.amr = undefined;
  if (later.ballistic_m2_kg !== undefined) kept.cd = undefined;
  if (later.area_m2 !== undefined || later.cd !== undefined) kept.ballistic_m2_kg = undefined;
  return { ...kept, ...surfaceKeysOf(later) };
}

/** For the drag coefficient and the attitude of an object whose area is given. It is an assumption. */
const SIGMA_OF_GIVEN = 0.2;

/** The standard deviation of the logarithm of an object's ballistic coefficient. */
export const ballisticSigmaOf = (keys: SurfaceKeys & { ballistic_sigma?: number }): number =>
  keys.ballistic_sigma ?? (hasArea(keys) ? SIGMA_OF_GIVEN : NaN);
