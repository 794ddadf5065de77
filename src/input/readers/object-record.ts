// Turns one row of a table, or one JSON record, into an object.
import { EARTH_RADIUS_KM, MU_KM3_S2, TAU } from '../../basics/constants.js';
import { InputError, shown } from '../../basics/errors.js';
import { FRAMES } from '../../basics/frames.js';
import { validated } from '../../basics/validation.js';
import { memberOf } from '../objects/member-keys.js';
import type { Member } from '../objects/member.js';
import { ELEMENT_KEYS, ObjectSchema, SURFACE_KEYS } from '../objects/object-schema.js';
import { frameNamed } from './ccsds.js';
import { type Unit, unitNamed } from './column-names.js';
import type { Column } from './columns.js';
import type { CsvTable } from './csv-table.js';
import { datesOf } from './dates.js';
import type { Entry, Reading } from './entry.js';
import { kindNamed } from './kind.js';
import { isMissing, parseNumber } from './text.js';
import { withoutDecimals } from './tle.js';

/** A record's lengths or speeds seem to be in metres. */
export class MetresError extends InputError {}

type Values = Partial<Record<string, string | number>>;
type Keys = Record<string, unknown>;

/** The keys that say what an object is, and not where. */
export const PROPERTY_KEYS: string[] = ['kind', 'launch_date', 'decay_date', ...SURFACE_KEYS];

const VECTORS = { position_km: ['x_km', 'y_km', 'z_km'], velocity_km_s: ['vx_km_s', 'vy_km_s', 'vz_km_s'] };
const STATE_KEYS = Object.entries(VECTORS).flat(2);
const DERIVED_KEYS = ['perigee_radius_km', 'apogee_radius_km', 'period_s'];
/** No orbit of the Earth is this wide in km, nor this fast in km/s. Every one is, in metres. */
const LEAST_RADIUS_IN_METRES = 6.3e6;
const LEAST_SPEED_IN_METRES = 100;
/** Two columns that give the orbit's size may differ by this share. */
const AGREEMENT = 0.01;

/** A record's values by their keys, in our units. `withPoint` gives a number the decimal point that its file means. */
export function valuesOf(columns: Column[], cells: string[], withPoint: (cell: string, header: string) => string): Values {
  const values: Values = {};
  for (const { header, index, key, unit } of columns) {
    const cell = cells.at(index);
    // A part of the orbit that is not known may not fall back on a default.
    if (!cell || (PROPERTY_KEYS.includes(key) && isMissing(cell))) continue;
    if (key === 'height_km' && /^mean/i.test(header)) values.elements ??= 'mean';
    if (key === 'epoch') values[key] = epochIn(/^[\d.,]+$/.test(cell) ? withPoint(cell, header) : cell, header);
    else if (!unit || unit.dimension === 'time scale') values[key] = cell;
    else values[key] = numberIn(cell, header, key, unit, withPoint);
  }
  const scale = columns.find(({ unit }) => unit?.dimension === 'time scale' && !/JD|UTC/.test(unit.name))?.unit?.name;
  const epoch = [values.epoch, values.clock].filter(Boolean).join(' ');
  const named = String(values.time_scale ?? scale ?? '').toUpperCase();
  if (values.epoch !== undefined) values.epoch = epoch.toUpperCase().endsWith(named) ? epoch : `${epoch} ${named}`;
  const frames = new Set([...columns.map(({ frame }) => frame), values.frame].filter(Boolean));
  if (frames.size > 1) throw new InputError(`its columns are in several frames: ${[...frames].join(', ')}`);
  [values.frame] = frames;
  return values;
}

/** A cell may name a unit of its own, as in "4.5 kg". */
function numberIn(cell: string, header: string, key: string, unit: Unit, withPoint: CsvTable['withPoint']): number {
  const [, digits = '', name = ''] = /^([-+\d.,]+) ?([a-df-z°].*)$/i.exec(cell) ?? [];
  const own = name === '' ? undefined : unitNamed(name);
  const hasOwn = own?.dimension === unit.dimension && unit.dimension !== 'none';
  return inUnit(parseNumber(withPoint(hasOwn ? digits : cell, header), header), key, hasOwn ? own : unit);
}

function inUnit(value: number, key: string, unit: Unit): number {
  if (key === 'local_time_h') return unit.convert(value) / 3600;
  if (key !== 'diameter_m') return unit.convert(value);
  return unit.name === 'm' ? value : 1000 * unit.convert(value);
}

function epochIn(cell: string, header: string): string {
  if (/^00\d\d\D/.test(cell)) throw new InputError(`${header} is ${shown(cell)}, whose year seems to have lost its century`);
  // GMAT counts its modified Julian dates from 1941.
  if (header.endsWith('ModJulian')) return `MJD ${parseNumber(cell, header) + 29999.5}`;
  const kind = /mjd/i.test(header) ? 'MJD' : /jd|julian/i.test(header) && 'JD';
  return kind && /^[\d.]+(e\+?\d\d?)?$/i.test(cell) ? `${kind} ${parseNumber(cell, header)}` : cell;
}

