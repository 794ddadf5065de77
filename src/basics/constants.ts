/** Inside the engine lengths are in DU and times in TU, so that the Earth's gravitational parameter is 1. */

export const TAU = 2 * Math.PI;
export const DEGREE = Math.PI / 180;

export const MU_KM3_S2 = 398600.4415;
export const TU_SECONDS = 86164.09 / TAU;
export const DU_KM = Math.cbrt(MU_KM3_S2 * TU_SECONDS ** 2);
export const SPEED_KM_S = DU_KM / TU_SECONDS;

export const DAY = 86400 / TU_SECONDS;
export const YEAR_DAYS = 365.25;
export const YEAR = YEAR_DAYS * DAY;

export const EARTH_RADIUS_KM = 6378.1363;
export const EARTH_RADIUS = EARTH_RADIUS_KM / DU_KM;
export const FLATTENING = 1 / 298.257223563;
export const J2 = 1.08263e-3;
/** Of the ecliptic of J2000. */
export const OBLIQUITY = 23.4392911 * DEGREE;
export const AU_KM = 149597870.7;
export const AU = AU_KM / DU_KM;
export const SUN_RADIUS = 696000 / DU_KM;
export const MOON_DISTANCE = 384400 / DU_KM;
export const MOON_RADIUS = 1737.4 / DU_KM;
export const GM_SUN = 1.32712440018e11 / MU_KM3_S2;
export const GM_MOON = 4902.800066 / MU_KM3_S2;

/** The push of sunlight, 4.56e-6 N/m² at 1 AU, on 1 m²/kg at a distance of 1 DU from the Sun. */
export const RADIATION_PER_AMR = ((4.56e-9 * TU_SECONDS ** 2) / DU_KM) * AU ** 2;

export const REENTRY_RADIUS = (EARTH_RADIUS_KM + 120) / DU_KM;
/** An object has escaped once it leaves the Earth's Hill sphere, or its orbit is too wide to last within it. */
export const ESCAPE_RADIUS = 1.5e6 / DU_KM;
export const ESCAPE_AXIS = 9e5 / DU_KM;
/** Nearer the Moon than this, an orbit's energy is still changing, so its width is not judged. */
export const FLYBY_RANGE = 1.5e5 / DU_KM;

/** The protected regions (IADC): below 2,000 km, and 35,786 ± 200 km within 15° of latitude. */
export const RING_HEIGHT_KM = 35786;
export const RING_REACH_KM = 200;
export const LOW_REGION = (EARTH_RADIUS_KM + 2000) / DU_KM;
export const RING_INNER = (EARTH_RADIUS_KM + RING_HEIGHT_KM - RING_REACH_KM) / DU_KM;
export const RING_OUTER = (EARTH_RADIUS_KM + RING_HEIGHT_KM + RING_REACH_KM) / DU_KM;
export const RING_SINE = Math.sin(15 * DEGREE);
