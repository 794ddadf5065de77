import { fromAxes, type State } from '../../basics/elements.js';
import type { MeanOrbit } from '../../models/atmosphere/decay.js';
import type { Ephemeris } from '../../models/ephemeris/ephemeris.js';
import type { ObjectKeys, SurfaceKeys } from './object-schema.js';

/** What one element set says of an orbit. */
export interface TrackedOrbit extends MeanOrbit {
  /** How fast a was seen to fall, in DU per TU. */
  decayRate: number;
  bStar: number;
}

export const BALLISTIC_SOURCES = ['given', 'history', 'decay-rate', 'size', 'assumed'] as const;
export type BallisticSource = (typeof BALLISTIC_SOURCES)[number];

/** An object as it was given. */
export interface Member extends SurfaceKeys {
  id: string;
  name?: string;
  /** The international designator. */
  designator?: string;
  /** The dates of its launch and of its re-entry, in days, if a file gave them. */
  launchDay?: number;
  decayDay?: number;
  /** The time since an invented object's launch. */
  ageYears?: number;
  /** Those of its keys that nothing gave, and a rule has filled in. */
  assumed?: ('kind' | 'mass_kg' | 'diameter_m')[];
  /** In days. Without one, the object is at the run's epoch. */
  epoch?: number;
  /** In GCRF. It takes the Earth's rotation angle in turns, from which a resonant angle counts. An invalid object has none. */
  state?: (rotation: number) => State;
  /** Whether that state is the one of its mean elements. */
  isMean?: boolean;
  /** Whether that state is in the equator of its epoch, in place of GCRF. */
  isOfDate?: boolean;
  /** The one in which its resonant angle counts, like "2:1". It stands if one was named, or such an angle given. */
  resonance?: string;
  /** Which of the atmosphere's solar draws it meets. */
  solarDraw?: number;
  /** Its place on the axes of a map, where they are parameters of a user's force. */
  xParameter?: number;
  yParameter?: number;
  /** The one around which it was drawn. */
  parent?: Member;
  /** The keys that it was made from, if they were elements. */
  elements?: ObjectKeys;
  /** Its element sets, oldest first, if it was given by any. */
  tracked?: TrackedOrbit[];
  /** If its surface was fitted or assumed: the amr that was given, and whether its B* is above zero. */
  unfitted?: { amr?: number; hasDrag: boolean };
  /** Left out, its ballistic coefficient is as given. */
  ballistic_source?: BallisticSource;
  /** The standard deviation of that coefficient's logarithm, unless it is given. */
  ballistic_sigma?: number;
  /** Whether its element sets show manoeuvres, or it may well be a working satellite. */
  manoeuvres?: 'seen' | 'likely';
  /** Offsets of its state whose squares add up to its covariance. */
  scatter?: () => State[];
  /** A fragment's speed from its parent. */
  delta_v_m_s?: number;
  /** A model system's fourth coordinate and momentum. */
  fourth?: [number, number];
  /** Why it is invalid. */
  problem?: string;
  /** Whether it is invalid only because its lengths seem to be in metres. */
  seemsInMetres?: boolean;
}

/** In GCRF, if the member is at `epoch`. */
export function stateOfMember({ state, isOfDate }: Member, epoch: number, ephemeris: Ephemeris): State | undefined {
  const given = state?.(ephemeris.rotation(epoch));
  return given && isOfDate ? fromAxes(given, ephemeris.equator?.(epoch)) : given;
}
