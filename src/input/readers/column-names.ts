// The names and units under which people tabulate orbits.
import { AU_KM, DEGREE, EARTH_RADIUS_KM, YEAR_DAYS } from '../../basics/constants.js';

export type Dimension = 'length' | 'angle' | 'speed' | 'mass' | 'area' | 'area over mass' | 'time' | 'time scale' | 'none';
export interface Unit {
  name: string;
  dimension: Dimension;
  /** To the unit of our own keys. */
  convert: (value: number) => number;
}

const scaled = (name: string, dimension: Dimension, factor: number): Unit => ({
  name,
  dimension,
  convert: (value) => value * factor,
});
const labelled = (name: string): Unit => scaled(name, 'time scale', 1);

/** By their spellings in lower case, with no spaces, and with / for "per". */
const UNITS: [RegExp, Unit][] = [
  [/^(km|kilomet(er|re)s?)$/, scaled('km', 'length', 1)],
  [/^(m|met(er|re)s?)$/, scaled('m', 'length', 1e-3)],
  [/^(re|er|earthradii)$/, scaled('Earth radii', 'length', EARTH_RADIUS_KM)],
  [/^au$/, scaled('au', 'length', AU_KM)],
  [/^(nmi|nm)$/, scaled('nautical miles', 'length', 1.852)],
  [/^(mi|miles)$/, scaled('miles', 'length', 1.609344)],
  [/^(deg|degs|degrees?|°)$/, scaled('degrees', 'angle', 1)],
  [/^(rad|radians?)$/, scaled('radians', 'angle', 1 / DEGREE)],
  [/^(km\/?s|km\/sec|kms-1|kmps|kps)$/, scaled('km/s', 'speed', 1)],
  [/^(m\/?s|m\/sec|ms-1|mps)$/, scaled('m/s', 'speed', 1e-3)],
  [/^km\/(d|day)$/, scaled('km/day', 'speed', 1 / 86400)],
  [/^au\/(d|day)$/, scaled('au/day', 'speed', AU_KM / 86400)],
  [/^(kg|kilograms?)$/, scaled('kg', 'mass', 1)],
  [/^(g|grams?)$/, scaled('g', 'mass', 1e-3)],
  [/^(t|tonnes?)$/, scaled('tonnes', 'mass', 1e3)],
  [/^lbs?$/, scaled('pounds', 'mass', 0.45359237)],
  [/^(m2|sqm)$/, scaled('m²', 'area', 1)],
  [/^cm2$/, scaled('cm²', 'area', 1e-4)],
  [/^cm$/, scaled('cm', 'length', 1e-5)],
  [/^(m2\/?kg|m2kg-1)$/, scaled('m²/kg', 'area over mass', 1)],
  [/^(cm2\/?g|cm2g-1)$/, scaled('cm²/g', 'area over mass', 0.1)],
  [/^(kg\/?m2|kgm-2)$/, { name: 'kg/m²', dimension: 'area over mass', convert: (value) => 1 / value }],
  [/^(s|sec|seconds)$/, scaled('s', 'time', 1)],
  [/^(min|mins|minutes)$/, scaled('minutes', 'time', 60)],
  [/^(h|hr|hours)$/, scaled('hours', 'time', 3600)],
  [/^(d|days)$/, scaled('days', 'time', 86400)],
  [/^(y|yrs?|years?)$/, scaled('years', 'time', YEAR_DAYS * 86400)],
  [/^(utc?|utcg|gmt|iso|iso8601)$/, labelled('UTC')],
  ...['TT', 'TAI', 'TDB', 'GPS', 'JD', 'MJD'].map((name): [RegExp, Unit] => [new RegExp(`^${name}$`, 'i'), labelled(name)]),
  [/^(-|1|none|unitless|dimensionless)?$/, scaled('', 'none', 1)],
];

export function unitNamed(text: string): Unit | undefined {
  const plain = text
    .toLowerCase()
    .replace(/[\s_]per[\s_]/, '/')
    .replace('²', '2')
    .replace(/[\s_^*]|\.$/g, '');
  return UNITS.find(([spelling]) => spelling.test(plain))?.[1];
}

/** A number as people type it, like 550km or 10:30, in the unit `wanted`. Undefined if it is no such quantity. */
export function quantityIn(wanted: string, text: string): number | undefined {
  const clock = wanted === 'h' && /^(\d\d?):([0-5]\d)(?::([0-5]\d))?$/.exec(text);
  if (clock) return Number(clock[1]) + Number(clock[2]) / 60 + Number(clock.at(3) ?? 0) / 3600;
  const [, digits = '', name = ''] = /^\s*([+-]?[\d.]+(?:e[+-]?\d+)?)\s*(\D.*)?$/i.exec(text) ?? [];
  const [unit, target] = [unitNamed(name || wanted), unitNamed(wanted)];
  if (digits === '' || !unit || unit.dimension !== target?.dimension) return undefined;
  const value = unit === target ? Number(digits) : unit.convert(Number(digits)) / target.convert(1);
  return Number.isFinite(value) ? value : undefined;
}

export interface Quantity {
  /** One of an object's keys, a part of one, or what object-record.ts turns into one. */
  key: string;
  /** Its names in lower case, with only their letters and digits. */
  names: RegExp;
  dimension: Dimension | 'text';
  /** What it is taken in where no unit is given. Without one, a quantity with a dimension must state its unit. */
  usualUnit?: string;
  /** Names that mean it only if no other column does. */
  fallbacks?: RegExp;
}

export const CATALOGUE_NUMBER =
  'norad(cat)?(id|no|num|number)?|satcat|(sat|satellite|object|obj)(no|num|number)|cat(alog|alogue)?(id|no|num|number)';
