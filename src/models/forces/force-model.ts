import { AU, FLYBY_RANGE, GM_MOON, GM_SUN, MOON_DISTANCE } from '../../basics/constants.js';
import { norm, subtract, type Vector } from '../../basics/vector.js';
import type { Atmosphere } from '../atmosphere/atmosphere.js';
import type { Ephemeris } from '../ephemeris/ephemeris.js';
import type { Planet } from '../ephemeris/planets.js';
import type { GravityField } from '../gravity/field.js';
import type { InputName, Operation, Term } from './formula.js';

export const SHADOWS = ['none', 'cylindrical', 'conical', 'montenbruck-gill'] as const;

/** The sum of the user's formulas. */
export interface CustomForce {
  /** In m/s² and GCRF. */
  acceleration: Term[];
  uses: Set<InputName | Operation>;
  /** The span of the run. */
  days: number;
  /** In TU: the longest step that follows its changes in time. */
  longestStep: number;
}

/** The forces that all objects of a run share. */
export interface ForceModel {
  field: GravityField;
  sunGravity: boolean;
  moonGravity: boolean;
  /** Over the Earth's, where another body stands in for the Moon. */
  moonMass?: number;
  planets?: Planet[];
  /** Whether any object feels sunlight. */
  radiation: boolean;
  shadow: (typeof SHADOWS)[number];
  /** The δ of Hubaux eq. 3.26. */
  shadowSharpness: number;
  /** Whether the light is looked up at each kick, in place of taking each eclipse as a whole. */
  sampledShadow?: boolean;
  atmosphere?: Atmosphere;
  custom?: CustomForce;
  /** Where every orbit ends, if the user has said so. */
  reentryRadius?: number;
  ephemeris: Ephemeris;
  /** The keys of [forces], for those forces that need no more set-up than that. */
  keys?: object;
}

/** How an object meets light and air. */
export interface Surface {
  /** The acceleration by sunlight at 1 DU from the Sun. */
  radiation: number;
  /** Cd A / m, in m²/kg. */
  ballistic: number;
  /** Which of the atmosphere's solar draws it meets. */
  solarDraw?: number;
  /** What a user's formula may read: the area over the mass, and the parameters that are the axes of a map. */
  amr?: number;
  xParameter?: number;
  yParameter?: number;
}

/** Near the Moon, an osculating orbit about the Earth says nothing of the orbit before or after. */
export const isInFlyby = (model: ForceModel, position: Vector, day: number): boolean =>
  hasMoonSurface(model) &&
  norm(position) > MOON_DISTANCE - 1.5 * FLYBY_RANGE &&
  norm(subtract(position, model.ephemeris.moon(day))) < FLYBY_RANGE;

/** Whether the Moon itself acts, and not a body that stands in for it. */
export const hasMoonSurface = ({ moonGravity, moonMass }: ForceModel): boolean => moonGravity && moonMass === undefined;

const MOON_TIDE = GM_MOON / MOON_DISTANCE ** 3;
const SUN_TIDE = GM_SUN / AU ** 3;

export const tidalStrengthOf = ({ moonGravity, sunGravity }: ForceModel): number =>
  (moonGravity ? MOON_TIDE : 0) + (sunGravity ? SUN_TIDE : 0);