export function propertyKeysOf(values: Values): Keys {
  const keys: Keys = {};
  for (const key in values) if (/^(amr|cr|cd|\w+_kg|area_m2|diameter_m)$/.test(key)) keys[key] = values[key];
  if (values.kind !== undefined) keys.kind = kindNamed(String(values.kind));
  return keys;
}

/** Reads the records of one file, and says once what it leaves out of them. */
export class RecordReader {
  private readonly said = new Set<string>();
  private greatestAngle = 0;

  constructor(private readonly reading: Reading) {}

  entryOf(columns: Column[], cells: string[], line: number, withPoint: (cell: string, header: string) => string): Entry {
    const cellOf = (wanted: string): string | undefined => cells[columns.find(({ key }) => key === wanted)?.index ?? -1];
    return {
      line,
      id: cellOf('id'),
      name: cellOf('name'),
      read: (warn) => {
        const values = valuesOf(columns, cells, withPoint);
        this.watchAngles(columns, values);
        if (cellOf('epoch') === '' && (values.tle ?? values.tle_line1) === undefined)
          this.once("its epoch is empty, so it and any such row start at the run's epoch", warn);
        return this.read(values, line, warn);
      },
    };
  }

  private read(values: Values, line: number, warn: (message: string) => void): Member {
    const keys = { ...propertyKeysOf(values), ...this.orbitKeysOf(values) };
    if (values.kind !== undefined && keys.kind === undefined)
      this.once(`the kind ${shown(values.kind)} is not payload, rocket body or debris, and is not used`, this.reading.warn);
    if (values.id !== undefined) keys.id = withoutDecimals(String(values.id));
    if (values.name !== undefined) keys.name = values.name;
    if (values.resonance !== undefined) keys.resonance = values.resonance;
    if (!/^(earth\b.*|geocent.*|(500@)?399|500)$/i.test(String(values.centre ?? 'earth')))
      throw new InputError(`the centre is ${shown(values.centre)}, but only orbits about the Earth's centre can be read`);
    refuseMetres(keys);
    const member = memberOf(validated(ObjectSchema, keys), `line-${line}`, warn);
    Object.assign(member, datesOf(values.launch_date, values.decay_date, warn));
    return values.frame === undefined || keys.tle ? member : inGcrf(member, String(values.frame));
  }

  /** Keeps track of angles whose unit was assumed. */
  private watchAngles(columns: Column[], values: Values): void {
    const assumed = columns.filter(({ unit, isUnitAssumed }) => isUnitAssumed && unit?.dimension === 'angle');
    for (const { key } of assumed.length > 1 ? assumed : [])
      this.greatestAngle = Math.max(this.greatestAngle, Math.abs(Number(values[key] ?? 0)));
  }

  finish(): void {
    if (this.greatestAngle > 0 && this.greatestAngle <= TAU)
      this.reading.warn('no angle is above 2π. They are taken as degrees; if they are radians, add [rad] to their names');
  }

  /** An element set is preferred to a state, and a state to elements. */
  private orbitKeysOf(values: Values): Keys {
    const elementKeys = [...ELEMENT_KEYS, ...DERIVED_KEYS];
    if ((values.tle ?? values.tle_line1) !== undefined) {
      this.leaveOut(values, ['epoch', ...STATE_KEYS, ...elementKeys], 'the element set');
      const lines = values.tle === undefined ? [values.tle_line1, values.tle_line2 ?? ''] : linesOf(String(values.tle));
      return { tle: lines };
    }
    const keys: Keys = values.epoch === undefined ? {} : { epoch: values.epoch };
    for (const [key, parts] of Object.entries(VECTORS)) {
      const whole = String(values[key] ?? '').match(/[^\s,;[\]()]+/g);
      const vector = whole?.map((part) => parseNumber(part, key)) ?? parts.flatMap((part) => values[part] ?? []);
      if (vector.length) keys[key] = vector;
    }
    if (keys.position_km) {
      this.leaveOut(values, elementKeys, 'the position and velocity');
      return keys;
    }
    if (values.mean_anomaly_deg !== undefined) this.leaveOut(values, ['true_anomaly_deg'], 'the mean anomaly');
    for (const key of ELEMENT_KEYS) if (values[key] !== undefined) keys[key] = values[key];
    if (values.mean_anomaly_deg !== undefined) delete keys.true_anomaly_deg;
    return {
      ...keys,
      elements: values.elements,
      height_km: undefined,
      ...this.sizeKeysOf(values as Partial<Record<string, number>>),
    };
  }

