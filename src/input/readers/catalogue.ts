import { InputError, shown } from '../../basics/errors.js';
import type { Member } from '../objects/member.js';
import { LIMITS } from '../scenario/schema.js';
import type { CatalogueFormat, Entry, Reading } from './entry.js';
import { JSON_CATALOGUE } from './json-catalogue.js';
import { KVN } from './kvn.js';
import { CSV } from './object-csv.js';
import { MetresError } from './object-record.js';
import { TLE, withoutElementSets } from './tle.js';
import { isUnreadFormat, refuseUnreadFormats } from './unread-formats.js';
import { XML } from './xml.js';

/** In the order in which they are tried: several of them can hold TLE lines inside. */
const FORMATS: CatalogueFormat[] = [XML, JSON_CATALOGUE, KVN, CSV, TLE];

/** Text with no key at all is no scenario, and the catalogue's reader says best what is wrong with it. */
export const isScenario = (text: string): boolean =>
  !isCatalogue(text) && /^\s*\{|^[ \t]*[\w."-]+[ \t]*=|^[ \t]*\[\w+\]/m.test(text);

/** A scenario may quote element sets too, but it has keys of its own. */
export function isCatalogue(text: string): boolean {
  if (/^\s*\{/.test(text)) return isUnreadFormat(text) || JSON_CATALOGUE.recognises(text);
  if (/^[ \t]*(\[\[?(objects|forces|grid|orbit)\b|(objects|catalogue|years|system)[ \t]*=)/m.test(text)) return false;
  return isUnreadFormat(text) || FORMATS.some((format) => format.recognises(text));
}

/** Every record of a catalogue, in the file's order. One that cannot be used has a `problem` and no state. */
export function readCatalogue(text: string, reading: Reading): Member[] {
  refuseUnreadFormats(text);
  const format = FORMATS.find((one) => one.recognises(text));
  if (!format) {
    const start = text.trim().split('\n', 1)[0];
    throw new InputError(
      start
        ? `no usable object: this is not TLE, OMM, OPM or CSV with a known header; it starts ${shown(start)}`
        : 'no usable object: it is empty',
    );
  }
  const members: Member[] = [];
  for (const entry of entriesOf(text, format, reading)) {
    if (members.push(memberOf(entry, reading.warn)) > LIMITS.objects)
      throw new InputError(`line ${entry.line}: it has more than the limit of ${LIMITS.objects} objects`);
  }
  return members;
}

/** Element sets that were pasted into a file of another form are read too. */
function* entriesOf(text: string, format: CatalogueFormat, reading: Reading): Generator<Entry> {
  const { sets, rest } = format === TLE ? { sets: text, rest: '' } : withoutElementSets(text);
  yield* TLE.entries(sets, reading);
  if (rest) yield* format.entries(rest, reading);
}

function memberOf(entry: Entry, warn: (message: string) => void): Member {
  const place = `line ${entry.line}`;
  try {
    return entry.read((message) => warn(`${place}: ${message}`));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      id: entry.id?.length ? entry.id : `line-${entry.line}`,
      name: entry.name,
      problem: `${place}: ${error.message}`,
      ...(error instanceof MetresError && { seemsInMetres: true }),
    };
  }
}