const PERIGEE = '(perigee|periapsis|pericent(er|re)|peri|per|perig)';
const APOGEE = '(apogee|apoapsis|apocent(er|re)|apo)';
const HEIGHT = '(height|altitude|alt|h)';
const whole = (...patterns: string[]): RegExp => new RegExp(`^(${patterns.join('|')})$`);
const text = (key: string, names: string, fallbacks?: string): Quantity => ({
  key,
  names: whole(names),
  dimension: 'text',
  fallbacks: fallbacks ? whole(fallbacks) : undefined,
});
const measure =
  (dimension: Dimension, usualUnit?: string) =>
  (key: string, ...names: string[]): Quantity => ({ key, names: whole(...names), dimension, usualUnit });
const length = measure('length', 'km');
const angle = measure('angle', 'deg');
const speed = measure('speed', 'km/s');
const plain = measure('none', '');

export const QUANTITIES: Quantity[] = [
  text('id', 'id', `${CATALOGUE_NUMBER}|(sat|satellite|object|obj)id|cospar(id)?`),
  text('name', 'name', '(object|sat|satellite)(name)?|tleline0|line0|label'),
  text('epoch', 'epoch', 'epoch(date|time)|date|datetime|timestamp|time|utc|t0|jd|mjd|juliandate|calendardate'),
  text('time_scale', 'time(scale|sys|system)', 'scale'),
  text('clock', 'timeofday', 'time|utc'),
  text('kind', 'kind', 'type|object(type|class)'),
  text('launch_date', 'launchdate|dateoflaunch', 'launched'),
  text('decay_date', 'decaydate|dateofdecay'),
  text('elements', 'elements'),
  text('resonance', 'resonance'),
  text('frame', '(ref|reference|coord|coordinate)?frame|(ref|reference|coord|coordinate)(sys|system)'),
  text('centre', 'cent(er|re)(name|body)?|centralbody'),
  text('tle_line1', 'tle(line)?1|line1'),
  text('tle_line2', 'tle(line)?2|line2'),
  text('tle', 'tle'),
  text('position_km', 'positionkm'),
  text('velocity_km_s', 'velocitykms'),
  length('a_km', 'a|sma|semimajor(axis)?|semiaxis'),
  plain('e', 'e|ec|ecc|ecco|eccen|eccentricity'),
  length('perigee_height_km', `${PERIGEE}${HEIGHT}?`, `${HEIGHT}(of)?(${PERIGEE}|p)`),
  length('apogee_height_km', `${APOGEE}${HEIGHT}?`, `${HEIGHT}(of)?(${APOGEE}|a)`),
  length('perigee_radius_km', `${PERIGEE}(radius|distance)`, `(r|radius)(of)?(${PERIGEE}|p)`, 'qr|radper'),
  length('apogee_radius_km', `${APOGEE}(radius|distance)`, `(r|radius)(of)?(${APOGEE}|a)`, 'ad|radapo'),
  length('height_km', `(mean|orbit|orbital)?${HEIGHT}`),
  measure('time')('period_s', '(orbit|orbital)?period'),
  measure('time', 'h')('local_time_h', 'localtime|ltan|mltan'),
  angle('i_deg', 'i|in|inc|incl|inclo|inclination'),
  {
    ...angle('raan_deg', 'raan|lan|om|node|nodeo', '(ra|rightascension|longitude|long)?(of)?(the)?asc(ending)?node'),
    fallbacks: /^omega$/,
  },
  { ...angle('argp_deg', 'argp|argpo|aop|w|ω', `arg(ument)?(of)?${PERIGEE}`), fallbacks: /^(omega|perigee)$/ },
  { ...angle('mean_anomaly_deg', 'ma|m0|mo|meananom(aly)?'), fallbacks: /^m$/ },
  plain('e_cos_argp', 'ecosargp'),
  plain('e_sin_argp', 'esinargp'),
  angle('i_cos_raan_deg', 'icosraan'),
  angle('i_sin_raan_deg', 'isinraan'),
  angle('true_anomaly_deg', 'ta|nu|ν|trueanom(aly)?'),
  angle('resonant_angle_deg', 'resonantangle'),
  ...['x', 'y', 'z'].flatMap((axis) => [
    length(`${axis}_km`, `(r|pos|position|positionkm)?${axis}`, `${axis}(pos|position)`),
    speed(`v${axis}_km_s`, `(v|vel|velocity|velocitykms)${axis}`, `${axis}(dot|vel|velocity)`),
  ]),
  { ...measure('mass', 'kg')('mass_kg', 'mass'), fallbacks: /^(m|drymass|totalmass|weight)$/ },
  {
    ...measure('area', 'm2')('area_m2', '(mean|average|avg)?(area|crosssection(al)?(area)?)|xsect(avg)?'),
    fallbacks: /^(a|dragarea)$/,
  },
  measure('area over mass', 'm2/kg')('amr', 'amr|am|a2m|area(to|over)?mass(ratio)?'),
  measure('area over mass')('ballistic_m2_kg', 'ballistic(coeff|coefficient)?|bc'),
  plain('cr', 'cr|reflectivity(coeff|coefficient)?|(srp|radiation)(coeff|coefficient)'),
  plain('cd', 'cd|drag(coeff|coefficient)'),
  measure('length', 'm')('diameter_m', 'diameter'),
  plain('count', 'count|quantity|(number|num|no)(of)?(objects|satellites|sats)'),
];

/** The names of columns that are not understood, and may not be left out. */
export const PART_OF_AN_ORBIT =
  /anom|semi|axis|eccent|incl|perig|apog|apsis|node|raan|^arg|omega|theta|longitude|^lon|^lat(itude)?$|veloc|position|period|epoch|altitude|height|^[fmuθλ]$/;