  /** Tables often give the size in several ways. They must agree, and the most direct is used. */
  private sizeKeysOf(values: Partial<Record<string, number>>): Keys {
    const heightAt = (end: string): number | undefined =>
      values[`${end}_height_km`] ?? plus(values[`${end}_radius_km`], -EARTH_RADIUS_KM);
    const low = heightAt('perigee');
    const high = heightAt('apogee');
    const axes = {
      a_km: values.a_km,
      'the apsides': low === undefined || high === undefined ? undefined : EARTH_RADIUS_KM + (low + high) / 2,
      'the period': values.period_s && Math.cbrt(MU_KM3_S2 * (values.period_s / TAU) ** 2),
      'the height': plus(values.height_km, EARTH_RADIUS_KM),
    };
    const given = Object.entries(axes).flatMap(([name, axis]) => (axis === undefined ? [] : [{ name, axis }]));
    if (given.length === 0) return { perigee_height_km: low, apogee_height_km: high };
    const [best, ...others] = given;
    for (const { name, axis } of others) {
      if (Math.abs(axis / best.axis - 1) > AGREEMENT)
        throw new InputError(`a is ${best.axis.toFixed(1)} km by ${best.name}, but ${axis.toFixed(1)} km by ${name}`);
      this.once(`${name} and ${best.name} agree on the size, which is taken from ${best.name}.`, this.reading.notice);
    }
    const hasApsides = axes['the apsides'] !== undefined;
    if (hasApsides && (values.a_km === undefined || values.e === undefined)) {
      this.leaveOut(values, ['e'], 'the apsides');
      return { a_km: undefined, e: undefined, perigee_height_km: low, apogee_height_km: high };
    }
    if (!hasApsides && values.e === undefined && (low ?? high) !== undefined) {
      const e = Math.abs((EARTH_RADIUS_KM + (low ?? high ?? 0)) / best.axis - 1);
      return { a_km: best.axis, e, perigee_height_km: undefined, apogee_height_km: undefined };
    }
    const apsis = EARTH_RADIUS_KM + (low ?? high ?? NaN);
    if (!hasApsides && Math.abs(Math.abs(apsis / best.axis - 1) - (values.e ?? 0)) > AGREEMENT)
      throw new InputError(
        `the height of the ${low === undefined ? 'apogee' : 'perigee'}, ${String(low ?? high)} km, does not agree with a and e`,
      );
    if (!hasApsides) this.leaveOut(values, ['perigee_height_km', 'apogee_height_km'], 'a and e');
    return { a_km: best.axis, perigee_height_km: undefined, apogee_height_km: undefined };
  }

  private leaveOut(values: Values, keys: string[], preferred: string): void {
    const unused = keys.filter((key) => values[key] !== undefined);
    if (unused.length) this.once(`using ${preferred}, and not ${unused.join(', ')}.`, this.reading.notice);
  }

  private once(message: string, say: (message: string) => void): void {
    if (!this.said.has(message)) say(message);
    this.said.add(message);
  }
}

const plus = (value: number | undefined, offset: number): number | undefined =>
  value === undefined ? undefined : value + offset;

/** The two lines of a set that stands in one cell, perhaps after a name. */
const linesOf = (cell: string): string[] =>
  cell
    .split(/\s*(?:\n|\\n)\s*|(?<=\d)[\s,;|]+(?=2 [A-Z\d]\d{4} )/)
    .filter(Boolean)
    .slice(-2);

function refuseMetres(keys: Keys): void {
  const sizeOf = (key: string): number => Math.hypot(...[keys[key] ?? 0].flat().map(Number));
  const bounds = { a_km: LEAST_RADIUS_IN_METRES, position_km: LEAST_RADIUS_IN_METRES, velocity_km_s: LEAST_SPEED_IN_METRES };
  const key = Object.entries(bounds).find(([name, bound]) => sizeOf(name) >= bound)?.[0];
  if (key)
    throw new MetresError(
      `${key} is ${shown(keys[key])}, which seems to be in metres; divide by 1000, or name the unit, like "a [m]"`,
    );
}

function inGcrf(member: Member, frameName: string): Member {
  const frame = frameNamed(frameName, 'frame');
  const { state, epoch, elements } = member;
  if (frame === 'GCRF' || !state) return { ...member, elements: elements && { ...elements, frame: 'gcrf' } };
  if (epoch === undefined) throw new InputError(`frame is ${shown(frameName)}, which needs an epoch`);
  if (elements && (frame === 'ITRF' || elements.resonant_angle_deg !== undefined))
    throw new InputError(`frame is ${shown(frameName)}, in which these elements have no meaning`);
  const turned = FRAMES[frame](state(0), epoch);
  return { ...member, elements: undefined, state: () => turned };
}
