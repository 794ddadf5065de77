// OMMs and OPMs as rows of a table or records of JSON, to which users add columns of their own.
import { validated } from '../../basics/validation.js';
import type { Member } from '../objects/member.js';
import { SURFACE_KEYS, SurfaceSchema } from '../objects/object-schema.js';
import { checkSurface, overriddenSurface } from '../objects/surface.js';
import { messageEntry } from './ccsds.js';
import { type Column, headsOrbits, readHeaders, recognisedColumns } from './columns.js';
import type { Entry, Reading } from './entry.js';
import { propertyKeysOf, valuesOf } from './object-record.js';

/** The standard's keywords, and those with which Space-Track and CelesTrak describe a set further. */
const KEYWORDS = new RegExp(
  '^(CCSDS_\\w+|COMMENT|CREATION_DATE|ORIGINATOR|MESSAGE_ID|CLASSIFICATION\\w*|OBJECT_\\w+|CENTER_NAME|REF_FRAME\\w*|TIME_SYSTEM|' +
    'MEAN_\\w+|EPOCH|ECCENTRICITY|INCLINATION|RA_OF_ASC_NODE|ARG_OF_PERICENTER|TRUE_ANOMALY|GM|EPHEMERIS_TYPE|NORAD_CAT_ID|' +
    'ELEMENT_SET_NO|REV_AT_EPOCH|BSTAR|BTERM|AGOM|MASS|(SOLAR_RAD|DRAG)_(AREA|COEFF)|[XYZ](_DOT)?|C[XYZ]_\\w+|COV_\\w+|MAN_\\w+|' +
    'USER_DEFINED\\w*|SEMI_?MAJOR_AXIS|PERIOD|APOAPSIS|PERIAPSIS|RCS_SIZE|COUNTRY_CODE|LAUNCH_DATE|SITE|DECAY_DATE|DECAYED|FILE|' +
    'GP_ID|TLE_LINE\\d|DATA_SOURCE|RMS)$',
);

const keywordOf = (header: string): string => header.toUpperCase().replace(/[\s-]+/g, '_');
export const isKeyword = (header: string): boolean => KEYWORDS.test(keywordOf(header));

const ELEMENT_SET_KEYWORDS = [
  'MEAN_MOTION',
  'ECCENTRICITY',
  'INCLINATION',
  'RA_OF_ASC_NODE',
  'ARG_OF_PERICENTER',
  'MEAN_ANOMALY',
  'BSTAR',
];
const STATE_KEYWORDS = ['X_DOT', 'REF_FRAME', 'EPOCH', 'X', 'Y', 'Z', 'Y_DOT', 'Z_DOT'];

/** Whether these head messages: whole ones, or broken ones that cannot be taken for a table of the user's own. */
export function headsMessages(headers: string[]): boolean {
  const keywords = headers.map(keywordOf);
  const has = (keyword: string): boolean => keywords.includes(keyword);
  if (ELEMENT_SET_KEYWORDS.every(has) || STATE_KEYWORDS.every(has)) return true;
  if (!has('MEAN_MOTION') || has('TLE_LINE1')) return false;
  const namesOwnElement = recognisedColumns(headers).some(
    ({ key, header }) => /_km$|_deg$|^e$|^tle/.test(key) && !isKeyword(header),
  );
  return !(namesOwnElement && headsOrbits(headers));
}

/** The user's own columns that describe the body. */
export function addedColumns(headers: string[], reading: Reading): Column[] {
  const added = headers.map((header) => (isKeyword(header) ? '' : header));
  return readHeaders(added, reading, ['kind', ...SURFACE_KEYS]);
}

export function messageRecordEntry(
  headers: string[],
  added: Column[],
  cells: string[],
  line: number,
  withPoint: (cell: string, header: string) => string,
): Entry {
  const entryFrom = (read: typeof withPoint): Entry => {
    const message = new Map<string, string>();
    for (const [i, header] of headers.entries()) {
      const cell = cells.at(i) ?? '';
      message.set(keywordOf(header), /^object_/i.test(header) || !isKeyword(header) ? cell : read(cell, header));
    }
    return messageEntry(message, line);
  };
  return {
    ...entryFrom((cell) => cell),
    read(warn): Member {
      const member = entryFrom(withPoint).read(warn);
      if (added.length === 0) return member;
      const surface = overriddenSurface(member, validated(SurfaceSchema, propertyKeysOf(valuesOf(added, cells, withPoint))));
      checkSurface(surface);
      return { ...member, ...surface };
    },
  };
}
