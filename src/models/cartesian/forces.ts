import { DU_KM, EARTH_RADIUS, FLATTENING, GM_MOON, GM_SUN, TAU } from '../../basics/constants.js';
import type { State } from '../../basics/elements.js';
import {
  aboutZ,
  add,
  addScaled,
  apply,
  applyTransposed,
  cross,
  dot,
  norm,
  subtract,
  unit,
  type Vector,
} from '../../basics/vector.js';
import { type Atmosphere, densityAt } from '../atmosphere/atmosphere.js';
import { localTermsOf } from '../atmosphere/thermosphere.js';
import { velocityOfBody } from '../ephemeris/ephemeris.js';
import { planetMass, planetPosition } from '../ephemeris/planets.js';
import { customAcceleration } from '../forces/custom.js';
import type { ForceModel, Surface } from '../forces/force-model.js';
import { fieldAttraction, tide, withPointMass } from './gravity.js';
import { conicalLight, discLight, shadowDepth } from './shadow.js';

/** The whole acceleration, written straight from the model's definition and with no tables. `days` count from the run's epoch. */
export function accelerationOf(model: ForceModel, surface: Surface, state: State, day: number, days = 0): Vector {
  const { position } = state;
  const { ephemeris, field, atmosphere } = model;
  const equator = ephemeris.equator?.(day);
  let sum: Vector = [0, 0, 0];
  if (field.degree >= 2) {
    const angle = TAU * (ephemeris.rotation(day) % 1);
    sum = aboutZ(fieldAttraction(field, aboutZ(equator ? apply(equator, position) : position, -angle)).acceleration, angle);
    if (equator) sum = applyTransposed(equator, sum);
  }
  if (model.moonGravity) sum = add(sum, tide(model.moonMass ?? GM_MOON, ephemeris.moon(day), position));
  for (const planet of model.planets ?? []) sum = add(sum, tide(planetMass(planet), planetPosition(planet, day), position));
  if (model.sunGravity || surface.radiation > 0) {
    const sun = ephemeris.sun(day);
    const away = subtract(position, sun);
    if (model.sunGravity) sum = add(sum, tide(GM_SUN, sun, position));
    sum = addScaled(sum, (surface.radiation * lightAt(model, position, sun)) / norm(away) ** 3, away);
  }
  if (atmosphere) {
    const pole = equator?.[2] ?? [0, 0, 1];
    const wind = addScaled(state.velocity, atmosphere.rotating ? -1 : 0, cross(pole, position));
    const localTerms = localTermsOf(unit(position), pole, unit(ephemeris.sun(day)));
    const density = densityAt(atmosphere, heightIn(atmosphere, position, pole), day, localTerms);
    sum = addScaled(sum, -500 * DU_KM * density * surface.ballistic * norm(wind), wind);
  }
  if (model.custom) {
    const sun = ephemeris.sun(day);
    const sunVelocity = model.custom.uses.has('sun_velocity_km_s') ? velocityOfBody(ephemeris, 'sun', day) : sun;
    const inputs = {
      ...state,
      sun,
      sunVelocity,
      sunlight: lightAt(model, position, sun),
      moon: ephemeris.moon(day),
      days,
      surface,
    };
    sum = add(sum, customAcceleration(model.custom.acceleration, inputs));
  }
  return withPointMass(position, sum);
}

/** The share of sunlight that reaches a place. */
export function lightAt(
  { shadow, shadowSharpness }: Pick<ForceModel, 'shadow' | 'shadowSharpness'>,
  position: Vector,
  sun: Vector,
): number {
  if (shadow === 'none') return 1;
  if (shadow === 'montenbruck-gill') return discLight(position, sun);
  return shadow === 'conical' ? conicalLight(position, sun, shadowSharpness) : Number(shadowDepth(position, sun) > 0);
}

function heightIn(atmosphere: Atmosphere, position: Vector, pole: Vector): number {
  const flattening = atmosphere.kind === 'exponential' ? 0 : FLATTENING;
  return norm(position) - EARTH_RADIUS * (1 - (flattening * dot(pole, position) ** 2) / dot(position, position));
}
