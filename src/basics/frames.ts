import { AstroTime, DeltaT_EspenakMeeus, e_tilt, Rotation_EQJ_EQD } from 'astronomy-engine';
import { DEGREE, OBLIQUITY, TAU, YEAR_DAYS } from './constants.js';
import type { State } from './elements.js';
import { aboutX, aboutZ, add, apply, applyTransposed, cross, type Matrix, type Vector } from './vector.js';

const ARCSECOND = DEGREE / 3600;
const TURNS_PER_DAY = 1.0027378119113546;

/** TT - UT1 in seconds on each 1 January from 1973, as observed by the IERS. The last value holds from then on. */
const FIRST_OBSERVED_YEAR = 1973;
// prettier-ignore
const OBSERVED_DELTA_T = [
  43.37, 44.48, 45.48, 46.46, 47.52, 48.53, 49.59, 50.54, 51.38, 52.17, 52.96, 53.79, 54.34, 54.87, 55.32, 55.82, 56.30, 56.86,
  57.57, 58.31, 59.12, 59.98, 60.79, 61.63, 62.30, 62.97, 63.47, 63.83, 64.09, 64.30, 64.47, 64.57, 64.69, 64.85, 65.15, 65.46,
  65.78, 66.07, 66.32, 66.60, 66.91, 67.28, 67.64, 68.10, 68.59, 68.97, 69.22, 69.36, 69.36, 69.29, 69.20, 69.18, 69.14, 69.11,
];

/** TT - UT1, in seconds. */
export function deltaT(day: number): number {
  const years = Math.min(2000 - FIRST_OBSERVED_YEAR + day / YEAR_DAYS, OBSERVED_DELTA_T.length - 1);
  if (years < 0) return DeltaT_EspenakMeeus(day);
  const year = Math.min(Math.floor(years), OBSERVED_DELTA_T.length - 2);
  return OBSERVED_DELTA_T[year] + (years - year) * (OBSERVED_DELTA_T[year + 1] - OBSERVED_DELTA_T[year]);
}

/** The Earth rotation angle in turns, not wrapped (IERS Conventions 2010, eq. 5.15). */
export const rotationTurns = (ut1Day: number): number => 0.779057273264 + TURNS_PER_DAY * ut1Day;
/** Its inverse. */
export const dayOfRotation = (turns: number): number => (turns - rotationTurns(0)) / TURNS_PER_DAY;
export const realRotationTurns = (day: number): number => rotationTurns(day - deltaT(day) / 86400);

/**
 * A day of TT as Astronomy Engine takes it. Its own conversion waits for a tolerance below one ulp, and so may never
 * return. Its series for the bodies, for precession and for nutation read only `tt`.
 */
export const astroTimeOf = (day: number): AstroTime => Object.assign(new AstroTime(day), { tt: day });

/** The rotation from GCRF to the true equator and equinox of date. */
function trueOfDate(day: number): Matrix {
  const { rot } = Rotation_EQJ_EQD(astroTimeOf(day));
  const row = (i: number): Vector => [rot[0][i], rot[1][i], rot[2][i]];
  return [row(0), row(1), row(2)];
}

/** The rotation from GCRF to the equator of date, with the origin from which the rotation angle counts. */
export function intermediateFrame(day: number): Matrix {
  const pole = trueOfDate(day)[2];
  const [x, y, z] = pole;
  const centuries = day / 36525;
  const locator = -0.5 * x * y + (3808.65 * centuries - 72574.11 * centuries ** 3) * 1e-6 * ARCSECOND;
  const k = 1 / (1 + z);
  const tilted: Matrix = [[1 - k * x * x, -k * x * y, -x], [-k * x * y, 1 - k * y * y, -y], pole];
  const origin = applyTransposed(tilted, aboutZ([1, 0, 0], -locator));
  return [origin, cross(pole, origin), pole];
}

function turned({ position, velocity }: State, frame: Matrix, angle: number): State {
  return { position: applyTransposed(frame, aboutZ(position, angle)), velocity: applyTransposed(frame, aboutZ(velocity, angle)) };
}

/** Converters of a state to GCRF, by the name of its frame. Polar motion, some 10 m at the surface, is left out. */
export const FRAMES = {
  GCRF: (state: State): State => state,
  ECLIPTIC: ({ position, velocity }: State): State => ({
    position: aboutX(position, OBLIQUITY),
    velocity: aboutX(velocity, OBLIQUITY),
  }),
  TOD: (state: State, day: number): State => turned(state, trueOfDate(day), 0),
  TEME: (state: State, day: number): State => {
    const { dpsi, mobl } = e_tilt(astroTimeOf(day));
    return turned(state, trueOfDate(day), dpsi * ARCSECOND * Math.cos(mobl * DEGREE));
  },
  ITRF: ({ position, velocity }: State, day: number): State => {
    // The Earth turns by one radian in a TU, to a part in 10^7.
    const inertial = { position, velocity: add(velocity, cross([0, 0, 1], position)) };
    return turned(inertial, intermediateFrame(day), TAU * realRotationTurns(day));
  },
};

/** The frames in which a scenario may have its elements, each with the words that name it. */
export const ELEMENT_FRAMES = {
  gcrf: 'GCRF',
  'equator-of-date': 'the true equator and equinox of date',
  ecliptic: 'the ecliptic and equinox of J2000',
};
export type ElementFrame = keyof typeof ELEMENT_FRAMES;

/** Only the real sky has precession. In the others the equator of date stays that of GCRF. */
export const frameOf = ({ frame = 'gcrf', forces }: { frame?: ElementFrame; forces: { sky: string } }): ElementFrame =>
  frame === 'equator-of-date' && forces.sky !== 'real' ? 'gcrf' : frame;

interface FrameAxes {
  /** The rotation from GCRF. Absent for GCRF itself. */
  axes?: Matrix;
  /** In radians: the right ascension of the origin from which the Earth's rotation angle counts. */
  origin: number;
}

const ECLIPTIC_AXES: Matrix = [[1, 0, 0], aboutX([0, 1, 0], OBLIQUITY), aboutX([0, 0, 1], OBLIQUITY)];
let latest = { day: NaN, axes: ECLIPTIC_AXES, origin: 0 };

export function frameAxesAt(frame: ElementFrame | undefined, day: number): FrameAxes {
  if (frame !== 'equator-of-date') return { axes: frame === 'ecliptic' ? ECLIPTIC_AXES : undefined, origin: 0 };
  if (day === latest.day) return latest;
  const axes = trueOfDate(day);
  const [x, y] = apply(axes, intermediateFrame(day)[0]);
  latest = { day, axes, origin: Math.atan2(y, x) };
  return latest;
}
